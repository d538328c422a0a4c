import assert from "node:assert/strict";
import { test } from "node:test";
import { bandsOf } from "../../../pwcore/ui/static/stage/lanes.js";

const bar = (low, high, more) => ({ low: [low], high: [high], ...more });
const answers = (more) => [1, 2, 3, 4].map((answer) => bar(answer - 0.5, answer + 0.5, more));

test("a few voters each keep a lane", () => {
  const [band, ...others] = bandsOf(answers({ vote: "A" }), ["A"]);
  assert.deepEqual([band.lanes, others], [[0, 1, 2, 3], []]);
});

test("a survey gets a band for each party from left to right, in which neighbouring answers share a lane", () => {
  const boxes = [...answers({}), ...answers({ vote: "B" }), ...answers({ considers: ["A"] }), bar(0, 5, { vote: "B" })];
  assert.deepEqual(
    bandsOf(boxes, ["A", "B", "C"]).map(({ caption, lanes }) => [caption, lanes]),
    [
      ["consider only A", [0, 0, 0, 0]],
      ["reported a vote for B", [1, 1, 1, 1, 0]],
      ["the others", [0, 0, 0, 0]],
    ],
  );
});

test("voters known exactly do not share a lane on one point", () => {
  const points = Array.from({ length: 50 }, (_, row) => bar(row % 5, row % 5));
  assert.equal(bandsOf(points, ["A"])[0].size, 10);
});
