"""Ballots on one issue: the midpoints cut the line into segments, and a type is a run of them."""

from __future__ import annotations

import numpy as np

from pwcore.ballots.type_table import TypeTable, check_size, labelled_table, without_uncast
from pwcore.clock import Clock
from pwcore.geometry.frame import Frame, ballots_of
from pwcore.numeric.arrays import chunks, group_values, runs, starts_of
from pwcore.numeric.exact import Ints


def stretches(points: Ints, by_rank: Ints, clock: Clock) -> tuple[Ints, Ints]:
    """The line's ballots from left to right, and where each starts, in quarter units.

    An even start is a midpoint that casts the ballot itself. An odd one is just right of a midpoint that does not.
    The first ballot is cast from all points further left as well.
    """
    first, second = np.triu_indices(len(points), 1)
    midpoints = 2 * np.unique(points[first] + points[second])
    probes = np.concatenate([midpoints[:1] - 1, np.column_stack([midpoints, midpoints + 1]).ravel()])
    parts = []
    for part in chunks(len(probes), 4 * len(points)):
        clock.tick()
        parts.append(ballots_of(np.argsort(np.abs(probes[part, None] - 4 * points), axis=1, kind="stable"), by_rank))
    ballots = np.concatenate(parts)
    fresh = np.concatenate([[True], (ballots[1:] != ballots[:-1]).any(axis=1)])
    return ballots[fresh], probes[fresh]


def ranked_types(frame: Frame, levels: Ints, clock: Clock) -> TypeTable:
    ballots, starts = stretches(frame.points[:, 0], levels, clock)
    first_whole = -(-starts[1:] // 4)
    left, right = (np.searchsorted(first_whole, ends[:, 0], side="right") for ends in (frame.low, frame.high))
    example, of_row = group_values(left * len(ballots) + right)
    sizes = right[example] - left[example] + 1
    check_size(int(sizes.sum()))
    return without_uncast(TypeTable(ballots, 1, starts_of(sizes), runs(left[example], sizes), of_row))


def approval_types(frame: Frame, clock: Clock) -> TypeTable:
    """A voter approves a run of neighbours, which changes only one radius away from a candidate."""
    frame, of_row = frame.distinct()
    m = len(frame.points)
    places = 2 * frame.points[:, 0]  # in half units, so that there is a probe between any two changes
    ordered = np.sort(places)
    found = []
    for part in chunks(len(frame), 4 * m):
        clock.tick(done=part.start / len(frame))
        low, high, radii = 2 * frame.low[part], 2 * frame.high[part], 2 * frame.radii[part, None]
        probes = np.hstack([low, places - radii, places + radii + 1])
        box, probe = np.nonzero((low <= probes) & (probes <= high))
        first = np.searchsorted(ordered, probes[box, probe] - radii[box, 0], side="left")
        beyond = np.searchsorted(ordered, probes[box, probe] + radii[box, 0], side="right")
        found.append(np.column_stack([box + part.start, (first * (m + 1) + beyond) * (first < beyond)]))
        check_size(2 * sum(map(len, found)))
    box, run = np.concatenate(found).T
    example, label = group_values(run)
    first, beyond = np.divmod(run[example], m + 1)
    rank = np.searchsorted(ordered, places)
    disapproved = (rank < first[:, None]) | (rank >= beyond[:, None])
    return labelled_table(box, label, disapproved.astype(np.uint8), of_row)
