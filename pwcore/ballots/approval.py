"""Approval ballots in any number of issues.

The points at which a set A is strictly nearer than all other candidates form a convex cell. The voter can approve
exactly A if its box meets that cell, has a point there with all of A within the radius, and has one with all others
beyond it: some point between the two then does both. Critical points answer the last two questions.
"""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from pwcore.arrays import chunks, runs, starts_of
from pwcore.ballots.critical import critical_points
from pwcore.ballots.frame import Frame
from pwcore.ballots.orders import Orders, exact_points, feasible
from pwcore.ballots.table import TypeTable, check_size, table_of
from pwcore.clock import Clock
from pwcore.exact import Bools, Ints, Point

_IN, _OUT = -1, 1  # a candidate's side of the radius; 0 where the box leaves no doubt


def approval_types(frame: Frame, clock: Clock) -> TypeTable:
    frame, of_row = frame.distinct()
    m = len(frame.points)
    owners, ballots = [], []
    for part in chunks(len(frame), 4 * m * m):
        clock.tick(done=part.start / len(frame))
        boxes = frame.take(part)
        always, unsure = _doubts(boxes)
        box, sides = _cells(boxes, unsure, clock)
        tangled = unsure & (unsure.sum(axis=1) > 1)[:, None]  # a single doubt can go either way
        kept = ~tangled.any(axis=1)[box] | _castable(boxes, tangled, box, sides, clock)
        owners.append(box[kept] + part.start)
        ballots.append(~(always[box] | (sides == _IN))[kept])
        check_size(sum(map(len, owners)) * max(2, m // 8))
    return table_of(np.concatenate(owners), np.concatenate(ballots).astype(np.uint8), of_row)


def _doubts(frame: Frame) -> tuple[Bools, Bools]:
    """For each box and candidate: whether it is approved from all of the box, and whether from only a part."""
    before = frame.squared_room(frame.low[:, None, :] - frame.points)
    after = frame.squared_room(frame.points - frame.high[:, None, :])
    reach = frame.squared_room(frame.radii)[:, None] ** 2
    always = (np.minimum(before, after) ** 2).sum(axis=2) <= reach
    return always, ~always & ((np.maximum(np.maximum(before, after), 0) ** 2).sum(axis=2) <= reach)


def _cells(frame: Frame, unsure: Bools, clock: Clock) -> tuple[Ints, Ints]:
    """The cells that each box meets, as the sides of its doubtful candidates."""
    box, sides = np.arange(len(frame)), np.zeros(unsure.shape, dtype=np.int8)
    for c in range(unsure.shape[1]):
        forking = unsure[box, c]
        check_size(len(box) * max(8, unsure.shape[1]))
        forked, choices = np.repeat(box[forking], 2), np.repeat(sides[forking], 2, axis=0)
        choices[0::2, c], choices[1::2, c] = _IN, _OUT
        kept = np.ones(len(forked), dtype=bool)
        mixed = np.flatnonzero((choices == _IN).any(axis=1) & (choices == _OUT).any(axis=1))
        for part in chunks(len(mixed), unsure.shape[1] ** 2):
            rows = mixed[part]
            kept[rows] = feasible(frame, _separating(forked[rows], choices[rows]), clock)
        box, sides = np.concatenate([box[~forking], forked[kept]]), np.concatenate([sides[~forking], choices[kept]])
    return box, sides


def _separating(boxes: Ints, sides: Ints) -> Orders:
    """Every approved candidate strictly nearer than every other one. Short rows are padded with (0, 0)."""
    row, nearer, farther = np.nonzero((sides == _IN)[:, :, None] & (sides == _OUT)[:, None, :])
    sizes = np.bincount(row, minlength=len(boxes))
    pairs = np.zeros((2, len(boxes), max(sizes.max(), 1)), dtype=np.int64)
    pairs[:, row, runs(np.zeros_like(sizes), sizes)] = nearer, farther
    return Orders(boxes, pairs[0], pairs[1], pairs[0] != pairs[1])


def _castable(frame: Frame, unsure: Bools, box: Ints, sides: Ints, clock: Clock) -> Bools:
    by_box = np.argsort(box, kind="stable")
    sizes = np.bincount(box, minlength=len(frame))
    starts = starts_of(sizes)
    within, beyond = ~(sides == _IN).any(axis=1), ~(sides == _OUT).any(axis=1)
    for critical in critical_points(frame, unsure, clock):
        for part in chunks(len(critical.boxes), int(sizes.max()) * sides.shape[1]):
            clock.tick()
            owners = critical.boxes[part]
            cell = by_box[runs(starts[owners], sizes[owners])]
            point = np.repeat(np.arange(part.start, part.stop), sizes[owners])
            near, far = _evidence(sides[cell], critical.sides[point], critical.reach[point])
            within[cell[near]], beyond[cell[far]] = True, True
    castable: Bools = within & beyond
    return castable


def _evidence(cell: Ints, sides: Ints, reach: Ints) -> tuple[Bools, Bools]:
    """Whether each critical point shows its cell's approved ones within the radius, and its others beyond it."""
    touches = (cell * sides >= 0).all(axis=1)
    casts = touches & (reach == 0) & ~((cell == _OUT) & (sides == 0)).any(axis=1)
    return casts | (touches & (reach < 0)), casts | (touches & (reach > 0))


def exact_point(frame: Frame, approved: Bools) -> Point:
    """A point that casts this ballot, for a frame of one box that can cast it. In the frame's units."""
    unsure = _doubts(frame)[1]
    cell = np.where(approved, _IN, _OUT) * unsure
    points, reach = frame.points.astype(object), int(frame.radii[0]) ** 2

    def error(at: Ints) -> int:
        """1 if a candidate that should be approved is too far, -1 if another is too near, 0 if the ballot is cast."""
        within = ((points - at) ** 2).sum(axis=1) <= reach
        return 1 if (approved & ~within).any() else -1 if (within & ~approved).any() else 0

    inner = np.array(exact_points(frame, _separating(np.zeros(1, dtype=int), cell))[0])
    start = error(inner)
    if not start:
        return tuple(inner)
    for critical in critical_points(frame, unsure, Clock()):
        near, far = _evidence(cell, critical.sides, critical.reach)
        for row in np.flatnonzero(near if start > 0 else far):
            probe = outer = critical.numerators[row] * Fraction(1, critical.denominator)
            while side := error(probe):
                inner, outer = (probe, outer) if side == start else (inner, probe)
                probe = (inner + outer) / 2
            return tuple(probe)
    raise ValueError("no point of the box casts this ballot")
