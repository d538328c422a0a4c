"""The search for one candidate's best margin: cheap steps first, and each bound proved in exact arithmetic."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import TypeAlias

import numpy as np

from pwcore.ballots.electorate import Assignment, Electorate
from pwcore.clock import Clock
from pwcore.numeric.exact import Floats, quotients
from pwcore.search.averages import simple_averages
from pwcore.search.branching import Unfinished, branch
from pwcore.search.focus import solve_focused
from pwcore.search.leads import Average, Leads, best_ballots
from pwcore.search.program import is_trusted, solve_program
from pwcore.search.relaxation import Relaxation
from pwcore.search.repair import staying
from pwcore.search.subproblem import Puzzle, pose

_NEAR = 1e-8  # when a float bound is this near the target, exact bounds are worth trying
_GUESSES = 4
_FEW_RIVALS = 12  # against more, a search is first focused on those that matter
_FEW_VOTERS = 26  # so few are searched outright sooner than a solver's word could be confirmed


@dataclass(frozen=True, eq=False)
class _Rounding:
    """The best mix, as whole voters and as each type's mean leads."""

    assignment: Assignment
    means: Floats
    shares: Floats


_Solver: TypeAlias = Callable[[Puzzle, list[Floats], Assignment, Clock], Assignment | None]


def _beam(width: int, puzzle: Puzzle, hopes: list[Floats], _: Assignment, clock: Clock) -> Assignment | None:
    return branch(puzzle, hopes, clock, width=width, rounds=2)


def _focused(puzzle: Puzzle, _: list[Floats], start: Assignment, clock: Clock) -> Assignment | None:
    return solve_focused(puzzle, start, clock)


def _brief_program(puzzle: Puzzle, _: list[Floats], start: Assignment, clock: Clock) -> Assignment | None:
    return solve_program(puzzle, start, clock, nodes=200)


def _to_the_end(puzzle: Puzzle, hopes: list[Floats], start: Assignment, clock: Clock) -> Assignment | None:
    trusted = is_trusted(puzzle)
    if trusted or sum(choice.count for choice in puzzle.choices) > _FEW_VOTERS:
        with suppress(Unfinished):
            return solve_program(puzzle, start, clock, nodes=None if trusted else 2000)
    return branch(puzzle, hopes, clock)


# How many voters are set free, and how their choices are searched.
_Step: TypeAlias = tuple[int | None, _Solver]
_FOCUSED: list[_Step] = [(400, _focused)]
_QUICK: list[_Step] = [(60, partial(_beam, 64)), (300, partial(_beam, 64))]
_THOROUGH: list[_Step] = [*_FOCUSED, (80, partial(_beam, 2048)), (400, _brief_program), (None, _to_the_end)]


class Search:
    """Holds what is proved so far: `best` has the margin `low`, and no completion has one above `high`."""

    def __init__(self, electorate: Electorate, candidate: int, rivals: list[int]) -> None:
        """`rivals` may leave out those who never decide the margin. The strongest should come first."""
        self.leads = Leads(electorate, candidate, rivals)
        self.best: Assignment | None = None
        self.low: float = -math.inf
        self.high: float = math.inf
        self.averages: list[Average] = []  # in the order found, which puts simple ones first
        self.relaxation: Relaxation | None = None
        self._rounding: _Rounding | None = None
        self._tried: set[tuple[int, _Step]] = set()  # with the target

    def answer(self, target: int) -> bool | None:
        """Whether some completion has a margin of at least `target` units, if that is proved."""
        return True if self.low >= target else False if self.high < target else None

    def try_quickly(self, target: int, clock: Clock) -> bool | None:
        """The answer, if steps of bounded cost find it."""
        if self.answer(target) is None and self.best is None:
            self._guess(target, clock)
        if self.answer(target) is None:
            self._relax(target, clock)
        self._attempt(_FOCUSED * (len(self.leads.rivals) > _FEW_RIVALS) + _QUICK, target, clock)
        return self.answer(target)

    def decide(self, target: int, clock: Clock) -> bool:
        self.try_quickly(target, clock)
        self._attempt(_THOROUGH, target, clock)
        return self.low >= target

    def estimate(self, clock: Clock) -> None:
        """Bring both bounds near the best margin of the relaxed question."""
        self._relax(None, clock)
        if self.low < self.high:
            self._round(clock)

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
        for _ in range(_GUESSES):
            clock.tick()
            chosen = best_ballots(electorate.table, leads.floats @ shares)
            totals = np.bincount(chosen, electorate.type_shares, len(leads.floats)) @ leads.floats
            if totals.min() >= target / leads.span - _NEAR:
                break
            shares[totals.argmin()] += shares.sum() / 2
        self.offer(electorate.by_type(chosen))

    def _relax(self, target: int | None, clock: Clock) -> None:
        """Work on the relaxed question until it is solved, or has settled the target."""
        table, span = self.leads.electorate.table, self.leads.span
        if table.sizes.max() == 1:  # there is one outcome only
            self.offer(self.leads.electorate.by_type(table.members))
            self.high = self.low
            return
        if self.relaxation is None:
            self.relaxation = Relaxation(self.leads, np.flatnonzero(table.sizes > 1), table.members[table.starts[:-1]])
        relaxation = self.relaxation
        while not relaxation.finished and (target is None or self.answer(target) is None):
            relaxation.step(clock)
            if relaxation.finished:
                self._bound_near(relaxation.best_shares, Fraction(max(relaxation.lower, -1) + 1e-15) * span, clock)
            elif target is not None and relaxation.upper < target / span - _NEAR:
                self._bound_near(relaxation.best_shares, Fraction(target), clock)
            elif target is not None and 2 * relaxation.lower > relaxation.upper + target / span:
                self.offer(relaxation.rounded())

    def _bound_near(self, shares: Floats, enough: Fraction, clock: Clock) -> None:
        for average in simple_averages(self.leads, shares, clock):
            self.bound(average)
            if average.best_lead < enough:
                return

    def _round(self, clock: Clock) -> _Rounding:
        """Narrow the best mix until only a few voters are split, and round those."""
        assert self.relaxation is not None
        mix = self.relaxation
        while self._rounding is None:
            while not mix.finished:
                mix.step(clock)
            rounded = mix.rounded()
            self.offer(rounded)
            if finer := mix.narrowed():
                mix = finer
            else:
                self._rounding = _Rounding(rounded, mix.expected(), self.relaxation.best_shares)
        return self._rounding

    def _attempt(self, plan: list[_Step], target: int, clock: Clock) -> None:
        """Free some voters of the rounding and search their choices. Finding none is a proof if all were free."""
        electorate = self.leads.electorate
        for size, solver in (step for step in plan if (target, step) not in self._tried):
            if self.answer(target) is None:
                rounding = self._round(clock)
            if self.answer(target) is not None:
                return
            start, flexible = rounding.assignment, electorate.table.sizes[electorate.types] > 1
            if size is None:
                fixed = start.take(~flexible[start.groups])
            else:
                fixed = staying(self.leads, start, rounding.shares, target, size, clock)
            puzzle = pose(self.leads, target, self._tightest().shares, fixed, clock)
            with suppress(Unfinished):
                if found := puzzle and solver(puzzle, self._hopes(puzzle, rounding), start, clock):
                    self.offer(found)
                elif not flexible[fixed.groups].any():
                    self.high = target - 1
            self._tried.add((target, (size, solver)))

    def _tightest(self) -> Average:
        """Of the averages with nearly the best bound, the simplest: it keeps the search's numbers small."""
        least = min(average.best_lead for average in self.averages)
        allowance = Fraction(int(self.leads.electorate.weights.min()), 64)
        return next(average for average in self.averages if average.best_lead <= least + allowance)

    def _hopes(self, puzzle: Puzzle, rounding: _Rounding) -> list[Floats]:
        leads, electorate = self.leads, self.leads.electorate
        groups = [choice.group for choice in puzzle.choices]
        firsts = [choice.ballots[0] for choice in puzzle.choices]
        weights = quotients(electorate.weights[groups].astype(object) * leads.largest, puzzle.reach)
        return list((rounding.means[electorate.types[groups]] - leads.floats[firsts]) * weights[:, None])


def exact_search(electorate: Electorate, candidate: int, target: int, clock: Clock) -> Assignment | None:
    """A completion in which the candidate's margin is at least `target` units, or None if there is none."""
    rivals = [rival for rival in range(electorate.table.ballots.shape[1]) if rival != candidate]
    search = Search(electorate, candidate, rivals)
    return search.best if search.decide(target, clock) else None
