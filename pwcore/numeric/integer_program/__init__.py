"""Integer programs of one form, decided exactly at any size: deal each group's members to its options so that every
condition's sum reaches its need.

`propose` asks HiGHS, and checks what it finds. `decide` also proves that there is no solution: by branch and bound
(`branching`), or, with few options, by branching across the thinnest directions of the lattice (`lenstra`).

>>> program = Program.of(groups=[0, 0], counts=[10**30], gains=[[3, -3], [-2, 2]], needs=[0, 0])
>>> decide(program, Clock()).tolist() == [4 * 10**29, 6 * 10**29]
True
>>> decide(Program.of([0, 0], [10**30 + 1], [[3, -3], [-2, 2]], [0, 0]), Clock()) is None
True
"""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from pwcore.clock import Clock
from pwcore.numeric.exact import Ints
from pwcore.numeric.integer_program import lenstra
from pwcore.numeric.integer_program.branching import Tree
from pwcore.numeric.integer_program.program import Budget, Program, Unfinished
from pwcore.numeric.integer_program.proposals import propose

__all__ = ["Program", "Unfinished", "decide", "propose"]

_FIRST_NODES = 24  # these decide most programs sooner than HiGHS's integer solver would start
_FIRST_LATTICE_NODES = 1000
_PROPOSAL_NODES = 500


def decide(program: Program, clock: Clock, nodes: int | None = None) -> Ints | None:
    """How many members take each option in a solution, or None if it is proved that there is none.

    Raises `Unfinished` if neither is known after so many `nodes`.
    """
    if not len(program.groups) or not len(program.needs):
        dealt = program.dealt(np.zeros_like(program.most), np.zeros_like(program.most), program.most)
        return dealt if program.holds(dealt) else None
    budget, tree = Budget(clock, nodes), Tree(program.simplified(clock))
    with suppress(Unfinished):
        return tree.search(budget.part(_FIRST_NODES))
    few_options = lenstra.suits(*tree.root_ranges)
    if few_options:
        with suppress(Unfinished):
            return lenstra.search(tree.program, *tree.root_ranges, budget.part(_FIRST_LATTICE_NODES))
    budget.spend()
    if (found := propose(tree.program, tree.root_point, clock, min(_PROPOSAL_NODES, budget.left))) is not None:
        return found
    return lenstra.search(tree.program, *tree.root_ranges, budget) if few_options else tree.search(budget)
