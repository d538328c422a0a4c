"""Approval ballots in any number of issues.

The points at which a set A is strictly nearer than all other candidates form a convex cell. The voter can approve
exactly A if its box meets that cell, has a point there with all of A within the radius, and has one with all others
beyond it: some point between the two then does both. Bounds or critical points answer the last two questions.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from pwcore.ballots.type_table import TypeTable, check_size, table_of
from pwcore.clock import Clock
from pwcore.geometry.approval_bounds import find_beyond, find_within
from pwcore.geometry.cells import IN, OUT, Cells, cells_met
from pwcore.geometry.critical_points import critical_points
from pwcore.geometry.frame import Frame
from pwcore.geometry.orders import exact_points
from pwcore.numeric.arrays import chunks, runs, starts_of
from pwcore.numeric.exact import Bools, Ints, Point

_BOUND_FROM = 5  # issues; with fewer, all critical points cost less than the bounds


def approval_types(frame: Frame, clock: Clock) -> TypeTable:
    frame, of_row = frame.distinct()
    m = len(frame.points)
    owners, ballots = [], []
    for part in chunks(len(frame), 4 * m * m):
        clock.tick(done=part.start / len(frame))
        boxes = frame.take(part)
        always, unsure = _doubts(boxes)
        cells = cells_met(boxes, unsure, clock)
        cells = cells.take(_castable(boxes, unsure, cells, clock))
        owners.append(cells.boxes + part.start)
        ballots.append(~(always[cells.boxes] | (cells.sides == IN)))
        check_size(sum(map(len, owners)) * max(2, m // 8))
    return table_of(np.concatenate(owners), np.concatenate(ballots).astype(np.uint8), of_row)


def _doubts(frame: Frame) -> tuple[Bools, Bools]:
    """For each box and candidate: whether it is approved from all of the box, and whether from only a part."""
    before = frame.squared_room(frame.low[:, None, :] - frame.points)
    after = frame.squared_room(frame.points - frame.high[:, None, :])
    reach = frame.squared_room(frame.radii)[:, None] ** 2
    always = (np.minimum(before, after) ** 2).sum(axis=2) <= reach
    return always, ~always & ((np.maximum(np.maximum(before, after), 0) ** 2).sum(axis=2) <= reach)


def _castable(frame: Frame, unsure: Bools, cells: Cells, clock: Clock) -> Bools:
    single = unsure.sum(axis=1)[cells.boxes] == 1  # a single doubt can go either way
    within, beyond = single | ~cells.having(IN), single | ~cells.having(OUT)
    refuted = np.zeros(len(cells), dtype=bool)
    for shown, find in ((within, find_within), (beyond, find_beyond)) if frame.dimensions >= _BOUND_FROM else ():
        asked = np.flatnonzero(~shown & ~refuted)
        for part in chunks(len(asked), (unsure.shape[1] ** 2 + 4 * frame.dimensions) * frame.dimensions // 2):
            findings = find(frame, cells.take(asked[part]), clock)
            shown[asked[part]], refuted[asked[part]] = findings.found, findings.refuted
    castable: Bools = within & beyond
    left = ~castable & ~refuted
    castable[left] = _by_critical_points(frame, unsure, cells.take(left), clock)
    return castable


def _by_critical_points(frame: Frame, unsure: Bools, cells: Cells, clock: Clock) -> Bools:
    by_box = np.argsort(cells.boxes, kind="stable")
    sizes = np.bincount(cells.boxes, minlength=len(frame))
    starts = starts_of(sizes)
    within, beyond = ~cells.having(IN), ~cells.having(OUT)
    for critical in critical_points(frame, unsure & (sizes > 0)[:, None], clock):
        for part in chunks(len(critical.boxes), int(sizes.max()) * unsure.shape[1]):
            clock.tick()
            owners = critical.boxes[part]
            cell = by_box[runs(starts[owners], sizes[owners])]
            point = np.repeat(np.arange(part.start, part.stop), sizes[owners])
            near, far = _evidence(cells.sides[cell], critical.sides[point], critical.reach[point])
            within[cell[near]], beyond[cell[far]] = True, True
    castable: Bools = within & beyond
    return castable


def _evidence(cell: Ints, sides: Ints, reach: Ints) -> tuple[Bools, Bools]:
    """Whether each critical point shows its cell's approved ones within the radius, and its others beyond it."""
    touches = (cell * sides >= 0).all(axis=1)
    casts = touches & (reach == 0) & ~((cell == OUT) & (sides == 0)).any(axis=1)
    return casts | (touches & (reach < 0)), casts | (touches & (reach > 0))


def exact_point(frame: Frame, approved: Bools) -> Point:
    """A point that casts this ballot, for a frame of one box that can cast it. In the frame's units."""
    cell = Cells(np.zeros(1, dtype=int), np.where(approved, IN, OUT) * _doubts(frame)[1])
    points, reach = frame.points.astype(object), int(frame.radii[0]) ** 2

    def error(at: Ints) -> int:
        """1 if a candidate that should be approved is too far, -1 if another is too near, 0 if the ballot is cast."""
        within = ((points - at) ** 2).sum(axis=1) <= reach
        return 1 if (approved & ~within).any() else -1 if (within & ~approved).any() else 0

    inner = np.array(exact_points(frame, cell.orders())[0])
    start = error(inner)
    probe = outer = next(_far_ends(frame, cell, within=start > 0)) if start else inner
    while side := error(probe):
        inner, outer = (probe, outer) if side == start else (inner, probe)
        probe = (inner + outer) / 2
    return tuple(probe)


def _far_ends(frame: Frame, cell: Cells, within: bool) -> Iterator[Ints]:
    """Points of one castable cell with its approved candidates `within` the radius, or else its others beyond it."""
    if frame.dimensions >= _BOUND_FROM:
        findings = (find_within if within else find_beyond)(frame, cell, Clock())
        for point in findings.points[findings.found]:
            exact = np.array([Fraction(x) * frame.size for x in point.tolist()])
            yield np.clip(exact, frame.low[0].astype(object), frame.high[0].astype(object))
    for critical in critical_points(frame, cell.sides != 0, Clock()):
        near, far = _evidence(cell.sides, critical.sides, critical.reach)
        for numerators in critical.numerators[near if within else far]:
            yield numerators * Fraction(1, critical.denominator)
