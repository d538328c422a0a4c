"""Ballots on one issue: the midpoints cut the line into segments, and a type is a run of them.

All is in integers, in halves or quarters of the frame's unit, so that midpoints and the gaps between them are whole.
"""

from __future__ import annotations

import numpy as np

from pwcore.ballots.type_table import TypeTable, check_size, labelled_table, without_uncast
from pwcore.clock import Clock
from pwcore.geometry.frame import Frame, ballots_of, deciding_ranks
from pwcore.numeric.arrays import chunks, group_rows, group_values, runs, starts_of
from pwcore.numeric.exact import Bools, Ints, with_room


def stretches(points: Ints, by_rank: Ints, clock: Clock) -> tuple[Ints, Ints]:
    """The line's ballots from left to right, and where each starts, in quarter units.

    An even start is a midpoint that casts the ballot itself. An odd one is just right of a midpoint that does not.
    The first ballot is cast from all points further left as well.
    """
    first, second = np.triu_indices(len(points), 1)
    midpoints = 2 * np.unique(points[first] + points[second])
    probes = np.concatenate([midpoints[:1] - 1, np.column_stack([midpoints, midpoints + 1]).ravel()])
    parts = []
    for part in chunks(len(probes), 4 * len(points) * (16 if points.dtype == object else 1)):
        clock.tick()
        parts.append(ballots_of(np.argsort(np.abs(probes[part, None] - 4 * points), axis=1, kind="stable"), by_rank))
    ballots = np.concatenate(parts)
    fresh = np.concatenate([[True], (ballots[1:] != ballots[:-1]).any(axis=1)])
    return ballots[fresh], probes[fresh]


def ranked_types(frame: Frame, levels: Ints, clock: Clock) -> TypeTable:
    ballots, starts = stretches(frame.points[:, 0], levels, clock)
    first_whole = -(-starts[1:] // 4)
    left, right = np.empty((2, len(frame)), dtype=np.int64)
    for part in chunks(len(frame), frame.cost):
        clock.tick()
        left[part] = np.searchsorted(first_whole, frame.low[part, 0], side="right")
        right[part] = np.searchsorted(first_whole, frame.high[part, 0], side="right")
    clock.tick()
    example, of_row = group_values(left * len(ballots) + right)
    sizes = right[example] - left[example] + 1
    check_size(int(sizes.sum()))
    return without_uncast(TypeTable(ballots, 1, starts_of(sizes), runs(left[example], sizes), of_row))


def approval_types(frame: Frame, clock: Clock) -> TypeTable:
    """A voter approves a run of neighbours, which changes only one radius away from a candidate."""
    frame, of_row = frame.distinct(clock)
    m = len(frame.points)
    places = 2 * frame.points[:, 0]  # in half units, so that there is a probe between any two changes
    ordered = np.sort(places)
    found = []
    for part in chunks(len(frame), 4 * m * frame.cost):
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


def narrowed_to_ballots(frame: Frame, ballots: Ints, levels: Ints | None, clock: Clock) -> Frame:
    """Each box cut down to a stretch that casts its ballot all over its inside, or to one point that casts it.

    The ballots are in levels. Without `levels` they are approval ballots.
    """
    low, high = 2 * frame.low[:, 0], 2 * frame.high[:, 0]  # in half units, in which midpoints are whole
    if levels is None:
        low, high = _approving(2 * frame.points[:, 0], low, high, 2 * frame.radii, ballots == 0, clock)
    else:
        first, label = group_rows(ballots)
        left, right = _ranking(frame.points[:, 0], ballots[first], levels, 2 * frame.size, clock)
        low, high = np.maximum(low, left[label]), np.minimum(high, right[label])
    arrays = 2 * frame.points, low[:, None], high[:, None], 2 * frame.radii
    points, low, high, radii = (with_room(array, 16 * frame.size) for array in arrays)
    return Frame(points, low, high, radii, 2 * frame.scale, 2 * frame.size)


def _ranking(points: Ints, ballots: Ints, levels: Ints, far: int, clock: Clock) -> tuple[Ints, Ints]:
    """Each ballot is cast on the nearer one's side of the midpoint of each of its deciding pairs."""
    left, right = np.empty((2, len(ballots)), dtype=points.dtype)
    better, worse = deciding_ranks(levels)
    for part in chunks(len(ballots), 4 * len(better)):
        clock.tick()
        ranked = points[np.argsort(ballots[part], axis=1, kind="stable")]
        nearer, farther = ranked[:, better], ranked[:, worse]
        left[part] = (nearer + farther).max(axis=1, where=nearer > farther, initial=-far)
        right[part] = (nearer + farther).min(axis=1, where=nearer < farther, initial=far)
    return left, right


def _approving(points: Ints, low: Ints, high: Ints, radii: Ints, approved: Bools, clock: Clock) -> tuple[Ints, Ints]:
    """Within reach of all approved candidates, the longest gap between the reaches of the others."""
    order = np.argsort(points)
    points, low, high = points[order], low.copy(), high.copy()
    for part in chunks(len(low), 8 * len(points)):
        clock.tick()
        inside, starts, ends = approved[part][:, order], points - radii[part, None], points + radii[part, None]
        left = np.where(inside, np.maximum(starts, low[part, None]), low[part, None]).max(axis=1, keepdims=True)
        right = np.where(inside, np.minimum(ends, high[part, None]), high[part, None]).min(axis=1, keepdims=True)
        # Gap k lies past the other candidates before the k-th, and short of those from it on.
        past = np.maximum.accumulate(np.hstack([left - 1, np.where(inside, left - 1, ends)]), axis=1)
        short = np.minimum.accumulate(np.hstack([np.where(inside, right + 1, starts), right + 1])[:, ::-1], axis=1)
        each, gap = np.arange(len(left)), (short[:, ::-1] - past).argmax(axis=1)
        low[part] = np.maximum(past[each, gap], left[:, 0])
        high[part] = np.minimum(short[:, ::-1][each, gap], right[:, 0])
    return low, high
