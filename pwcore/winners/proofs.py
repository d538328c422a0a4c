"""From what the counting found to what is handed out: completions with positions, and refutations with names."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction

from pwcore.ballots import recount
from pwcore.ballots.electorate import Assignment, Electorate
from pwcore.clock import Clock, OutOfTime
from pwcore.contest import Contest
from pwcore.geometry.positions import locate
from pwcore.result import Completion, Refutation
from pwcore.search.averages import refuting_average
from pwcore.search.leads import Average, best_ballots
from pwcore.search.search import Search

_NEAR = 1e-7  # a float bound this near 0 does not tell whether an average refutes


def wins(contest: Contest, margin: Fraction | int) -> bool:
    return margin > 0 if contest.unique else margin >= 0


def completion_of(contest: Contest, electorate: Electorate, assignment: Assignment) -> Completion:
    """A completion with these ballots, counted from its positions."""
    rows, ballots, counts = electorate.by_row(assignment, contest.election.voters.counts)
    return recount.count(contest, rows, counts, locate(contest, rows, electorate.table.ballots[ballots]))


def witness(contest: Contest, electorate: Electorate, candidate: int, found: Assignment) -> Completion:
    completion = completion_of(contest, electorate, found)
    if not wins(contest, completion.margin(candidate)):
        raise recount.ProofError("The candidate does not win its witness.")
    return completion


def defeat(contest: Contest, electorate: Electorate, candidate: int, rival: int) -> Completion:
    """The completion in which the rival leads the candidate by most."""
    ballots = electorate.table.ballots
    chosen = best_ballots(electorate.table, ballots[:, rival] - ballots[:, candidate])
    completion = completion_of(contest, electorate, electorate.by_type(chosen))
    if wins(contest, completion.margin(candidate)):
        raise recount.ProofError("The candidate wins its defeat.")
    return completion


def find_refuting_average(contest: Contest, search: Search, clock: Clock) -> None:
    """Where floats could not tell whether an average of the rivals refutes the candidate, find out exactly."""
    relaxation = search.relaxation
    if relaxation and relaxation.lower < _NEAR and not _refuting(contest, search):
        with suppress(OutOfTime):
            if average := refuting_average(search.leads, not contest.unique, clock):
                search.bound(average)


def refutation(contest: Contest, search: Search) -> Refutation:
    average = _refuting(contest, search)
    if average is None:
        return Refutation("search")
    names, shares = contest.election.names, average.shares.tolist()
    ranked = sorted(zip(search.leads.rivals, shares, strict=True))
    weights = {names[rival]: Fraction(share, sum(shares)) for rival, share in ranked if share}
    return Refutation("rivals", weights, average.best_lead * search.leads.electorate.unit)


def _refuting(contest: Contest, search: Search) -> Average | None:
    return next((average for average in search.averages if not wins(contest, average.best_lead)), None)
