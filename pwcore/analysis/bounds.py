"""Exact bounds that settle most of a map's points without a search.

In a small part of a box, some candidates are nearer than others throughout. That bounds every rank there, and so
the lead that the voter can give the moved candidate over each rival. Ties are left to go either way.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable

import numpy as np

from pwcore.clock import Clock
from pwcore.contest import Contest
from pwcore.exact import Bools, Ints, Point, Scaled, dot, integers, times
from pwcore.result import Status

_PARTS_IN_ALL = 500  # few boxes are cut into parts, for tighter bounds
_MOST_CUTS = 4
_MOST_CELLS = 10**7


def bounded_status(contest: Contest, candidate: int, scale: int, clock: Clock) -> Callable[[Point], Status | None]:
    """A function from the candidate's position, in multiples of 1 / scale, to its status if the bounds prove one."""
    election, voters = contest.election, contest.election.voters
    issues, rows = len(election.issues), len(voters)
    if contest.rule.scores is None or rows * len(contest.order) > _MOST_CELLS:
        return lambda _: None
    others = Scaled.of([other.position for index, other in enumerate(election.candidates) if index != candidate])
    cuts = min(max(int((_PARTS_IN_ALL / rows) ** (1 / issues)), 1), _MOST_CUTS)
    scale = math.lcm(scale, others.scale, math.lcm(voters.low.scale, voters.high.scale) * cuts)
    rivals, low = others.at_scale(scale), voters.low.at_scale(scale)
    step = integers(voters.high.at_scale(scale) - low) // cuts
    starts = [low + times(step, np.array(place)) for place in itertools.product(range(cuts), repeat=issues)]
    parts = integers(np.vstack([np.hstack([start, start + step]) for start in starts]))
    points, weights, target = contest.rule.points.units, times(voters.weights.units, voters.counts), int(contest.unique)

    best_ranks, worst_ranks = np.zeros((2, len(parts), len(rivals)), dtype=np.int64)
    for rival in rivals:
        clock.tick()
        nearer, farther = _throughout(parts, rival, rivals)
        best_ranks += nearer
        worst_ranks += ~farther
    worst_ranks -= 1  # each was counted against itself

    def status(position: Point) -> Status | None:
        nearer, farther = _throughout(parts, Scaled.of(position).at_scale(scale), rivals)
        most = points[farther.sum(axis=1), None] - points[worst_ranks + ~farther]
        if dot(weights, most.reshape(len(starts), rows, -1).max(axis=0)).min() < target:
            return "impossible"
        least = points[(~nearer).sum(axis=1), None] - points[best_ranks + nearer]
        if dot(weights, least.reshape(len(starts), rows, -1).min(axis=0)).min() >= target:
            return "necessary"
        return None

    return status


def _throughout(boxes: Ints, point: Ints, rivals: Ints) -> tuple[Bools, Bools]:
    """Boxes by rivals: whether the point is strictly nearer in all of the box, and whether strictly farther."""
    # The point is the nearer from x exactly when x . towards > level.
    towards = times(integers(point - rivals), 2).T
    level = integers((point.astype(object) ** 2).sum() - (rivals.astype(object) ** 2).sum(axis=1))
    rising, falling = np.maximum(towards, 0), np.minimum(towards, 0)
    return dot(boxes, np.vstack([rising, falling])) > level, dot(boxes, np.vstack([falling, rising])) < level
