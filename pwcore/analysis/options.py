"""What the analyses share: checks on their options, and telling who can only tie."""

from __future__ import annotations

import numbers
from collections.abc import Sequence
from fractions import Fraction

from pwcore.clock import Clock, limited_by, share_time
from pwcore.contest import Contest
from pwcore.errors import InputError, about
from pwcore.numeric.exact import Number, to_fraction
from pwcore.result import Result, Verdict
from pwcore.solver import solve_contest


def whole_number(value: object, option: str, least: int, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or not least <= int(value) <= most:
        raise InputError(f"{option} is {value!r}. Give a whole number from {least} to {most:,}.")
    return int(value)


def exact_number(value: Number, option: str) -> Fraction:
    with about(option):
        return to_fraction(value)


def solve_with_ties(contest: Contest, clock: Clock) -> Result:
    """The verdicts and who can only tie, but no score ranges, margins or proofs, which can take far longer."""
    result = solve_contest(contest, clock)
    read_ties([result], clock)
    return result


def read_ties(results: Sequence[Result], clock: Clock) -> bool:
    """Work out who can only tie, which is all that an analysis shows beyond a status. False if any is left open."""

    def attempt(verdict: Verdict, turn: Clock) -> bool:
        with limited_by(turn):
            return verdict.only_ties is not None

    asked = [verdict for result in results for verdict in result.verdicts if verdict.status == "possible"]
    share_time(asked, attempt, clock, lambda _: "Finding who can only tie", resumable=True)
    return all(attempt(verdict, Clock(ends=0)) for verdict in asked)
