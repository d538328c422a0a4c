"""A subproblem as an integer program: how many voters of each choice cast each of its ballots."""

from __future__ import annotations

import numpy as np

from pwcore.ballots.electorate import Assignment
from pwcore.clock import Clock
from pwcore.numeric.exact import Ints, integers
from pwcore.numeric.integer_program import Program, Unfinished, decide, propose
from pwcore.search.subproblem import Subproblem

_MAX_CELLS = 4 * 10**6


def decide_program(problem: Subproblem, clock: Clock, nodes: int) -> Assignment | None:
    """A solution, or None if it is proved that there is none. Raises `Unfinished` after so many nodes."""
    counts = decide(_program(problem), clock, nodes)
    return None if counts is None else _assignment(problem, counts)


def propose_program(problem: Subproblem, start: Assignment, clock: Clock, nodes: int) -> Assignment:
    """A solution that HiGHS finds near the start. If it finds none, that proves nothing, and raises `Unfinished`."""
    near = integers([count for own in problem.counts_in(start) for count in own])
    counts = propose(_program(problem), near, clock, nodes)
    if counts is None:
        raise Unfinished
    return _assignment(problem, counts)


def _program(problem: Subproblem) -> Program:
    choices = problem.choices
    if problem.options * len(problem.needs) > _MAX_CELLS:
        raise Unfinished
    groups = np.repeat(np.arange(len(choices)), [len(choice.ballots) for choice in choices])
    gains = np.vstack([choice.gains for choice in choices])
    return Program.of(groups, [choice.count for choice in choices], gains, problem.needs)


def _assignment(problem: Subproblem, counts: Ints) -> Assignment:
    options = ((choice.group, ballot) for choice in problem.choices for ballot in choice.ballots.tolist())
    return problem.assignment(
        [(*option, count) for option, count in zip(options, counts.tolist(), strict=True) if count]
    )
