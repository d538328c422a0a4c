"""An exact depth-first search of a puzzle, on many partial sums at once.

A partial sum is dropped only when, for some average of the rivals, even the best remaining choices leave it short.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from pwcore.ballots.electorate import Assignment
from pwcore.clock import Clock, OutOfTime
from pwcore.numeric.arrays import group_rows
from pwcore.numeric.exact import Floats, Ints, dot, quotients, with_room
from pwcore.search.subproblem import Choice, Puzzle

_STACK_CELLS = 6 * 10**7  # of all partial sums that wait at one time
_STEP_CELLS = 2**21


class Unfinished(Exception):
    """The search used up its steps."""


@dataclass(frozen=True, eq=False)
class _Layer:
    """Partial sums after `depth` moves, and how each arose from the layer before."""

    depth: int
    sums: Ints
    options: Ints
    parents: Ints
    before: _Layer | None


def branch(
    puzzle: Puzzle, hopes: list[Floats], clock: Clock, width: int | None = None, rounds: int | None = None
) -> Assignment | None:
    """A solution, or None if there is none. `hopes` are the gains expected of one voter of each choice, over the reach.

    It follows the `width` most promising sums at a time, and raises `Unfinished` after `rounds` times its depth.
    """
    moves = sorted(
        ((index, size) for index, choice in enumerate(puzzle.choices) for size in _blocs(choice)),
        key=lambda move: -move[1] * puzzle.choices[move[0]].heft,
    )
    if not moves:
        return puzzle.fixed if (puzzle.needs <= 0).all() else None
    rivals, cuts = len(puzzle.needs), _cuts(puzzle.shares)
    if sum(len(puzzle.choices[index].ballots) for index, _ in moves) * cuts.shape[1] > _STACK_CELLS // 4:
        raise Unfinished if rounds else OutOfTime
    unit = puzzle.reach
    bound = 4 * unit * sum(puzzle.shares.tolist(), 2)
    cuts, steps = with_room(cuts, bound), []
    for index, size in moves:
        clock.tick()
        steps.append(with_room(dot(puzzle.choices[index].gains * size, cuts), bound))
    needs = with_room(dot(puzzle.needs, cuts), bound)
    least = needs - _remaining([step.max(axis=0) for step in steps])
    enough = (needs - _remaining([step.min(axis=0) for step in steps]))[:, :rivals]
    wanted = quotients(puzzle.needs, unit) - _remaining([hopes[index] * size for index, size in moves])
    cells = min(_STEP_CELLS, _STACK_CELLS // len(moves))
    nothing = np.zeros(1, dtype=np.int64)
    stack = [_Layer(0, np.zeros_like(needs)[None, :], nothing, nothing, None)]
    left = rounds * len(moves) if rounds else np.inf
    while stack:
        clock.tick()
        if (left := left - 1) < 0:
            raise Unfinished
        layer = stack.pop()
        step, depth = steps[layer.depth], layer.depth + 1
        parents, options = np.nonzero(layer.sums[:, -1:] + step[:, -1] >= least[depth, -1])
        sums = layer.sums[parents] + step[options]
        kept = np.flatnonzero((sums >= least[depth]).all(axis=1))
        if not len(kept):
            continue
        if depth == len(moves):
            return _trace(puzzle, moves, _Layer(depth, sums, options[kept], parents[kept], layer))
        # A lead that is safe whatever follows need not be told from a larger one.
        kept = kept[group_rows(np.minimum(sums[kept, :rivals], enough[depth]))[0]]
        batch = max(1, min(width or cells, cells // steps[depth].size))
        if len(kept) > batch:
            shortfalls = np.maximum(wanted[depth] - quotients(sums[kept, :rivals], unit), 0)
            by_average = -quotients(sums[kept, -1], bound)
            kept = kept[np.lexsort([by_average, (shortfalls**2).sum(axis=1)])]
        for start in reversed(range(0, len(kept), batch)):
            some = kept[start : start + batch]
            stack.append(_Layer(depth, sums[some], options[some], parents[some], layer))
    return None


def _blocs(choice: Choice) -> list[int]:
    """Sizes of blocs that lose no way of dividing the voters: some ballot always gets at least an equal share."""
    sizes, left = [], choice.count
    while left:
        sizes.append(-(-left // len(choice.ballots)))
        left -= sizes[-1]
    return sizes


def _cuts(shares: Ints) -> Ints:
    """Rivals by averages: each rival alone, pairs of the foremost ones, and last the best average."""
    alone = np.eye(len(shares), dtype=np.int64)
    foremost = np.argsort(-shares, kind="stable")[:5]
    pairs = [alone[first] + alone[second] for first, second in combinations(foremost, 2)] if len(shares) > 2 else []
    return np.vstack([alone, *pairs, shares]).T


def _remaining(rows: list[Ints]) -> Ints:
    """For each depth, the sum of the rows from there on."""
    stacked = np.vstack([*rows, np.zeros_like(rows[0])])
    return np.cumsum(stacked[::-1], axis=0)[::-1]


def _trace(puzzle: Puzzle, moves: list[tuple[int, int]], layer: _Layer) -> Assignment:
    entries, row = [], 0
    while layer.before is not None:
        index, size = moves[layer.depth - 1]
        choice = puzzle.choices[index]
        entries.append((choice.group, int(choice.ballots[layer.options[row]]), size))
        row, layer = layer.parents[row], layer.before
    return puzzle.assignment(entries)
