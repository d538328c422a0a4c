"""Where in its box a voter casts a given ballot, by programs that stay light with many issues."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from pwcore.clock import Clock
from pwcore.geometry.frame import Frame
from pwcore.geometry.on_demand.pieces import Pieces, fixed_pairs
from pwcore.geometry.on_demand.rankings import constraints, exact_places, propose_places
from pwcore.geometry.orders import affine_gaps
from pwcore.numeric.exact import Bools, Floats, Ints, Point


def roomy_places(frame: Frame, ballots: Ints, clock: Clock) -> tuple[Floats, Floats]:
    """Roughly, a place that casts each box's ballot and its distance from the nearest that does not.

    The ballots are given in levels, and each box is taken as the unit cube.
    """
    pieces, before = _posed(frame, ballots, clock)
    places, room = np.empty(frame.low.shape), np.empty(len(frame))
    for rows, orders in constraints(pieces, pieces.boxes, before):
        _, places[rows], _ = propose_places(pieces, orders, clock, leeway=0.3)
        bases, slopes = affine_gaps(*frame.floats, orders)
        bases[orders.nearer == orders.farther] = 1  # padding
        gaps = bases + (slopes @ places[rows, :, None])[:, :, 0]
        room[rows] = (gaps / (np.linalg.norm(slopes, axis=2) + 1e-100)).min(axis=1).clip(0, 0.5)
    return places, room


def exact_points(frame: Frame, ballots: Ints, clock: Clock) -> list[Point]:
    """A point that casts each box's ballot, in the frame's units. It may lie on the very edge of where that is cast."""
    pieces, before = _posed(frame, ballots, clock)
    points, low, high = (array.astype(object) for array in (frame.points, frame.low, frame.high))
    found: dict[int, Point] = {}
    for rows, orders in constraints(pieces, pieces.boxes, before):
        exact = exact_places(pieces, orders, propose_places(pieces, orders, clock)[0], clock)
        if not exact.feasible.all():
            raise ValueError("no point of the box casts this ballot")
        for k, row in enumerate(rows.tolist()):
            (bases,), (slopes,) = affine_gaps(points, low, high, orders.take(slice(k, k + 1)))
            epsilon = Fraction(1 + np.abs(slopes).max(), 4)
            while True:  # the place is right for every small enough ε
                clock.tick()
                place = (exact.places[k] + epsilon * exact.drifts[k]) / exact.divisors[k]
                gaps = bases + slopes @ place
                if place.min() >= 0 and place.max() <= 1 and np.where(orders.strict[k], gaps > 0, gaps >= 0).all():
                    break
                epsilon /= 4
            found[row] = tuple(low[row] + place * (high[row] - low[row]))
    return [found[row] for row in range(len(frame))]


def _posed(frame: Frame, ballots: Ints, clock: Clock) -> tuple[Pieces, Bools]:
    pieces = Pieces(frame, np.arange(len(frame)), fixed_pairs(frame, clock))
    return pieces, ballots[:, :, None] < ballots[:, None, :]
