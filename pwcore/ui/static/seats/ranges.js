// Each party's and the coalition's range as a bar against the majority line, and the coalitions that are sure.

import { button } from "../common/controls.js";
import { h } from "../common/dom.js";

const LEAST_SCALE = 0.7; // the share of all seats that the bars always have room for, so that a drag seldom rescales

export const swatch = (colour) => colour && h("i", { class: "pw-swatch", style: `background: ${colour}` });

// `pick(change)` hears of a click, as the picks that it changes.
export function ranges({ parties, coalition, majority, sure }, total, picks, pick) {
  const scale = Math.max(LEAST_SCALE * total, majority, ...[...parties, coalition].map((row) => row?.most.seats ?? 0));
  const at = (seats) => `${(100 * seats) / scale}%`;
  const ends = (row, of) => rangeCells(row, at, picks.of === of && picks.show, (show) => pick({ show, of }));

  function partyRow(party) {
    const { name, colour } = party;
    const others = picks.coalition.filter((member) => member !== name);
    const tick = h("input", {
      type: "checkbox",
      "aria-label": name,
      "data-ticked": picks.coalition.includes(name),
      onchange: ({ target }) => pick({ coalition: target.checked ? [...others, name] : others }),
    });
    const label = h("label", { title: name }, tick, swatch(colour), h("span", {}, h("b", {}, name), remarks(party)));
    const attributes = { key: `party ${name}`, class: "pw-seat-row", "data-party": name, style: `--ink: ${colour}` };
    return h("div", attributes, label, ends(party, name));
  }

  const heads = ["Tick a coalition", "Least", h("span", {}, `majority: ${majority}`), "Most"];
  const table = h(
    "div",
    { class: "pw-seat-rows", style: `--majority: ${at(majority)}` },
    h(
      "div",
      { key: "head", class: "pw-seat-row pw-seat-heads pw-muted" },
      heads.map((head) => h("div", {}, head)),
    ),
    parties.map(partyRow),
    coalition &&
      h(
        "div",
        { key: "coalition", class: "pw-seat-row pw-coalition" },
        h("span", {}, h("b", {}, "Coalition"), remarks(coalition)),
        ends(coalition, ""),
      ),
  );
  const chance = coalition?.likely && ` It has one in ${coalition.likely.chance} of the samples.`;
  return [
    table,
    coalition &&
      h(
        "p",
        { key: "verdict", class: "pw-verdict", role: "status", "data-status": coalition.status },
        coalition.verdict,
        chance,
      ),
    h("p", { key: "how", class: "pw-muted" }, key(parties[0])),
    sure && sureCoalitions(sure, picks, pick),
  ];
}

function key({ held, likely }) {
  const shown = held === null ? "Click a least or a most to see that parliament." : "A stroke marks the seats on show.";
  return likely ? `${shown} A dash spans the middle 90% of the samples.` : shown;
}

function remarks({ votes, risk, likely }) {
  const facts = [votes && `${votes} of votes`, likely && `likely ${likely.span}`].filter(Boolean).join(", ");
  return h("small", {}, facts, risk && [" ", h("mark", {}, risk)]);
}

// The button for each end, and between them the bar, on which a click goes to the nearer end.
function rangeCells(row, at, shown, show) {
  const { name, least, most, held, likely } = row;
  const end = (which, sign) => {
    const { seats, attained } = row[which];
    return button({
      key: which,
      class: "pw-outlined",
      text: attained ? `${seats}` : `${sign} ${seats}`,
      label: attained ? `${name}, ${which}: ${seats}` : `${name}, ${which}: only a bound`,
      pressed: shown === which,
      disabled: !attained,
      onclick: () => show(which),
    });
  };
  const onclick = ({ currentTarget, clientX }) => {
    const { left, width } = currentTarget.querySelector(".pw-open").getBoundingClientRect();
    const which = clientX < left + width / 2 ? "least" : "most";
    if (row[which].attained) show(which);
  };
  const part = (kind, from, to) =>
    h("i", { key: kind, class: kind, style: `left: ${at(from)}; width: ${at(to - from)}` });
  const bar = h(
    "div",
    { key: "bar", class: "pw-seat-bar", onclick },
    part("pw-sure", 0, least.seats),
    part("pw-open", least.seats, most.seats),
    likely && part("pw-likely", ...likely.interval),
    held !== null && part("pw-held", held, held),
  );
  return [end("least", "≥"), bar, end("most", "≤")];
}

function sureCoalitions({ summary, found }, picks, pick) {
  const offer = ([members, least]) =>
    button({
      key: JSON.stringify(members),
      class: "pw-outlined",
      text: `${members.join(" + ")}: at least ${least}`,
      pressed: JSON.stringify(members) === JSON.stringify(picks.coalition),
      once: true,
      onclick: () => pick({ coalition: members }),
    });
  return h("div", { key: "sure", class: "pw-sure-coalitions" }, h("p", {}, summary), found.map(offer));
}
