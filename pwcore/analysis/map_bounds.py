"""Exact bounds that prove "cannot win" or "must win" at most of a map's points without a search.

In a small part of a box, some candidates are nearer than others throughout, or within the radius throughout. That
bounds the lead that the voter can give the moved candidate over each rival. Ties are left to go either way.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from pwcore.clock import Clock
from pwcore.contest import Contest
from pwcore.election import Election
from pwcore.numeric.exact import Bools, Ints, Point, Scaled, dot, integers, magnitude, times, with_room
from pwcore.result import Status

# From the candidate's position to its least and its greatest lead: parts by rivals.
_Leads: TypeAlias = Callable[[Ints], tuple[Ints, Ints]]

_PARTS_IN_ALL = 500  # few boxes are cut into parts, for tighter bounds
_MOST_CUTS = 4
_MOST_CELLS = 2**21  # beyond this, one point's bounds would hold up the time limit


def cuts_per_issue(election: Election) -> int:
    return min(max(int((_PARTS_IN_ALL / len(election.voters)) ** (1 / len(election.issues))), 1), _MOST_CUTS)


def bounded_status(contest: Contest, candidate: int, scale: int, clock: Clock) -> Callable[[Point], Status | None]:
    """A function from the candidate's position, in multiples of 1 / scale, to its status if the bounds prove one."""
    election, voters = contest.election, contest.election.voters
    if not contest.rule.adds_points or len(voters) * len(contest.order) > _MOST_CELLS:
        return lambda _: None
    others = Scaled.of([other.position for index, other in enumerate(election.candidates) if index != candidate])
    cuts = cuts_per_issue(election)
    scale = math.lcm(scale, others.scale, voters.radii.scale, math.lcm(voters.low.scale, voters.high.scale) * cuts)
    rivals, low = others.at_scale(scale), voters.low.at_scale(scale)
    step = integers(voters.high.at_scale(scale) - low) // cuts
    starts = [low + times(step, np.array(place)) for place in itertools.product(range(cuts), repeat=low.shape[1])]
    parts = integers(np.vstack([np.hstack([start, start + step]) for start in starts]))
    if contest.rule.needs_radius:
        leads = _approval_leads(parts, rivals, np.tile(voters.radii.at_scale(scale), len(starts)), clock)
    else:
        leads = _rank_leads(parts, rivals, contest.rule.points.units, clock)
    weights, target = times(voters.weights.units, voters.counts), int(contest.unique)

    def status(position: Point) -> Status | None:
        least, most = (
            ends.reshape(len(starts), len(voters), -1) for ends in leads(Scaled.of(position).at_scale(scale))
        )
        if dot(weights, most.max(axis=0)).min() < target:
            return "impossible"
        return "necessary" if dot(weights, least.min(axis=0)).min() >= target else None

    return status


def _rank_leads(parts: Ints, rivals: Ints, points: Ints, clock: Clock) -> _Leads:
    best_ranks, worst_ranks = np.zeros((2, len(parts), len(rivals)), dtype=np.int64)
    for rival in rivals:
        clock.tick()
        nearer, farther = _throughout(parts, rival, rivals)
        best_ranks += nearer
        worst_ranks += ~farther
    worst_ranks -= 1  # each was counted against itself

    def leads(point: Ints) -> tuple[Ints, Ints]:
        nearer, farther = _throughout(parts, point, rivals)
        least = points[(~nearer).sum(axis=1), None] - points[best_ranks + nearer]
        return least, points[farther.sum(axis=1), None] - points[worst_ranks + ~farther]

    return leads


def _throughout(boxes: Ints, point: Ints, rivals: Ints) -> tuple[Bools, Bools]:
    """Boxes by rivals: whether the point is strictly nearer in all of the box, and whether strictly farther."""
    # The point is the nearer from x exactly when x . towards > level.
    towards = times(integers(point - rivals), 2).T
    level = integers((point.astype(object) ** 2).sum() - (rivals.astype(object) ** 2).sum(axis=1))
    rising, falling = np.maximum(towards, 0), np.minimum(towards, 0)
    return dot(boxes, np.vstack([rising, falling])) > level, dot(boxes, np.vstack([falling, rising])) < level


def _approval_leads(parts: Ints, rivals: Ints, radii: Ints, clock: Clock) -> _Leads:
    (low, high), reach = np.hsplit(parts, 2), times(radii, radii)

    def within(gaps: Ints) -> Ints:
        gaps = with_room(gaps, magnitude(gaps) ** 2 * gaps.shape[1])
        return np.asarray((gaps * gaps).sum(axis=1) <= reach, dtype=np.int64)[:, None]

    def approves(point: Ints) -> tuple[Ints, Ints]:
        """1 for each part that approves of this point from everywhere in it, and for each that does from somewhere."""
        before, after = low - point, point - high
        return within(np.minimum(before, after)), within(np.maximum(np.maximum(before, after), 0))

    columns = []
    for rival in rivals:
        clock.tick()
        columns.append(approves(rival))
    rivals_always, rivals_ever = map(np.hstack, zip(*columns, strict=True))

    def leads(point: Ints) -> tuple[Ints, Ints]:
        always, ever = approves(point)
        return always - rivals_ever, ever - rivals_always

    return leads
