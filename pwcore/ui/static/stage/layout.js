// Where things stand on the canvas, in pixels. On a line: labels, the candidates, the voters' lanes, the rankings.

import { bandsOf } from "./lanes.js";
import { utility } from "./preference.js";
import { shown } from "./space.js";
import { clamp } from "./viewport.js";

export const RANK_HEIGHT = 14;
const CAPTION_HEIGHT = 13;
const LEAST_CAPTIONED = 16; // pixels that a lane must keep if the bands get captions
const SMALLEST_BOX = 7; // so that a voter known exactly can still be seen and picked up

export class Layout {
  constructor(scene, viewport, theme) {
    Object.assign(this, { scene, viewport, theme, flat: scene.axes.length === 1 });
    this.crowded = scene.candidates.length > (viewport.width < 500 ? 5 : 12);
    if (!this.flat) return;
    const { top, bottom } = viewport;
    const count = scene.candidates.length;
    this.labelHeight = this.crowded ? 17 : 31;
    this.labelRows = clamp(
      Math.ceil((count * 150) / viewport.width) + 1,
      2,
      Math.floor((bottom * 0.3) / this.labelHeight),
    );
    this.line = top + this.labelRows * this.labelHeight + 20;
    const ranked = scene.regions && !scene.projected && !scene.firstChoicesOnly && scene.tiebreak.length > 0;
    this.ranks = ranked ? Math.min(count, Math.floor((bottom * 0.24) / RANK_HEIGHT)) : 0;
    this.lanesTop = this.line + 22;
    this.lanesBottom = bottom - (this.ranks ? this.ranks * RANK_HEIGHT + 26 : 6) - (scene.median ? 14 : 0);
    this.placeLanes();
  }

  // Sets the `pitch` of the lanes, the top of each row's lane, and the `captions` above the bands, if they fit.
  placeLanes() {
    const { scene, lanesTop, lanesBottom } = this;
    const across = (candidate) => shown(scene, candidate.at)[0];
    const parties = scene.candidates.toSorted((a, b) => across(a) - across(b)).map(({ name }) => name);
    const bands = bandsOf(scene.boxes, parties, lanesBottom - lanesTop);
    const count = bands.reduce((sum, { size }) => sum + size, 0);
    const pitchWith = (gap) => (lanesBottom - lanesTop - gap * bands.length) / count;
    const gap = bands[0].caption && pitchWith(CAPTION_HEIGHT) >= LEAST_CAPTIONED ? CAPTION_HEIGHT : 0;
    Object.assign(this, { pitch: Math.min(48, pitchWith(gap)), sharedLanes: bands[0].shared });
    Object.assign(this, { laneTops: new Map(), captions: [] });
    this.lanesKey = JSON.stringify([lanesBottom, bands.map(({ caption }) => caption)]); // all that moves the same boxes
    let top = lanesTop + gap;
    for (const { boxes, lanes, size, caption } of bands) {
      if (gap) this.captions.push({ text: caption, y: top - 1 });
      boxes.forEach(({ row }, index) => this.laneTops.set(row, top + lanes[index] * this.pitch));
      top += size * this.pitch + gap;
    }
  }

  site(candidate) {
    const [x, y] = shown(this.scene, candidate.at);
    return [this.viewport.x(x), this.flat ? this.line : this.viewport.y(y)];
  }

  // The candidate's utility as a plane over the pixels.
  plane(candidate) {
    const { perPixel } = this.viewport;
    const [across, up = 0] = candidate.slope;
    const height = utility(this.scene, candidate, this.viewport.point([0, 0]));
    return { height, across: across * perPixel, down: -up * perPixel };
  }

  // The top and the bottom of a row's lane. Rows that the density stands in for have all lanes.
  lane(row) {
    const top = this.laneTops.get(row);
    if (top === undefined) return [this.lanesTop, this.lanesBottom];
    return [top + this.pitch * 0.12, top + this.pitch * 0.88];
  }

  // A point of a voter's box. On a line, `y` is the share of the lane's height.
  spot([x, y = 0.5], row) {
    if (!this.flat) return [this.viewport.x(x), this.viewport.y(y)];
    const [top, bottom] = this.lane(row);
    return [this.viewport.x(x), top + (bottom - top) * y];
  }

  rectangle({ low, high, row }) {
    const widen = (from, to) => {
      const size = Math.max(to - from, SMALLEST_BOX);
      return [(from + to - size) / 2, size];
    };
    const [x, width] = widen(this.viewport.x(low[0]), this.viewport.x(high[0]));
    if (this.flat) return { x, width, y: this.lane(row)[0], height: this.pitch * 0.76 };
    const [y, height] = widen(this.viewport.y(high[1]), this.viewport.y(low[1]));
    return { x, y, width, height };
  }

  get frame() {
    const { left, right, top, bottom } = this.viewport;
    return [
      [left, top],
      [right, top],
      [right, bottom],
      [left, bottom],
    ];
  }
}

let ruler;

export function textWidth(text, font) {
  ruler ??= document.createElement("canvas").getContext("2d");
  if (ruler.font !== font) ruler.font = font;
  return ruler.measureText(text).width;
}

export const shorten = (text, length) =>
  [...text].length > length ? [...text].slice(0, length - 1).join("") + "…" : text;

export function overlap(a, b) {
  const width = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const height = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return Math.max(width, 0) * Math.max(height, 0);
}

export const path = (corners, closed = true) =>
  corners.length ? `M${corners.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}${closed ? "Z" : ""}` : "";

// Text with an outline in the background's colour, which keeps it readable over lines.
export const haloed = (theme) => ({
  fill: theme.text,
  stroke: theme.background,
  "stroke-width": 3,
  "stroke-opacity": 0.8,
  "stroke-linejoin": "round",
  "paint-order": "stroke",
});

export const number = (value) => value.toLocaleString("en", { maximumSignificantDigits: 6 });
export const rough = (value) => value.toLocaleString("en", { maximumSignificantDigits: 3 });
