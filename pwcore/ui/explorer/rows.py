"""Changing single voter rows without turning all the others into objects."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from pwcore.election import Voter, Voters
from pwcore.numeric.exact import Scaled, common_scale, integers, magnitude, with_room


def splice(voters: Voters | None, start: int, stop: int, new: Sequence[Voter]) -> Voters | tuple[()]:
    """The voters with rows `start` to `stop` replaced by `new`, as in a list's slice assignment."""
    parts = [(Voters.of(new), slice(None))] if new else []
    if voters is not None:
        parts = [(voters, slice(start)), *parts, (voters, slice(stop, None))]
    counts = np.concatenate([part.counts[rows] for part, rows in parts])
    if not len(counts):
        return ()
    named = any(len(part.names) for part, _ in parts)
    return Voters(
        low=_join([part.low.take(rows) for part, rows in parts]),
        high=_join([part.high.take(rows) for part, rows in parts]),
        weights=_join([part.weights.take(rows) for part, rows in parts]),
        counts=counts,
        radii=_join([part.radii.take(rows) for part, rows in parts]),
        has_radius=np.concatenate([part.has_radius[rows] for part, rows in parts]),
        names=tuple(name for part, rows in parts for name in _names(part)[rows]) if named else (),
    )


def _names(voters: Voters) -> Sequence[str]:
    return voters.names if len(voters.names) else [""] * len(voters)


def _join(parts: list[Scaled]) -> Scaled:
    """Over the least denominator, so that a number that has been edited away leaves no cost behind."""
    scale = common_scale(part.scale for part in parts)
    units = np.concatenate([part.at_scale(scale) for part in parts])
    factor = math.gcd(scale, int(np.gcd.reduce(units, axis=None, initial=0)))
    return Scaled(integers(with_room(units, max(factor, magnitude(units))) // factor), scale // factor)
