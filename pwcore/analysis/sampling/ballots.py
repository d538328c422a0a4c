"""The ballots of millions of drawn positions. Floats find them, and whatever floats cannot tell is cast exactly."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from pwcore.analysis.sampling.shares import positions_within
from pwcore.ballots.recount import cast
from pwcore.contest import Contest
from pwcore.numeric.arrays import group_rows
from pwcore.numeric.exact import Bools, Floats, Indices, Ints, Scaled, magnitude, quotients

STEPS = 2**32  # across a box, on each issue

# Within the cube from -1 to 1 and up to 50 issues, a squared distance errs by far less than this.
_DOUBT = 2.0**-32
_INDEX_BITS = 8  # enough for the most candidates allowed


def ballot_finder(contest: Contest) -> Callable[[Indices, Ints], Ints]:
    """A function from voter rows, and their steps into their boxes, to their ballots.

    Rows are a list of voters, or one list for each sample.
    Steps are samples by voters by issues, with one voter standing for all if all take the same steps.
    Ballots are samples by voters by candidates.
    """
    voters, order = contest.election.voters, np.array(contest.order)
    places = Scaled.of([contest.election.candidates[index].position for index in order])
    scale = math.lcm(places.scale, voters.low.scale, voters.high.scale, voters.radii.scale)
    origin = places.at_scale(scale)[0]
    # Floats in the cube from -1 to 1, around the first candidate.
    exact = [numbers.at_scale(scale) - origin for numbers in (places, voters.low, voters.high)]
    size = max(*map(magnitude, exact), 1)
    points, low, high = (quotients(numbers, size) for numbers in exact)
    step_size = (high - low) / STEPS
    # |x - c|² = |x|² + x·(-2c) + |c|², and all candidates c share the first term.
    slopes, squares = -2 * points.T, (points**2).sum(axis=1)
    radii = quotients(voters.radii.at_scale(scale), size)
    first, spot = group_rows(places.units)
    twins = len(first) < len(points)

    def ranked(distances: Floats) -> tuple[Ints, Bools]:
        # Sorting keys that end in the tie-break place is quicker than argsort, and settles twins by itself.
        keys = (distances[:, first[spot]] if twins else distances) / _DOUBT
        keys = np.sort((keys.astype(np.int64) << _INDEX_BITS) + np.arange(len(order)), axis=1)
        nearest_first = keys & (2**_INDEX_BITS - 1)
        close = keys[:, 1:] - keys[:, :-1] < 2 << _INDEX_BITS
        if twins:
            close &= spot[nearest_first[:, 1:]] != spot[nearest_first[:, :-1]]
        ballots = np.empty(keys.shape, dtype=contest.rule.points.units.dtype)
        np.put_along_axis(ballots, order[nearest_first], contest.rule.points.units[None, :], axis=1)
        return ballots, close

    def ballots_of(rows: Indices, steps: Ints) -> Ints:
        positions = low[rows] + steps * step_size[rows]
        distances = positions.reshape(-1, len(slopes)) @ slopes + squares
        if contest.rule.needs_radius:
            distances += ((positions**2).sum(axis=2) - radii[rows] ** 2).reshape(-1, 1)
            ballots, close = (distances <= 0)[:, np.argsort(order)].astype(np.int64), abs(distances) < _DOUBT
        else:
            ballots, close = ranked(distances)
        ballots = ballots.reshape(*positions.shape[:2], -1)
        if close.any():
            sample, voter = np.divmod(np.flatnonzero(close.any(axis=1)), positions.shape[1])
            doubtful = np.broadcast_to(rows, positions.shape[:2])[sample, voter]
            taken = np.broadcast_to(steps, positions.shape)[sample, voter]
            ballots[sample, voter] = cast(contest, doubtful, positions_within(voters, doubtful, taken, STEPS))
        return np.asarray(ballots)

    return ballots_of
