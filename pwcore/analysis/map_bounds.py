"""Exact bounds that prove "cannot win" or "must win" at most of a map's points without a search.

In a small part of a box, some candidates are nearer than others throughout, or within the radius throughout. That
bounds what the voter can add to any total, and so to any condition. Ties are left to go either way.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import TypeAlias

import numpy as np

from pwcore.clock import Clock
from pwcore.conditions import Condition, Total
from pwcore.contest import Contest
from pwcore.election import Election
from pwcore.numeric.exact import Bools, Ints, Point, Scaled, dot, integers, magnitude, times, with_room
from pwcore.result import Status
from pwcore.rules.rule import Race, Way

# From the candidate's position to its least and its greatest lead: parts by rivals.
_Leads: TypeAlias = Callable[[Ints], tuple[Ints, Ints]]

_PARTS_IN_ALL = 500  # few boxes are cut into parts, for tighter bounds
_MOST_CUTS = 4
_MOST_CELLS = 2**21  # beyond this, one point's bounds would hold up the time limit
_MOST_RANKED = 10  # candidates, beyond whom a rule's ways may be too many to walk without a search


def cuts_per_issue(election: Election) -> int:
    return min(max(int((_PARTS_IN_ALL / len(election.voters)) ** (1 / len(election.issues))), 1), _MOST_CUTS)


def bounded_status(contest: Contest, candidate: int, scale: int, clock: Clock) -> Callable[[Point], Status | None]:
    """A function from the candidate's position, in multiples of 1 / scale, to its status if the bounds prove one."""
    election, voters = contest.election, contest.election.voters
    m = len(contest.order)
    if len(voters) * m > _MOST_CELLS or not (contest.rule.adds_points or m <= _MOST_RANKED):
        return lambda _: None
    others = Scaled.of([other.position for index, other in enumerate(election.candidates) if index != candidate])
    cuts = cuts_per_issue(election)
    scale = math.lcm(scale, others.scale, voters.radii.scale, math.lcm(voters.low.scale, voters.high.scale) * cuts)
    rivals, low = others.at_scale(scale), voters.low.at_scale(scale)
    step = integers(voters.high.at_scale(scale) - low) // cuts
    starts = [low + times(step, np.array(place)) for place in itertools.product(range(cuts), repeat=low.shape[1])]
    parts = integers(np.vstack([np.hstack([start, start + step]) for start in starts]))
    status: Callable[[Ints], Status | None]
    weights, rule = times(voters.weights.units, voters.counts), contest.rule
    if rule.needs_radius:
        leads = _approval_leads(parts, rivals, np.tile(voters.radii.at_scale(scale), len(starts)), clock)
        status = partial(_status_by_leads, leads, weights, contest.unique)
    elif rule.adds_points:
        status = partial(
            _status_by_leads, _rank_leads(parts, rivals, rule.points.units, clock), weights, contest.unique
        )
    else:
        status = _status_by_conditions(contest, candidate, parts, rivals, weights, clock)
    return lambda position: status(Scaled.of(position).at_scale(scale))


def _status_by_leads(leads: _Leads, weights: Ints, target: int, point: Ints) -> Status | None:
    least, most = (ends.reshape(-1, len(weights), ends.shape[1]) for ends in leads(point))
    if dot(weights, most.max(axis=0)).min() < target:
        return "impossible"
    return "necessary" if dot(weights, least.min(axis=0)).min() >= target else None


def _status_by_conditions(
    contest: Contest, candidate: int, parts: Ints, rivals: Ints, weights: Ints, clock: Clock
) -> Callable[[Ints], Status | None]:
    """For any rule that ranks: something cannot happen if each of its ways has a condition that the bounds refute."""
    m, points = len(contest.order), contest.rule.points.units
    others = [other for other in range(m) if other != candidate]
    nearer = np.zeros((m, m, len(parts)), dtype=bool)  # [c, h]: the parts that have c nearer than h throughout
    for other, place in zip(others, rivals, strict=True):
        clock.tick()
        nearer[other, others] = _throughout(parts, place, rivals)[0].T

    def status(point: Ints) -> Status | None:
        nearer[candidate, others], nearer[others, candidate] = (each.T for each in _throughout(parts, point, rivals))

        @cache
        def extreme(total: Total, most: bool) -> Ints:
            own = total.candidate
            field = [other for other in total.among or range(m) if other != own]
            ahead = nearer[field, own].sum(axis=0) if most else len(field) - nearer[own, field].sum(axis=0)
            return np.asarray(points[ahead] if total.among is None else ahead == 0)

        @cache
        def may_hold(condition: Condition) -> bool:
            clock.tick()
            gains = sum(times(extreme(total, multiple > 0).astype(int), multiple) for multiple, total in condition.sum)
            return bool(dot(weights, np.reshape(gains, (-1, len(weights))).max(axis=0)) >= condition.strict)

        def may_happen(ways: Iterable[Way]) -> bool:
            possible = (way for way in ways if all(map(may_hold, way.conditions)))
            return any(not way.branches or may_happen(way.branches()) for way in possible)

        race = Race(contest.order, contest.unique, may_hold, None)
        if not may_happen(contest.rule.ways_to_win(race, candidate)):
            return "impossible"
        return None if may_happen(contest.rule.ways_to_lose(race, candidate)) else "necessary"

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
