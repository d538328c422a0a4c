"""The boxes as the search for best ballots starts from them: in pieces, each with the pairs whose order it fixes.

With few issues, half a box is crossed by far fewer bisectors than the whole, so a box with many open pairs is halved
again and again. With many issues that gains nothing, and each box is one piece.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pwcore.ballots.type_table import check_size
from pwcore.clock import Clock
from pwcore.geometry.frame import Frame
from pwcore.numeric.arrays import chunks
from pwcore.numeric.exact import Bools, Floats, Indices, Ints, dot, times, with_room

_HALVED_UP_TO = 3  # issues
_FINEST = 64  # parts into which one range may be cut
_FEW_OPEN = 30  # pairs
_PIECES_PER_BOX = 16
_HALVING_CELLS = 2**25  # in all pieces' relations, past which no more is halved
_WORDS_PER_ENTRY = 8  # of a type table, in which `check_size` counts
_GRID = 2**40  # a place in a piece is a multiple of 1 / _GRID on each issue, so that it is an exact number


@dataclass(frozen=True, eq=False)
class Pieces:
    """A place in a piece runs from 0 to 1 on each issue."""

    frame: Frame  # has a box for each piece
    boxes: Indices  # the box that each piece is part of, in ascending order
    before: Bools  # [piece, a, b]: a is preferred to b all over the piece

    @staticmethod
    def of(frame: Frame, clock: Clock) -> Pieces:
        m = len(frame.points)
        # The machine words that a box takes in all, with its ballots in the searches and in their witnesses.
        check_size(len(frame) * (6 * frame.dimensions + 22 * m + m * m) // _WORDS_PER_ENTRY)
        whole = Pieces(frame, np.arange(len(frame)), fixed_pairs(frame, clock))
        return _halved(whole, clock) if frame.dimensions <= _HALVED_UP_TO else whole

    def __len__(self) -> int:
        return len(self.boxes)

    @property
    def candidates(self) -> int:
        return len(self.frame.points)

    @cached_property
    def starts(self) -> Indices:
        """Each box's first piece."""
        return np.flatnonzero(np.diff(self.boxes, prepend=-1))

    @cached_property
    def widths(self) -> Floats:
        _, low, high = self.frame.floats
        return high - low

    @cached_property
    def low_heights(self) -> Floats:
        """Pieces by candidates: the heights at place 0."""
        points, low, _ = self.frame.floats
        heights: Floats = (points * points).sum(axis=1) - 2 * low @ points.T
        return heights

    @cached_property
    def inner_place(self) -> Floats:
        """A place near the centre, but off it, so that round numbers do not tie there."""
        return np.random.default_rng(0).uniform(0.45, 0.55, self.frame.dimensions)

    def heights(self, pieces: Indices, places: Floats) -> Floats:
        heights: Floats = self.low_heights[pieces] - (places * self.widths[pieces]) @ (2 * self.frame.floats[0].T)
        return heights

    def exact_heights(self, pieces: Indices, places: Ints, divisor: Ints) -> Ints:
        """The heights at `places / divisor`, times the divisor, of which each row has its own."""
        points, low, high = self.frame.points.astype(object), self.frame.low[pieces], self.frame.high[pieces]
        positions = times(low, divisor[:, None]) + times(high - low, places)
        heights: Ints = (points * points).sum(axis=1) * divisor[:, None] - 2 * dot(positions, points.T).astype(object)
        return heights

    def ranks_at(self, pieces: Indices, places: Floats, clock: Clock) -> Indices:
        """The exact ranks at these places. Where floats leave two neighbours in doubt, integers order them."""
        on_grid = np.rint(np.clip(places, 0, 1) * _GRID)
        heights = self.heights(pieces, on_grid / _GRID)
        rankings = np.argsort(heights, axis=1, kind="stable")
        gaps = np.diff(np.take_along_axis(heights, rankings, axis=1), axis=1)
        row, rank = np.nonzero(~(gaps > self.frame.error_bound(1)))
        doubtful = np.unique(row[~self.before[pieces[row], rankings[row, rank], rankings[row, rank + 1]]])
        for part in chunks(len(doubtful), 2 * self.frame.cost * self.frame.points.size):
            clock.tick()
            rows = doubtful[part]
            exact = self.exact_heights(pieces[rows], on_grid[rows].astype(int), np.full(len(rows), _GRID))
            rankings[rows] = np.argsort(exact, axis=1, kind="stable")
        return ranks_of(rankings)

    def inner_ranks(self, clock: Clock) -> Indices:
        """One real ballot of each piece."""
        ranks = np.empty((len(self), self.candidates), dtype=np.uint8)
        for part in chunks(len(self), 8 * (self.candidates + self.frame.dimensions)):
            clock.tick()
            pieces = np.arange(part.start, part.stop)
            ranks[part] = self.ranks_at(pieces, np.tile(self.inner_place, (len(pieces), 1)), clock)
        return ranks

    def spreads(self, pieces: Indices, first: Indices, second: Indices) -> Floats:
        """Pieces by pairs: how far the difference of the two heights moves from its value at the centre."""
        points = self.frame.floats[0]
        spreads: Floats = self.widths[pieces] @ np.abs(points[first] - points[second]).T + 1e-100
        return spreads


def ranks_of(rankings: Indices) -> Indices:
    """From lists of candidates, the nearest first, to each candidate's rank."""
    ranks = np.empty(rankings.shape, dtype=np.uint8)
    np.put_along_axis(ranks, rankings, np.arange(rankings.shape[1], dtype=np.uint8)[None, :], axis=1)
    return ranks


def fixed_pairs(frame: Frame, clock: Clock) -> Bools:
    """[box, a, b]: whether the box prefers a to b everywhere. Exact, the tie-break included."""
    m = len(frame.points)
    first, second = np.indices((m, m)).reshape(2, -1)
    before = np.empty((len(frame), m * m), dtype=bool)
    cost = frame.cost * frame.dimensions if frame.cost > 1 else 2  # with long numbers, every pair may need integers
    for pairs in chunks(m * m, cost * frame.dimensions):
        for part in chunks(len(frame), cost * (pairs.stop - pairs.start) + 2 * frame.dimensions):
            clock.tick()
            before[part, pairs] = ~frame.take(part).can_prefer(second[pairs], first[pairs])
    return before.reshape(-1, m, m)


def open_pairs(before: Bools) -> Indices:
    """How many pairs each relation leaves open."""
    m = before.shape[1]
    counts: Indices = m * (m - 1) // 2 - np.count_nonzero(before.reshape(len(before), -1), axis=1)
    return counts


def _halved(whole: Pieces, clock: Clock) -> Pieces:
    """Halves the pieces with most open pairs along their longest side, for as long as there is room for more."""
    coarse, boxes, before = whole.frame, whole.boxes, whole.before
    size = coarse.size * _FINEST
    points, low, high = (with_room(times(part, _FINEST), 8 * size) for part in (coarse.points, coarse.low, coarse.high))
    room = min(_PIECES_PER_BOX * len(whole), _HALVING_CELLS // before[0].size)
    extents = np.ptp(coarse.floats[0], axis=0)

    def frame_of(low: Ints, high: Ints) -> Frame:
        return Frame(points, low, high, np.zeros(len(low), dtype=np.int64), coarse.scale * _FINEST, size)

    crossed = open_pairs(before)
    while len(boxes) < room and crossed.max() > _FEW_OPEN:
        cut = np.flatnonzero(crossed > max(_FEW_OPEN, crossed.max() * 2 // 3))[: room - len(boxes)]
        _, float_low, float_high = frame_of(low[cut], high[cut]).floats
        axis = ((float_high - float_low) * extents).argmax(axis=1)
        middle = (low[cut, axis] + high[cut, axis]) // 2
        upper_low, upper_high = low[cut], high[cut]
        upper_low[np.arange(len(cut)), axis] = high[cut, axis] = middle
        changed = np.concatenate([cut, len(boxes) + np.arange(len(cut))])
        low, high = np.vstack([low, upper_low]), np.vstack([high, upper_high])
        origins = np.concatenate([np.arange(len(boxes)), cut])
        boxes, before, crossed = boxes[origins], before[origins], crossed[origins]
        before[changed] = fixed_pairs(frame_of(low[changed], high[changed]), clock)
        crossed[changed] = open_pairs(before[changed])
    order = np.argsort(boxes, kind="stable")
    return Pieces(frame_of(low[order], high[order]), boxes[order], before[order])
