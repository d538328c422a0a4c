"""`solve`: from an election to a proved verdict on every candidate."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from pwcore.ballots import recount
from pwcore.ballots.electorate import Electorate
from pwcore.clock import DEFAULT_TIME_LIMIT, Clock, OutOfTime, Progress
from pwcore.contest import Contest
from pwcore.election import Election
from pwcore.geometry.listing import type_table
from pwcore.numeric.exact import Number
from pwcore.result import Refutation, Result, Verdict
from pwcore.search.leads import Average
from pwcore.search.search import Search
from pwcore.theory.methods import check_scope, decider
from pwcore.winners import proofs
from pwcore.winners.extremes import Extremes, find_extremes
from pwcore.winners.schedule import allowed_gap, decide_all, is_narrow, narrow_margin, take_turns

_ASIDE = 2.0  # seconds for a question that changes no verdict


def solve(
    election: Election,
    rule: str | Iterable[Number] = "plurality",
    *,
    tiebreak: Iterable[str] = (),
    unique: bool = False,
    radius: Number | None = None,
    margins: bool = False,
    method: str = "auto",
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
) -> Result:
    """Decide who can win and who must. What is not proved within `time_limit` seconds is undecided.

    >>> from pwcore import Voter
    >>> voters = [Voter([(1, 4)], count=3), Voter([(8, 9)], count=1)]
    >>> result = solve(Election({"Left": 2, "Centre": 5, "Right": 8}, voters))
    >>> result.possible_winners, result["Right"].refutation.best_lead
    (['Left', 'Centre'], Fraction(-1, 2))
    """
    contest = Contest.of(election, rule, tiebreak=tiebreak, unique=unique, radius=radius)
    return solve_contest(contest, Clock.start(time_limit, progress), margins=margins, method=method)


def solve_contest(
    contest: Contest, clock: Clock, *, margins: bool = False, method: str = "auto", only: Sequence[int] | None = None
) -> Result:
    """As `solve`. With `only`, just those candidates are searched for, and nobody's `only_ties`."""
    check_scope(method, contest)
    centres = partial(recount.at_centres, contest)
    try:
        electorate = Electorate.of(type_table(contest, clock), contest.election.voters)
        clock.tick("Finding score ranges", 0)
        extremes = find_extremes(electorate, clock)
    except OutOfTime:
        return Result(tuple(map(Verdict, contest.election.names)), contest, margins, centres)
    searches = [_start_search(electorate, extremes, candidate) for candidate in range(len(contest.order))]
    wanted = searches if only is None else [searches[candidate] for candidate in only]
    verdicts = [_from_extremes(contest, electorate, extremes, candidate) for candidate in range(len(searches))]
    if method == "auto":
        _search(contest, wanted, clock, ties=only is None)
        verdicts = [_with_search(contest, *pair) for pair in zip(verdicts, searches, strict=True)]
    else:
        _apply_method(method, contest, wanted, verdicts, clock)
    if margins:
        gap = allowed_gap(electorate, max(extremes.max_scores))
        take_turns(wanted, lambda search, turn: narrow_margin(search, gap, turn), "Finding best margins", clock)
        verdicts = [_with_margin(*pair, gap) for pair in zip(verdicts, searches, strict=True)]
    return Result(tuple(map(_with_ties, verdicts, searches)), contest, margins, centres)


def _start_search(electorate: Electorate, extremes: Extremes, candidate: int) -> Search:
    hardest, lead = extremes.hardest_rival(candidate)
    # A rival that always trails by more than the best margin can be never decides it.
    rivals = [h for h, leads in enumerate(extremes.leads) if h not in (candidate, hardest) and -leads[candidate] < lead]
    search = Search(electorate, candidate, [hardest, *sorted(rivals, key=extremes.leads[candidate].__getitem__)])
    search.bound(Average(np.array([1] + [0] * len(rivals)), Fraction(lead)))
    return search


def _from_extremes(contest: Contest, electorate: Electorate, extremes: Extremes, candidate: int) -> Verdict:
    names, unit = contest.election.names, electorate.unit
    rival, margin = extremes.worst_rival(candidate)
    necessary = proofs.wins(contest, margin)
    return Verdict(
        names[candidate],
        necessary=necessary,
        min_score=extremes.min_scores[candidate] * unit,
        max_score=extremes.max_scores[candidate] * unit,
        worst_margin=margin * unit,
        worst_rival=names[rival],
        _defeat=None if necessary else partial(proofs.defeat, contest, electorate, candidate, rival),
    )


def _search(contest: Contest, searches: list[Search], clock: Clock, ties: bool) -> None:
    target = int(contest.unique)
    decide_all(searches, target, clock)
    for search in searches:
        if not search.answer(target):
            proofs.find_refuting_average(contest, search, clock.within(_ASIDE))
    if ties:
        level = [search for search in searches if search.answer(target) == (not contest.unique)]
        decide_all(level, 1 - target, clock.within(_ASIDE))


def _with_search(contest: Contest, verdict: Verdict, search: Search) -> Verdict:
    possible = search.answer(int(contest.unique))
    if possible is False:
        return replace(verdict, possible=False, refutation=proofs.refutation(contest, search))
    if possible and search.best:
        leads = search.leads
        witness = partial(proofs.witness, contest, leads.electorate, leads.candidate, search.best)
        return replace(verdict, possible=True, _witness=witness)
    if verdict.necessary:  # the time ran out, but any completion will do
        return replace(verdict, possible=True, _witness=partial(recount.at_centres, contest))
    return verdict


def _apply_method(method: str, contest: Contest, searches: list[Search], verdicts: list[Verdict], clock: Clock) -> None:
    """Let one of the paper's methods decide. Its witnesses are checked as the search's are."""

    def decide(search: Search, turn: Clock) -> None:
        electorate, candidate = search.leads.electorate, search.leads.candidate
        found = decider(method, contest, electorate, turn)(candidate)
        if found is None:
            search.high = min(search.high, int(contest.unique) - 1)
            verdicts[candidate] = replace(verdicts[candidate], possible=False, refutation=Refutation("search"))
            return
        search.offer(found)
        if not search.answer(int(contest.unique)):
            raise recount.ProofError(f"The method {method!r} gave a completion that the candidate does not win.")
        witness = partial(proofs.witness, contest, electorate, candidate, found)
        verdicts[candidate] = replace(verdicts[candidate], possible=True, _witness=witness)

    take_turns(searches, decide, "Finding who can win", clock)


def _with_margin(verdict: Verdict, search: Search, gap: int) -> Verdict:
    if not is_narrow(search, gap):
        return verdict
    unit = search.leads.electorate.unit
    return replace(verdict, best_margin=(int(search.low) * unit, int(search.high) * unit))


def _with_ties(verdict: Verdict, search: Search) -> Verdict:
    reaches, exceeds = search.answer(0), search.answer(1)
    if reaches is False or exceeds:
        return replace(verdict, only_ties=False)
    return replace(verdict, only_ties=True) if reaches and exceeds is False else verdict
