"""What kind of rule a score vector is. Adding to all scores, or multiplying them, changes no verdict."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise


def scoring_ranks(scores: Sequence[Fraction]) -> int:
    """The k for which the vector is k-truncated: how many ranks earn more than the last.

    >>> scoring_ranks([5, 3, 1, 1])
    2
    """
    return sum(points > scores[-1] for points in scores)


def is_two_valued(scores: Sequence[Fraction]) -> bool:
    """Whether the vector is k-approval for some k."""
    return len(set(scores)) == 2


def is_borda(scores: Sequence[Fraction]) -> bool:
    """Whether the points fall by the same step from each rank to the next."""
    return len({first - second for first, second in pairwise(scores)}) == 1
