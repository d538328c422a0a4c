"""What the engine's times are set beside. Each gives seconds, or a word on why it has none."""

from functools import partial

import numpy as np
from workloads import timed

from pwcore import read_election, solve

_ILP_LIMIT = 20


def ilp_seconds(file, load, result):
    """One integer program for each candidate, which must agree with the engine's result."""
    found, seconds = timed(partial(solve, read_election(file), load.rule, method="ilp", time_limit=_ILP_LIMIT))
    if found.undecided:
        return "unfinished"
    if found.possible_winners != result.possible_winners:
        raise AssertionError(f"`ilp` and `auto` disagree on {load}")
    return seconds


def pref_voting_seconds(result, load):
    """One count of one completion, with every voter on its centre: from positions to the winners."""
    from pref_voting.profiles import Profile
    from pref_voting.scoring_methods import scoring_rule

    election, scores = result.contest.election, result.contest.rule.score_vector
    if scores is None or load.column:
        return "not timed"
    places = np.array([candidate.position for candidate in election.candidates], dtype=float)
    centres, weights = election.voters.centres().floats(), election.voters.weights.units

    def count(voters):
        rankings = ((centres[:voters, None] - places) ** 2).sum(axis=2).argsort(axis=1, kind="stable")
        profile = Profile(rankings.tolist(), rcounts=weights[:voters].tolist())
        return scoring_rule(profile, score=lambda _, rank: int(scores[rank - 1]))

    count(2)  # it compiles on first use
    return timed(partial(count, load.voters))[1]
