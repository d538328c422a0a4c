// Where the ballot changes, in floating point, so that the regions follow a dragged candidate at every frame. The
// server's exact outlines replace these on the drop. Nothing here decides a verdict.

import { ballotAt, standing } from "../stage/space.js";

const VIEWS = 20; // how many times the election's size a border is followed, which is past any view

// The outlines that a scene has, for where its candidates stand now.
export function redrawnOutlines(scene) {
  if (scene.segments) return { segments: segments(scene) };
  return scene.borders ? { borders: borders(scene) } : {};
}

function segments(scene) {
  const sites = standing(scene).map(({ at }) => at[0]);
  const midpoints = [...new Set(pairs(sites).map(([a, b]) => (a + b) / 2))].sort((a, b) => a - b);
  const spread = Math.max(...sites) - Math.min(...sites) || 1;
  return [null, ...midpoints].map((low, index) => {
    const high = midpoints[index] ?? null;
    const within = ((low ?? high - spread) + (high ?? low + spread)) / 2;
    return { low, high, ranking: ballotAt(scene, [within]).map(({ candidate }) => candidate.name) };
  });
}

// On their bisector two candidates swap ranks. That changes the ballot where the two ranks earn different points.
function borders(scene) {
  const sites = standing(scene).map(({ at }) => at);
  const reach = VIEWS * Math.hypot(...scene.extent.map(([low, high]) => high - low));
  return pairs(sites).flatMap(([a, b]) => {
    const length = Math.hypot(b[0] - a[0], b[1] - a[1]);
    if (!length) return [];
    const middle = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
    const pointAt = (along) => [
      middle[0] + (along * (a[1] - b[1])) / length,
      middle[1] + (along * (b[0] - a[0])) / length,
    ];
    const others = sites.filter((site) => site !== a && site !== b);
    // How much nearer another candidate is than the two changes linearly along the bisector.
    const leads = others.map((site) =>
      [-reach, reach].map((end) => squared(pointAt(end), a) - squared(pointAt(end), site)),
    );
    const crossings = leads
      .filter(([first, last]) => first > 0 !== last > 0)
      .map(([first, last]) => ({ along: (reach * (first + last)) / (first - last), step: first > 0 ? -1 : 1 }))
      .sort((one, other) => one.along - other.along);
    let [rank, from] = [leads.filter(([first]) => first > 0).length, -reach];
    const stretches = [];
    for (const { along, step } of [...crossings, { along: reach, step: 0 }]) {
      if (scene.scores[rank] !== scene.scores[rank + 1]) stretches.push([pointAt(from), pointAt(along)]);
      [rank, from] = [rank + step, along];
    }
    return stretches;
  });
}

const pairs = (items) => items.flatMap((item, index) => items.slice(0, index).map((earlier) => [earlier, item]));
const squared = (a, b) => (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2;
