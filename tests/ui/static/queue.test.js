// The browser's half of the edit queue. Each test plays the server, and so decides the order of all that happens.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Queue } from "../../../pwcore/ui/static/editing/queue.js";

const NUDGE = { op: "move_candidate", name: "Left", by: { 0: "1" } };

const answer = ({ at = 0, ...rest } = {}) => ({
  origin: "election",
  acknowledged: 0,
  rows: 3,
  candidates: [{ name: "Left", at: [at], slope: [0] }],
  anchor: [at],
  ...rest,
});

function begin(first = answer()) {
  const sent = [];
  const queue = new Queue(
    (edits) => sent.push(edits),
    () => {},
  );
  queue.receive(first);
  return { queue, sent };
}

const position = (queue) => queue.model.candidates[0].at[0];
const numbers = (edits) => edits.map(({ n }) => n);

test("an edit is sent again with all later ones until it is acknowledged", () => {
  const { queue, sent } = begin();
  queue.push(NUDGE);
  queue.push(NUDGE);
  queue.receive(answer({ at: 1, acknowledged: 1 }));
  queue.push(NUDGE);
  assert.deepEqual(sent.map(numbers), [[1], [1, 2], [2, 3]]);
});

test("each edit is shown once, however many of them the server has answered", () => {
  const { queue } = begin();
  for (const edit of [NUDGE, NUDGE, NUDGE]) queue.push(edit);
  for (const answered of [0, 1, 1, 3]) {
    queue.receive(answer({ at: answered, acknowledged: answered }));
    assert.equal(position(queue), 3);
    assert.equal(Boolean(queue.model.outdated), answered < 3);
  }
  assert.deepEqual(queue.pending, []);
});

test("a refused edit is taken back", () => {
  const { queue } = begin();
  queue.push(NUDGE);
  queue.receive(answer({ acknowledged: 1, notice: "No." }));
  assert.equal(position(queue), 0);
});

test("an edit names the election and the number of rows that it was made on", () => {
  const { queue, sent } = begin();
  queue.push(NUDGE);
  assert.deepEqual(sent, [[{ ...NUDGE, n: 1, origin: "election", among: 3 }]]);
});

test("a page that joins a running session goes on from the server's numbers", () => {
  const { queue, sent } = begin(answer({ acknowledged: 7 }));
  queue.push(NUDGE);
  assert.deepEqual(sent.map(numbers), [[8]]);
});

test("another target turns the hint off at once, so that a quick click on Hint turns it on", () => {
  const { queue } = begin(answer({ trying: { target: "Left", hinting: true } }));
  queue.push({ op: "try_aim", name: "Right" });
  assert.equal(queue.model.trying.hinting, false);
});
