"""Every voter's type, by the method that suits the rule and the number of issues."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pwcore.ballots.type_table import TypeTable, check_size
from pwcore.clock import Clock
from pwcore.contest import Contest
from pwcore.geometry import approval, line, plane, space
from pwcore.geometry.frame import Frame, levels_of
from pwcore.numeric.exact import Ints


def type_table(contest: Contest, clock: Clock) -> TypeTable:
    """Raises `OutOfTime` if the time or the memory allowed does not suffice."""
    clock.tick("Finding each voter's ballots", 0)
    table = _in_levels(Frame.of(contest), contest, clock)
    check_size(table.ballots.size // 2)
    return replace(table, ballots=in_points(contest, table.ballots), point_scale=contest.rule.points.scale)


def _in_levels(frame: Frame, contest: Contest, clock: Clock) -> TypeTable:
    if contest.rule.needs_radius:
        return line.approval_types(frame, clock) if frame.dimensions == 1 else approval.approval_types(frame, clock)
    levels = levels_of(contest.rule.points.units)
    if frame.dimensions == 1:
        return line.ranked_types(frame, levels, clock)
    if frame.dimensions == 2 and plane.worth_arranging(frame):
        return plane.ranked_types(frame, levels, clock)
    return space.ranked_types(frame, levels, clock)


def in_points(contest: Contest, ballots: Ints) -> Ints:
    """From the geometry's ballots, which are levels in tie-break order, to points in file order."""
    points: Ints = np.unique(contest.rule.points.units)[::-1][ballots[:, np.argsort(contest.order)]]
    return points


def in_levels(contest: Contest, ballots: Ints) -> Ints:
    """The reverse of `in_points`."""
    scores = np.unique(contest.rule.points.units)
    return len(scores) - 1 - np.searchsorted(scores, ballots[:, list(contest.order)])
