// What lies under the voters: axes and density (by Plotly), and the segments, bisectors and regions.

import { axisTitle } from "./axes.js";
import { h } from "../common/dom.js";
import { RANK_HEIGHT, haloed, path, shorten } from "./layout.js";
import { medianMarks } from "./median.js";
import { template } from "../common/plot.js";
import { outOfRace } from "../panel/rounds.js";
import { bisectors, nearestCells, standing } from "./space.js";
import { cueMarks } from "../teaching/tour.js";
import { clamp } from "./viewport.js";

const MOST_FOR_ALL_BISECTORS = 10; // candidates; beyond that the lines would hide everything else

export function plotlyFigure(layout) {
  const { scene, viewport, theme, flat } = layout;
  const { width, height, left, right, top, bottom } = viewport;
  const axis = (index) => ({
    range: viewport.range(index),
    title: axisTitle(scene.axisTitles[index], index ? bottom - top : right - left, theme),
    tick0: 0,
    dtick: viewport.tick.size,
    tickfont: { size: 11 },
    showgrid: !scene.regions || scene.snapping || standing(scene).length < 2,
    zeroline: false,
    showline: true,
    mirror: !flat,
    linecolor: theme.grid,
    ticks: "outside",
    ticklen: 3,
    automargin: false,
  });
  const layers = scene.layers.map((trace) => ({ showlegend: false, ...trace }));
  return {
    data: [...layers, ...(scene.density ? [densityTrace(layout)] : [])],
    layout: {
      template: template(theme),
      width,
      height,
      margin: { l: left, r: width - right, t: top, b: height - bottom, autoexpand: false },
      showlegend: layers.some((layer) => layer.showlegend),
      legend: { orientation: "h", x: 0, y: 1, yanchor: "top", bgcolor: theme.background, font: { size: 12 } },
      xaxis: axis(0),
      yaxis: flat ? { range: [0, 1], visible: false } : axis(1),
    },
    config: { staticPlot: true, showSendToCloud: false },
  };
}

function densityTrace({ scene, viewport, flat, lanesTop, lanesBottom }) {
  const { x, y, z } = scene.density;
  const grey = (alpha) => `rgba(118,128,150,${alpha})`;
  if (!flat) {
    const colorscale = [
      [0, grey(0)],
      [1, grey(scene.layers.length ? 0.4 : 0.65)],
    ];
    return { type: "heatmap", x, y, z, zmin: 0, zmax: 1, colorscale, showscale: false, zsmooth: "fast" };
  }
  const level = (share) =>
    (viewport.bottom - lanesBottom + share * (lanesBottom - lanesTop)) / (viewport.bottom - viewport.top);
  const outline = { x: [x[0], ...x, x.at(-1)], y: [0, ...z, 0].map(level) };
  return {
    ...outline,
    mode: "lines",
    fill: "toself",
    fillcolor: grey(0.35),
    line: { color: grey(1) },
    showlegend: false,
  };
}

// What the colours and lines under the voters mean.
export function groundKey(scene) {
  if (scene.projected || !scene.regions || standing(scene).length < 2) return null;
  const entry = (sign, text) => h("span", {}, h("i", { class: `pw-sign-${sign}` }), text);
  const colours = standing(scene)
    .slice(0, 3)
    .map(({ colour }, index) => `${colour}66 ${index * 33}% ${index * 33 + 33}%`);
  const flat = scene.axes.length === 1;
  const lines = scene.approval
    ? entry("ring", scene.radius === null ? "select a voter to see its radius" : "within the voter's radius")
    : [
        standing(scene).length <= MOST_FOR_ALL_BISECTORS &&
          entry("dashes", flat ? "midpoint of two" : "equally far from two"),
        !flat && scene.borders !== undefined && entry("line", "the ballot changes"),
      ];
  return [
    h("span", {}, h("i", { style: `background:linear-gradient(90deg,${colours})` }), "nearest candidate"),
    lines,
    scene.median && entry("median", `the median voter is ${scene.median.text}`),
    scene.boxes.some((box) => box.voters > 1) && h("span", {}, "×3: three voters"),
  ];
}

// `moving` is the name of the candidate being dragged, if any.
export function groundMarks(layout, moving) {
  const { scene, viewport, theme, flat } = layout;
  const line =
    flat &&
    stroke(
      path(
        [
          [viewport.left, layout.line],
          [viewport.right, layout.line],
        ],
        false,
      ),
      theme.muted,
      1,
      2,
    );
  if (!scene.regions || scene.projected) return line;
  const out = outOfRace(scene);
  const candidates = standing(scene).filter(({ name }) => !out.has(name));
  const sites = candidates.map((candidate) => layout.site(candidate));
  const frame = flat ? layout.frame.map(([x, y]) => [x, clamp(y, layout.line, layout.lanesBottom + 6)]) : layout.frame;
  const only = sites[candidates.findIndex(({ name }) => name === moving)];
  const all = candidates.length <= MOST_FOR_ALL_BISECTORS;
  const lines = !scene.approval && (all || only) ? bisectors(sites, frame, all ? null : only) : [];
  return [
    nearestCells(sites, frame).map((cell, index) =>
      h("path", { key: `cell ${index}`, d: path(cell), fill: candidates[index].colour, "fill-opacity": 0.13 }),
    ),
    h("path", {
      key: "bisectors",
      "data-bisectors": lines.length,
      d: lines.map((ends) => path(ends, false)).join(""),
      stroke: theme.text,
      "stroke-opacity": only ? 0.3 : flat ? 0.22 : 0.16,
      "stroke-dasharray": "3 4",
    }),
    scene.borders && !flat && !out.size && borders(layout),
    scene.radius !== null && candidates.map((candidate) => reach(layout, candidate, scene.radius)),
    flat && medianMarks(layout),
    flat && scene.segments && rankings(layout),
    line,
    cueMarks(layout),
  ];
}

function stroke(d, colour, opacity, width = 1, attributes = {}) {
  return h("path", {
    d,
    fill: "none",
    stroke: colour,
    "stroke-opacity": opacity,
    "stroke-width": width,
    ...attributes,
  });
}

function borders(layout) {
  const d = layout.scene.borders.map((region) => path(region.map((corner) => layout.spot(corner)))).join("");
  const { length } = layout.scene.borders;
  const opacity = clamp(0.9 / Math.sqrt(length), 0.04, 0.24); // a fine mesh fades, so that the voters stand out
  return stroke(d, layout.theme.text, opacity, 1, { key: "borders", "data-regions": length });
}

// Under approval: from where a voter with this radius approves of the candidate.
function reach(layout, candidate, radius) {
  const [cx, cy] = layout.site(candidate);
  const r = radius / layout.viewport.perPixel;
  const look = {
    "data-radius": radius,
    fill: "none",
    stroke: candidate.colour,
    "stroke-width": 1.5,
    "stroke-opacity": 0.85,
  };
  if (!layout.flat) return h("circle", { cx, cy, r, ...look });
  const y = cy + 6 + 3 * (layout.scene.candidates.indexOf(candidate) % 5);
  return h("path", { d: `M${cx - r} ${layout.lanesBottom}V${y}H${cx + r}V${layout.lanesBottom}`, ...look });
}

// Each segment's ranking as a stack of the candidates' colours, with as much of their names as there is room for.
function rankings(layout) {
  const { scene, viewport, theme, ranks } = layout;
  const top = viewport.bottom - ranks * RANK_HEIGHT - 2;
  const filled = new Map(scene.candidates.map(({ name }) => [name, ""])); // one path each, which a drag redraws faster
  const stacks = scene.segments.map(({ low, high, ranking }) => {
    const from = Math.max(low === null ? -Infinity : viewport.x(low), viewport.left);
    const to = Math.min(high === null ? Infinity : viewport.x(high), viewport.right);
    if (to - from < 0.5) return null;
    const gap = Math.min(1, (to - from) / 6);
    const letters = Math.floor((to - from - 3) / 6.3);
    const cells = ranking.slice(0, ranks).map((name, rank) => {
      const y = top + rank * RANK_HEIGHT;
      filled.set(name, `${filled.get(name)}M${from + gap} ${y}H${to - gap}v${RANK_HEIGHT - 1}H${from + gap}Z`);
      const text = { x: (from + to) / 2, y: y + 10.5, "text-anchor": "middle", "font-size": 11, fill: theme.text };
      return letters >= Math.min(name.length, 4) && h("text", text, shorten(name, letters));
    });
    return h("g", { "data-segment": true }, cells);
  });
  const caption = { x: viewport.left + 4, y: top - 6, "font-size": 12, ...haloed(theme) };
  const fills = scene.candidates.map(({ name, colour }) =>
    h("path", { key: `ranks ${name}`, d: filled.get(name), fill: colour, "fill-opacity": 0.5 }),
  );
  return [fills, stacks, h("text", caption, "Ranking between each two midpoints, nearest on top")];
}
