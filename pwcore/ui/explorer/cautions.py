"""What the verdicts alone do not tell: who is nobody's first choice, and whether the reported votes contradict them."""

from __future__ import annotations

from contextlib import suppress

from pwcore.analysis.fit.shares import uncovered
from pwcore.analysis.never_first import may_be_never_first, never_first
from pwcore.clock import Clock, OutOfTime
from pwcore.contest import Contest
from pwcore.ui.explorer.model_types import Answer
from pwcore.wording.fit import misfit_warning


def may_apply(contest: Contest) -> bool:
    return contest.election.has_votes or may_be_never_first(contest)


def of(contest: Contest, clock: Clock) -> Answer:
    """The cautions that were proved in time."""
    election = contest.election
    found: Answer = {"neverFirst": [], "misfit": None}
    with suppress(OutOfTime):
        found["neverFirst"] = never_first(contest, clock)
        if election.has_votes and (missed := uncovered(election, contest.order, clock)):
            found["misfit"] = misfit_warning(missed)
    return found
