// Geometry in floating point, for what must follow the mouse. It draws and previews; it decides no verdict.

export const shown = (scene, position) => scene.axes.map((axis) => position[axis]);

// A candidate's utility over the canvas is a plane: its `height` at the pixel (0, 0), and its rise `across` and `down`.
// This is negative where a voter prefers `a` to `b`, and zero on their border.
const side =
  (a, b) =>
  ([x, y]) =>
    b.height - a.height + x * (b.across - a.across) + y * (b.down - a.down);

function cut(polygon, measure) {
  const kept = [];
  const crossings = [];
  polygon.forEach((from, index) => {
    const to = polygon[(index + 1) % polygon.length];
    const [here, there] = [measure(from), measure(to)];
    if (here <= 0) kept.push(from);
    if (here <= 0 !== there <= 0) {
      const crossing = from.map((value, axis) => value + ((to[axis] - value) * here) / (here - there));
      kept.push(crossing);
      crossings.push(crossing);
    }
  });
  return { kept, crossings };
}

// For each plane, the part of the polygon `frame` where it is highest. Of two that are equal, the first has it all.
export function firstChoiceCells(planes, frame) {
  return planes.map((plane, index) => {
    if (planes.slice(0, index).some((other) => frame.every((corner) => side(plane, other)(corner) === 0))) return [];
    return planes.reduce((cell, other) => cut(cell, side(plane, other)).kept, frame);
  });
}

// The borders of all pairs of planes, or of those with the plane `only`, as far as they cross the polygon `frame`.
export function bisectors(planes, frame, only) {
  return planes
    .flatMap((a, i) =>
      planes
        .slice(0, i)
        .filter((b) => !only || a === only || b === only)
        .map((b) => side(a, b)),
    )
    .map((measure) => cut(frame, measure).crossings)
    .filter((ends) => ends.length === 2);
}

export function inside([x, y], convex) {
  return convex.every(([ax, ay], index) => {
    const [bx, by] = convex[(index + 1) % convex.length];
    return (bx - ax) * (y - ay) >= (by - ay) * (x - ax);
  });
}
