"""Voters' types, as the geometry hands them to the counting."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from pwcore.exact import Ints


@dataclass(frozen=True, eq=False)
class TypeTable:
    """Which ballots each voter row can cast."""

    ballots: Ints  # distinct ballots by candidates, in units of 1 / point_scale
    point_scale: int
    starts: Ints  # type t can cast the ballots members[starts[t] : starts[t + 1]]
    members: Ints
    of_row: Ints  # each voter row's type

    def __len__(self) -> int:
        return len(self.starts) - 1

    @property
    def sizes(self) -> Ints:
        return np.diff(self.starts)

    def options(self, type_: int) -> Ints:
        """The indices of the ballots that this type can cast."""
        return self.members[self.starts[type_] : self.starts[type_ + 1]]
