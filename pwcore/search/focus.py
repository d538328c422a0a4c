"""For puzzles with many rivals, of whom only a few stand in the way.

A local search either solves the puzzle or shows who those are. If they alone cannot be held down, that is a proof.
"""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from pwcore.ballots.electorate import Assignment
from pwcore.clock import Clock
from pwcore.numeric.exact import Floats
from pwcore.search.branching import Unfinished
from pwcore.search.program import is_trusted, solve_program
from pwcore.search.subproblem import Puzzle

_SWEEPS = 100
_MORE_RIVALS = 0, 4, 10  # beside those of the best average
_NODES = 5000


def solve_focused(puzzle: Puzzle, start: Assignment, clock: Clock) -> Assignment | None:
    """A solution, or None if there is none. Raises `Unfinished` if neither is shown."""
    if not puzzle.choices or puzzle.reach >= 2**50:  # below this, sums in floats are exact
        raise Unfinished
    found, trouble = _local_search(puzzle, start, clock)
    if found:
        return found
    order, foremost = np.lexsort([-trouble, puzzle.shares == 0]), np.count_nonzero(puzzle.shares)
    for more in _MORE_RIVALS if is_trusted(puzzle) else ():
        if foremost + more < len(order):
            with suppress(Unfinished):
                if solve_program(puzzle.against(order[: foremost + more], clock), start, clock, _NODES) is None:
                    return None
    raise Unfinished


def _local_search(puzzle: Puzzle, start: Assignment, clock: Clock) -> tuple[Assignment | None, Floats]:
    """Each voter in turn takes its best ballot, and rivals that stay ahead count ever more. Also gives how much."""
    gains = [choice.gains.astype(float) for choice in puzzle.choices]
    counts = puzzle.counts_in(start)
    owners = [index for index, choice in enumerate(puzzle.choices) for _ in range(choice.count)]
    chosen = [option for own in counts for option, count in enumerate(own) for _ in range(count)]
    short = puzzle.needs.astype(float) - sum(gains[owner][option] for owner, option in zip(owners, chosen, strict=True))
    jitter = min(np.abs(rows[rows != 0]).min(initial=puzzle.reach) for rows in gains) / 2
    trouble, random = np.ones(len(short)), np.random.default_rng(0)
    for _ in range(_SWEEPS):
        for voter in random.permutation(len(owners)):
            clock.tick()
            rows = gains[owners[voter]]
            left = short + rows[chosen[voter]] - rows
            costs = np.maximum(left, 0) @ trouble + random.random(len(rows)) * jitter * trouble.mean()
            chosen[voter] = int(costs.argmin())
            short = left[chosen[voter]]
            if short.max() <= 0:
                pairs = ((puzzle.choices[owner], option) for owner, option in zip(owners, chosen, strict=True))
                return puzzle.assignment([(choice.group, int(choice.ballots[k]), 1) for choice, k in pairs]), trouble
        trouble += short > 0
    return None, trouble
