// Small drawings that several pictures share.

import { h } from "../common/dom.js";
import { path } from "./layout.js";

const HEAD = 9; // pixels

// A straight arrow that keeps `gaps` from its two ends. Nothing, where they leave it no room.
export function arrow(from, to, { gaps = [0, 0], ...look } = {}) {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  if (length < gaps[0] + gaps[1] + HEAD) return null;
  const [dx, dy] = [0, 1].map((axis) => (to[axis] - from[axis]) / length);
  const at = (along, aside = 0) => [from[0] + dx * along - dy * aside, from[1] + dy * along + dx * aside];
  const tip = length - gaps[1];
  const head = [at(tip - HEAD, HEAD * 0.6), at(tip), at(tip - HEAD, -HEAD * 0.6)];
  return h(
    "g",
    { fill: "none", "stroke-linecap": "round", "stroke-linejoin": "round", ...look },
    h("path", { d: path([at(gaps[0]), at(tip)], false) }),
    h("path", { d: path(head, false), "stroke-dasharray": "none" }),
  );
}

export const percent = (share) => `${(100 * share).toFixed(2)}%`;

export const colourOf = (scene, name) => scene.candidates.find((one) => one.name === name)?.colour ?? "#8a919e";
