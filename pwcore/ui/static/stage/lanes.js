// On a line, each voter's bar lies in a lane. A survey's voters get a band of lanes for each party that they name.

const OWN_LANES = 40; // so few bars each keep a lane, so that none jumps during an edit
const LEAST_LABELLED = 10; // pixels that a lane needs for its count
const LEAST_BANDED = 9;
const LEAST_WIDTH = 1 / 100; // of all bars together: the room that a voter known exactly takes in its lane

// The only candidate that a box's voters consider, or else their reported vote. Null if there is neither.
export const partyOf = ({ considers, vote }) => (considers?.length === 1 ? considers[0] : vote) ?? null;

// The bands from the top, each with its `boxes`, their `lanes` within it, its `size` in lanes, and maybe a `caption`.
// `parties` are the candidates' names from left to right, and `room` is the height of all lanes in pixels.
export function bandsOf(boxes, parties, room = Infinity) {
  const banded = boxes.length >= LEAST_BANDED && boxes.some(partyOf);
  const cramped = room < boxes.length * LEAST_LABELLED && boxes.some(({ voters }) => voters > 1);
  if (!banded && !cramped && boxes.length <= OWN_LANES)
    return [{ boxes, lanes: [...boxes.keys()], size: boxes.length || 1 }];
  const span = Math.max(...boxes.map(({ high }) => high[0])) - Math.min(...boxes.map(({ low }) => low[0]));
  const pack = (own) => packed(own, span * LEAST_WIDTH || 1);
  if (!banded) return [pack(boxes)];
  const named = (box) => (parties.includes(partyOf(box)) ? partyOf(box) : null);
  return [...parties, null]
    .map((party) => [party, boxes.filter((box) => named(box) === party)])
    .filter(([, own]) => own.length)
    .map(([party, own]) => ({ ...pack(own), caption: captionOf(party, own) }));
}

// Each bar takes the first lane that is free. Bars may touch, as those of neighbouring answers do.
function packed(boxes, leastWidth) {
  const reaches = boxes.map(({ low: [low], high: [high] }) => {
    const more = Math.max(leastWidth - (high - low), 0) / 2;
    return [low - more, high + more];
  });
  const [ends, lanes] = [[], []];
  for (const index of [...boxes.keys()].sort((a, b) => reaches[a][0] - reaches[b][0])) {
    const free = ends.findIndex((end) => end <= reaches[index][0]);
    lanes[index] = free < 0 ? ends.length : free;
    ends[lanes[index]] = reaches[index][1];
  }
  return { boxes, lanes, size: ends.length, shared: true };
}

function captionOf(party, boxes) {
  if (party === null) return "the others";
  const declared = boxes.filter(({ considers }) => considers?.length === 1).length;
  if (declared === boxes.length) return `consider only ${party}`;
  return declared ? `consider only ${party}, or reported a vote for it` : `reported a vote for ${party}`;
}
