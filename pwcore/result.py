"""What `solve` answers: a verdict on each candidate, with its proof."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Literal, TypeAlias, overload

import numpy as np

from pwcore.contest import Contest
from pwcore.numeric.exact import Floats, Ints, Point, integers

Status: TypeAlias = Literal["necessary", "possible", "impossible", "undecided"]
Ballot: TypeAlias = tuple[Fraction, ...]  # the points for each candidate, in file order


@dataclass(frozen=True)
class Placement:
    """`count` voters of one row, counted from 0, stand on `position`."""

    voter: int
    count: int
    position: Point


@dataclass(frozen=True, eq=False, repr=False)
class Positions:
    """Exact points as arrays. Each has its own denominator, since few of them need a large one."""

    numerators: Ints  # points by issues
    denominators: Ints

    @staticmethod
    def of(points: Iterable[Point]) -> Positions:
        rows = np.array(list(points), dtype=object)
        bottoms = np.lcm.reduce(np.frompyfunc(lambda x: x.denominator, 1, 1)(rows), axis=1)
        return Positions(integers(np.frompyfunc(int, 1, 1)(rows * bottoms[:, None])), integers(bottoms))

    def take(self, rows: Ints | slice) -> Positions:
        return Positions(self.numerators[rows], self.denominators[rows])

    def point(self, row: int) -> Point:
        bottom = int(self.denominators[row])
        return tuple(Fraction(top, bottom) for top in self.numerators[row].tolist())

    def floats(self) -> Floats:
        return np.asarray(self.numerators / self.denominators[:, None], dtype=float)


@dataclass(frozen=True, eq=False, repr=False)
class Completion(Sequence[Placement]):
    """Every voter on one point of its box, and the scores that an exact count of those points gives."""

    rows: Ints
    counts: Ints
    positions: Positions
    scores: tuple[Fraction, ...]  # in file order

    def __len__(self) -> int:
        return len(self.rows)

    @overload
    def __getitem__(self, entry: int) -> Placement: ...
    @overload
    def __getitem__(self, entry: slice) -> list[Placement]: ...
    def __getitem__(self, entry: int | slice) -> Placement | list[Placement]:
        if isinstance(entry, slice):
            return [self[index] for index in range(len(self))[entry]]
        return Placement(int(self.rows[entry]), int(self.counts[entry]), self.positions.point(entry))

    def __repr__(self) -> str:
        return f"<completion of {len(self)} placements>"

    def margin(self, candidate: int) -> Fraction:
        """The score of the candidate with this index, less the best rival's."""
        return self.scores[candidate] - max(self.scores[:candidate] + self.scores[candidate + 1 :])


@dataclass(frozen=True)
class Refutation:
    """Why a candidate cannot win.

    `rivals`: it leads the average of its rivals' scores under `weights` by at most `best_lead`, which is too little.
    `search`: an exact search found no completion that it wins.
    """

    kind: Literal["rivals", "search"]
    weights: Mapping[str, Fraction] = field(default_factory=dict)
    best_lead: Fraction | None = None


@dataclass(frozen=True)
class Verdict:
    """One candidate's answer. `None` stands for what the time limit left open, or what does not apply."""

    name: str
    possible: bool | None = None
    necessary: bool | None = None
    only_ties: bool | None = None  # whether its best margin is exactly 0
    min_score: Fraction | None = None
    max_score: Fraction | None = None
    worst_margin: Fraction | None = None
    worst_rival: str | None = None  # who holds it to `worst_margin`
    best_margin: tuple[Fraction, Fraction] | None = None  # bounds on it, if asked for
    refutation: Refutation | None = None
    _witness: Callable[[], Completion] | None = field(default=None, repr=False, compare=False)
    _defeat: Callable[[], Completion] | None = field(default=None, repr=False, compare=False)

    @property
    def status(self) -> Status:
        if self.possible is None:
            return "undecided"
        return "necessary" if self.necessary else "possible" if self.possible else "impossible"

    @cached_property
    def witness(self) -> Completion | None:
        """A completion that it wins. The positions are found and re-counted on first use."""
        return self._witness() if self._witness else None

    @cached_property
    def defeat(self) -> Completion | None:
        """A completion that it loses, by its worst margin."""
        return self._defeat() if self._defeat else None


@dataclass(frozen=True)
class Result:
    """The verdicts on all candidates, in file order. `result["Name"]` gives one."""

    verdicts: tuple[Verdict, ...]
    contest: Contest = field(repr=False)
    with_margins: bool = field(repr=False)  # whether best margins were asked for
    _centres: Callable[[], Completion] = field(repr=False, compare=False)

    def __getitem__(self, name: str) -> Verdict:
        return self.verdicts[self.contest.election.index(name)]

    @property
    def rule(self) -> str:
        return self.contest.rule.name

    @property
    def issues(self) -> tuple[str, ...]:
        return self.contest.election.issues

    @property
    def possible_winners(self) -> list[str]:
        return [verdict.name for verdict in self.verdicts if verdict.possible]

    @property
    def necessary_winners(self) -> list[str]:
        return [verdict.name for verdict in self.verdicts if verdict.necessary]

    @property
    def undecided(self) -> list[str]:
        return [verdict.name for verdict in self.verdicts if verdict.possible is None]

    @cached_property
    def at_centres(self) -> Completion:
        """The ordinary election, with every voter on the centre of its box."""
        return self._centres()


@dataclass(frozen=True)
class Option:
    """A ballot that a voter can cast, and a position in its box that casts it."""

    ballot: Ballot
    position: Point


@dataclass(frozen=True)
class Segment:
    """A longest stretch of the line with one ranking. An end of `None` is unbounded."""

    low: Fraction | None
    high: Fraction | None
    includes_low: bool
    includes_high: bool
    ranking: tuple[str, ...]  # nearest first


@dataclass(frozen=True)
class Region:
    """The part of a window on the plane that casts one ballot: a convex polygon, a stretch of a line, or a point."""

    ballot: Ballot
    corners: tuple[Point, ...]  # counter-clockwise
