"""The points of a box at which an approval ballot comes closest to appearing or to vanishing.

Each is the nearest point to a candidate, among those on a face of the box that are equally far from a few candidates.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, product

import numpy as np

from pwcore.clock import Clock
from pwcore.geometry.frame import Frame
from pwcore.numeric.arrays import chunks
from pwcore.numeric.exact import Bools, Ints


@dataclass(frozen=True, eq=False)
class Critical:
    """Critical points, each at some common distance from the candidates that define it."""

    boxes: Ints
    numerators: Ints
    denominator: int
    sides: Ints  # for every candidate: -1 if it is nearer than that distance, 0 if at it, 1 if farther
    reach: Ints  # the same for that distance against the voter's radius


def critical_points(frame: Frame, unsure: Bools, clock: Clock) -> Iterator[Critical]:
    """All that lie in their box, for the candidates that each box is `unsure` of."""
    d, points = frame.dimensions, frame.points.astype(object)
    pending: list[tuple[tuple[int, ...], Ints]] = [((c,), np.flatnonzero(unsure[:, c])) for c in range(len(points))]
    while pending:
        group, boxes = pending.pop()
        if not len(boxes):
            continue
        if len(group) <= d:
            pending += [((*group, c), boxes[unsure[boxes, c]]) for c in range(group[-1] + 1, len(points))]
        for size in range(len(group) - 1, d + 1):
            for free in combinations(range(d), size):
                clock.tick()
                yield from _on_faces(frame, points, group, boxes, list(free), clock)


def _on_faces(
    frame: Frame, points: Ints, group: tuple[int, ...], boxes: Ints, free: list[int], clock: Clock
) -> Iterator[Critical]:
    """On the faces along the `free` issues. The work is done with the group's first candidate as the origin."""
    origin = points[group[0]]
    others = points - origin
    edges = others[list(group[1:])]
    inverse, determinant = _inverse(edges[:, free] @ edges[:, free].T)
    if not determinant:
        return
    fixed = [issue for issue in range(frame.dimensions) if issue not in free]
    projection, denominator = inverse @ edges[:, free], 2 * determinant
    for uppers in _batches(product((False, True), repeat=len(fixed)), len(fixed)):
        for part in chunks(len(boxes), 8 * len(uppers) * len(points)):
            clock.tick()
            low, high = frame.low[boxes[part]] - origin, frame.high[boxes[part]] - origin
            walls = np.where(uppers, high[:, None, fixed], low[:, None, fixed])
            along = ((edges * edges).sum(axis=1) - 2 * walls @ edges[:, fixed].T) @ projection
            inside = (low[:, None, free] * denominator <= along) & (along <= high[:, None, free] * denominator)
            box, face = np.nonzero(inside.all(axis=2))
            if len(box):
                at = np.empty((len(box), frame.dimensions), dtype=object)
                at[:, free], at[:, fixed] = along[box, face], walls[box, face] * denominator
                sides = np.sign((others * others).sum(axis=1) * denominator - 2 * at @ others.T).astype(np.int8)
                radii = frame.radii[boxes[part][box]].astype(object) * denominator
                reach = np.sign((at * at).sum(axis=1) - radii * radii).astype(np.int8)
                yield Critical(boxes[part][box], at + origin * denominator, denominator, sides, reach)


def _batches(choices: Iterator[tuple[bool, ...]], width: int) -> Iterator[Bools]:
    while batch := [choice for _, choice in zip(range(1024), choices, strict=False)]:
        yield np.array(batch, dtype=bool).reshape(len(batch), width)


def _inverse(gram: Ints) -> tuple[Ints, int]:
    """The adjugate and determinant of a Gram matrix, by elimination without fractions. No pivot of one is negative."""
    size = len(gram)
    rows = np.hstack([gram, np.eye(size, dtype=int).astype(object)])
    previous = 1
    for k in range(size):
        pivot, kept = rows[k, k], rows[k].copy()
        if not pivot:
            return gram, 0
        rows = (rows * pivot - np.outer(rows[:, k], kept)) // previous
        rows[k], previous = kept, pivot
    return rows[:, size:], previous
