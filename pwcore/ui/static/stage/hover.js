// What the pointer is over: the ranking at that point, and the region that casts the same ballot.

import { h } from "../common/dom.js";
import { number, path, shorten } from "./layout.js";
import { ballotAt } from "./preference.js";
import { inside } from "./space.js";
import { boxLabel } from "./voters.js";

const MOST_RANKS = 10;

export const swatch = (colour) => h("span", { class: "pw-swatch", style: `background:${colour}` });

export function tooltip({ scene, viewport }, pixel, target) {
  const named = target.closest("[data-candidate]");
  if (named) return h("b", {}, named.getAttribute("aria-label"));
  const box = scene.boxes.find(({ row }) => String(row) === target.dataset.voter);
  const heading = box && [
    h("b", {}, boxLabel(box) || `Voter ${box.row + 1}`),
    box.considers?.length > 0 && h("div", {}, shorten(`Considers ${box.considers.join(", ")}`, 100)),
    box.vote && h("div", {}, `Reported a vote for ${shorten(box.vote, 24)}`),
  ];
  const ballot = scene.projected ? [] : ballotAt(scene, viewport.point(pixel), scene.radius, box?.considers);
  if (ballot.length < 2) return heading;
  return [
    heading,
    h("div", { class: "pw-muted" }, box?.considers?.length ? "Here it ranks:" : "A voter here ranks:"),
    ballot
      .slice(0, MOST_RANKS)
      .map(({ candidate, considered, points }, rank) =>
        h(
          "div",
          { class: "pw-rank" },
          h("span", { class: "pw-muted" }, `${rank + 1}.`),
          swatch(candidate.colour),
          h("span", { class: considered ? "pw-grow" : "pw-grow pw-muted" }, shorten(candidate.name, 24)),
          scene.unit === "point" && points > 0 && h("span", { class: "pw-muted" }, `${number(points)} pt`),
        ),
      ),
    ballot.length > MOST_RANKS && h("div", { class: "pw-muted" }, `and ${ballot.length - MOST_RANKS} more`),
  ];
}

export function hoveredRegion(layout, pixel) {
  const { scene, viewport, theme, flat } = layout;
  const point = viewport.point(pixel);
  let corners;
  if (flat) {
    const segment = scene.segments?.find(
      ({ low, high }) => point[0] >= (low ?? -Infinity) && point[0] <= (high ?? Infinity),
    );
    const ends = segment && [segment.low ?? viewport.range(0)[0], segment.high ?? viewport.range(0)[1]];
    const [from, to] = ends?.map((end) => viewport.x(end)) ?? [];
    corners = segment && [
      [from, layout.line],
      [to, layout.line],
      [to, viewport.bottom],
      [from, viewport.bottom],
    ];
  } else {
    corners = scene.borders?.find((region) => inside(point, region))?.map((corner) => layout.spot(corner));
  }
  return (
    corners &&
    h("path", { key: "hovered", d: path(corners), fill: theme.text, "fill-opacity": 0.05 })
  );
}
