"""Verdicts in plain words, for the terminal and the page alike."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction

from pwcore.result import Refutation, Result, Verdict

_HEADLINES = {"necessary": "must win", "possible": "can win", "impossible": "cannot win", "undecided": "undecided"}
_NAMED_RIVALS = 5


def readable(number: Fraction | int) -> str:
    """A number for a sentence. One that had to be rounded is marked.

    >>> readable(Fraction(12345, 2)), readable(Fraction(1, 3)), readable(Fraction(-1, 10**9))
    ('6,172.5', '≈0.333', '-0.000000001')
    """
    size = abs(Fraction(number))
    places = 3
    while 0 < size * 10**places < 100:
        places += 1
    units = round(size * 10**places)
    text = f"{Decimal(f'{units}e-{places}'):,f}".rstrip("0").rstrip(".")
    return ("" if units == size * 10**places else "≈") + ("-" if number < 0 else "") + text


def headline(result: Result, verdict: Verdict) -> str:
    """The verdict in two or three words."""
    return "can only tie" if verdict.status == "possible" and verdict.only_ties else _HEADLINES[verdict.status]


def reason(result: Result, verdict: Verdict) -> str:
    """Why, in a sentence that can follow the headline."""
    if verdict.worst_margin is None:
        return "the voters' ballots could not all be listed within the time and memory allowed"
    if verdict.possible is None:
        return "the time limit came before a win was found or ruled out"
    if verdict.refutation:
        return _why_not(result, verdict, verdict.refutation)
    rival, gap = verdict.worst_rival, _points(abs(verdict.worst_margin))
    if verdict.necessary:
        if verdict.worst_margin > 0:
            return f"even at worst it leads every rival by {gap}"
        return f"nobody can pass it, though {rival} can draw level"
    worst = f"it can also trail {rival} by {gap}" if verdict.worst_margin else f"{rival} can also draw level"
    best = f"at best it {'shares first place' if verdict.only_ties else 'comes first'}"
    return f"{best}, but {worst}"


def _why_not(result: Result, verdict: Verdict, refutation: Refutation) -> str:
    if verdict.only_ties:
        return "at best it shares first place, and a tie does not count as a win"
    if refutation.best_lead is None:
        ahead = "ahead or level" if result.contest.unique else "ahead"
        return f"an exact search shows that wherever the voters stand, some rival is {ahead}"
    rivals = list(refutation.weights)
    if len(rivals) == 1:
        opponent, consequence = rivals[0], ""
    else:
        kind = "the average" if len(set(refutation.weights.values())) == 1 else "a weighted average"
        listed = f"{', '.join(rivals[:-1])} and {rivals[-1]}"
        opponent = f"{kind} of {listed if len(rivals) <= _NAMED_RIVALS else f'{len(rivals)} rivals'}"
        consequence = f", so one of them is always {'ahead' if refutation.best_lead else 'level or ahead'}"
    if refutation.best_lead == 0:
        return f"even at best it only draws level with {opponent}{consequence}"
    return f"even at best it trails {opponent} by {_points(-refutation.best_lead)}{consequence}"


def _points(number: Fraction) -> str:
    return f"{readable(number)} point{'' if number == 1 else 's'}"
