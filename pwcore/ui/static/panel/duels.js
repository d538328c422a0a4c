// A Condorcet count: the head-to-head results, and where nobody wins, the cycle that is to blame.

import { h } from "../common/dom.js";
import { shorten } from "../stage/layout.js";
import { arrow, colourOf, percent } from "../stage/shapes.js";

const RING = { width: 400, across: 80, up: 56, margin: 30 }; // pixels

export function headToHead(model, { pairs, others, cycle, sentence }) {
  const list = (some) =>
    h(
      "div",
      { class: "pw-pairs" },
      some.map((pair) => pairRow(model, pair)),
    );
  return h(
    "div",
    { key: "duels", class: "pw-duels" },
    cycle.length > 0 && ring(model, cycle, sentence),
    list(pairs),
    cycle.length > 0 && h("p", { key: "told" }, sentence),
    others.length > 0 && h("details", {}, h("summary", {}, `The other ${others.length} pairs`), list(others)),
  );
}

// Two candidates, and how the voters divide between them.
function pairRow(model, [left, right]) {
  const colours = `--left:${colourOf(model, left.name)};--right:${colourOf(model, right.name)}`;
  const cell = (side, kind, text) => h("span", { class: kind, "data-ahead": side.ahead, title: side.name }, text);
  return h(
    "div",
    { "data-pair": JSON.stringify([left.name, left.text, right.name, right.text]) },
    cell(left, "pw-name", left.name),
    cell(left, "pw-scores", left.text),
    h("i", { style: `--share:${percent(left.value / (left.value + right.value))};${colours}` }),
    cell(right, "pw-scores", right.text),
    cell(right, "pw-name", right.name),
  );
}

// The cycle's members around a ring, each with an arrow to the one that it beats.
function ring(model, cycle, sentence) {
  const { width, across, up, margin } = RING;
  const directions = cycle.map((_, place) => {
    const angle = (2 * Math.PI * place) / cycle.length;
    return [Math.sin(angle), -Math.cos(angle)];
  });
  const middle = [width / 2, margin + up];
  const spots = directions.map(([x, y]) => [middle[0] + across * x, middle[1] + up * y]);
  const height = Math.max(...spots.map(([, y]) => y)) + (cycle.length % 2 ? 14 : margin);
  const members = cycle.map((name, place) => {
    const [[x, y], [dx, dy]] = [spots[place], directions[place]];
    const label =
      Math.abs(dx) > 0.01
        ? { x: x + 16 * Math.sign(dx), y: y + 5, "text-anchor": dx > 0 ? "start" : "end" }
        : { x, y: y + (dy < 0 ? -16 : 25), "text-anchor": "middle" };
    const look = { gaps: [14, 15], stroke: colourOf(model, name), "stroke-width": 3 };
    return [
      arrow(spots[place], spots[(place + 1) % cycle.length], look),
      h("circle", { cx: x, cy: y, r: 10, fill: colourOf(model, name) }),
      h("text", { ...label, "font-weight": 700 }, shorten(name, 16)),
    ];
  });
  return h(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, height, role: "img", "aria-label": sentence, "data-cycle": cycle.length },
    members,
    h("text", { x: middle[0], y: middle[1] + 4, "text-anchor": "middle", class: "pw-muted" }, "beats"),
  );
}
