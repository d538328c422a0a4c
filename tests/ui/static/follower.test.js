// Verdicts during a drag. Each test plays the server and the clock.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Follower } from "../../../pwcore/ui/static/editing/follower.js";

const MODEL = { origin: "o", rows: 3, candidates: [{ name: "Left", status: "possible" }] };
const to = (x) => ({ op: "move_candidate", name: "Left", to: { 0: String(x) } });

function begin({ mock }) {
  mock.timers.enable();
  const queue = { model: MODEL, pending: [], acknowledged: 4 };
  const asked = [];
  const follower = new Follower(
    queue,
    (question) => asked.push(question),
    () => {},
  );
  return {
    queue,
    follower,
    wait: (ms) => mock.timers.tick(ms),
    positions: () => asked.map(({ edit }) => Number(edit.to[0])),
    answer: (status, n = asked.at(-1).n) => follower.hear({ n, shown: status && { standings: { Left: { status } } } }),
    seen: () => [follower.over(MODEL).candidates[0].status, Boolean(follower.over(MODEL).outdated)],
  };
}

test("one question is on its way at a time, and the next is about the latest position", (context) => {
  const { follower, wait, positions, answer } = begin(context);
  for (const x of [1, 2, 3, 4]) {
    follower.move(to(x));
    wait(150);
  }
  assert.deepEqual(positions(), [1]);
  answer("necessary");
  wait(150);
  answer("necessary");
  wait(5000);
  assert.deepEqual(positions(), [1, 4]);
});

test("an answer that the hand has left behind soon looks out of date, and one that holds never does", (context) => {
  const { follower, wait, answer, seen } = begin(context);
  follower.move(to(1));
  answer("necessary");
  wait(1000);
  assert.deepEqual(seen(), ["necessary", false]);
  follower.move(to(2));
  wait(400);
  assert.deepEqual(seen(), ["necessary", true]);
  answer("impossible");
  assert.deepEqual(seen(), ["impossible", false]);
});

test("where answers do not come in time, the verdicts wait for the drop", (context) => {
  const { follower, wait, positions, answer, seen } = begin(context);
  for (const x of [1, 2, 3, 4]) {
    follower.move(to(x));
    wait(600);
    answer(null);
  }
  assert.deepEqual([positions().length, seen()], [2, ["possible", true]]);
});

test("after a drop the last answer stays until the server has made the edit", (context) => {
  const { queue, follower, answer, seen } = begin(context);
  follower.move(to(1));
  answer("necessary");
  follower.drop(5);
  follower.refresh();
  assert.deepEqual(seen(), ["necessary", false]);
  queue.acknowledged = 5;
  follower.refresh();
  assert.equal(follower.over(MODEL), MODEL);
});

test("an answer about a drag that was given up is never shown", (context) => {
  const { follower, answer, seen } = begin(context);
  follower.move(to(1));
  follower.reset();
  answer("necessary", 1);
  follower.move(to(2));
  answer("necessary", 1);
  assert.deepEqual(seen(), ["possible", false]);
});

test("nothing is asked until earlier edits have been made", (context) => {
  const { queue, follower, positions } = begin(context);
  queue.pending = [{ op: "undo" }];
  follower.move(to(1));
  assert.deepEqual(positions(), []);
  queue.pending = [];
  follower.refresh();
  assert.deepEqual(positions(), [1]);
});
