"""From a survey's respondents to an election."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from pwcore.election import Election, Voters
from pwcore.errors import InputError
from pwcore.files.surveys.candidates import check_parties_remain, listed_candidates, mean_candidates
from pwcore.files.surveys.columns import IssueAnswers, read_answers
from pwcore.files.surveys.labels import numbered_factor
from pwcore.files.surveys.options import SurveyOptions
from pwcore.files.surveys.subgroups import subgroup
from pwcore.files.tables.headers import without_totals
from pwcore.files.tables.reading import Source, ignore, read_table
from pwcore.files.tables.table import Faults, Notes, Table, shown
from pwcore.numeric.arrays import group_rows
from pwcore.numeric.exact import Bools, Indices, Scaled, integers


@dataclass(frozen=True)
class Conversion:
    election: Election
    respondents: int
    left_out: Mapping[str, int]  # by reason; each respondent counts once, under the first that applies
    anywhere: int  # kept respondents who get the whole scale on some issue

    def account(self) -> list[str]:
        """Who was kept, and why the others were not."""
        lines = [f"Kept {self.election.voters.total:,} of {self.respondents:,} respondents."]
        if self.left_out:
            total = f"{sum(self.left_out.values()):,}: " if len(self.left_out) > 1 else ""
            lines.append(f"Dropped {total}{_reasons(self.left_out)}.")
        if self.anywhere:
            lines.append(f"Gave {self.anywhere:,} with no answer on an issue the whole scale there.")
        return lines


def _reasons(left_out: Mapping[str, int]) -> str:
    return "; ".join(f"{count:,} {reason}" for reason, count in left_out.items())


def read_respondents(source: Source, issues: Sequence[str], note: Notes, **reading: str | None) -> Table:
    """A survey's table, with one row for each respondent. `reading` holds options like `sheet`."""
    table = without_totals(read_table(source, issues, stray_bytes=True, note=note, **reading), note, averages=True)
    Faults(table).check()
    if not len(table):
        raise InputError(f"{table.source} has no respondents. Add a row for each below the header.")
    return replace(table, columns=list(map(numbered_factor, table.columns)))


def read_candidate_table(
    source: Source, expected: Sequence[str], survey: Table, encoding: str | None, note: Notes
) -> Table:
    """The survey's `encoding` applies only if this table is in no form of Unicode: it is often typed apart."""

    def note_on_table(text: str) -> None:
        note("In the candidates' table: " + text.replace("--sheet chooses another", "It also has"))

    decimal = survey.decimal or None
    return read_table(source, expected, code_page=encoding, decimal=decimal, stray_bytes=True, note=note_on_table)


def convert(survey: Table, options: SurveyOptions, note: Notes = ignore) -> Conversion:
    table = subgroup(survey, options.where, "--where")
    check_parties_remain(survey, table, options)
    issues, weights = read_answers(table, options, note)
    if options.candidate_table is None:
        candidates = mean_candidates(table, options, issues, weights, note)
    else:
        candidates = listed_candidates(options.candidate_table, options, issues, note)
    kept, dropped = _kept(issues, weights, options.dont_know)
    left_out = {"outside the subgroup": len(survey) - len(table), **dropped}
    left_out = {reason: count for reason, count in left_out.items() if count}
    if not kept.any():
        raise InputError(
            f"{survey.source}: no respondent is left ({_reasons(left_out)}). Check the columns and --missing."
        )
    names = options.issue_names or [issue.name for issue in issues]
    election = Election(candidates, _voters(issues, weights, np.flatnonzero(kept)), names)
    if options.radius is not None:
        election = election.with_radius(options.radius)
    unanswered = kept & ~np.all([issue.answered for issue in issues], axis=0)
    return Conversion(election, len(survey), left_out, int(unanswered.sum()))


def _kept(issues: Sequence[IssueAnswers], weights: Scaled, dont_know: str) -> tuple[Bools, dict[str, int]]:
    """Which respondents become voters, and how many do not for each reason."""
    demands = [("with a blank or zero weight", weights.units > 0)]
    for issue in issues:
        if dont_know == "drop":
            demands.append((f"with no answer in {shown(issue.name)}", issue.answered))
        demands.append((f"with no margin for {shown(issue.name)}", issue.low.valid | ~issue.answered))
    kept = np.ones(len(weights.units), dtype=bool)
    dropped: dict[str, int] = {}
    for reason, met in demands:
        dropped[reason] = dropped.get(reason, 0) + int((kept & ~met).sum())
        kept &= met
    return kept, dropped


def _voters(issues: Sequence[IssueAnswers], weights: Scaled, rows: Indices) -> Voters:
    """One row for each box and weight, in ascending order."""
    denominators = [end.denominator for issue in issues for end in issue.scale]
    unit = math.lcm(*denominators, *(end.values.scale for issue in issues for end in (issue.low, issue.high)))
    parts = []
    for issue in issues:
        bottom, top = (integers([int(end * unit)]) for end in issue.scale)
        low, high = (end.values.take(rows).at_scale(unit) for end in (issue.low, issue.high))
        parts.append(np.where(issue.answered[rows], np.maximum(low, bottom), bottom))
        parts.append(np.where(issue.answered[rows], np.minimum(high, top), top))
    matrix = np.stack([*parts, weights.units[rows]], axis=1)
    first, label = group_rows(matrix)
    order = np.lexsort(matrix[first].T[::-1])
    merged = matrix[first[order]]
    return Voters(
        low=Scaled(integers(merged[:, 0:-1:2].copy()), unit),
        high=Scaled(integers(merged[:, 1:-1:2].copy()), unit),
        weights=Scaled(integers(merged[:, -1].copy()), weights.scale),
        counts=np.bincount(label)[order],
        radii=Scaled(np.zeros(len(merged), dtype=np.int64)),
        has_radius=np.zeros(len(merged), dtype=bool),
    )
