// From the election's coordinates to pixels and back. Both axes have one scale, so distances look true.

const FARTHEST = 4; // how many times the whole election the view may span
const NEAREST = 1e-6;

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

export class Viewport {
  constructor(width, height, dimensions, centre = [0, 0], perPixel = 1) {
    Object.assign(this, { width, height, dimensions, centre, perPixel });
    Object.assign(this, { left: dimensions === 2 ? 48 : 8, right: width - 8, top: 4, bottom: height - 40 });
  }

  looking(centre, perPixel) {
    return new Viewport(this.width, this.height, this.dimensions, centre, perPixel);
  }

  // The view of the whole `extent`, with room around it for labels.
  fitting(extent) {
    const room = [this.right - this.left, this.bottom - this.top];
    const scales = extent.map(([low, high], axis) => (high - low) / (room[axis] - Math.min(room[axis] * 0.12, 64)));
    const centre = extent.map(([low, high]) => (low + high) / 2);
    return this.looking(centre, Math.max(...scales) || Math.max(...centre.map(Math.abs), 10) / room[0]);
  }

  shows(extent) {
    return extent.every(([low, high], axis) => low >= this.range(axis)[0] && high <= this.range(axis)[1]);
  }

  // Zoomed by `factor`, with what was under the pixel `from` now under `to`.
  moved(from, to, factor, extent) {
    const whole = this.fitting(extent).perPixel;
    const perPixel = clamp(this.perPixel / factor, whole * NEAREST, Math.max(whole * FARTHEST, this.perPixel));
    const [before, after] = [this.point(from), this.looking(this.centre, perPixel).point(to)];
    return this.looking(
      before.map((value, axis) => this.centre[axis] + value - after[axis]),
      perPixel,
    );
  }

  x(value) {
    return (this.left + this.right) / 2 + (value - this.centre[0]) / this.perPixel;
  }

  y(value) {
    return (this.top + this.bottom) / 2 - (value - this.centre[1]) / this.perPixel;
  }

  point([x, y]) {
    const offsets = [x - (this.left + this.right) / 2, (this.top + this.bottom) / 2 - y];
    return offsets.slice(0, this.dimensions).map((offset, axis) => this.centre[axis] + offset * this.perPixel);
  }

  range(axis) {
    return [this.point([this.left, this.bottom])[axis], this.point([this.right, this.top])[axis]];
  }

  contains([x, y]) {
    return x >= this.left && x <= this.right && y >= this.top && y <= this.bottom;
  }

  get tick() {
    return roundStep(this.perPixel * 48);
  }

  // What a dragged coordinate is a multiple of: a fine grid, or with snapping a coarse one.
  step(snapping) {
    return snapping ? roundStep(this.tick.size / 4) : roundStep(this.perPixel, [10], -1);
  }
}

// The least step of at least `size` that is one of `digits` times a power of ten, which `shift` then changes.
export function roundStep(size, digits = [1, 2, 5, 10], shift = 0) {
  const power = Math.floor(Math.log10(size));
  const digit = digits.find((candidate) => candidate * 10 ** power >= size * (1 - 1e-9));
  return { digit, power: power + shift, size: Number(`${digit}e${power + shift}`) };
}

// The nearest multiple of a step, as a decimal that the server reads exactly.
export const decimal = (value, step) => `${BigInt(Math.round(value / step.size)) * BigInt(step.digit)}e${step.power}`;
