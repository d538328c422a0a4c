"""Voters as the canvas draws them: equal boxes merged, a density where there are too many, a completion's points."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np

from pwcore.ballots.recount import cast
from pwcore.contest import Contest
from pwcore.election import Voters
from pwcore.numeric.arrays import group_rows
from pwcore.numeric.exact import Floats, Indices, readable
from pwcore.result import Completion, Positions
from pwcore.rules import parse_rule

Json: TypeAlias = dict[str, Any]

MOST_BOXES = {1: 600, 2: 3000}  # by the number of axes; a line runs out of lanes sooner than a plane of room
MOST_POINTS = 3000
_DENSITY_CELLS = {1: 240, 2: 64}


@dataclass(frozen=True, eq=False)
class Crowd:
    """The voters on the shown axes, grouped by box."""

    voters: Voters
    axes: tuple[int, ...]
    low: Floats  # rows by axes
    high: Floats
    masses: Floats  # each row's weight times its count
    group: Indices  # of each row
    firsts: Indices  # each group's first row
    density: Json | None

    @staticmethod
    def of(voters: Voters, axes: tuple[int, ...]) -> Crowd:
        low, high = voters.low.take(np.s_[:, axes]), voters.high.take(np.s_[:, axes])
        examples, group = group_rows(np.hstack([low.units, high.units]))
        firsts = np.full(len(examples), len(voters))
        np.minimum.at(firsts, group, np.arange(len(voters)))
        ends, masses = (low.floats(), high.floats()), voters.weights.floats() * voters.counts
        density = _density(*ends, masses) if len(firsts) > MOST_BOXES[len(axes)] else None
        return Crowd(voters, axes, *ends, masses, group, firsts, density)

    def leaders(self, selected: int | None) -> Indices:
        """The row that stands for each group: the first, or the selected one."""
        leaders = self.firsts.copy()
        if selected is not None:
            leaders[self.group[selected]] = selected
        return leaders

    def boxes(self, selected: int | None) -> list[Json]:
        """The boxes to draw, in file order. Where the density stands in for them, only the selected one."""
        drawn = np.argsort(self.firsts) if self.density is None else self.group[[] if selected is None else [selected]]
        rows, voters = self.leaders(selected)[drawn], self.voters
        sizes = np.bincount(self.group)[drawn].tolist()
        columns = {
            "row": rows.tolist(),
            "low": self.low[rows].tolist(),
            "high": self.high[rows].tolist(),
            "rows": sizes,
            "voters": np.bincount(self.group, voters.counts)[drawn].tolist(),
            "mass": np.bincount(self.group, self.masses)[drawn].tolist(),
            "name": [voters.names[row] if len(voters.names) else "" for row in rows.tolist()],
        }
        if voters.weighted:
            weights = [readable(voters.weights.fraction(row)) for row in rows.tolist()]
            columns["weight"] = [weight if size == 1 else "" for weight, size in zip(weights, sizes, strict=True)]
        return _records(columns)

    def points(
        self, contest: Contest, completion: Completion, colours: Sequence[str], merge: bool, selected: int | None
    ) -> list[Json]:
        """The points of a completion, in the colour of their choice by round. Of very many, an even selection."""
        voters = self.voters
        rows, positions = completion.rows, completion.positions
        masses = voters.weights.floats()[rows] * completion.counts
        entries: Indices = np.arange(len(rows))
        if merge:
            entries, same = group_rows(
                np.column_stack([self.group[rows], positions.numerators, positions.denominators])
            )
            masses = np.bincount(same, masses).astype(float)
        every = math.ceil(len(entries) / MOST_POINTS)
        entries, masses = entries[::every], masses[::every]
        rows, positions = rows[entries], positions.take(entries)
        first, *later = np.array(colours)[choices_by_round(contest, completion, rows, positions)]
        columns = {
            "row": rows.tolist(),
            "box": self.leaders(selected)[self.group[rows]].tolist(),
            "at": positions.floats()[:, self.axes].tolist(),
            "mass": masses.tolist(),
            "colour": first.tolist(),
        }
        if later:
            columns["later"] = np.transpose(later).tolist()
        if self.density and len(self.axes) == 1:  # without lanes, they are spread over the height
            columns["lift"] = (rows * 0.618034 % 1).round(3).tolist()
        return _records(columns)


def first_choices(contest: Contest, rows: Indices, positions: Positions) -> Indices:
    """The nearest candidate to each position, whatever the rule."""
    plurality = replace(contest, rule=parse_rule("plurality", len(contest.order)))
    nearest: Indices = cast(plurality, rows, positions).argmax(axis=1)
    return nearest


def choices_by_round(contest: Contest, completion: Completion, rows: Indices, positions: Positions) -> Indices:
    """Rounds by positions: the nearest of those who still stand in the count. Most rules have one round."""
    if not completion.rounds:
        return first_choices(contest, rows, positions)[None]
    rankings = cast(contest, rows, positions)  # as points, the most for the nearest
    fields = (np.array(list(stage.votes)) for stage in completion.rounds)
    return np.array([standing[rankings[:, standing].argmax(axis=1)] for standing in fields])


def _records(columns: dict[str, list[Any]]) -> list[Json]:
    return [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]


def _density(low: Floats, high: Floats, masses: Floats) -> Json:
    """Each row's mass spread evenly over the cells of a grid that its box touches, as shares of the fullest cell."""
    dimensions = low.shape[1]
    cells, start = _DENSITY_CELLS[dimensions], low.min(axis=0)
    size = np.where(high.max(axis=0) > start, high.max(axis=0) - start, 1) / cells
    first, last = (np.clip((ends - start) / size, 0, cells - 1).astype(int) for ends in (low, high))
    share = masses / (last + 1 - first).prod(axis=1)
    grid = np.zeros((cells + 1,) * dimensions)
    for corner in itertools.product([False, True], repeat=dimensions):
        np.add.at(grid, tuple(np.where(corner, last + 1, first).T), share * (-1) ** sum(corner))
    for axis in range(dimensions):
        grid = grid.cumsum(axis=axis)
    grid = grid[(slice(cells),) * dimensions].clip(0)
    centres = start + size * (np.arange(cells)[:, None] + 0.5)
    return {**dict(zip("xy", centres.T.tolist(), strict=False)), "z": (grid.T / grid.max()).round(3).tolist()}
