"""The panel beside the canvas: the verdicts, and the story of the selected candidate."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction

import numpy as np

from pwcore.ballots import recount
from pwcore.ballots.electorate import Electorate
from pwcore.clock import Clock, OutOfTime
from pwcore.contest import Contest
from pwcore.geometry.listing import type_table
from pwcore.numeric.exact import Point, Scaled, dot
from pwcore.result import Completion, Positions, Result, Verdict
from pwcore.rules import Rule
from pwcore.ui.crowd import Json
from pwcore.ui.explorer.actions import centre
from pwcore.wording.verdicts import headline, readable, reason

MOST_TRIED = 200  # voter rows; more points than this are no fun to drag
_MOST_NAMED = 3
_MOST_SPELLED = 10  # of a rule's scores
_LONGEST_SCORE = 6  # characters
_CHART_SECONDS = 3.0


def summary(result: Result) -> str:
    """All verdicts in one short sentence."""
    must, can, open_ = result.necessary_winners, result.possible_winners, result.undecided
    if must:
        told = f"{_listed(must, 'and')} must win."
    elif len(can) == len(result.verdicts):
        told = "Either can win." if len(can) == 2 else f"Any of the {len(can)} can win."
    elif len(can) > _MOST_NAMED:
        told = f"{len(can)} of the {len(result.verdicts)} can win."
    elif can:
        told = f"{'Only ' * (len(can) == 1 and not open_)}{_listed(can, 'or')} can win."
    else:
        told = "" if open_ else "Nobody can win outright."
    return f"{told} {len(open_)} undecided.".strip() if open_ else told


def _listed(names: Sequence[str], joint: str) -> str:
    if len(names) > _MOST_NAMED:
        return f"{len(names)} candidates"
    return f" {joint} ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def meaning(rule: Rule) -> str:
    """What a voter gives under the rule, in this election's own numbers.

    >>> meaning(Rule("borda", (Fraction(2), Fraction(1), Fraction(0))))
    'Each voter gives 2, 1 and 0 points, nearest candidate first.'
    """
    if rule.scores is None:
        return "Each voter gives 1 point to every candidate within its radius."
    earning = [readable(points) for points in rule.scores if points]
    if set(earning) == {"1"}:
        nearest = {len(rule.scores) - 1: "all but the farthest candidate", 1: "the nearest candidate"}
        return f"Each voter gives 1 point to {nearest.get(len(earning), f'each of the {len(earning)} nearest')}."
    *first, last = earning + ["0"] * (len(earning) < len(rule.scores))
    spelled = first if len(first) <= _MOST_SPELLED else [*first[:3], "…", first[-1]]
    return f"Each voter gives {', '.join(spelled)} and {last} points, nearest candidate first."


def score_ranges(result: Result) -> dict[str, Json]:
    """By name: the lowest and the highest score, and the one with all voters at their centres."""
    return {
        verdict.name: {"low": _value(verdict.min_score), "high": _value(verdict.max_score), "centre": _value(middle)}
        for verdict, middle in zip(result.verdicts, result.at_centres.scores, strict=True)
        if verdict.min_score is not None and verdict.max_score is not None
    }


def _value(number: Fraction) -> Json:
    """A score in full, and in a form short enough for a column."""
    places = max(2 - math.floor(math.log10(number)), 0) if number else 0
    rounded = round(number, places) if len(readable(number)) > _LONGEST_SCORE else number
    short = "≈" * (rounded != number) + readable(rounded)
    return {"value": float(number), "text": readable(number), "short": short}


def shown_completion(verdict: Verdict, losing: bool) -> Completion | None:
    if not verdict.possible:
        return None
    return verdict.defeat if losing and not verdict.necessary else verdict.witness


def story(result: Result, verdict: Verdict, losing: bool) -> Json:
    """Why the candidate has its verdict, in a sentence and a chart."""
    told: Json = {"sentence": f"{verdict.name} {headline(result, verdict)}: {reason(result, verdict)}."}
    names = result.contest.election.names
    if completion := shown_completion(verdict, losing):
        ending = outcome(result.contest, completion)
        told["chart"] = {"title": f"With the voters on the dots, {ending}", "bars": bars(names, completion.scores)}
        told["canLose"] = not verdict.necessary
    elif verdict.refutation:
        told["chart"] = _best_case_chart(result.contest, verdict.name, verdict.refutation.weights)
    return told


def bars(names: Sequence[str], scores: Sequence[Fraction]) -> list[Json]:
    return [{"name": name, **_value(score)} for name, score in zip(names, scores, strict=True)]


def outcome(contest: Contest, completion: Completion) -> str:
    """Who wins a completion."""
    best = max(completion.scores)
    leaders = [name for name, score in zip(contest.election.names, completion.scores, strict=True) if score == best]
    if len(leaders) == 1:
        return f"{leaders[0]} wins."
    return f"{_listed(leaders, 'and')} tie{', so nobody wins' * contest.unique}."


def _best_case_chart(contest: Contest, name: str, rivals: Mapping[str, Fraction]) -> Json | None:
    """The tally that suits a candidate best against the average of these rivals; with none, that with its top score."""
    names = contest.election.names
    try:
        table = type_table(contest, Clock.start(_CHART_SECONDS))
    except OutOfTime:
        return None
    weights = Scaled.of([Fraction(1) if other == name else -rivals.get(other, Fraction(0)) for other in names])
    _, leads = np.unique(dot(table.ballots, weights.units), return_inverse=True)  # as ranks, which fit in an integer
    best = np.maximum.reduceat(leads[table.members] * len(leads) + table.members, table.starts[:-1]) % len(leads)
    electorate = Electorate.of(table, contest.election.voters)
    units = electorate.scores(electorate.by_type(best))
    scores = {other: score * electorate.unit for other, score in zip(names, units, strict=True)}
    if not rivals:
        return {"title": f"A tally in which {name} scores its most:", "bars": bars(names, list(scores.values()))}
    compared = bars([name, *rivals], [scores[other] for other in (name, *rivals)])
    if len(rivals) > 1:
        average = sum((share * scores[rival] for rival, share in rivals.items()), Fraction(0))
        label = "Their average" if len(set(rivals.values())) == 1 else "Weighted average"
        compared.append({"label": label, **_value(average)})
    against = next(iter(rivals)) if len(rivals) == 1 else "these rivals"
    return {"title": f"Even with every voter placed to help {name} against {against}:", "bars": compared}


def tried_completion(contest: Contest, tried: Mapping[int, Point]) -> Completion:
    """The user's own completion: each row on the point that it was dragged to, or else on its centre."""
    voters = contest.election.voters
    positions = Positions.of(tried.get(row) or centre(voter) for row, voter in enumerate(voters))
    return recount.count(contest, np.arange(len(voters)), voters.counts, positions)


def attempt(contest: Contest, completion: Completion) -> Json:
    """The exact tally of the user's completion, and what the browser needs to follow it during a drag."""
    voters = contest.election.voters
    return {
        "outcome": outcome(contest, completion),
        "bars": bars(contest.election.names, completion.scores),
        "positions": completion.positions.floats().tolist(),
        "radii": voters.radii.floats().tolist(),
    }
