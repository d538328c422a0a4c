"""An exact depth-first search of a subproblem, on many partial sums at once.

Voters are placed one move at a time, the heaviest first. A partial sum is dropped only when, for some average of the
leads, even the best remaining moves leave it short. That test is in integers; floats only say which sums go first.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from pwcore.ballots.electorate import Assignment
from pwcore.clock import Clock
from pwcore.numeric.arrays import bytes_per_number, group_rows
from pwcore.numeric.exact import Floats, Indices, Ints, Numbers, dot, quotients, with_room
from pwcore.numeric.integer_program import Unfinished
from pwcore.search.subproblem import Choice, Subproblem

_STACK_BYTES = 5 * 10**8  # of all partial sums that wait at one time
_STEP_CELLS = 2**21


@dataclass(frozen=True, eq=False)
class _Layer:
    """Partial sums after `depth` moves, and how each arose from the layer before."""

    depth: int
    sums: Ints  # by averages
    options: Indices
    parents: Indices
    before: _Layer | None


@dataclass(frozen=True, eq=False)
class _Plan:
    """The moves in order, each a choice's index and how many of its voters, with what is known at each depth."""

    moves: list[tuple[int, int]]
    steps: list[Ints]  # for each move, ballots by averages: what it adds
    least: Ints  # depths by averages: a sum below this cannot be completed
    enough: Ints  # depths by leads: a lead above this is safe whatever follows
    wanted: Floats  # depths by leads: where the relaxed optimum would stand, over the span
    largest: int  # no sum is larger


def branch(
    problem: Subproblem, expected: list[Floats], clock: Clock, width: int | None = None, rounds: int | None = None
) -> Assignment | None:
    """A solution, or None if there is none. `expected` are the gains of one voter of each choice, over the span.

    It follows the `width` most promising sums at a time, and raises `Unfinished` after `rounds` times its depth.
    """
    plan = _plan(problem, expected, clock)
    leads, words = len(problem.needs), bytes_per_number(plan.largest) // 8
    cells = min(_STEP_CELLS // words, _STACK_BYTES // (8 * words * len(plan.moves)))
    nothing = np.zeros(1, dtype=np.int64)
    stack = [_Layer(0, np.zeros_like(plan.least[:1]), nothing, nothing, None)]
    left = rounds * len(plan.moves) if rounds else np.inf
    while stack:
        clock.tick()
        if (left := left - 1) < 0:
            raise Unfinished
        layer = stack.pop()
        step, depth = plan.steps[layer.depth], layer.depth + 1
        # The last average is the tightest, so it alone thins out the moves before their sums are made.
        parents, options = np.nonzero(layer.sums[:, -1:] + step[:, -1] >= plan.least[depth, -1])
        sums = layer.sums[parents] + step[options]
        kept = np.flatnonzero((sums >= plan.least[depth]).all(axis=1))
        if not len(kept):
            continue
        if depth == len(plan.moves):
            return _trace(problem, plan.moves, _Layer(depth, sums, options[kept], parents[kept], layer))
        distinct, _ = group_rows(np.minimum(sums[kept, :leads], plan.enough[depth]))
        kept, batch = kept[distinct], max(1, min(width or cells, cells // plan.steps[depth].size))
        if len(kept) > batch:
            shortfalls = np.maximum(plan.wanted[depth] - quotients(sums[kept, :leads], problem.span), 0)
            by_average = -quotients(sums[kept, -1], plan.largest)
            kept = kept[np.lexsort([by_average, (shortfalls**2).sum(axis=1)])]
        for start in reversed(range(0, len(kept), batch)):
            some = kept[start : start + batch]
            stack.append(_Layer(depth, sums[some], options[some], parents[some], layer))
    return None


def _plan(problem: Subproblem, expected: list[Floats], clock: Clock) -> _Plan:
    choices, averages = problem.choices, _averages(problem.duals)
    moves = [(index, size) for index, choice in enumerate(choices) for size in _blocs(choice)]
    moves.sort(key=lambda move: -move[1] * choices[move[0]].largest_gain)
    largest = 4 * problem.span * sum(problem.duals.tolist(), 2)
    cells = sum(len(choices[index].ballots) for index, _ in moves) * averages.shape[1]
    if cells * bytes_per_number(largest) > _STACK_BYTES // 4:
        raise Unfinished
    averages, steps = with_room(averages, largest), []
    for index, size in moves:
        clock.tick()
        steps.append(with_room(dot(choices[index].gains * size, averages), largest))
    needs = with_room(dot(problem.needs, averages), largest)
    least = needs - _remaining([step.max(axis=0) for step in steps])
    enough = (needs - _remaining([step.min(axis=0) for step in steps]))[:, : len(problem.needs)]
    wanted = quotients(problem.needs, problem.span) - _remaining([expected[index] * size for index, size in moves])
    return _Plan(moves, steps, least, enough, wanted, largest)


def _blocs(choice: Choice) -> list[int]:
    """Sizes of blocs that lose no way of dividing the voters: some ballot always gets at least an equal share."""
    sizes, left = [], choice.count
    while left:
        sizes.append(-(-left // len(choice.ballots)))
        left -= sizes[-1]
    return sizes


def _averages(duals: Ints) -> Ints:
    """Leads by averages: each lead alone, pairs of the foremost ones, and last the best average."""
    alone = np.eye(len(duals), dtype=np.int64)
    foremost = np.argsort(-duals, kind="stable")[:5]
    pairs = [alone[first] + alone[second] for first, second in combinations(foremost, 2)] if len(duals) > 2 else []
    return np.vstack([alone, *pairs, duals]).T


def _remaining(rows: list[Numbers]) -> Numbers:
    """For each depth, the sum of the rows from there on."""
    stacked = np.vstack([*rows, np.zeros_like(rows[0])])
    return np.cumsum(stacked[::-1], axis=0)[::-1]


def _trace(problem: Subproblem, moves: list[tuple[int, int]], layer: _Layer) -> Assignment:
    entries, row = [], 0
    while layer.before is not None:
        index, size = moves[layer.depth - 1]
        choice = problem.choices[index]
        entries.append((choice.group, int(choice.ballots[layer.options[row]]), size))
        row, layer = layer.parents[row], layer.before
    return problem.assignment(entries)
