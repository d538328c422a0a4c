"""What is left to search once every choice that cannot help has been struck out, all in exact integers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pwcore.ballots.electorate import Assignment
from pwcore.clock import Clock
from pwcore.numeric.arrays import group_rows
from pwcore.numeric.exact import Ints, dot, integers, magnitude, sum_by
from pwcore.search.leads import Leads

_MAX_COMPARED = 4 * 10**6  # comparisons spent on finding one type's dominated ballots


@dataclass(frozen=True, eq=False)
class Choice:
    """Each of `count` voters of a group casts one of `ballots`, and so adds a row of `gains` to the leads."""

    group: int
    count: int
    ballots: Ints
    gains: Ints  # Python integers; in a puzzle, counted from the first ballot

    @cached_property
    def heft(self) -> int:
        return magnitude(self.gains)


@dataclass(frozen=True, eq=False)
class Puzzle:
    """The choices' gains must add up to `needs` against every rival."""

    choices: list[Choice]
    needs: Ints  # Python integers
    fixed: Assignment  # all other voters
    shares: Ints  # of the rivals, in the average that bounds the leads best

    @cached_property
    def reach(self) -> int:
        """No need or sum of gains is larger."""
        return max(magnitude(self.needs), sum(choice.heft * choice.count for choice in self.choices), 1)

    def assignment(self, entries: list[tuple[int, int, int]]) -> Assignment:
        """The whole assignment, from the (group, ballot, count) entries that settle the choices."""
        return Assignment.join([self.fixed, Assignment.of(entries)])

    def counts_in(self, start: Assignment) -> list[list[int]]:
        """For each choice, how many of its voters cast each ballot. Those on one that was struck out take the first."""
        groups = [choice.group for choice in self.choices]
        given: Counter[tuple[int, int]] = Counter()
        for sign, assignment in ((1, start), (-1, self.fixed)):
            own = assignment.take(np.isin(assignment.groups, groups))
            for group, ballot, count in np.column_stack([own.groups, own.ballots, own.counts]).tolist():
                given[group, ballot] += sign * count
        counts = []
        for choice in self.choices:
            others = [given[choice.group, ballot] for ballot in choice.ballots[1:].tolist()]
            counts.append([choice.count - sum(others), *others])
        return counts

    def against(self, rivals: Ints, clock: Clock) -> Puzzle:
        """The easier puzzle of holding down only these rivals, in which far fewer ballots differ."""
        choices = []
        for choice in self.choices:
            clock.tick()
            gains = integers(choice.gains[:, rivals])
            kept = _undominated(gains, np.sort(group_rows(gains)[0]))
            choices.append(Choice(choice.group, choice.count, choice.ballots[kept], gains[kept].astype(object)))
        return _puzzle(choices, self.needs[rivals], self.fixed, self.shares[rivals])


def pose(leads: Leads, target: int, shares: Ints, fixed: Assignment, clock: Clock) -> Puzzle | None:
    """The puzzle for all voters that are not `fixed`. None if it plainly has no solution."""
    electorate = leads.electorate
    counts = electorate.counts - sum_by(fixed.groups, fixed.counts, len(electorate.counts))
    free = np.flatnonzero(counts)
    needs = target - np.array(leads.totals(fixed), dtype=object)
    values = dot(leads.of_ballot, shares)
    options = {type_: electorate.table.options(type_) for type_ in set(electorate.types[free].tolist())}
    best = {type_: int(values[ballots].max()) for type_, ballots in options.items()}
    groups = np.column_stack([electorate.types[free], electorate.weights[free], counts[free]]).tolist()
    slack = sum(best[type_] * weight * count for type_, weight, count in groups) - needs @ shares.astype(object)
    if slack < 0:
        return None
    choices = []
    for group, (type_, weight, count) in zip(free.tolist(), groups, strict=True):
        clock.tick()
        # One voter that falls further behind the average than the slack ruins the whole.
        ballots = options[type_][values[options[type_]] >= best[type_] - slack // weight]
        ballots = _undominated(leads.of_ballot, ballots[np.argsort(-values[ballots], kind="stable")])
        choices.append(Choice(group, count, ballots, leads.of_ballot[ballots].astype(object) * weight))
    return _puzzle(choices, needs, fixed, shares)


def _puzzle(given: Iterable[Choice], needs: Ints, fixed: Assignment, shares: Ints) -> Puzzle:
    """Counts all gains from each choice's first ballot, and settles the choices that have no other."""
    choices, settled = [], []
    for choice in given:
        needs = needs - choice.gains[0] * choice.count
        if len(choice.ballots) > 1:
            choices.append(replace(choice, gains=choice.gains - choice.gains[0]))
        else:
            settled.append((choice.group, int(choice.ballots[0]), choice.count))
    if choices:
        steps = np.maximum(np.gcd.reduce(np.vstack([choice.gains for choice in choices])), 1)
        needs = -(-needs // steps) * steps  # only multiples of the steps can be gained
    return Puzzle(choices, needs, Assignment.join([fixed, Assignment.of(settled)]), shares)


def _undominated(leads: Ints, ballots: Ints) -> Ints:
    """The ballots for which no other is as good against every rival. Of equal ones, the first is kept."""
    if not 1 < len(ballots) ** 2 * leads.shape[1] <= _MAX_COMPARED:
        return ballots
    rows = leads[ballots]
    covers = (rows[:, None, :] >= rows[None, :, :]).all(axis=2)
    beaten = (covers & (~covers.T | np.tri(len(rows), k=-1, dtype=bool).T)).any(axis=0)
    kept: Ints = ballots[~beaten]
    return kept
