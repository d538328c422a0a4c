import assert from "node:assert/strict";
import { test } from "node:test";
import { altered, ballotAt, border, newcomer } from "../../../pwcore/ui/static/stage/preference.js";

function line(...places) {
  const scene = { candidates: [], anchor: [places[0]], tiebreak: [], scores: null, radius: null };
  for (const [index, x] of places.entries()) scene.candidates.push({ name: "ABC"[index], ...newcomer(scene, [x]) });
  return scene;
}

const ranking = (scene, x, considers) =>
  ballotAt(scene, [x], null, considers)
    .map(({ candidate }) => candidate.name)
    .join("");

test("an edge of v reaches a voter on the rival's point from √v away", () => {
  const scene = line(1, 4);
  const [a, b] = scene.candidates;
  assert.deepEqual(border(scene, altered(scene, b, { valence: 9 }), a).point, [1]);
  assert.deepEqual(border(scene, altered(scene, b, { at: [3], valence: 4 }), a).point, [1]);
});

test("the considered come first, and each group goes by utility", () => {
  const scene = line(0, 4, 10);
  assert.deepEqual(
    [[], ["C"], ["C", "B"]].map((considers) => ranking(scene, 1, considers)),
    ["ABC", "CAB", "BCA"],
  );
});

test("a tie goes by the tie-break order, also where floats are inexact or far from zero", () => {
  for (const [left, right, middle] of [
    [0.1, 0.7, 0.4],
    [1e9, 1e9 + 1, 1e9 + 0.5],
  ]) {
    const scene = line(left, right);
    assert.equal(ranking(scene, middle), "AB");
    assert.equal(ranking({ ...scene, tiebreak: ["B", "A"] }, middle), "BA");
    assert.equal(ranking(scene, middle + 0.001), "BA");
  }
});
