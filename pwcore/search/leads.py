"""One candidate's question: can the voters choose ballots so that its lead over every rival reaches a target?"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from pwcore.ballots.electorate import Assignment, Electorate
from pwcore.ballots.type_table import TypeTable
from pwcore.numeric.exact import Floats, Ints, dot, magnitude, quotients, sum_by


def best_ballots(table: TypeTable, values: Ints) -> Ints:
    """For each type, its ballot of the highest value."""
    order = np.argsort(values, kind="stable")
    rank = np.empty(len(order), dtype=np.int32)
    rank[order] = np.arange(len(order))
    return order.take(np.maximum.reduceat(rank.take(table.members), table.starts[:-1]))


@dataclass(frozen=True, eq=False)
class Average:
    """An average of the rivals' scores, and the most by which the candidate can lead it. No margin is larger."""

    shares: Ints  # whole numbers, one per rival
    best_lead: Fraction


@dataclass(frozen=True, eq=False)
class Leads:
    electorate: Electorate
    candidate: int
    rivals: list[int]

    @cached_property
    def of_ballot(self) -> Ints:
        """Ballots by rivals: the candidate's points less the rival's."""
        ballots = self.electorate.table.ballots
        leads: Ints = ballots[:, [self.candidate]] - ballots[:, self.rivals]
        return leads

    @cached_property
    def largest(self) -> int:
        return max(magnitude(self.of_ballot), 1)

    @cached_property
    def span(self) -> int:
        """No total lead is larger. Floats count in this unit."""
        return self.electorate.total_weight * self.largest

    @cached_property
    def floats(self) -> Floats:
        return quotients(self.of_ballot, self.largest)

    def totals(self, assignment: Assignment) -> list[int]:
        scores = self.electorate.scores(assignment)
        return [scores[self.candidate] - scores[rival] for rival in self.rivals]

    def best_against(self, shares: Ints) -> Ints:
        """The total leads when each voter does its best against this average of the rivals."""
        table = self.electorate.table
        chosen = best_ballots(table, dot(self.of_ballot, shares))
        return dot(sum_by(chosen, self.electorate.type_weights, len(table.ballots)), self.of_ballot)

    def average(self, shares: Ints) -> Average:
        return Average(shares, Fraction(int(dot(self.best_against(shares), shares)), sum(shares.tolist())))
