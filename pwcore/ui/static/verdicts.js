// The panel's first tab: every candidate's verdict, and under them the story of what is selected.

import { symbol } from "./candidates.js";
import { colourField } from "./colour.js";
import { button, field } from "./controls.js";
import { h } from "./dom.js";
import { swatch } from "./hover.js";
import { number } from "./layout.js";
import { ballotText, voterField } from "./tables.js";

// Longer lists scroll, so they put first what matters most.
const MOST_IN_ORDER = { standings: 12, tally: 8 };
const STATUSES = ["necessary", "possible", "undecided", "impossible"];

const percent = (share) => `${(100 * share).toFixed(2)}%`;
const grow = (...children) => h("span", { class: "pw-grow" }, children);

export function verdictsTab(model, queue, theme) {
  if (model.trying) return attempt(model, queue);
  const candidate = model.candidates.find(({ name }) => name === model.candidate);
  const voter = model.voter !== null && model.selected?.row === model.voter;
  const detail = candidate
    ? candidateDetail(model, queue, candidate)
    : voter
      ? voterDetail(model, queue)
      : introduction(model, queue);
  return [
    heading(model, queue),
    h("div", { key: "standings", class: "pw-standings" }, standings(model, queue, theme)),
    detail && h("div", { key: "detail", class: "pw-detail" }, detail),
  ];
}

function heading(model, queue) {
  if (model.hint) return h("p", { key: "hint", class: "pw-hint", role: "status" }, model.hint);
  if (model.hidden) {
    const reveal = { text: "Reveal the answers", class: "pw-primary" };
    return h(
      "div",
      { key: "heading", class: "pw-heading" },
      h("h2", { role: "status" }, "Who can win? Make your guess."),
      h("div", { class: "pw-muted" }, model.meaning),
      button({ ...reveal, onclick: () => queue.push({ op: "hide", on: false }) }),
    );
  }
  const more = { text: `Keep going for up to ${number(model.moreSeconds)} s`, class: "pw-outlined" };
  return h(
    "div",
    { key: "heading", class: "pw-heading" },
    h("h2", { role: "status" }, model.summary ?? "Working out who can win…"),
    model.undecided && button({ ...more, onclick: () => queue.push({ op: "more_time" }) }),
    h("div", { class: "pw-muted" }, model.meaning),
  );
}

function standings(model, queue, theme) {
  const top = Math.max(...model.candidates.map(({ range }) => range?.high.value ?? 0)) || 1;
  const place = ({ status }) => (model.candidates.length > MOST_IN_ORDER.standings ? STATUSES.indexOf(status) : 0);
  const rows = model.candidates
    .toSorted((a, b) => place(a) - place(b))
    .map((candidate) => {
      const { name, range, colour, withdrawn } = candidate;
      const chosen = name === model.candidate;
      const scores = (form) =>
        range.low.value === range.high.value
          ? range.low[form]
          : `${range.low[form]}–${range.high[form]}`.replace(/(≈.*)≈/, "$1");
      const span =
        range &&
        `left:${percent(range.low.value / top)};right:${percent(1 - range.high.value / top)};background:${colour}`;
      return h(
        "button",
        {
          key: name,
          type: "button",
          class: "pw-standing",
          "data-verdict": name,
          "data-word": withdrawn ? "withdrawn" : candidate.word,
          "aria-pressed": String(chosen),
          title:
            range && `${name}: scores ${scores("text")}, and ${range.centre.text} with all voters at their centres`,
          onclick: () => queue.push({ op: "look", candidate: chosen ? null : name, voter: null, losing: false }),
        },
        h("svg", { viewBox: "-15 -15 30 30", "aria-hidden": "true" }, symbol(candidate, theme)),
        h("b", { class: "pw-name" }, name),
        h("span", { class: "pw-word" }, withdrawn ? "withdrawn" : candidate.word),
        h(
          "span",
          { class: "pw-range", "data-centre": range?.centre.text },
          range && [
            h("i", { style: span }),
            h("u", { style: `--at:${percent(range.centre.value / top)}` }, h("small", {}, range.centre.short)),
          ],
        ),
        h("span", { class: "pw-scores" }, range && scores("short")),
      );
    });
  const key = h(
    "div",
    { class: "pw-key pw-muted" },
    h("i"),
    "lowest to highest score",
    h("u"),
    "with all voters at their centres",
  );
  return [rows, model.summary && key];
}

function introduction(model, queue) {
  if (model.tour) return null;
  const { about } = model;
  const shape = model.axes.length === 1 ? "bar" : "box";
  return [
    about?.shows && h("p", {}, about.shows),
    h(
      "ul",
      { class: "pw-steps" },
      h(
        "li",
        {},
        model.density
          ? `Each voter stands somewhere in its own ${shape}. The table lists them.`
          : `Each ${shape} is a voter, who stands somewhere in it. We do not know where.`,
      ),
      model.summary &&
        h("li", {}, h("b", {}, "Can win"), ": for some such places. ", h("b", {}, "Must win"), ": for all of them."),
      model.summary && h("li", {}, h("b", {}, "Click"), " a candidate to see why, or a voter to see its ballots."),
      h("li", {}, h("b", {}, "Drag"), " anything to move it, or on empty space to draw a voter."),
    ),
    h(
      "div",
      { class: "pw-small-print pw-muted" },
      about && h("p", {}, about.invented ? "This election is invented." : `Source: ${about.source}.`),
      model.known &&
        h(
          "details",
          { key: "more" },
          h("summary", {}, "More: how hard is this to compute?"),
          h("p", { "data-known": true }, model.known),
        ),
    ),
  ];
}

const closeButton = (queue) =>
  button({ icon: "close", label: "Close", onclick: () => queue.push({ op: "look", candidate: null, voter: null }) });

function candidateDetail(model, queue, candidate) {
  const { name, withdrawn } = candidate;
  const { story } = model;
  const other = model.losing ? "Show how it wins" : "Show how it loses";
  return [
    h(
      "div",
      { class: "pw-tools" },
      colourField(queue, candidate),
      field(queue, "Candidate's name", name, (text) => ({ op: "rename_candidate", name, text }), { class: "pw-grow" }),
      button({
        text: withdrawn ? "Bring back" : "Withdraw",
        onclick: () => queue.push({ op: "withdraw", name, out: !withdrawn }),
      }),
      button({ icon: "bin", label: "Delete candidate", onclick: () => queue.push({ op: "delete_candidate", name }) }),
      closeButton(queue),
    ),
    withdrawn && h("p", {}, `${name} has withdrawn. The verdicts are those of the election without it.`),
    story && h("p", { "data-reason": true }, story.sentence),
    story?.chart &&
      h(
        "div",
        { key: "caption", class: "pw-tools" },
        h("b", { class: "pw-grow", "data-outcome": true }, story.chart.title),
        story.canLose &&
          button({
            text: other,
            class: "pw-outlined",
            onclick: () => queue.push({ op: "look", losing: !model.losing }),
          }),
      ),
    story?.chart && tally(model, story.chart.bars),
  ];
}

function tally(model, bars) {
  const top = Math.max(...bars.map(({ value }) => value)) || 1;
  const ordered = bars.length > MOST_IN_ORDER.tally ? bars.toSorted((a, b) => b.value - a.value) : bars;
  const rows = ordered.map(({ name, label, value, text = number(value) }) => {
    const colour = model.candidates.find((candidate) => candidate.name === name)?.colour ?? "#8a919e";
    return h(
      "div",
      { "data-tally": name ?? label, "data-score": text, class: name === model.candidate ? "pw-own" : null },
      h("span", { class: "pw-name" }, name ?? label),
      h("span", { class: "pw-bar" }, h("i", { style: `width:${percent(value / top)};background:${colour}` })),
      h("span", { class: "pw-scores" }, text),
    );
  });
  return h("div", { key: "tally", class: "pw-tally" }, rows);
}

// A piece may be too thin to carry its number, so pointing at its ballot lights it up.
function lightPiece({ type, currentTarget: entry }) {
  const piece = entry.closest(".pw-explorer").querySelector(`[data-piece="${entry.dataset.ballot}"]`);
  piece?.classList.toggle("pw-lit", type === "pointerenter");
}

function voterDetail(model, queue) {
  const { selected: voter, ballots, pieces } = model;
  const labelled = (key, label) => h("label", {}, label, voterField(model, queue, voter, key, `Voter's ${key}`));
  const listed = pieces?.map(({ levels, colour }, index) =>
    h(
      "li",
      { "data-ballot": index + 1, onpointerenter: lightPiece, onpointerleave: lightPiece },
      h("b", {}, index + 1),
      swatch(colour),
      grow(ballotText(model, levels)),
    ),
  );
  const more = ballots > pieces?.length && ` The first ${pieces.length} are shown.`;
  const count =
    ballots === 1
      ? "Anywhere in its box, it casts this ballot:"
      : `It can cast ${number(ballots ?? 0)} ballots, by where in its box it stands:`;
  return [
    h(
      "div",
      { key: `voter ${voter.row}`, class: "pw-tools pw-voter" },
      grow(voterField(model, queue, voter, "name", "Voter's name")),
      labelled("count", "count"),
      labelled("weight", "weight"),
      model.approval && labelled("radius", "radius"),
      button({ icon: "bin", label: "Delete voter", onclick: () => queue.push({ op: "delete_voter", row: voter.row }) }),
      closeButton(queue),
    ),
    ballots === null && h("p", {}, "It has too many ballots to list in a few seconds."),
    pieces && [h("p", {}, count, more), h("ol", { class: "pw-ballots" }, listed)],
  ];
}

function attempt(model, queue) {
  const together = model.boxes.some((box) => box.voters > box.rows);
  return [
    h("div", { key: "heading", class: "pw-heading" }, h("h2", {}, "Whom can you make win?")),
    h(
      "div",
      { key: "attempt", class: "pw-detail" },
      h(
        "p",
        {},
        "Drag each voter's dot within its box, and watch the tally.",
        together && " Voters who share a dot move together.",
      ),
      h(
        "b",
        { role: "status", "data-outcome": true },
        model.trying.outcome ? `Here ${model.trying.outcome}` : "Counting…",
      ),
      tally({ ...model, candidate: null }, model.trying.bars),
      button({ text: "Reveal the answer", class: "pw-outlined", onclick: () => queue.push({ op: "try", on: false }) }),
    ),
  ];
}
