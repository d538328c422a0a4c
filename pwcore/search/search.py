"""Whether some completion meets a set of conditions, which is to say: whether its margin can reach a target.

The steps come in order of cost, and stop at the first proof.

1. Guess: every voter casts its best ballot for an average of the leads.
2. Relax: let voters split their weight, and find the hardest average. Rounded to small fractions, it may refute.
3. Round the relaxed optimum to whole voters.
4. Repair: free a few hundred useful voters, and search their choices.
5. Search all voters' choices to the end.

Floats choose what to try. A completion counts only by its exact margin, and a bound only as an exact average or an
exact search that ended, so the answer is right whatever the floats or HiGHS say.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import TypeAlias

import numpy as np

from pwcore.ballots.electorate import Assignment, Profile
from pwcore.ballots.type_table import best_ballots
from pwcore.clock import Clock, OutOfMemory
from pwcore.conditions import Sum
from pwcore.numeric.exact import Floats, Indices, quotients
from pwcore.numeric.integer_program import Unfinished
from pwcore.search.averages import refutes, refuting_average, simple_averages, simplest_of_the_best
from pwcore.search.branching import branch
from pwcore.search.focus import solve_focused
from pwcore.search.leads import DualBound, Leads
from pwcore.search.program import decide_program, propose_program
from pwcore.search.relaxation import Relaxation
from pwcore.search.repair import fixed_part
from pwcore.search.subproblem import Subproblem, subproblem_of

_NEAR = 1e-8  # when a float bound is this near the target, exact bounds are worth trying
_GUESSES = 4
_FEW_LEADS = 12  # with more, a search is first focused on those that matter
_FEW_VOTERS, _FEW_FOR_BRANCHING = 26, 3  # with so few voters and leads, the depth-first search takes seconds at most
_FEW_OPTIONS = 60
_FEW_GROUPS = 30
_EFFORTS = [4**power for power in range(16)]


@dataclass(frozen=True, eq=False)
class _Rounding:
    """The best mix, and the same as whole voters."""

    mix: Relaxation
    assignment: Assignment


# From a subproblem, each choice's expected gains and a near miss, to a solution or None. May raise `Unfinished`.
_Solver: TypeAlias = Callable[[Subproblem, list[Floats], Assignment, Clock], Assignment | None]


def _beam(width: int, problem: Subproblem, expected: list[Floats], _: Assignment, clock: Clock) -> Assignment | None:
    return branch(problem, expected, clock, width=width, rounds=2)


def _focused(problem: Subproblem, _: list[Floats], start: Assignment, clock: Clock) -> Assignment | None:
    return solve_focused(problem, start, clock)


def _brief_program(problem: Subproblem, _: list[Floats], start: Assignment, clock: Clock) -> Assignment | None:
    return propose_program(problem, start, clock, nodes=200)


def _few_options(problem: Subproblem, _: list[Floats], __: Assignment, clock: Clock) -> Assignment | None:
    """With large counts of few kinds of voters, the integer program is far quicker than placing voters one by one."""
    if problem.options > _FEW_OPTIONS:
        raise Unfinished
    return decide_program(problem, clock, nodes=1200)


def _to_the_end(problem: Subproblem, expected: list[Floats], _: Assignment, clock: Clock) -> Assignment | None:
    """Each of the two exact searches is far the quicker on some elections, so they take ever longer turns."""
    if sum(choice.count for choice in problem.choices) <= _FEW_VOTERS and len(problem.needs) <= _FEW_FOR_BRANCHING:
        with suppress(Unfinished):
            return branch(problem, expected, clock)
    for effort in _EFFORTS:
        with suppress(Unfinished):
            return branch(problem, expected, clock, rounds=effort)
        with suppress(Unfinished):
            return decide_program(problem, clock, nodes=600 * effort)
    raise OutOfMemory  # both searches refuse a subproblem of this size


# How many voters are set free, and how their choices are searched.
_Step: TypeAlias = tuple[int | None, _Solver]
_FOCUSED: list[_Step] = [(400, _focused)]
_QUICK: list[_Step] = [(60, partial(_beam, 64)), (300, partial(_beam, 64))]
_THOROUGH: list[_Step] = [*_FOCUSED, (80, partial(_beam, 2048)), (400, _brief_program), (None, _to_the_end)]


class Search:
    """Holds what is proved so far: `best` has the margin `low`, and no completion has one above `high`."""

    def __init__(self, leads: Leads) -> None:
        """The leads that are hardest to keep up should come first."""
        self.leads = leads
        self.best: Assignment | None = None
        self.low, self.high = -leads.span - 2, leads.span
        self.bounds: list[DualBound] = []  # in the order found, which puts simple ones first
        self.relaxation: Relaxation | None = None
        self._guesses: list[Indices] = []  # each type's ballot in each
        self._rounding: _Rounding | None = None
        self._tried: set[tuple[int, _Step]] = set()  # with the target

    @property
    def sums(self) -> Sequence[Sum]:
        return self.leads.sums

    @property
    def profile(self) -> Profile | None:
        return Profile.of(self.leads.electorate, self.best) if self.best else None

    @property
    def cells(self) -> int:
        """Roughly, the machine words that it holds."""
        voters = len(self.leads.electorate.counts) * (4 if self.relaxation else 2)
        return (
            2 * len(self.leads.electorate.table.ballots) * len(self.sums)
            + voters
            + (self.relaxation.cells if self.relaxation else 0)
        )

    def answer(self, target: int) -> bool | None:
        """Whether some completion has a margin of at least `target` units, if that is proved."""
        return True if self.low >= target else False if self.high < target else None

    def may_reach(self, target: int, clock: Clock) -> bool:
        """False if an average refutes the target. True proves nothing."""
        if self.answer(target) is None and not self._guesses:
            self._guess(target, clock)
        if self.answer(target) is None:
            self._relax(target, clock, rounding=False)
        return self.answer(target) is not False

    def try_quickly(self, target: int, clock: Clock) -> bool | None:
        """The answer, if steps of bounded cost find it."""
        if self.answer(target) is None and not self._guesses:
            self._guess(target, clock)
        if self.answer(target) is None:
            self._relax(target, clock)
        if self.answer(target) is None:
            few_voters = self.leads.electorate.voters <= _FEW_VOTERS
            focused = _FOCUSED * (len(self.leads.sums) > _FEW_LEADS)
            self._attempt([*_QUICK[:1], *focused] if few_voters else [*focused, *_QUICK], target, clock)
        return self.answer(target)

    def decide(self, target: int, clock: Clock) -> bool:
        self.try_quickly(target, clock)
        counts = self.leads.electorate.counts
        crowded = len(counts) <= _FEW_GROUPS and counts.max() > _FEW_VOTERS
        self._attempt([(None, _few_options)] * bool(crowded) + _THOROUGH, target, clock)
        if (answer := self.answer(target)) is None:  # every step gave up, so nothing is proved
            raise OutOfMemory
        return answer

    def estimate(self, clock: Clock) -> None:
        """Bring both bounds near the best margin of the relaxed question."""
        self._relax(None, clock)
        if self.low < self.high:
            self._round(clock)

    def refuting_average(self, strictly: bool, clock: Clock) -> DualBound | None:
        """The simplest known average whose best lead is at most 0, or `strictly` below. None if none can be."""

        def known() -> DualBound | None:
            return next((average for average in self.bounds if refutes(average.best_lead, strictly)), None)

        if not known():
            self._relax(None, clock)
        if known() or (self.relaxation and not refutes(self.relaxation.exact_margin(), strictly)):
            return known()
        return refuting_average(self.leads, strictly, clock)

    def offer(self, assignment: Assignment) -> None:
        margin = min(self.leads.totals(assignment))
        if margin > self.low:
            self.best, self.low = assignment, margin

    def add_bound(self, average: DualBound) -> None:
        self.bounds.append(average)
        self.high = min(self.high, math.floor(average.best_lead))

    def _guess(self, target: int, clock: Clock) -> None:
        """A few passes, each aimed more at the leads that fell short so far. Most witnesses need no more."""
        leads, electorate = self.leads, self.leads.electorate
        duals, goal = 1 / np.arange(1, len(leads.sums) + 1) ** 2, target / leads.span - _NEAR
        for _ in range(_GUESSES):
            clock.tick()
            chosen = best_ballots(electorate.table, leads.floats @ duals)
            self._guesses.append(chosen)
            totals = np.bincount(chosen, electorate.type_shares, len(leads.floats)) @ leads.floats - leads.float_floors
            if totals.min() >= goal:
                self.offer(electorate.by_type(chosen))
                return
            duals[totals.argmin()] += duals.sum() / 2

    def _relax(self, target: int | None, clock: Clock, rounding: bool = True) -> None:
        """Work on the relaxed question until it is solved, or has settled the target."""
        table, span = self.leads.electorate.table, self.leads.span
        if table.sizes.max() == 1:  # there is one outcome only
            self.offer(self.leads.electorate.by_type(table.members))
            self.high = self.low
            return
        if self.relaxation is None:
            self.relaxation = Relaxation(self.leads, np.flatnonzero(table.sizes > 1), table.members[table.starts[:-1]])
            for chosen in self._guesses[1:]:
                self.relaxation.add(chosen[self.relaxation.free])
        relaxation = self.relaxation
        while not relaxation.finished and (target is None or self.answer(target) is None):
            relaxation.step(clock)
            if relaxation.finished:
                self._bound_near(relaxation.best_duals, Fraction(max(relaxation.lower, -1) + 1e-15) * span, clock)
            elif target is None:
                continue
            elif relaxation.upper < target / span - _NEAR:
                self._bound_near(relaxation.best_duals, Fraction(target), clock)
            elif not rounding and relaxation.lower > target / span - _NEAR:
                return
            elif 2 * relaxation.lower > relaxation.upper + target / span:
                self.offer(relaxation.rounded())

    def _bound_near(self, duals: Floats, enough: Fraction, clock: Clock) -> None:
        for average in simple_averages(self.leads, duals, clock):
            self.add_bound(average)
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
                self._rounding = _Rounding(mix, rounded)
        return self._rounding

    def _attempt(self, plan: list[_Step], target: int, clock: Clock) -> None:
        """Free some voters of the rounding and search their choices. Finding none is a proof if all were free."""
        electorate = self.leads.electorate
        for size, solver in (step for step in plan if (target, step) not in self._tried):
            if self.answer(target) is None:
                rounding = self._round(clock)
            if self.answer(target) is not None:
                return
            assert self.relaxation is not None
            start, flexible = rounding.assignment, electorate.table.sizes[electorate.types] > 1
            if size is None:
                fixed = start.take(~flexible[start.groups])
            else:
                fixed = fixed_part(self.leads, start, self.relaxation.best_duals, target, size, clock)
            problem = subproblem_of(self.leads, target, self._tightest(clock).duals, fixed, clock)
            with suppress(Unfinished):
                if problem and problem.choices:
                    found = solver(problem, self._expected_gains(problem, rounding.mix), start, clock)
                else:
                    found = problem.settled() if problem else None
                if found:
                    self.offer(found)
                elif not flexible[fixed.groups].any():
                    self.high = target - 1
            self._tried.add((target, (size, solver)))

    def _tightest(self, clock: Clock) -> DualBound:
        if not self.bounds:  # the time ran out just as they were to be made
            self._bound_near(np.ones(len(self.leads.sums)), Fraction(0), clock)
        return simplest_of_the_best(self.bounds, int(self.leads.electorate.weights.min()))

    def _expected_gains(self, problem: Subproblem, mix: Relaxation) -> list[Floats]:
        """Of one voter of each choice under the mix, over the subproblem's span."""
        leads, electorate = self.leads, self.leads.electorate
        groups = [choice.group for choice in problem.choices]
        firsts = [choice.ballots[0] for choice in problem.choices]
        largest = np.minimum(electorate.weights[groups].astype(object) * leads.largest, problem.span << 64)
        weights = quotients(largest, problem.span)
        return list((mix.expected(electorate.types[groups]) - leads.floats[firsts]) * weights[:, None])
