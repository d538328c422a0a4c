import assert from "node:assert/strict";
import { test } from "node:test";
import { redrawnOutlines } from "../../../pwcore/ui/static/editing/borders.js";
import { newcomer } from "../../../pwcore/ui/static/stage/preference.js";

const blank = (points) => ({ candidates: [], anchor: points[0] });
const scene = (points, rest) => ({
  candidates: points.map((at, index) => ({ name: "ABC"[index], ...newcomer(blank(points), at) })),
  anchor: points[0],
  radius: null,
  tiebreak: [],
  extent: points[0].map(() => [0, 4]),
  ...rest,
});

test("a line is cut at the midpoints", () => {
  const { segments } = redrawnOutlines(scene([[0], [2], [6]], { segments: [] }));
  const told = segments.map(({ low, high, ranking }) => `${low}..${high} ${ranking.join("")}`);
  assert.deepEqual(told, ["null..1 ABC", "1..3 BAC", "3..4 BCA", "4..null CBA"]);
});

test("of each bisector, only the part where the swap changes the points is a border", () => {
  const corners = [
    [0, 0],
    [4, 0],
    [0, 4],
  ];
  // The three bisectors meet at (2, 2), and each half of one points away from there in a direction of its own.
  const directions = (scores) =>
    redrawnOutlines(scene(corners, { borders: [], scores }))
      .borders.map(([from, to]) => [0, 1].map((axis) => Math.sign(Math.round(from[axis] + to[axis] - 4)) + 0).join())
      .sort();
  assert.deepEqual(directions([1, 0, 0]), ["-1,0", "0,-1", "1,1"]);
  assert.deepEqual(directions([1, 1, 0]), ["-1,-1", "0,1", "1,0"]);
  assert.equal(directions([2, 1, 0]).length, 6);
});
