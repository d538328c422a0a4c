// Geometry in floating point, for what must follow the mouse. It draws and previews; it decides no verdict.

export const shown = (scene, position) => scene.axes.map((axis) => position[axis]);

// The candidates who stand, in tie-break order.
export function standing(scene) {
  const place = ({ name }) => (scene.tiebreak.includes(name) ? scene.tiebreak.indexOf(name) : scene.tiebreak.length);
  return scene.candidates.filter((candidate) => !candidate.withdrawn).sort((a, b) => place(a) - place(b));
}

// The ballot of a voter at `position`: the candidates from the nearest on, each with its points where they are known.
export function ballotAt(scene, position, radius = scene.radius) {
  const distance = ({ at }) => Number(Math.hypot(...at.map((value, axis) => value - position[axis])).toPrecision(12));
  const ranked = standing(scene).map((candidate) => ({ candidate, distance: distance(candidate) }));
  const points = (entry, rank) =>
    scene.scores ? scene.scores[rank] : radius == null ? null : +(entry.distance <= radius);
  return ranked
    .sort((a, b) => a.distance - b.distance)
    .map((entry, rank) => ({ ...entry, points: points(entry, rank) }));
}

// Negative where a point is nearer to `a` than to `b`, and zero on their bisector.
const side =
  (a, b) =>
  ([x, y]) =>
    (x - (a[0] + b[0]) / 2) * (b[0] - a[0]) + (y - (a[1] + b[1]) / 2) * (b[1] - a[1]);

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

// For each site, the part of the polygon `frame` that is nearest to it. Of two on one point, the first has it all.
export function nearestCells(sites, frame) {
  return sites.map((site, index) => {
    if (sites.slice(0, index).some(([x, y]) => x === site[0] && y === site[1])) return [];
    return sites.reduce((cell, other) => cut(cell, side(site, other)).kept, frame);
  });
}

// The bisectors of all pairs of sites, or of those with the site `only`, as far as they cross the polygon `frame`.
export function bisectors(sites, frame, only) {
  return sites
    .flatMap((a, i) =>
      sites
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

const OWN_LANES = 40;

// A lane for each interval: its own while there are few, so that none jumps during an edit, else the first free one.
export function assignLanes(boxes) {
  if (boxes.length <= OWN_LANES) return boxes.map((_, index) => index);
  const gap = (Math.max(...boxes.map((box) => box.high[0])) - Math.min(...boxes.map((box) => box.low[0]))) / 150;
  const ends = [];
  const lanes = [];
  for (const index of [...boxes.keys()].sort((a, b) => boxes[a].low[0] - boxes[b].low[0])) {
    const free = ends.findIndex((end) => end + gap < boxes[index].low[0]);
    lanes[index] = free < 0 ? ends.length : free;
    ends[lanes[index]] = boxes[index].high[0];
  }
  return lanes;
}
