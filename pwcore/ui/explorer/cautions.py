"""What the verdicts alone do not tell: who is nobody's first choice, and whether the reported votes contradict them."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

import numpy as np

from pwcore.analysis.derived import extent
from pwcore.analysis.fit.shares import uncovered
from pwcore.clock import Clock, OutOfTime
from pwcore.contest import Contest
from pwcore.election import Election, Voter
from pwcore.geometry.first_choices import first_choices
from pwcore.ui.explorer.model_types import Answer
from pwcore.wording.fit import misfit_warning


def may_apply(contest: Contest) -> bool:
    return contest.election.has_votes or _may_be_eclipsed(contest)


def of(contest: Contest, clock: Clock) -> Answer:
    """The cautions that were proved in time."""
    election = contest.election
    found: Answer = {"neverFirst": [], "misfit": None}
    with suppress(OutOfTime):
        if _may_be_eclipsed(contest):
            found["neverFirst"] = never_first(contest, clock)
        if election.has_votes and (missed := uncovered(election, contest.order, clock)):
            found["misfit"] = misfit_warning(missed)
    return found


def _may_be_eclipsed(contest: Contest) -> bool:
    """By distance alone, a candidate who has a point to itself is the first choice there. Approval does not rank."""
    election = contest.election
    shared_point = len({candidate.position for candidate in election.candidates}) < len(election.candidates)
    return not contest.rule.needs_radius and (election.has_valences or election.has_considers or shared_point)


def never_first(contest: Contest, clock: Clock) -> list[str]:
    """Those whom no voter would rank first, even if it could stand anywhere in the election's extent."""
    election = contest.election
    considered = election.voters.considers.values if election.voters.considers else [()]
    anywhere = extent(election)
    roaming = Election(
        [replace(candidate, districts=()) for candidate in election.candidates],
        [Voter(anywhere, considers=names) for names in considered],
    )
    chosen = first_choices(roaming, contest.order, np.arange(len(considered)), clock).any(axis=0)
    return [name for name, ever in zip(election.names, chosen, strict=True) if not ever]
