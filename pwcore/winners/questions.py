"""Whether something can happen, given the ways in which it could: a depth-first walk over a rule's tree of conditions.

A way is dropped only when its conditions are refuted exactly, and the ways are all that there are. So when none is
left, the thing cannot happen.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from pwcore.ballots.conditions import Condition, Sum
from pwcore.ballots.electorate import Profile
from pwcore.ballots.recount import ProofError
from pwcore.clock import Clock
from pwcore.rules.rule import Way
from pwcore.winners.source import BallotSource, ConditionSearch

_KEPT_CELLS = 3 * 10**7  # of all searches that wait to be taken up again
_MOST_KEPT = 256
_MOST_BOUNDS = 3 * 10**5
_MOST_CONFLICTS = 4000

_Key = tuple[tuple[Sum, ...], tuple[int, ...]]


class Searches:
    """What the questions on one contest share: bounds, searches under way, and conditions known to conflict."""

    def __init__(self, source: BallotSource) -> None:
        self.source = source
        self._bounds: dict[Sum, int] = {}
        self._kept: dict[_Key, tuple[ConditionSearch, int]] = {}  # the last used last, with its cells
        self._conflicts: list[frozenset[Condition]] = []

    def slack(self, condition: Condition, clock: Clock) -> int:
        """No completion meets the condition by more. So if this is negative, none meets it."""
        bound = self._bounds.get(condition.sum)
        if bound is None:
            if len(self._bounds) > _MOST_BOUNDS:
                self._bounds.clear()
            bound = self._bounds[condition.sum] = self.source.upper_bound(condition.sum, clock)
        return bound - condition.strict

    def conflicting(self, conditions: Sequence[Condition]) -> bool:
        """Whether some of these are already known not to hold together."""
        return any(map(frozenset(conditions).issuperset, self._conflicts))

    @contextmanager
    def open(
        self, conditions: Sequence[Condition], clock: Clock, keep: bool = True
    ) -> Iterator[tuple[ConditionSearch, int]]:
        """A search, and the target at which the conditions hold. One search serves with and without ties.

        If it is to be kept and the memory allows, the next call takes it up where it was left.
        """
        key, target = _key(conditions)
        search = self._kept.pop(key)[0] if key in self._kept else self.source.search(*key, clock)
        try:
            yield search, target
        finally:
            if keep:
                self._kept[key] = search, search.cells
            while len(self._kept) > _MOST_KEPT or sum(cells for _, cells in self._kept.values()) > _KEPT_CELLS:
                del self._kept[next(iter(self._kept))]

    def completion_meeting(self, conditions: Sequence[Condition], clock: Clock) -> Profile | None:
        """A completion that meets all the conditions, or None if it is proved that there is none. It needs no rule.

        After `OutOfTime`, the same call goes on where this one stopped.
        """
        conditions = conditions or (Condition(()),)
        if any(self.slack(each, clock) < 0 for each in conditions) or self.conflicting(conditions):
            return None
        with self.open(conditions, clock) as (search, target):
            if search.decide(target, clock):
                return search.profile
        self.learn(conditions, search, target)
        return None

    def learn(self, conditions: Sequence[Condition], search: ConditionSearch, target: int) -> bool:
        """Whether an average refutes these conditions. It then refutes every set that has the ones that it weighs."""
        for average in search.averages:
            if average.best_lead < target:
                weighed = {terms for terms, dual in zip(search.sums, average.duals.tolist(), strict=True) if dual}
                self._conflicts.append(frozenset(each for each in conditions if each.sum in weighed))
                del self._conflicts[:-_MOST_CONFLICTS]
                return True
        return False


def _key(conditions: Sequence[Condition]) -> tuple[_Key, int]:
    target = min(int(condition.strict) for condition in conditions)
    return (tuple(each.sum for each in conditions), tuple(each.strict - target for each in conditions)), target


class Question:
    """It can be taken up again after `OutOfTime`."""

    def __init__(self, ways: Callable[[], Iterable[Way]], searches: Searches, shows: Callable[[Profile, Clock], bool]):
        """`shows` is given every completion that turns up, and says whether the thing happens in it."""
        self._searches, self._shows = searches, shows
        self._pending = [Way((), ways)]
        self._hard: list[Way] = []  # those that quick steps left open
        self._happens = False
        self._averages_suffice = True  # until a way is refuted only because voters cannot be split

    @property
    def answer(self) -> bool | None:
        return True if self._happens else None if self._pending or self._hard else False

    def try_bounds(self, clock: Clock) -> bool | None:
        """The answer, if bounds on single conditions give it."""
        if self._pending and not self._pending[-1].conditions and self._pending[-1].branches:
            self._pending[-1:] = self._branches(self._pending[-1], clock)
        return self.answer

    def try_quickly(self, clock: Clock) -> bool | None:
        while self._pending and not self._happens:
            clock.tick()
            way = self._pending[-1]
            met = self._search(way, clock, thoroughly=False)
            if met is None and not way.branches:
                self._hard.append(way)
            self._pending[-1:] = self._branches(way, clock) if met is not False and not self._happens else []
        return self.answer

    def decide(self, clock: Clock) -> bool:
        self.try_quickly(clock)
        while self._hard and not self._happens:
            self._hard.insert(0, self._hard.pop())  # so that after a timeout another way goes first
            self._search(self._hard[0], clock, thoroughly=True)
            del self._hard[0]
        return self._happens

    def _branches(self, way: Way, clock: Clock) -> list[Way]:
        """Those whose conditions may each hold, with the one that has most room last."""
        known, found = set(way.conditions), []
        for branch in way.branches() if way.branches else ():
            clock.tick()
            room = sorted(self._searches.slack(each, clock) for each in branch.conditions if each not in known)
            if not room or room[0] >= 0:
                found.append((room, branch))
        return [branch for _, branch in sorted(found, key=lambda entry: entry[0])]

    def _search(self, way: Way, clock: Clock, thoroughly: bool) -> bool | None:
        """Whether the conditions can be met. Of a way with branches, only a refutation is looked for."""
        conditions, searches = way.conditions or (Condition(()),), self._searches
        if way.branches and not way.conditions:
            return None
        if searches.conflicting(conditions):
            return False
        with searches.open(conditions, clock, keep=not way.branches) as (search, target):
            if way.branches:
                quick = search.may_reach if self._averages_suffice else search.try_quickly
                met = False if quick(target, clock) is False else None
            else:
                met = search.decide(target, clock) if thoroughly else search.try_quickly(target, clock)
        if met is False:
            self._averages_suffice &= searches.learn(conditions, search, target)
        elif search.low >= target and search.profile:
            self._happens = self._shows(search.profile, clock)
        if met and not self._happens:
            raise ProofError("A completion meets the rule's conditions, but the rule's count disagrees.")
        return met
