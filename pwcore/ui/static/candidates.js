// The candidates on the canvas: a handle whose shape tells the verdict, and a label that avoids the others.

import { h } from "./dom.js";
import { haloed, overlap, path, shorten, textWidth } from "./layout.js";
import { clamp } from "./viewport.js";

const STAR = path(
  Array.from({ length: 10 }, (_, corner) => {
    const [reach, angle] = [corner % 2 ? 6.6 : 14, (corner * Math.PI) / 5];
    return [reach * Math.sin(angle), -reach * Math.cos(angle)];
  }),
);
const MOST_AVOIDED_POINTS = 60;
const CROSS = "M-9-5-5-9 0-4 5-9 9-5 4 0 9 5 5 9 0 4-5 9-9 5-4 0Z";

// Drawn around the origin. `word` is the verdict as it is written, or nothing while there is none to show.
export function symbol({ word, colour, withdrawn }, theme) {
  const solid = { fill: colour, stroke: theme.background, "stroke-width": 1.5, "stroke-linejoin": "round" };
  const hollow = { r: 8.5, fill: theme.background, stroke: colour, "stroke-width": 3 };
  const sign = (d) =>
    h("path", { key: "sign", d, fill: "none", stroke: "#fff", "stroke-width": 2, "stroke-linecap": "round" });
  if (withdrawn) return h("circle", { ...hollow, "stroke-width": 2, "stroke-dasharray": "3 3" });
  switch (word) {
    case "must win":
      return h("path", { d: STAR, ...solid });
    case "can win":
      return [h("circle", { r: 10.5, ...solid }), sign("m-4.5 0 3 3.5 6-7")];
    case "can only tie":
      return [h("path", { d: "M0-13 13 0 0 13-13 0Z", ...solid }), sign("M-4-2.2h8M-4 2.2h8")];
    case "cannot win":
      return h("path", { d: CROSS, ...solid });
    case "undecided":
      return [
        h("circle", hollow),
        h("text", { y: 4.5, "text-anchor": "middle", "font-size": 13, "font-weight": 700, fill: theme.text }, "?"),
      ];
    default:
      return h("circle", hollow);
  }
}

export function candidateMarks(layout, editable) {
  const { scene, theme } = layout;
  const placed = placeLabels(layout);
  const leaders = placed.map(
    ({ candidate, leader }) => leader && h("path", { d: path(leader, false), stroke: candidate.colour }),
  );
  const labels = placed.map(({ candidate, name, word, x, y, width }) =>
    h(
      "g",
      { key: candidate.name, "data-label": candidate.name, opacity: candidate.withdrawn ? 0.6 : null },
      h("text", { x: x + width / 2, y: y + 13, "font-size": 14, "font-weight": 700 }, name),
      word && h("text", { x: x + width / 2, y: y + 26, "font-size": 12 }, word),
    ),
  );
  const handles = scene.candidates.map((candidate) => {
    const [x, y] = layout.site(candidate);
    const verdict = candidate.withdrawn ? "withdrawn" : candidate.word;
    const attributes = {
      key: candidate.name,
      "data-candidate": candidate.name,
      "data-status": candidate.status,
      "data-withdrawn": candidate.withdrawn,
      transform: `translate(${x.toFixed(2)} ${y.toFixed(2)})`,
      tabindex: 0,
      role: editable ? "button" : "img",
      "aria-label": verdict ? `${candidate.name}: ${verdict}` : candidate.name,
    };
    const ring = candidate.name === scene.candidate ? { stroke: theme.accent, "stroke-width": 2.5 } : {};
    return h(
      "g",
      attributes,
      h("circle", { key: "ring", r: 16, fill: "transparent", ...ring }),
      h("g", { "data-sign": true }, symbol(candidate, theme)),
    );
  });
  return [
    h("g", { key: "leaders", "stroke-width": 1.2 }, leaders),
    h("g", { key: "labels", "text-anchor": "middle", ...haloed(theme) }, labels),
    h("g", { key: "handles" }, handles),
  ];
}

const square = ([x, y], reach) => ({ x: x - reach, y: y - reach, width: 2 * reach, height: 2 * reach });

// The rectangles that the candidates and their labels cover, and the points of a completion.
export function occupied(layout) {
  return [
    ...layout.scene.candidates.map((one) => square(layout.site(one), 14)),
    ...placeLabels(layout),
    ...dots(layout),
  ];
}

// Points that the user drags are left out, or the labels would dodge about.
function dots(layout) {
  const { points, trying } = layout.scene;
  if (!points || trying || points.length > MOST_AVOIDED_POINTS) return [];
  return points.map((point) => square(layout.spot(point.at, point.box), 6));
}

// Each label in turn takes the first of its possible places that covers the least of what is already there.
function placeLabels(layout) {
  const { scene, theme, viewport, flat, crowded } = layout;
  const visible = scene.candidates.filter((candidate) => viewport.contains(layout.site(candidate)));
  const sites = visible.map((candidate) => layout.site(candidate));
  const roomForStem = ([x, y]) => ({ x: x - 2, y: y - 30, width: 4, height: 30 });
  const taken = flat ? [] : [...sites.map((site) => square(site, 12)), ...dots(layout)];
  return visible.flatMap((candidate, index) => {
    const name = shorten(candidate.name, crowded ? 14 : 24);
    const word = crowded ? null : candidate.withdrawn ? "withdrawn" : candidate.word;
    const width = Math.max(textWidth(name, `700 14px ${theme.font}`), word ? 62 : 0) + 6;
    const height = crowded || (!word && !flat) ? 17 : 30;
    const places = (flat ? placesAbove : placesAround)(layout, sites[index], width, height).map((place) => ({
      ...place,
      width,
      height,
      x: clamp(place.x, viewport.left, viewport.right - width),
      y: clamp(place.y, viewport.top, viewport.bottom - height),
    }));
    const [x, y] = sites[index];
    // On a line a label's stem is in the way too.
    const parts = (place) => [
      place,
      ...(flat ? [{ x: x - 2, y: place.y + height, width: 4, height: y - place.y - height }] : []),
    ];
    const obstacles = flat ? [...taken, ...sites.slice(index + 1).map(roomForStem)] : taken;
    const covered = (part) => obstacles.reduce((sum, other) => sum + overlap(part, other), 0);
    const costs = places.map((place) => parts(place).reduce((sum, part) => sum + covered(part), 0));
    const least = Math.min(...costs);
    if (least > width * height * 0.2 && crowded && candidate.name !== scene.candidate) return []; // hover names it
    const place = places[costs.indexOf(least)];
    taken.push(...parts(place));
    const end = [clamp(x, place.x, place.x + width), clamp(y, place.y, place.y + height)];
    return [{ ...place, candidate, name, word, leader: Math.hypot(end[0] - x, end[1] - y) > 22 && [[x, y], end] }];
  });
}

function placesAbove({ line, labelRows, labelHeight }, [x], width) {
  const rows = Array.from({ length: labelRows }, (_, row) => line - 16 - (row + 1) * labelHeight);
  return rows.flatMap((y) => [0.5, 0.7, 0.3, 0.88, 0.12].map((share) => ({ x: x - width * share, y })));
}

function placesAround(_, [x, y], width, height) {
  const directions = [
    [0, -1],
    [1, 0],
    [-1, 0],
    [0, 1],
    [0.75, -0.75],
    [-0.75, -0.75],
    [0.75, 0.75],
    [-0.75, 0.75],
  ];
  return [15, 38].flatMap((gap) =>
    directions.map(([across, down]) => ({
      x: x + across * gap + ((Math.sign(across) - 1) * width) / 2,
      y: y + down * gap + ((Math.sign(down) - 1) * height) / 2,
    })),
  );
}
