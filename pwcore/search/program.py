"""A puzzle as an integer program for HiGHS, in changes to an assignment that nearly solves it.

Counting changes keeps the numbers small even for billions of voters: a bound too far off to matter is left out, which
can only add solutions, and every solution is checked exactly.
"""

from __future__ import annotations

import numpy as np

from pwcore.ballots.electorate import Assignment
from pwcore.clock import Clock
from pwcore.numeric import highs
from pwcore.numeric.arrays import starts_of
from pwcore.numeric.exact import Ints, integers, magnitude, quotients
from pwcore.search.branching import Unfinished
from pwcore.search.subproblem import Puzzle

# Up to these, a whole unit dwarfs the solver's rounding, and its "infeasible" is believed.
TRUSTED_COEFFICIENT = 10**4
TRUSTED_TOTAL = 10**8

_MAX_CELLS = 2 * 10**6


def is_trusted(puzzle: Puzzle) -> bool:
    return all(choice.heft <= TRUSTED_COEFFICIENT for choice in puzzle.choices)


def solve_program(puzzle: Puzzle, start: Assignment, clock: Clock, nodes: int | None = None) -> Assignment | None:
    """A solution, or None if there is none. Raises `Unfinished` if the solver's word does not prove either."""
    if not puzzle.choices:
        return puzzle.fixed if (puzzle.needs <= 0).all() else None
    sizes = np.array([len(choice.ballots) for choice in puzzle.choices])
    if sizes.sum() * len(puzzle.needs) > _MAX_CELLS:
        raise Unfinished
    owners = np.repeat(np.arange(len(sizes)), sizes)
    gains = integers(np.vstack([choice.gains for choice in puzzle.choices]))
    cast = np.array([count for own in puzzle.counts_in(start) for count in own], dtype=object)
    needs = puzzle.needs - cast @ gains.astype(object)
    shrink = 1 if is_trusted(puzzle) else max(magnitude(gains) // TRUSTED_COEFFICIENT, 1)
    if needs.max() > TRUSTED_TOTAL * shrink:
        raise Unfinished
    model = highs.new_model(mip_max_nodes=nodes or 2**31 - 1, mip_feasibility_tolerance=1e-7)
    lower = np.concatenate([_floors(needs, shrink), np.zeros(len(sizes))])
    upper = np.concatenate([np.full(len(needs), highs.INFINITE), np.zeros(len(sizes))])
    model.addRows(len(lower), lower, upper, 0, [], [], [])
    entries = np.column_stack([quotients(gains, shrink), np.ones(len(gains))])
    column, row = np.nonzero(entries)
    values, row = entries[column, row], np.where(row == len(needs), len(needs) + owners[column], row)
    room = np.array([choice.count for choice in puzzle.choices], dtype=object)[owners] - cast
    count, firsts = len(gains), starts_of(np.bincount(column))[:-1]
    model.addCols(count, np.zeros(count), _floors(-cast, 1), -_floors(-room, 1), len(values), firsts, row, values)
    model.changeColsIntegrality(count, np.arange(count), np.ones(count, dtype=np.uint8))
    status = highs.run(model, clock)
    if status == "kInfeasible" and is_trusted(puzzle):
        return None
    if status == "kOptimal":
        changes = np.array([round(value) for value in model.getSolution().col_value], dtype=object)
        cast = cast + changes
        balanced = not np.add.reduceat(changes, starts_of(sizes)[:-1]).any()
        if balanced and cast.min() >= 0 and (changes @ gains.astype(object) >= needs).all():
            ballots = np.concatenate([choice.ballots for choice in puzzle.choices])
            used = np.flatnonzero(cast)
            return puzzle.assignment([(puzzle.choices[owners[k]].group, int(ballots[k]), cast[k]) for k in used])
    clock.tick()
    raise Unfinished


def _floors(bounds: Ints, shrink: int) -> Ints:
    far = bounds < -TRUSTED_TOTAL * shrink
    return np.where(far, -highs.INFINITE, quotients(np.where(far, 0, bounds), shrink))
