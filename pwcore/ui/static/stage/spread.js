// Candidates who stand on one point, or nearly, are drawn side by side, so that each can be seen and picked up.

export const MARK_REACH = 13; // from a mark's middle to its edge, at full size
export const LEAST_PINNED = 5; // a mark that is farther from its candidate points to it
const LIFT = 22; // on a line, marks that make way stand above it, so that their pins show
const ROUNDS = 60;
const GOLDEN_ANGLE = 2.39996; // sends those who share a point in different directions

// Where to draw the marks of the candidates at `sites`, and at what scale. Sites out of view stay as they are.
export function spreadMarks(sites, viewport, onLine) {
  const seen = [...sites.keys()].filter((index) => viewport.contains(sites[index]));
  const [width, height] = [viewport.right - viewport.left, viewport.bottom - viewport.top];
  const share = width / seen.length;
  const room = onLine ? Math.max(0.6 * share, Math.min(share, 18)) : Math.sqrt((width * height) / seen.length) / 2;
  const scale = Math.max(Math.min(room / (2 * MARK_REACH), 1), 0.4);
  const spread = onLine ? alongLine : overPlane;
  const moved = spread(
    seen.map((index) => sites[index]),
    2 * MARK_REACH * scale,
    viewport,
  );
  return { scale, places: sites.map((site, index) => moved[seen.indexOf(index)] ?? site) };
}

// Neighbours that are too near form a row around their mean, which keeps their order.
function alongLine(sites, distance, { left, right }) {
  const gap = Math.min(distance, (right - left) / sites.length);
  const start = ({ members, sum }) => {
    const length = (members.length - 1) * gap;
    const centred = sum / members.length - length / 2;
    return members.length > 1 ? Math.min(Math.max(centred, left + gap / 2), right - gap / 2 - length) : centred;
  };
  const rows = [];
  for (const index of [...sites.keys()].sort((a, b) => sites[a][0] - sites[b][0])) {
    let row = { members: [index], sum: sites[index][0] };
    while (rows.length && start(rows.at(-1)) + rows.at(-1).members.length * gap > start(row)) {
      const before = rows.pop();
      row = { members: [...before.members, ...row.members], sum: before.sum + row.sum };
    }
    rows.push(row);
  }
  const places = [];
  for (const row of rows) {
    const across = (rank) => start(row) + rank * gap;
    const lifted = row.members.some((index, rank) => Math.abs(across(rank) - sites[index][0]) > LEAST_PINNED);
    for (const [rank, index] of row.members.entries()) places[index] = [across(rank), sites[index][1] - lifted * LIFT];
  }
  return places;
}

// Each pair that is too near is pushed apart, until none is.
function overPlane(sites, distance, { left, right, top, bottom }) {
  const places = sites.map((site) => [...site]);
  const push = (place, [across, down], length) => {
    place[0] = Math.min(Math.max(place[0] + across * length, left + distance / 2), right - distance / 2);
    place[1] = Math.min(Math.max(place[1] + down * length, top + distance / 2), bottom - distance / 2);
  };
  for (let round = 0, crowded = true; crowded && round < ROUNDS; round++) {
    crowded = false;
    places.forEach((one, index) => {
      for (let earlier = 0; earlier < index; earlier++) {
        const [across, down] = [one[0] - places[earlier][0], one[1] - places[earlier][1]];
        if (across * across + down * down >= (distance - 0.5) ** 2) continue;
        const apart = Math.hypot(across, down);
        const angle = apart > 0.01 ? Math.atan2(down, across) : (index - earlier - 1 + round) * GOLDEN_ANGLE;
        const away = [Math.cos(angle), Math.sin(angle)];
        push(one, away, (distance - apart) / 2);
        push(places[earlier], away, (apart - distance) / 2);
        crowded = true;
      }
    });
  }
  return places;
}
