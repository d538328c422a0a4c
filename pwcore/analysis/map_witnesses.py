"""Completions that prove "can win" at most of a map's points without a search.

Each voter is tried on a lattice of points in its box. If the moved candidate wins one completion on those points and
loses another, both counted exactly, it is a possible winner and no necessary one.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable

import numpy as np

from pwcore.analysis.map_bounds import cuts_per_issue
from pwcore.analysis.sampling.shares import positions_within
from pwcore.ballots.recount import cast
from pwcore.contest import Contest
from pwcore.numeric.exact import dot, magnitude, quotients, times

_MOST_CELLS = 2**20
_TRIES = 8


def win_and_loss(contest: Contest, candidate: int) -> Callable[[Contest], bool]:
    """A function from the contest with the candidate moved to whether both were found. False proves nothing."""
    voters, cuts = contest.election.voters, cuts_per_issue(contest.election)
    lattice = np.array(list(itertools.product(range(cuts + 1), repeat=len(contest.election.issues))))
    if not contest.rule.adds_points or len(lattice) * len(voters) * len(contest.order) > _MOST_CELLS:
        return lambda _: False
    everyone = np.arange(len(voters))
    rows = np.repeat(everyone, len(lattice))
    positions = positions_within(voters, rows, np.tile(lattice, (len(voters), 1)), cuts)
    weights, target = times(voters.weights.units, voters.counts), int(contest.unique)

    def found(moved: Contest) -> bool:
        ballots = cast(moved, rows, positions).reshape(len(voters), len(lattice), -1)
        leads = np.delete(ballots[:, :, [candidate]] - ballots, candidate, axis=2)
        if dot(weights, leads.min(axis=1)).min() >= target:
            return False
        # Floats only choose the points: each voter's best against the rivals, of whom the troublesome count more.
        guide, trouble = quotients(leads, max(magnitude(leads), 1)), np.ones(leads.shape[2])
        for _ in range(_TRIES):
            totals = dot(weights, leads[everyone, (guide @ trouble).argmax(axis=1)])
            if totals.min() >= target:
                return True
            trouble[totals < target] *= 3
        return False

    return found
