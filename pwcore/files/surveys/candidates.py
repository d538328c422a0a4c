"""Where a survey's candidates stand: at the mean of their placements or of their members, or as a table says."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from pwcore.election import Candidate, clean_name
from pwcore.errors import MAX_CANDIDATES, MAX_NAME_LENGTH, InputError
from pwcore.files.formats.colour_column import colour_column, read_colours
from pwcore.files.formats.elections import candidate_names
from pwcore.files.formats.issue_columns import check_numbers
from pwcore.files.surveys.answers import Answers, matching
from pwcore.files.surveys.columns import IssueAnswers
from pwcore.files.surveys.options import SurveyOptions
from pwcore.files.surveys.subgroups import rows_with, subgroup
from pwcore.files.tables.decimal_marks import NumberColumn, resolve_decimal_marks
from pwcore.files.tables.headers import without_totals
from pwcore.files.tables.numbers import BLANK, exact, scan
from pwcore.files.tables.table import Column, Faults, Notes, Table, key, listed, shown
from pwcore.files.writing import unguard
from pwcore.numeric.exact import Bools, Ints, Scaled, dot

_MEAN_DECIMALS = 3
_PICK_ROWS = "Pick the rows of one country and year with --candidates-where."


def check_parties_remain(survey: Table, remaining: Table, options: SurveyOptions) -> None:
    """Means are taken within the subgroup, so a party outside it has no position."""
    if options.party_column is None or len(remaining) == len(survey):
        return
    before, after = (table.column(options.party_column, "Check --party-column.") for table in (survey, remaining))
    for party in options.parties:
        rows_with(survey, before, party, "--party")
    if removed := [party for party in options.parties if not matching(after, [party]).any()]:
        raise InputError(
            f"{survey.source}: --where left out every row of {listed(removed)}, and a party stands at the mean of the "
            "rows that are kept. Widen --where, drop that party, or place the candidates with --candidates."
        )


def mean_candidates(
    table: Table, options: SurveyOptions, issues: Sequence[IssueAnswers], weights: Scaled, note: Notes
) -> list[Candidate]:
    def candidate(name: str, sources: Sequence[str], answers: list[Answers], counted: Ints) -> Candidate:
        position = [_mean(each, counted) for each in answers]
        if None in position:
            raise InputError(
                f"{table.source}, column {shown(sources[position.index(None)])}: no valid answer places {shown(name)}"
                f"{' in the rows that --where keeps' * bool(options.where)}. "
                "Check --missing and --weight, or leave the candidate out."
            )
        return Candidate(name, [mean for mean in position if mean is not None])

    if options.party_column is None:
        return [
            candidate(name, columns, [issue.placements[place] for issue in issues], weights.units)
            for place, (name, columns) in enumerate(options.placements)
        ]
    column = table.column(options.party_column, "Check --party-column.")
    sources, own = [issue.name for issue in issues], [issue.own for issue in issues]
    return [
        candidate(party, sources, own, weights.units * _members(table, column, party, options.parties, note))
        for party in options.parties
    ]


def _mean(answers: Answers, weights: Ints) -> Fraction | None:
    counted = weights * answers.valid
    total = int(dot(counted, np.ones(len(counted), dtype=np.int64)))
    if not total:
        return None
    return round(Fraction(int(dot(counted, answers.values.units)), total * answers.values.scale), _MEAN_DECIMALS)


def _members(table: Table, column: Column, party: str, parties: Sequence[str], note: Notes) -> Bools:
    """Letter case does not matter, unless the user tells two parties apart by it, such as SP and Sp."""
    rows = rows_with(table, column, party, "--party")
    texts, codes = column.words().distinct()
    names = [clean_name(unguard(text.strip()[:MAX_NAME_LENGTH])) for text in texts]
    if sum(key(other) == key(party) for other in set(parties)) > 1:
        rows &= np.array([name == clean_name(party) for name in names])[codes]
    elif len(spellings := dict.fromkeys(names[code] for code in np.unique(codes[rows]).tolist())) > 1:
        note(f"Took {listed(spellings)} as one party.")
    return rows


def listed_candidates(
    table: Table, options: SurveyOptions, issues: Sequence[IssueAnswers], note: Notes
) -> list[Candidate]:
    table = without_totals(table.without(table.empty_rows()), note, averages=False)  # "Median" may well be standing
    table = subgroup(table, options.candidates_where, "--candidates-where")
    name_column, *position_columns = _table_columns(table, options, issues)
    if len(table) > MAX_CANDIDATES:
        raise InputError(f"{table.source} is past the limit of {MAX_CANDIDATES} candidates. {_PICK_ROWS}")
    faults = Faults(table)
    names = candidate_names(
        table, name_column, range(len(table)), faults, "Rename one, or pick rows with --candidates-where."
    )
    scanned = []
    for column in position_columns:
        numbers = scan(column.values())
        check_numbers(column, ~numbers.given & (numbers.kind != BLANK), faults)
        remedy = "Give a number, or pick other rows with --candidates-where."
        faults.add_where(numbers.kind == BLANK, column, f"it is blank, and the candidate needs a position. {remedy}")
        scanned.append(NumberColumn(column, "position", numbers))
    points = exact(resolve_decimal_marks(table, scanned, faults, note))
    faults.check()
    if len(names) < 2:
        remedy = "Widen --candidates-where." if options.candidates_where else "Add rows."
        raise InputError(f"{table.source} has {len(names)} of the two candidates that an election needs. {remedy}")
    rows = np.arange(len(table))
    colours = read_colours(colour_column(table, rows), rows, note)
    candidates = [Candidate(name, points.point(row), colours[row]) for row, name in enumerate(names)]
    for place, issue in enumerate(issues):
        if off := [each.name for each in candidates if not issue.scale[0] <= each.position[place] <= issue.scale[1]]:
            note(f"Off the scale of {shown(issue.name)}: {listed(off)}. Check that both tables use the same scale.")
    return candidates


def _table_columns(table: Table, options: SurveyOptions, issues: Sequence[IssueAnswers]) -> list[Column]:
    """The column of names, then one for each issue: as chosen, or else called as its --self column or as the issue."""
    if options.candidates_columns:
        return [table.column(name, "Check --candidates-columns.") for name in options.candidates_columns]
    wanted = [issue.name for issue in issues]
    for place, name in enumerate(options.issue_names):
        if table.named(name) and not table.named(wanted[place]):
            wanted[place] = name
    remedy = "Choose its column of names, and one for each issue, with --candidates-columns."
    return [table.column(name, remedy) for name in ("name", *wanted)]
