"""Candidates, voters and elections: frozen values, validated once on the way in."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, overload

import numpy as np

from pwcore.colours import clean_colour
from pwcore.errors import MAX_CANDIDATES, MAX_COUNT, MAX_ISSUES, MAX_NAME_LENGTH, MAX_VOTER_ROWS, InputError, about
from pwcore.numeric.exact import Bools, Ints, Number, Point, Scaled, times, to_fraction, to_text


def clean_name(name: object) -> str:
    """A name without surrounding space and with its accents composed, so that equal-looking names are equal."""
    text = unicodedata.normalize("NFC", str(name)).strip()
    if len(text) > MAX_NAME_LENGTH:
        raise InputError(f"The name {text[:30]!r}... is past the limit of {MAX_NAME_LENGTH} characters. Shorten it.")
    return text


def as_list(value: Any) -> list[Any]:
    """An argument that may be one value or many. A text is one."""
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def _set(frozen: object, **values: object) -> None:
    for name, value in values.items():
        object.__setattr__(frozen, name, value)


@dataclass(frozen=True, init=False)
class Candidate:
    """A named point, with one coordinate per issue. Its `colour` in figures is `#rrggbb` or a CSS name."""

    name: str
    position: Point
    colour: str | None = field(default=None, repr=False)

    def __init__(self, name: str, position: Number | Iterable[Number], colour: str | None = None) -> None:
        name = clean_name(name)
        if not name:
            raise InputError("A candidate has no name. Give it one.")
        with about(f"Candidate {name!r}"):
            _set(self, name=name, position=tuple(map(to_fraction, as_list(position))))
            _set(self, colour=None if colour in (None, "") else clean_colour(colour))


@dataclass(frozen=True, init=False)
class Voter:
    """A closed box: for each issue a (low, high) pair, or one number where the voter is known.

    `weight` multiplies its points, as for a bloc on one point. `count` is that many voters, each free in the box.

    >>> Voter([(1, 2.5), 3]).box[1]
    (Fraction(3, 1), Fraction(3, 1))
    """

    box: tuple[tuple[Fraction, Fraction], ...]
    weight: Fraction
    count: int
    radius: Fraction | None
    name: str

    def __init__(
        self,
        box: Iterable[Number | Iterable[Number]],
        *,
        weight: Number = 1,
        count: Number = 1,
        radius: Number | None = None,
        name: str = "",
    ) -> None:
        name = clean_name(name)
        with about(f"Voter {name!r}" if name else "A voter"):
            ranges = tuple(map(_range, as_list(box)))
            weight, count = to_fraction(weight), to_fraction(count)
            if weight <= 0:
                raise InputError(f"the weight is {to_text(weight)}. Make it greater than 0.")
            if count.denominator != 1 or not 1 <= count <= MAX_COUNT:
                raise InputError(f"the count is {to_text(count)}. Use a whole number from 1 to the limit of 10^12.")
            reach = None if radius is None else _radius(radius)
        _set(self, box=ranges, weight=weight, count=int(count), radius=reach, name=name)


def _range(given: Number | Iterable[Number]) -> tuple[Fraction, Fraction]:
    ends = [to_fraction(end) for end in as_list(given)]
    if len(ends) not in (1, 2):
        raise InputError(f"a range has {len(ends)} numbers. Give one (low, high) pair per issue.")
    if ends[0] > ends[-1]:
        raise InputError(f"the range from {to_text(ends[0])} to {to_text(ends[-1])} is reversed. Swap its ends.")
    return ends[0], ends[-1]


def _radius(given: Number) -> Fraction:
    radius = to_fraction(given)
    if radius < 0:
        raise InputError(f"the radius is {to_text(radius)}. Make it 0 or more.")
    return radius


@dataclass(frozen=True, eq=False, repr=False)
class Voters(Sequence[Voter]):
    """All voter rows as arrays. Indexing gives a `Voter`. Whoever builds one directly has checked its values."""

    low: Scaled  # rows by issues
    high: Scaled
    weights: Scaled
    counts: Ints
    radii: Scaled  # 0 where `has_radius` is false
    has_radius: Bools
    names: Sequence[str] = field(default=())  # empty when no row is named

    @staticmethod
    def of(voters: Iterable[Voter]) -> Voters:
        rows = as_list(voters)
        if not rows:
            raise InputError("The election has no voters. Add at least one.")
        for number, voter in enumerate(rows, 1):
            if not isinstance(voter, Voter):
                raise InputError(f"Voter {number} is not a Voter. Write it as Voter([(low, high), ...]).")
            if len(voter.box) != len(rows[0].box) or not voter.box:
                raise InputError(f"Voter {number} has {len(voter.box)} ranges. Give every voter one range per issue.")
        ends = Scaled.of([voter.box for voter in rows])
        return Voters(
            low=ends.take(np.s_[:, :, 0]),
            high=ends.take(np.s_[:, :, 1]),
            weights=Scaled.of([voter.weight for voter in rows]),
            counts=np.array([voter.count for voter in rows], dtype=np.int64),
            radii=Scaled.of([voter.radius or 0 for voter in rows]),
            has_radius=np.array([voter.radius is not None for voter in rows]),
            names=tuple(voter.name for voter in rows) if any(voter.name for voter in rows) else (),
        )

    def __len__(self) -> int:
        return len(self.counts)

    @overload
    def __getitem__(self, row: int) -> Voter: ...
    @overload
    def __getitem__(self, row: slice) -> list[Voter]: ...
    def __getitem__(self, row: int | slice) -> Voter | list[Voter]:
        if isinstance(row, slice):
            return [self[index] for index in range(len(self))[row]]
        voter = object.__new__(Voter)  # the arrays were checked on the way in
        _set(
            voter,
            box=tuple(zip(self.low.point(row), self.high.point(row), strict=True)),
            weight=self.weights.fraction(row),
            count=int(self.counts[row]),
            radius=self.radii.fraction(row) if self.has_radius[row] else None,
            name=self.names[row] if len(self.names) else "",
        )
        return voter

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Voters):
            return NotImplemented
        return (
            (self.low, self.high, self.weights, self.radii) == (other.low, other.high, other.weights, other.radii)
            and np.array_equal(self.counts, other.counts)
            and np.array_equal(self.has_radius, other.has_radius)
            and (list(self.names) == list(other.names) or not (any(self.names) or any(other.names)))
        )

    def __repr__(self) -> str:
        return f"<{len(self)} voter rows>"

    def label(self, row: int) -> str:
        """The row's name, or its number counted from 1."""
        return (self.names[row] if len(self.names) else "") or f"voter {row + 1}"

    @property
    def total(self) -> int:
        """The number of voters, with every row's count."""
        return int(self.counts.sum(dtype=np.uint64))

    @property
    def weighted(self) -> bool:
        """Whether the weights differ. Equal weights change no verdict."""
        return bool((self.weights.units != self.weights.units[0]).any())

    def centres(self) -> Scaled:
        scale = math.lcm(self.low.scale, self.high.scale)
        return Scaled(self.low.at_scale(scale) + self.high.at_scale(scale), 2 * scale)


@dataclass(frozen=True, init=False)
class Election:
    """Candidates as points and voters as boxes, on named issues.

    >>> Election({"Left": 2, "Right": 8}, [Voter([(3, 6)], count=40)]).issues
    ('x',)
    """

    candidates: tuple[Candidate, ...]
    voters: Voters
    issues: tuple[str, ...]

    def __init__(
        self,
        candidates: Iterable[Candidate] | Mapping[str, Number | Iterable[Number]],
        voters: Iterable[Voter],
        issues: Iterable[str] | None = None,
    ) -> None:
        if isinstance(candidates, Mapping):
            candidates = [Candidate(name, position) for name, position in candidates.items()]
        standing = tuple(as_list(candidates))
        _check_candidates(standing)
        rows = voters if isinstance(voters, Voters) else Voters.of(voters)
        if not len(rows):
            raise InputError("The election has no voters. Add at least one.")
        if len(rows) > MAX_VOTER_ROWS:
            raise InputError(f"The election is past the limit of {MAX_VOTER_ROWS:,} voter rows. Merge equal rows.")
        dimensions = rows.low.units.shape[1]
        names = _default_issues(dimensions) if issues is None else tuple(map(clean_name, as_list(issues)))
        _check_issues(names, dimensions, standing)
        _set(self, candidates=standing, voters=rows, issues=names)

    @property
    def names(self) -> tuple[str, ...]:
        """The candidates' names, in file order."""
        return tuple(candidate.name for candidate in self.candidates)

    def _repr_html_(self) -> str:
        from pwcore.files.formats.html_tables import election_html

        return election_html(self)

    def index(self, name: str) -> int:
        """The place of a candidate in file order."""
        names, wanted = self.names, clean_name(name)
        if wanted not in names:
            raise InputError(f"There is no candidate {wanted!r}. Choose from {', '.join(map(repr, names))}.")
        return names.index(wanted)

    def with_radius(self, radius: Number) -> Election:
        """The same election, with this approval radius for every voter that has none."""
        with about("The radius option"):
            fill = _radius(radius)
        voters = self.voters
        scale = math.lcm(voters.radii.scale, fill.denominator)
        units = voters.radii.at_scale(scale) + times((~voters.has_radius).astype(np.int64), int(fill * scale))
        filled = replace(voters, radii=Scaled(units, scale), has_radius=np.ones(len(voters), dtype=bool))
        return Election(self.candidates, filled, self.issues)


def _default_issues(dimensions: int) -> tuple[str, ...]:
    return tuple("xyz"[:dimensions]) if dimensions <= 3 else tuple(f"x{k + 1}" for k in range(dimensions))


def _check_candidates(candidates: tuple[Candidate, ...]) -> None:
    if not all(isinstance(candidate, Candidate) for candidate in candidates):
        raise InputError("Give the candidates as Candidate(name, position) values, or as a dict of name: position.")
    if len(candidates) < 2:
        raise InputError(f"An election needs at least two candidates, and this has {len(candidates)}. Add more.")
    if len(candidates) > MAX_CANDIDATES:
        raise InputError(f"The election is past the limit of {MAX_CANDIDATES} candidates. Remove some.")
    names = [candidate.name for candidate in candidates]
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"Two candidates are named {name!r}. Rename one.")


def _check_issues(issues: tuple[str, ...], dimensions: int, candidates: tuple[Candidate, ...]) -> None:
    if dimensions > MAX_ISSUES:
        raise InputError(f"The election is past the limit of {MAX_ISSUES} issues. Choose fewer.")
    if len(issues) != dimensions or len(set(issues)) < len(issues) or not all(issues):
        raise InputError(f"The voters have {dimensions} ranges each. Give as many issue names, all different.")
    for candidate in candidates:
        if len(candidate.position) != dimensions:
            raise InputError(
                f"Candidate {candidate.name!r} has {len(candidate.position)} coordinates, and each voter has "
                f"{dimensions} ranges. Give one coordinate and one (low, high) pair per issue."
            )
