"""The voters as the counting sees them: groups of one type and one weight."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from pwcore.arrays import group_values
from pwcore.ballots.table import TypeTable
from pwcore.election import Voters
from pwcore.exact import Ints, dot, integers, sum_by, times


@dataclass(frozen=True, eq=False)
class Assignment:
    """A completion without positions: in each entry, `counts` voters of a group cast one ballot."""

    groups: Ints
    ballots: Ints  # indices into the type table's ballots
    counts: Ints


@dataclass(frozen=True, eq=False)
class Electorate:
    """Groups of interchangeable voters, in order of type. All scores are whole multiples of `unit` points."""

    table: TypeTable
    types: Ints  # of each group
    weights: Ints  # of one voter of each group, without a common factor
    counts: Ints  # voters in each group
    of_row: Ints  # each voter row's group
    type_weights: Ints  # of all voters of each type together
    unit: Fraction

    @staticmethod
    def of(table: TypeTable, voters: Voters) -> Electorate:
        examples, weight_of_row = group_values(voters.weights.units)
        factor = int(np.gcd.reduce(voters.weights.units[examples]))
        first, of_row = group_values(table.of_row * len(examples) + weight_of_row)
        types, weights = table.of_row[first], integers(voters.weights.units[first] // factor)
        counts = integers(sum_by(of_row, voters.counts, len(first)))
        type_weights = sum_by(types, times(weights, counts), len(table))
        unit = Fraction(factor, voters.weights.scale * table.point_scale)
        return Electorate(table, types, weights, counts, of_row, type_weights, unit)

    def scores(self, assignment: Assignment) -> list[int]:
        """Each candidate's exact score, in units."""
        ballots = self.table.ballots
        cast = sum_by(assignment.ballots, times(self.weights[assignment.groups], assignment.counts), len(ballots))
        used = np.flatnonzero(cast)
        return [int(score) for score in dot(cast[used], ballots[used])]

    def margin(self, assignment: Assignment, candidate: int) -> int:
        """The candidate's exact margin, in units."""
        scores = self.scores(assignment)
        return scores.pop(candidate) - max(scores)

    def by_type(self, ballots: Ints) -> Assignment:
        """The assignment in which all voters of each type cast the ballot given for it."""
        return Assignment(np.arange(len(self.types)), ballots[self.types], self.counts)
