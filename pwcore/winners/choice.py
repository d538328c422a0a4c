"""Where the voters' ballots come from."""

from __future__ import annotations

from pwcore.clock import Clock
from pwcore.contest import Contest
from pwcore.winners.listed import ListedBallots
from pwcore.winners.source import BallotSource

_FEW_CANDIDATES = 12


def lists_quickly(contest: Contest) -> bool:
    """Whether listing all ballots takes about as long as one count of the voters would."""
    issues, candidates = len(contest.election.issues), len(contest.order)
    return issues == 1 or (issues == 2 and candidates <= _FEW_CANDIDATES and not contest.rule.needs_radius)


def ballot_source(contest: Contest, clock: Clock) -> BallotSource:
    return ListedBallots.of(contest, clock)
