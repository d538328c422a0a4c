"""The search for one candidate's best margin: cheap steps first, and each bound proved in exact arithmetic."""

from __future__ import annotations

import math
from contextlib import suppress
from fractions import Fraction

import numpy as np

from pwcore.clock import Clock
from pwcore.exact import Floats, Ints, quotients
from pwcore.winners.averages import simple_averages
from pwcore.winners.branching import Unfinished, branch
from pwcore.winners.electorate import Assignment, Electorate
from pwcore.winners.leads import Average, Leads, best_ballots
from pwcore.winners.program import is_trusted, solve_program
from pwcore.winners.puzzle import Puzzle, pose
from pwcore.winners.relaxation import Relaxation
from pwcore.winners.repair import movable_groups

_NEAR = 1e-8  # when the float bound is this near the target, exact bounds are worth trying
_GUESSES = 4
_REPAIR_SIZES = 60, 400
_FEW_VOTERS = 26  # so few are searched outright sooner than a solver's word could be confirmed


class Search:
    """Holds what is proved so far: `best` has the margin `low`, and no completion has one above `high`."""

    def __init__(self, electorate: Electorate, candidate: int, rivals: list[int]) -> None:
        """`rivals` may leave out those who never decide the margin. The first should be the strongest."""
        self.leads = Leads(electorate, candidate, rivals)
        self.best: Assignment | None = None
        self.low: float = -math.inf
        self.high: float = math.inf
        self.averages: list[Average] = []  # in the order found, which puts simple ones first
        self.relaxation: Relaxation | None = None
        self._rounding: tuple[Assignment, Floats] | None = None
        self._guesses = _GUESSES

    def answer(self, target: int) -> bool | None:
        """Whether some completion has a margin of at least `target` units, if that is proved."""
        return True if self.low >= target else False if self.high < target else None

    def try_quickly(self, target: int, clock: Clock) -> bool | None:
        """The answer, if steps of bounded cost find it."""
        for step in (self._guess, self._relax, self._round, self._repair):
            if self.answer(target) is None:
                step(target, clock)
        return self.answer(target)

    def decide(self, target: int, clock: Clock) -> bool:
        if self.try_quickly(target, clock) is None:
            self._search(target, self._flexible_groups(), clock, to_the_end=True)
        return self.low >= target

    def offer(self, assignment: Assignment) -> None:
        margin = self.leads.electorate.margin(assignment, self.leads.candidate)
        if margin > self.low:
            self.best, self.low = assignment, margin

    def bound(self, average: Average) -> None:
        self.averages.append(average)
        self.high = min(self.high, math.floor(average.best_lead))

    def _guess(self, target: int, clock: Clock) -> None:
        """A few passes, each aimed more at the rivals that did best so far. Most witnesses need no more."""
        leads, electorate = self.leads, self.leads.electorate
        shares = 1 / np.arange(1, len(leads.rivals) + 1) ** 2
        while self._guesses:
            clock.tick()
            self._guesses -= 1
            chosen = best_ballots(electorate.table, leads.floats @ shares)
            totals = np.bincount(chosen, electorate.type_shares, len(leads.floats)) @ leads.floats
            if totals.min() >= target / leads.span - _NEAR or not self._guesses:
                self.offer(electorate.by_type(chosen))
                if self.low >= target:
                    return
            shares[totals.argmin()] += shares.sum() / 2

    def _relax(self, target: int, clock: Clock) -> None:
        table, goal = self.leads.electorate.table, target / self.leads.span
        if self.relaxation is None:
            flexible = np.flatnonzero(table.sizes > 1)
            if not len(flexible):
                self.high = self.low
                return
            self.relaxation = Relaxation(self.leads, flexible, table.members[table.starts[:-1]])
        relaxation = self.relaxation
        while not relaxation.finished and self.answer(target) is None:
            relaxation.step(clock)
            if relaxation.finished or relaxation.upper < goal - _NEAR:
                for average in simple_averages(self.leads, relaxation.best_shares, clock):
                    self.bound(average)
                    if not relaxation.finished and self.high < target:
                        break
                    if relaxation.finished and average.best_lead / self.leads.span < relaxation.lower + 1e-15:
                        break
            elif relaxation.lower - goal > (relaxation.upper - goal) / 2:
                self.offer(relaxation.rounded())

    def _round(self, target: int, clock: Clock) -> None:
        """Narrow the best mix until only a few voters are split, and round those."""
        if self._rounding is not None:
            return
        finer = self.relaxation
        while finer is not None:
            mix = finer
            while not mix.finished:
                mix.step(clock)
            rounded = mix.rounded()
            self.offer(rounded)
            if self.low >= target:
                return
            finer = mix.narrowed()
        self._rounding = rounded, mix.expected()

    def _repair(self, target: int, clock: Clock) -> None:
        assert self.relaxation is not None
        assert self._rounding is not None
        flexible = self._flexible_groups()
        for size in _REPAIR_SIZES:
            if len(flexible) <= size:
                self._search(target, flexible, clock)
                return
            free = movable_groups(self.leads, self._rounding[0], self.relaxation.best_shares, target, size, clock)
            self._search(target, np.intersect1d(free, flexible), clock)
            if self.answer(target) is not None:
                return

    def _flexible_groups(self) -> Ints:
        electorate = self.leads.electorate
        return np.flatnonzero(electorate.table.sizes[electorate.types] > 1)

    def _search(self, target: int, free: Ints, clock: Clock, to_the_end: bool = False) -> None:
        """Search with only the `free` groups moving. Finding nothing is a proof if no other group could move."""
        assert self._rounding is not None
        puzzle = pose(self.leads, target, self._tightest_shares(), self._rounding[0], free, clock)
        with suppress(Unfinished):
            found = puzzle and (self._exhaust(puzzle, clock) if to_the_end else self._probe(puzzle, clock))
            if found:
                self.offer(found)
            elif len(free) == len(self._flexible_groups()):
                self.high = target - 1

    def _probe(self, puzzle: Puzzle, clock: Clock) -> Assignment | None:
        return branch(puzzle, self._hopes(puzzle), clock, width=64, rounds=2)

    def _exhaust(self, puzzle: Puzzle, clock: Clock) -> Assignment | None:
        assert self._rounding is not None
        hopes, trusted = self._hopes(puzzle), is_trusted(puzzle)
        with suppress(Unfinished):
            return branch(puzzle, hopes, clock, width=1024, rounds=3)
        if trusted or sum(choice.count for choice in puzzle.choices) > _FEW_VOTERS:
            with suppress(Unfinished):
                return solve_program(puzzle, self._rounding[0], clock, nodes=None if trusted else 2000)
        return branch(puzzle, hopes, clock)

    def _tightest_shares(self) -> Ints:
        """Of the averages with nearly the best bound, the simplest: it keeps the search's numbers small."""
        least = min(average.best_lead for average in self.averages)
        allowance = Fraction(int(self.leads.electorate.weights.min()), 64)
        return next(average.shares for average in self.averages if average.best_lead <= least + allowance)

    def _hopes(self, puzzle: Puzzle) -> list[Floats]:
        assert self._rounding is not None
        leads, electorate = self.leads, self.leads.electorate
        groups = [choice.group for choice in puzzle.choices]
        firsts = [choice.ballots[0] for choice in puzzle.choices]
        weights = quotients(electorate.weights[groups].astype(object) * leads.largest, puzzle.reach)
        return list((self._rounding[1][electorate.types[groups]] - leads.floats[firsts]) * weights[:, None])


def exact_search(electorate: Electorate, candidate: int, target: int, clock: Clock) -> Assignment | None:
    """A completion in which the candidate's margin is at least `target` units, or None if there is none."""
    rivals = [rival for rival in range(electorate.table.ballots.shape[1]) if rival != candidate]
    search = Search(electorate, candidate, rivals)
    return search.best if search.decide(target, clock) else None
