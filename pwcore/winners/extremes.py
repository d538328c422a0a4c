"""What follows from each voter's extremes alone: score ranges, and the best lead over any one rival."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pwcore.ballots.electorate import Electorate
from pwcore.ballots.type_table import TypeTable
from pwcore.clock import Clock
from pwcore.numeric.arrays import chunks
from pwcore.numeric.exact import Ints, dot, magnitude


@dataclass(frozen=True)
class Extremes:
    """All in the electorate's units."""

    min_scores: list[int]
    max_scores: list[int]
    leads: list[list[int]]  # leads[c][h] is the most by which c can lead h

    def hardest_rival(self, candidate: int) -> tuple[int, int]:
        """The rival that the candidate can lead by least, and that lead."""
        lead, rival = min((lead, h) for h, lead in enumerate(self.leads[candidate]) if h != candidate)
        return rival, lead

    def worst_rival(self, candidate: int) -> tuple[int, int]:
        """The rival that can lead the candidate by most, and the candidate's margin then."""
        margin, rival = min((-leads[candidate], h) for h, leads in enumerate(self.leads) if h != candidate)
        return rival, margin


def find_extremes(electorate: Electorate, clock: Clock) -> Extremes:
    ballots = electorate.table.ballots
    m = ballots.shape[1]
    points = np.zeros((m + 1, len(ballots)), dtype=np.min_scalar_type(-magnitude(ballots) - 1))
    points[:m] = ballots.T  # the extra candidate gets nothing, so a lead over it is a score
    leads = np.zeros((m + 1, m + 1), dtype=object)
    for types, options in _rectangles(electorate.table, m):
        axis = 1 if len(types) > len(options) else 2  # NumPy is fast along the last axis, so that is the longer
        given = points.take(options if axis == 1 else options.T, axis=1)
        for c in range(m):
            clock.tick()
            gaps = given[c] - given[c + 1 :]
            sums = dot(np.vstack([gaps.max(axis=axis), -gaps.min(axis=axis)]), electorate.type_weights[types])
            leads[c, c + 1 :] += sums[: m - c].astype(object)
            leads[c + 1 :, c] += sums[m - c :].astype(object)
    return Extremes((-leads[m, :m]).tolist(), leads[:m, m].tolist(), leads[:m, :m].tolist())


def _rectangles(table: TypeTable, m: int) -> Iterator[tuple[Ints, Ints]]:
    """Types of similar size, with their ballots in columns. Short columns repeat their last ballot."""
    sizes = table.sizes
    small = len(table) * int(sizes.max()) * m * m < 2**20
    classes = np.zeros(len(sizes)) if small else np.ceil(2 * np.log2(sizes))
    for size_class in np.unique(classes):
        similar = np.flatnonzero(classes == size_class)
        longest = int(sizes[similar].max())
        for part in chunks(len(similar), longest * m // 2):
            types = similar[part]
            yield types, table.members[table.starts[types] + np.minimum(np.arange(longest)[:, None], sizes[types] - 1)]
