"""An election's geometry in whole numbers, and the tests on it that every dimension shares.

Voter x is nearer to candidate c than to h exactly when height(c) < height(h), where height(c) = |c|² - 2c·x.
Heights are linear in x, so the points that cast one ballot form a convex set.

Where floats stand in for the whole numbers, their sign counts only beyond `Frame.error_bound`.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pwcore.clock import Clock
from pwcore.contest import Contest
from pwcore.numeric.arrays import chunks, group_rows
from pwcore.numeric.exact import Bools, Floats, Indices, Ints, Numbers, Scaled, dot, magnitude, quotients, with_room


@dataclass(frozen=True, eq=False)
class Frame:
    """Coordinates are in units of 1 / scale. Candidates are in tie-break order: the lower index wins a tie."""

    points: Ints  # candidates by issues
    low: Ints  # boxes by issues
    high: Ints
    radii: Ints  # zeros unless the rule is approval
    scale: int
    size: int  # no coordinate or radius is larger

    @staticmethod
    def of(contest: Contest, rows: Indices | slice = slice(None)) -> Frame:
        """With the boxes of these voter rows."""
        voters = contest.election.voters
        points = Scaled.of([contest.election.candidates[index].position for index in contest.order])
        lows, highs = voters.low.take(rows), voters.high.take(rows)
        radii = voters.radii.take(rows) if contest.rule.needs_radius else Scaled(np.zeros(len(lows.units), np.int64))
        parts = points, lows, highs, radii
        scale = math.lcm(*(part.scale for part in parts))
        arrays = [part.at_scale(scale) for part in parts]
        size = max(1, *map(magnitude, arrays))
        # Sums of a few coordinates always fit. Whoever squares them asks for `squared_room`.
        places, low, high, reach = (with_room(array, 8 * size) for array in arrays)
        return Frame(places, low, high, reach, scale, size)

    def __len__(self) -> int:
        return len(self.low)

    @property
    def dimensions(self) -> int:
        return int(self.points.shape[1])

    @property
    def cost(self) -> int:
        """About how many products of machine numbers take as long as one of two coordinates. It sizes batches."""
        return 4 + (self.size.bit_length() // 300) ** 2 if self.size >= 2**26 else 1

    def take(self, boxes: Indices | slice) -> Frame:
        return replace(self, low=self.low[boxes], high=self.high[boxes], radii=self.radii[boxes])

    def distinct(self, clock: Clock) -> tuple[Frame, Indices]:
        """The frame with equal boxes merged, and each former box's place in it. Among millions, some may stay apart."""
        kept: Indices = np.arange(len(self))
        label = kept
        while True:
            firsts, labels, found = [], [], 0
            for part in chunks(len(kept), self.dimensions * (self.cost if self.low.dtype == object else 1)):
                clock.tick()
                boxes = self.take(kept[part])
                first, own = group_rows(np.column_stack([boxes.low, boxes.high, boxes.radii]))
                firsts.append(kept[part][first])
                labels.append(own + found)
                found += len(first)
            worth_repeating = len(firsts) > 1 and 2 * found < len(kept)
            kept, label = np.concatenate(firsts), np.concatenate(labels)[label]
            if not worth_repeating:
                return (self, np.arange(len(self))) if found == len(self) else (self.take(kept), label)

    def squared_room(self, values: Ints) -> Ints:
        return with_room(values, 32 * self.dimensions * self.size**2)

    @cached_property
    def floats(self) -> tuple[Floats, Floats, Floats]:
        """Points, low ends and high ends, shrunk to lie within ±1."""
        return quotients(self.points, self.size), quotients(self.low, self.size), quotients(self.high, self.size)

    def error_bound(self, terms: int) -> float:
        """More than the rounding error in an average of `terms` differences of heights, computed from `floats`.

        With u = 2⁻⁵³, a coordinate is off by 3u at most, and a difference of heights is made of some 3d products whose
        sizes add up to 14d at most. Each goes through fewer than `terms + d + 16` roundings, its factors' included. So
        the error is below 14d(terms + d + 16)u, a quarter of this bound. Underflow adds less than 1e-300.
        """
        return (terms + self.dimensions + 16) * self.dimensions * 2.0**-47

    def can_prefer(self, first: Indices, second: Indices) -> Bools:
        """For each box and pair: whether candidate `first` is preferred to `second` somewhere in the box."""
        points = self.squared_room(self.points)
        squares = (points * points).sum(axis=1)
        slopes, bases = 2 * (points[first] - points[second]), squares[second] - squares[first]
        needed = (first > second).astype(np.int64)  # a tie is too little for the later candidate
        if points.dtype != object:
            found: Bools = _best_gaps(slopes, bases, self.low, self.high) >= needed
            return found
        _, low, high = self.floats
        gaps = _best_gaps(quotients(slopes, self.size), quotients(bases, self.size**2), low, high)
        found = gaps > 0
        box, pair = np.nonzero(np.abs(gaps) <= self.error_bound(1))
        corners = np.where(slopes[pair] > 0, self.high[box], self.low[box])
        found[box, pair] = bases[pair] + (slopes[pair] * corners).sum(axis=1) >= needed[pair]
        return found


def _best_gaps(slopes: Numbers, bases: Numbers, low: Numbers, high: Numbers) -> Numbers:
    """The largest value of each linear function on each box."""
    ends, rates = np.hstack([low, high]), np.hstack([np.minimum(slopes, 0), np.maximum(slopes, 0)]).T
    return np.asarray((ends @ rates if ends.dtype == float else dot(ends, rates)) + bases)


def levels_of(scores: Ints) -> Ints:
    """Each rank's level: 0 for the best score, 1 for the next lower one, and so on."""
    return np.concatenate([[0], np.cumsum(scores[1:] != scores[:-1])]).astype(np.uint8)


def deciding_ranks(levels: Ints) -> tuple[Indices, Indices]:
    """The pairs of ranks whose order fixes a ballot: every rank of one level against every rank of the next.

    >>> [ranks.tolist() for ranks in deciding_ranks(np.array([0, 1, 1]))]
    [[0, 0], [1, 2]]
    """
    better, worse = np.nonzero(levels[None, :].astype(int) - levels[:, None] == 1)
    return better, worse


def ballots_of(rankings: Indices, by_rank: Ints) -> Ints:
    """What each candidate gets, for rankings that list the nearest candidate first."""
    ballots = np.empty(rankings.shape, dtype=by_rank.dtype)
    np.put_along_axis(ballots, rankings, by_rank[None, :], axis=1)
    return ballots
