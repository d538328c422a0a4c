"""The cycle of majorities that leaves a completion without a Condorcet winner."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import numpy as np


def cycle(leads: Sequence[Sequence[Fraction | int]]) -> list[int]:
    """A shortest cycle among the top candidates, in which each beats the next. Empty if they have none.

    The top candidates are those with a chain of wins or ties to every other.

    >>> cycle([[0, 1, -1], [-1, 0, 1], [1, -1, 0]]), cycle([[0, 1, 1], [-1, 0, 1], [-1, -1, 0]])
    ([0, 1, 2], [])
    """
    from scipy.sparse.csgraph import shortest_path

    signs = np.array([[(lead > 0) - (lead < 0) for lead in row] for row in leads])
    top = np.isfinite(shortest_path(signs >= 0, unweighted=True)).all(axis=1)
    beats = (signs > 0) & top[:, None] & top
    steps, before = shortest_path(beats, unweighted=True, return_predecessors=True)
    closed = np.where(beats.T, steps, np.inf)  # paths whose last candidate beats their first
    if not np.isfinite(closed).any():
        return []
    first, last = map(int, np.unravel_index(closed.argmin(), closed.shape))
    backwards = [last]
    while backwards[-1] != first:
        backwards.append(int(before[first, backwards[-1]]))
    return backwards[::-1]
