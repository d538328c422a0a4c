"""The panel's tables: the voters by number, one voter's ballots, and the voters by type."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby

import numpy as np

from pwcore.clock import Clock, OutOfTime
from pwcore.contest import Contest
from pwcore.election import Voter
from pwcore.geometry.listing import type_table
from pwcore.geometry.regions import voter_type
from pwcore.numeric.exact import sum_by, times, to_text
from pwcore.result import Ballot
from pwcore.ui import outlines
from pwcore.ui.crowd import Json
from pwcore.ui.view import PAGE_ROWS
from pwcore.wording.verdicts import readable

_MOST_BALLOTS = 120  # listed for one voter
_MOST_TYPES = 60
_MOST_IN_A_TYPE = 4  # ballots, and voters' names
_SECONDS = 3.0


def voter_row(voters: Sequence[Voter], row: int) -> Json:
    """A row's exact numbers as text."""
    voter = voters[row]
    return {
        "row": row,
        "name": voter.name,
        "low": [to_text(low) for low, _ in voter.box],
        "high": [to_text(high) for _, high in voter.box],
        "weight": to_text(voter.weight),
        "count": str(voter.count),
        "radius": "" if voter.radius is None else to_text(voter.radius),
    }


def voter_page(voters: Sequence[Voter], page: int) -> Json:
    pages = max(-(-len(voters) // PAGE_ROWS), 1)
    page = min(max(page, 0), pages - 1)
    rows = range(len(voters))[page * PAGE_ROWS : (page + 1) * PAGE_ROWS]
    return {"page": page, "pages": pages, "voters": [voter_row(voters, row) for row in rows]}


def _levels(names: Sequence[str], ballot: Ballot) -> list[Json]:
    """A ballot from its highest points down, without those who get none."""
    earning = sorted((index for index, points in enumerate(ballot) if points), key=lambda index: -ballot[index])
    return [
        {"points": readable(points), "names": [names[index] for index in level]}
        for points, level in groupby(earning, key=ballot.__getitem__)
    ]


def voter_ballots(contest: Contest, row: int, axes: Sequence[int], colours: Sequence[str]) -> Json | None:
    """The ballots that a voter can cast, each with its piece of the box. None if they take too long to list."""
    election, order = contest.election, outlines.tiebreak_names(contest)
    try:
        options = voter_type(election, row, contest.rule.name, tiebreak=order, time_limit=_SECONDS)
    except OutOfTime:
        return None
    listed = options[:_MOST_BALLOTS]

    def nearest(position: Sequence[Fraction]) -> int:
        def distance(index: int) -> Fraction:
            gaps = (a - b for a, b in zip(election.candidates[index].position, position, strict=True))
            return sum((gap * gap for gap in gaps), Fraction(0))

        return min(contest.order, key=distance)

    pieces = [
        {**piece, "colour": colours[nearest(option.position)], "levels": _levels(election.names, option.ballot)}
        for piece, option in zip(outlines.pieces(contest, row, listed, axes), listed, strict=True)
    ]
    return {"count": len(options), "pieces": pieces}


def types(contest: Contest) -> Json | None:
    """The voters grouped by the ballots that they can cast, the heaviest groups first. None if that takes too long."""
    try:
        table = type_table(contest, Clock.start(_SECONDS))
    except OutOfTime:
        return None
    names, voters = contest.election.names, contest.election.voters
    counts = sum_by(table.of_row, voters.counts, len(table))
    weights = sum_by(table.of_row, times(voters.weights.units, voters.counts), len(table))

    def group(type_: int) -> Json:
        rows = np.flatnonzero(table.of_row == type_)
        ballots = table.ballots[table.options(type_)[:_MOST_IN_A_TYPE]].tolist()
        return {
            "voters": readable(int(counts[type_])),
            "weight": readable(Fraction(int(weights[type_]), voters.weights.scale)) if voters.weighted else None,
            "rows": len(rows),
            "examples": [{"row": row, "label": voters.label(row)} for row in rows[:_MOST_IN_A_TYPE].tolist()],
            "count": len(table.options(type_)),
            "ballots": [
                _levels(names, tuple(Fraction(unit, table.point_scale) for unit in units)) for units in ballots
            ],
        }

    heaviest = np.argsort(-weights, kind="stable")[:_MOST_TYPES].tolist()
    return {"count": len(table), "voters": readable(voters.total), "groups": list(map(group, heaviest))}
