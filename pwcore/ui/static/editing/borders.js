// Where the ballot changes, in floating point, so that the regions follow a dragged candidate at every frame. The
// server's exact outlines replace these on the drop. Nothing here decides a verdict.

import { ballotAt, border, standing, utility } from "../stage/preference.js";

const VIEWS = 20; // how many times the election's size a border is followed, which is past any view

// The outlines that a scene has, for where its candidates stand now.
export function redrawnOutlines(scene) {
  if (scene.segments) return { segments: segments(scene) };
  return scene.borders ? { borders: borders(scene) } : {};
}

function segments(scene) {
  const crossings = pairs(standing(scene)).flatMap(([a, b]) => border(scene, a, b)?.point ?? []);
  const cuts = [...new Set(crossings)].sort((a, b) => a - b);
  const spread = cuts.at(-1) - cuts[0] || 1;
  return [null, ...cuts].map((low, index) => {
    const high = cuts[index] ?? null;
    const within = ((low ?? high - spread) + (high ?? low + spread)) / 2;
    return { low, high, ranking: ballotAt(scene, [within]).map(({ candidate }) => candidate.name) };
  });
}

// On their border two candidates swap ranks. That changes the ballot where the two ranks earn different points.
function borders(scene) {
  const candidates = standing(scene);
  const reach = VIEWS * Math.hypot(...scene.extent.map(([low, high]) => high - low));
  return pairs(candidates).flatMap(([a, b]) => {
    const line = border(scene, a, b);
    if (!line) return [];
    const { point, normal } = line;
    const length = Math.hypot(...normal);
    const pointAt = (along) => [point[0] + (along * normal[1]) / length, point[1] - (along * normal[0]) / length];
    const others = candidates.filter((other) => other !== a && other !== b);
    // Another candidate's lead over the two changes linearly along their border.
    const leads = others.map((other) =>
      [-reach, reach].map((end) => utility(scene, other, pointAt(end)) - utility(scene, a, pointAt(end))),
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
