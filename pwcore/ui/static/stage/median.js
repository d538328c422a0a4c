// On one issue: the band in which the median voter stands, wherever the voters are in their ranges.

import { h } from "../common/dom.js";
import { haloed, textWidth } from "./layout.js";
import { clamp } from "./viewport.js";

const NARROWEST = 3; // pixels
const LABEL = "median voter";

export function medianMarks(layout) {
  const { scene, viewport, theme, line, lanesBottom } = layout;
  if (!scene.median) return null;
  const [low, high] = scene.median.ends.map((end) => viewport.x(end));
  const width = Math.max(high - low, NARROWEST);
  const x = (low + high - width) / 2;
  const foot = lanesBottom + 6;
  const half = textWidth(LABEL, `12px ${theme.font}`) / 2 + 2;
  const label = { x: clamp(x + width / 2, viewport.left + half, viewport.right - half), y: foot + 14, "font-size": 12 };
  const inSight = x < viewport.right && x + width > viewport.left;
  return h(
    "g",
    { key: "median", "data-median": scene.median.text },
    h("rect", { x, y: line, width, height: foot - line, fill: theme.text, "fill-opacity": 0.09 }),
    h("path", { d: `M${x} ${line}V${foot}h${width}V${line}`, fill: "none", stroke: theme.text, "stroke-opacity": 0.5 }),
    h("rect", { x, y: foot - 3, width, height: 5, rx: 1, fill: theme.text }),
    inSight && h("text", { ...label, "text-anchor": "middle", "font-weight": 600, ...haloed(theme) }, LABEL),
  );
}
