// The count of one completion, as its rule makes it: a tally of points, a runoff's rounds, or head-to-head results.

import { h } from "../common/dom.js";
import { headToHead } from "./duels.js";
import { runoff } from "./rounds.js";
import { scoreText } from "./scores.js";
import { colourOf, percent } from "../stage/shapes.js";

const MOST_IN_ORDER = 8; // a longer tally may scroll, so it puts the highest first

// `own` names the candidate whom the count is about, if any.
export function countChart(model, queue, count, own) {
  const chart = count.rounds
    ? runoff(model, queue, count.rounds, own)
    : count.duels
      ? headToHead(model, count.duels)
      : tally(model, count.bars, own);
  return [chart, count.note && h("div", { key: "rounded", class: "pw-small-print pw-muted" }, count.note)];
}

function tally(model, bars, own) {
  const top = Math.max(...bars.map(({ value }) => value)) || 1;
  const ordered = bars.length > MOST_IN_ORDER ? bars.toSorted((a, b) => b.value - a.value) : bars;
  const rows = ordered.map(({ name, value, text, share }) => {
    const style = `width:${percent(value / top)};background:${colourOf(model, name)}`;
    return h(
      "div",
      { "data-tally": name, "data-score": text, class: name === own ? "pw-own" : null },
      h("span", { class: "pw-name" }, name),
      h("span", { class: "pw-bar" }, h("i", { style })),
      scoreText(text, share),
    );
  });
  return h("div", { key: "tally", class: "pw-tally" }, rows);
}
