"""Verdicts in plain words, for the terminal and the page alike."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import TypeAlias

from pwcore.numeric.exact import readable
from pwcore.result import Refutation, Result, Verdict
from pwcore.wording.phrases import listed

__all__ = ["headline", "readable", "reason"]

Written: TypeAlias = Callable[[Fraction], str]  # how a sentence writes its numbers

_HEADLINES = {"necessary": "must win", "possible": "can win", "impossible": "cannot win", "undecided": "undecided"}
_NAMED_RIVALS = 5
_NAMED_IN_A_TIE = 2


def headline(result: Result, verdict: Verdict) -> str:
    """The verdict in two or three words."""
    if verdict.necessary and len(result.necessary_winners) > 1:
        return "always ties"
    return "can only tie" if verdict.status == "possible" and verdict.only_ties else _HEADLINES[verdict.status]


def reason(result: Result, verdict: Verdict, number: Written = readable) -> str:
    """Why, in a sentence that can follow the headline. It says no more than was proved."""
    if verdict.possible is None:
        return "the limit on time or memory came before a win was found or ruled out"
    if not verdict.possible:
        return _why_not(result, verdict, number)
    if verdict.necessary:
        return _why_always(result, verdict, number)
    return f"{_at_best(result, verdict)}, {_at_worst(result, verdict, number)}"


def _why_always(result: Result, verdict: Verdict, number: Written) -> str:
    rule = result.contest.rule
    if others := [name for name in result.necessary_winners if name != verdict.name]:
        named = listed(others, _NAMED_IN_A_TIE) if len(others) <= _NAMED_IN_A_TIE else f"{len(others)} others"
        return f"wherever the voters stand it shares first place with {named}"
    if rule.has_final:
        return "wherever the voters stand it reaches the final, and is never beaten there"
    margin, rival = verdict.worst_margin, verdict.worst_rival
    if margin is None or rival is None:
        return "it wins wherever the voters stand"
    if not margin:
        return f"nobody can {'beat' if rule.head_to_head else 'pass'} it, though {rival} can draw level"
    gap = _amount(result, margin, number)
    return f"even at worst it {'beats every rival head to head' if rule.head_to_head else 'leads every rival'} by {gap}"


def _at_best(result: Result, verdict: Verdict) -> str:
    rule, ties = result.contest.rule, verdict.only_ties
    if ties is None:
        return "it wins or ties with the voters in some places"
    if rule.has_final:
        return f"at best it {'draws' if ties else 'wins'} the final"
    if rule.head_to_head:
        return f"at best {'no rival beats it' if ties else 'it beats every rival'} head to head"
    return f"at best it {'shares first place' if ties else 'comes first'}"


def _at_worst(result: Result, verdict: Verdict, number: Written) -> str:
    if verdict.necessary is None:
        return "and whether it must win is still open at the limit"
    margin, rival = verdict.worst_margin, verdict.worst_rival
    if margin is None or rival is None:
        return f"but it can also {'fail to win' if result.contest.unique else 'lose'}"
    if not margin:
        return f"but {rival} can also draw level"
    behind = "lose to" if result.contest.rule.head_to_head else "trail"
    return f"but it can also {behind} {rival} by {_amount(result, -margin, number)}"


def _why_not(result: Result, verdict: Verdict, number: Written) -> str:
    rule, refutation = result.contest.rule, verdict.refutation or Refutation("search")
    if verdict.only_ties:
        return f"{_at_best(result, verdict)}, and a tie does not count as a win"
    if refutation.kind == "misses-final":
        return "it cannot reach the final"
    if refutation.kind == "loses-final":
        ending = "never wins it" if verdict.only_ties is None else "loses whenever it does"
        return f"it can reach the final, but {ending}"
    if not rule.has_margins:
        return "an exact search shows that it wins nowhere that the voters may stand"
    if refutation.best_lead is None:
        ahead = ("beats it" if rule.head_to_head else "is ahead") + " or draws level" * result.contest.unique
        return f"an exact search shows that wherever the voters stand, some rival {ahead}"
    describe = _behind_head_to_head if rule.head_to_head else _behind_on_points
    return describe(refutation, _amount(result, -refutation.best_lead, number) if refutation.best_lead else None)


def _behind_on_points(refutation: Refutation, gap: str | None) -> str:
    opponent, consequence = next(iter(refutation.weights)), ""
    if len(refutation.weights) > 1:
        opponent = f"{_average(refutation)} of {_rivals(refutation)}"
        consequence = f", so one of them is always {'ahead' if gap else 'level or ahead'}"
    best = f"trails {opponent} by {gap}" if gap else f"only draws level with {opponent}"
    return f"even at best it {best}{consequence}"


def _behind_head_to_head(refutation: Refutation, gap: str | None) -> str:
    rivals = _rivals(refutation)
    if len(refutation.weights) == 1:
        return f"{rivals} always beats it head to head, by at least {gap}" if gap else f"it never beats {rivals}"
    best = f"a loss by {gap}" if gap else "a draw"
    return f"it cannot hold off {rivals} at once: even at best, {_average(refutation)} of those results is {best}"


def _average(refutation: Refutation) -> str:
    return "the average" if len(set(refutation.weights.values())) == 1 else "a weighted average"


def _rivals(refutation: Refutation) -> str:
    rivals = list(refutation.weights)
    return listed(rivals, _NAMED_RIVALS) if len(rivals) <= _NAMED_RIVALS else f"{len(rivals)} rivals"


def _amount(result: Result, amount: Fraction, number: Written) -> str:
    return f"{number(amount)} {'point' if result.contest.rule.adds_points else 'vote'}{'s' * (amount != 1)}"
