"""How fragile? The widening of the voters' ranges at which each candidate starts to be a possible winner.

A wider box holds every point of a narrower one, so whoever can win at one widening can win at all greater ones.
That is why bisection finds the threshold, and why two exact verdicts bracket it.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from fractions import Fraction

from pwcore.analysis.checks import exact_number
from pwcore.analysis.space import extent, full_narrowing, widen
from pwcore.analysis.turns import share_time
from pwcore.clock import DEFAULT_TIME_LIMIT, Clock, Progress
from pwcore.contest import Contest
from pwcore.election import Election
from pwcore.errors import InputError
from pwcore.exact import Number, to_text
from pwcore.solver import solve_contest

DEFAULT_PRECISION = "0.01"


@dataclass(frozen=True)
class Threshold:
    """The candidate cannot win at the widening `impossible_at`, and can at `possible_at`.

    If it is `decided`, the two are at most the precision apart, or else `impossible_at` is `None` because it wins
    with all voters on their centres, or `possible_at` is `None` because it cannot win at the greatest widening.
    If not, the time ran out, and `None` is an end that is not known.
    """

    name: str
    impossible_at: Fraction | None = None
    possible_at: Fraction | None = None
    decided: bool = False

    def possible(self, widening: Fraction) -> bool | None:
        """Whether the candidate can win at this widening, or `None` if the bracket does not tell."""
        if self.possible_at is not None and widening >= self.possible_at:
            return True
        if self.impossible_at is None:
            return True if self.decided else None
        return False if widening <= self.impossible_at else None


@dataclass(frozen=True)
class Thresholds:
    """All candidates' thresholds, in file order. `thresholds["Name"]` gives one."""

    candidates: tuple[Threshold, ...]
    precision: Fraction
    down_to: Fraction  # the widening at which all voters are on their centres
    up_to: Fraction
    contest: Contest = field(repr=False)

    def __getitem__(self, name: str) -> Threshold:
        return self.candidates[self.contest.election.index(name)]

    @property
    def complete(self) -> bool:
        """Whether the time limit left nothing open."""
        return all(candidate.decided for candidate in self.candidates)


def threshold(
    election: Election,
    rule: str | Iterable[Number] = "plurality",
    *,
    precision: Number = DEFAULT_PRECISION,
    up_to: Number | None = None,
    tiebreak: Iterable[str] = (),
    unique: bool = False,
    radius: Number | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
) -> Thresholds:
    """For each candidate, how far both ends of every range must move out, or may move in, for it to be able to win.

    `up_to` is the greatest widening tried: by default, the election's largest extent.

    >>> from pwcore import Voter
    >>> right = threshold(Election({"Left": 2, "Right": 8}, [Voter([(3, 4)])]))["Right"]
    >>> float(right.impossible_at), float(right.possible_at)
    (1.0, 1.01)
    """
    clock = Clock.start(time_limit, progress)
    contest = Contest.of(election, rule, tiebreak=tiebreak, unique=unique, radius=radius)
    step, most = _checked(election, precision, up_to)
    least = full_narrowing(election)
    brackets = [Threshold(name) for name in election.names]
    hard: set[int] = set()  # left open by some solve, so kept out of the others' turns

    def solve_at(widening: Fraction, wanted: list[int], turn: Clock) -> None:
        widened = replace(contest, election=widen(contest.election, widening))
        verdicts = solve_contest(widened, turn, only=wanted).verdicts
        for index in wanted:
            known, possible = brackets[index], verdicts[index].possible
            if possible is None:
                hard.add(index)
                continue
            known = replace(known, possible_at=widening) if possible else replace(known, impossible_at=widening)
            brackets[index] = replace(known, decided=_next_widening(known, step, least, most) is None)

    def attempt(candidate: int, turn: Clock) -> bool:
        while (widening := _next_widening(brackets[candidate], step, least, most)) is not None:
            # Listing the ballots is most of a solve's work, so it serves all who would learn from it.
            learners = [c for c, known in enumerate(brackets) if not known.decided and known.possible(widening) is None]
            if company := [c for c in learners if c != candidate and c not in hard]:
                solve_at(widening, [candidate, *company], turn.within(turn.left / 3))
            if brackets[candidate].possible(widening) is None:
                solve_at(widening, [candidate], turn)
            if brackets[candidate].possible(widening) is None:
                return False
        return True

    share_time(range(len(brackets)), attempt, clock, lambda index: f"Bracketing {brackets[index].name}")
    return Thresholds(tuple(brackets), step, least, most, contest)


def _checked(election: Election, precision: Number, up_to: Number | None) -> tuple[Fraction, Fraction]:
    step = exact_number(precision, "The precision (--precision)")
    if step <= 0:
        raise InputError(f"The precision (--precision) is {to_text(step)}. Make it greater than 0, such as 0.01.")
    if up_to is None:
        return step, max(high - low for low, high in extent(election))
    most = exact_number(up_to, "The greatest widening (--up-to)")
    if most < 0:
        raise InputError(f"The greatest widening (--up-to) is {to_text(most)}. Make it 0 or more.")
    return step, most


def _next_widening(bracket: Threshold, step: Fraction, least: Fraction, most: Fraction) -> Fraction | None:
    """Where to solve next, or `None` if the bracket is tight. The election as it stands comes first."""
    below, above = bracket.impossible_at, bracket.possible_at
    if below is None:
        return Fraction(0) if above is None else least if above > least else None
    if above is None:
        return most if below < most else None
    return round((below + above) / (2 * step)) * step if above - below > step else None
