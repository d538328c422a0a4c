"""Integer programs without an objective: stated exactly, written in PuLP, solved by HiGHS, and checked exactly."""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from pwcore.clock import Clock, OutOfTime
from pwcore.search.program import TRUSTED_COEFFICIENT, TRUSTED_TOTAL

MAX_TERMS = 4 * 10**6  # PuLP and HiGHS together stay within the memory limit up to here
_TERMS_PER_TICK = 10_000
_LARGEST_ENTRY = 10**9  # HiGHS refuses rows with far larger numbers
_UNTRUSTED_SECONDS = 20.0


class Unsure(Exception):
    """The solver's answer proves nothing, so an exact search must decide."""


@dataclass(frozen=True)
class Variable:
    """A whole number from 0 to `most`."""

    name: str
    most: int
    implied: bool = False  # whether the rows make it whole, so that a solver need not be told


@dataclass(frozen=True)
class Row:
    """The sum of coefficient times variable over `terms`, which go by the variable's index, against a bound."""

    name: str
    terms: Sequence[tuple[int, int]]
    sense: Literal["<=", "="]
    bound: int

    def holds(self, values: Sequence[int]) -> bool:
        total = sum(coefficient * values[variable] for variable, coefficient in self.terms)
        return total == self.bound if self.sense == "=" else total <= self.bound


@dataclass(frozen=True)
class Program:
    variables: Sequence[Variable]
    rows: Sequence[Row]

    @property
    def trusted(self) -> bool:
        """Whether the numbers are small enough to believe a floating-point solver's "infeasible"."""
        terms = ((abs(factor), self.variables[index].most) for row in self.rows for index, factor in row.terms)
        small = all(factor <= TRUSTED_COEFFICIENT and factor * most <= TRUSTED_TOTAL for factor, most in terms)
        return small and all(abs(row.bound) <= TRUSTED_TOTAL for row in self.rows)

    def holds(self, values: Sequence[int]) -> bool:
        within = all(0 <= value <= variable.most for value, variable in zip(values, self.variables, strict=True))
        return within and all(row.holds(values) for row in self.rows)


def solve_program(program: Program, clock: Clock) -> list[int] | None:
    """Values that satisfy every row exactly, or None if there are none. Raises `Unsure` if neither is shown."""
    import highspy
    import pulp

    trusted = program.trusted
    started = time.monotonic()
    problem, variables = _in_pulp(program, clock)
    # Handing the model to HiGHS cannot be interrupted, and takes a few times as long as building it did.
    seconds = clock.left - 4 * (time.monotonic() - started)
    if seconds <= 0:
        raise OutOfTime
    if not trusted:
        seconds = min(seconds / 2, _UNTRUSTED_SECONDS)  # the rest is for the exact search
    problem.solve(pulp.HiGHS(msg=False, timeLimit=seconds if math.isfinite(seconds) else None))
    # HiGHS is asked directly, since PuLP 3 and 4 report the status in different ways.
    status = problem.solverModel.getModelStatus()
    if status == highspy.HighsModelStatus.kInfeasible and trusted:
        return None
    if status == highspy.HighsModelStatus.kOptimal:
        values = [round(variable.varValue or 0) for variable in variables]
        if program.holds(values):
            return values
    clock.tick()
    raise Unsure


def _in_pulp(program: Program, clock: Clock) -> tuple[Any, list[Any]]:
    import pulp

    problem = pulp.LpProblem("feasibility")
    variables = []
    for index, variable in enumerate(program.variables):
        if index % _TERMS_PER_TICK == 0:
            clock.tick()
        # HiGHS can step through a huge integer range one by one, past its time limit. Rounding is checked anyway.
        kind = pulp.LpContinuous if variable.implied or variable.most > TRUSTED_TOTAL else pulp.LpInteger
        variables.append(problem.add_variable(variable.name, 0, variable.most, kind))
    for row in program.rows:
        clock.tick()
        shrink = 1 + max([abs(row.bound), *(abs(factor) for _, factor in row.terms)]) // _LARGEST_ENTRY
        total = pulp.lpSum(factor / shrink * variables[index] for index, factor in row.terms)
        problem += (total == row.bound / shrink if row.sense == "=" else total <= row.bound / shrink), row.name
    return problem, variables
