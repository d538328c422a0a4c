"""Sharing the time among the candidates' searches, so that a hard one does not leave an easy one undecided."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TypeVar

from pwcore.ballots.electorate import Electorate
from pwcore.clock import Clock, OutOfTime
from pwcore.search.search import Search

_EXACT_UP_TO = 20  # weighted voters, up to whom the best margin is found exactly
_MARGIN_PRECISION = Fraction(1, 10_000)  # of the highest score

Item = TypeVar("Item")


def take_turns(items: Sequence[Item], work: Callable[[Item, Clock], object], task: str, clock: Clock) -> None:
    """Give each item a fair share of the time left, and then give what remains to those that ran out."""
    for last_round in (False, True):
        late = []
        for number, item in enumerate(items):
            share = clock.left / (len(items) - number)
            try:
                clock.tick(task, number / len(items))
                work(item, clock.within(share if last_round or len(items) == 1 else min(2 * share, clock.left / 2)))
            except OutOfTime:
                late.append(item)
        items = late


def decide_all(searches: Sequence[Search], target: int, clock: Clock) -> None:
    """Find out for as many as the time allows whether they can reach the target."""
    take_turns(searches, lambda search, turn: search.try_quickly(target, turn), "Finding who can win", clock)
    hard = [search for search in searches if search.answer(target) is None]
    take_turns(hard, lambda search, turn: search.decide(target, turn), "Settling close races", clock)


def allowed_gap(electorate: Electorate, highest_score: int) -> int:
    """How far apart the two bounds on a best margin may stay."""
    exact = electorate.weights.max() == 1 or sum(electorate.counts.tolist()) <= _EXACT_UP_TO
    return 0 if exact else int(highest_score * _MARGIN_PRECISION)


def is_narrow(search: Search, gap: int) -> bool:
    """Whether the bounds on the best margin are near enough, and agree in sign."""
    return search.low == search.high or (search.high - search.low <= gap and (search.low > 0 or search.high < 0))


def narrow_margin(search: Search, gap: int, clock: Clock) -> None:
    """Close in on the best margin from both sides."""
    if not is_narrow(search, gap):
        search.estimate(clock)
    while not is_narrow(search, gap):
        low, high = int(search.low), int(search.high)
        search.decide(min((low + high + 1) // 2, high - gap) if high - low > gap else int(low == 0), clock)
