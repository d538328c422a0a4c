"""From a survey's respondents to an election."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import chain, cycle

import numpy as np

from pwcore.election import Candidate, Election, Voters, clean_name
from pwcore.errors import MAX_CANDIDATES, MAX_NAME_LENGTH, InputError
from pwcore.files.formats.elections import candidate_names
from pwcore.files.formats.issue_columns import check_numbers
from pwcore.files.surveys.answers import Answers, check_scales, code_of, matching, scan_answers, without_codes
from pwcore.files.surveys.options import SurveyOptions, for_issue
from pwcore.files.tables.decimal_marks import NumberColumn, resolve_decimal_marks
from pwcore.files.tables.headers import without_totals
from pwcore.files.tables.numbers import BLANK, exact, scan
from pwcore.files.tables.reading import Source, ignore, read_table
from pwcore.files.tables.table import Column, Faults, Notes, Table, key, listed, shown
from pwcore.files.writing import unguard
from pwcore.numeric.arrays import group_rows
from pwcore.numeric.exact import Bools, Indices, Scaled, dot, integers, times

_MEAN_DECIMALS = 3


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
            reasons = "; ".join(f"{count:,} {reason}" for reason, count in self.left_out.items())
            total = f"{sum(self.left_out.values()):,}: " if len(self.left_out) > 1 else ""
            lines.append(f"Dropped {total}{reasons}.")
        if self.anywhere:
            lines.append(f"Gave {self.anywhere:,} with no answer on an issue the whole scale there.")
        return lines


@dataclass(frozen=True)
class _Columns:
    """The columns that the options name, as numbers."""

    own: list[Answers]
    placements: list[list[Answers]]
    margins: list[Answers]
    weights: Scaled  # 0 where blank


def read_respondents(source: Source, issues: Sequence[str], note: Notes, **reading: str | None) -> Table:
    """A survey's table, with one row for each respondent. `reading` holds options like `sheet`."""
    table = without_totals(read_table(source, issues, note=note, **reading), note, averages=True)
    Faults(table).check()
    if not len(table):
        raise InputError(f"{table.source} has no respondents. Add a row for each below the header.")
    return table


def read_candidate_table(
    source: Source, issues: Sequence[str], survey: Table, encoding: str | None, note: Notes
) -> Table:
    """The survey's `encoding` applies only if this table is in no form of Unicode: it is often typed apart."""
    expected = ["name", *issues]
    return read_table(source, expected, code_page=encoding, decimal=survey.decimal or None, note=note)


def convert(survey: Table, options: SurveyOptions, note: Notes = ignore) -> Conversion:
    issues = [survey.column(name, "Check --self.").name for name in options.self_columns]
    if len(set(issues)) < len(issues):
        raise InputError("--self names one column twice. Name it once.")
    table = _subgroup(survey, options.where)
    columns = _read_columns(table, options, note)
    candidates = _candidates(table, options, columns, issues, note)

    left_out = {"outside the subgroup": len(survey) - len(table)}
    kept = np.ones(len(table), dtype=bool)
    demands = [("with a blank or zero weight", columns.weights.units > 0)]
    for issue, own, margins in zip(issues, columns.own, columns.margins, strict=True):
        if options.dont_know == "drop":
            demands.append((f"with no answer in {shown(issue)}", own.valid))
        demands.append((f"with no margin for {shown(issue)}", margins.valid | ~own.valid))
    for reason, met in demands:
        left_out[reason] = left_out.get(reason, 0) + int((kept & ~met).sum())
        kept &= met
    left_out = {reason: count for reason, count in left_out.items() if count}
    if not kept.any():
        reasons = "; ".join(f"{count:,} {reason}" for reason, count in left_out.items())
        raise InputError(f"{survey.source}: no respondent is left ({reasons}). Check the columns and --missing.")
    election = Election(candidates, _voters(options, columns, np.flatnonzero(kept)), issues)
    unanswered = kept & ~np.all([own.valid for own in columns.own], axis=0)
    if options.radius is not None:
        election = election.with_radius(options.radius)
    return Conversion(election, len(survey), left_out, int(unanswered.sum()))


def _members(table: Table, column: Column, party: str, parties: Sequence[str], note: Notes) -> Bools:
    """Letter case does not matter, unless the user tells two parties apart by it, such as SP and Sp."""
    rows = _rows_with(table, column, party, "--party")
    texts, codes = column.words().distinct()
    names = [clean_name(unguard(text.strip()[:MAX_NAME_LENGTH])) for text in texts]
    if sum(key(other) == key(party) for other in set(parties)) > 1:
        rows &= np.array([name == clean_name(party) for name in names])[codes]
    elif len(spellings := dict.fromkeys(names[code] for code in np.unique(codes[rows]).tolist())) > 1:
        note(f"Took {listed(spellings)} as one party.")
    return rows


def _rows_with(table: Table, column: Column, value: str, flag: str) -> Bools:
    rows = matching(column, [value])
    if not rows.any():
        known = listed(text for text in column.words().distinct()[0] if text.strip())
        table = replace(table, header_row=0)
        table.refuse_header(f"no row has {shown(value)} in column {shown(column.name)}. Give {flag} one of {known}.")
    return rows


def _subgroup(table: Table, where: Sequence[tuple[str, str]]) -> Table:
    """Several values of one column are alternatives. Conditions on different columns must all hold."""
    alternatives: dict[Column, list[Bools]] = defaultdict(list)
    for name, value in where:
        column = table.column(name, "Check --where.")
        alternatives[column].append(_rows_with(table, column, value, "--where"))
    if not alternatives:
        return table
    rows = np.flatnonzero(np.all([np.any(each, axis=0) for each in alternatives.values()], axis=0))
    if not len(rows):
        raise InputError(f"{table.source}: no row meets all the conditions of --where. Leave one out.")
    return table.take(rows)


def _read_columns(table: Table, options: SurveyOptions, note: Notes) -> _Columns:
    faults = Faults(table)
    groups = [[table.column(name, "Check --self.") for name in options.self_columns]]
    groups += [[table.column(name, "Check --candidate.") for name in names] for _, names in options.placements]
    margin_columns = [table.column(name, "Check --margin-column.") for name in options.margin_columns]
    missing = _missing_by_issue(table, options, groups[0], note)
    margin_missing = missing if len(margin_columns) == len(missing) else [options.missing]
    reads = [scan_answers(column, "position", missing[k], faults) for group in groups for k, column in enumerate(group)]
    for column, codes in zip(margin_columns, margin_missing, strict=False):
        reads.append(scan_answers(column, "position", codes, faults, matching(column, options.margin_for)))
    if options.weight is not None:
        reads.append(scan_answers(table.column(options.weight, "Check --weight."), "weight", (), faults))
    settled = iter(resolve_decimal_marks(table, reads, faults, note))

    answers = [[without_codes(next(settled), codes) for codes in missing] for _ in groups]
    check_scales(zip(chain(*groups), chain(*answers), cycle(options.scales), strict=False), faults)
    stated = [
        _stated_margins(column, without_codes(next(settled), codes), options, faults)
        for column, codes in zip(margin_columns, margin_missing, strict=False)
    ]
    margins = [_margins(for_issue(stated, k), for_issue(options.margins, k), len(table)) for k in range(len(groups[0]))]
    weights = Scaled(np.ones(len(table), dtype=np.int64))
    if options.weight is not None:
        weights = without_codes(next(settled), ()).values
        _check_signs(reads[-1].column, weights, "weight", "Make it 0 or blank to drop the respondent.", faults)
    faults.check()
    return _Columns(answers[0], answers[1:], margins, weights)


def _missing_by_issue(table: Table, options: SurveyOptions, own: list[Column], note: Notes) -> list[list[str]]:
    missing = [list(options.missing) for _ in own]
    for name, codes in options.missing_on:
        if (column := table.column(name, "Check --missing-on.")) not in own:
            raise InputError(f"--missing-on: {shown(name)} is no issue. Name one of the --self columns.")
        missing[own.index(column)] += codes
    for issue, (column, codes) in enumerate(zip(own, missing, strict=True)):
        low, high = options.scales[issue % len(options.scales)]
        if inside := [code for code in codes if (number := code_of(code)) is not None and low <= number <= high]:
            note(
                f"{listed(inside)} counts as no answer in {shown(column.name)}, though it lies on that scale."
                + " --missing-on gives codes to one issue alone." * (len(set(options.scales)) > 1)
            )
    return missing


def _check_signs(column: Column, values: Scaled, what: str, remedy: str, faults: Faults) -> None:
    faults.add_where(
        values.units < 0, column, lambda row: f"the {what} {shown(column.cells[row])} is negative. {remedy}"
    )


def _filled(answers: Answers, rows: Bools, number: Fraction) -> Answers:
    """The same answers, with this number in these rows, which had none."""
    scale = math.lcm(answers.values.scale, number.denominator)
    units = answers.values.at_scale(scale) + times(rows.astype(np.int64), int(number * scale))
    return Answers(Scaled(units, scale), answers.valid | rows)


def _stated_margins(column: Column, numbers: Answers, options: SurveyOptions, faults: Faults) -> Answers:
    _check_signs(column, numbers.values, "margin", "If it means no answer, add it to --missing.", faults)
    if options.margin_for and numbers.valid.any():  # else a forgotten code such as 4 would pass for a margin of 4
        row = int(numbers.valid.argmax())
        faults.add(row, column, f"{shown(column.cells[row])} has no margin. Add it to --margin-for or to --missing.")
    factor = options.margin_factor
    margins = numbers
    for answer, width in options.margin_for.items():
        margins = _filled(margins, matching(column, [answer]) & ~margins.valid, width)
    scaled = Scaled(times(margins.values.units, factor.numerator), margins.values.scale * factor.denominator)
    return Answers(scaled, margins.valid)


def _margins(stated: Answers | None, default: Fraction | None, size: int) -> Answers:
    margins = stated or Answers(Scaled(np.zeros(size, dtype=np.int64)), np.zeros(size, dtype=bool))
    return margins if default is None else _filled(margins, ~margins.valid, default)


def _candidates(
    table: Table, options: SurveyOptions, columns: _Columns, issues: list[str], note: Notes
) -> list[Candidate]:
    if options.candidate_table is not None:
        given = _listed_candidates(options.candidate_table, issues, note)
        for issue, name in enumerate(issues):
            low, high = options.scales[issue % len(options.scales)]
            if off := [candidate.name for candidate in given if not low <= candidate.position[issue] <= high]:
                note(f"Off the scale of {shown(name)}: {listed(off)}. Check that both tables use the same scale.")
        return given
    everyone = np.ones(len(table), dtype=bool)
    groups = [(*placed, found, everyone) for placed, found in zip(options.placements, columns.placements, strict=True)]
    if options.party_column is not None:
        parties = table.column(options.party_column, "Check --party-column.")
        groups = [
            (name, issues, columns.own, _members(table, parties, name, options.parties, note))
            for name in options.parties
        ]
    candidates = []
    for name, sources, found, rows in groups:
        position = []
        for source, answers in zip(sources, found, strict=True):
            weights = columns.weights.units * (rows & answers.valid)
            total = int(dot(weights, np.ones(len(weights), dtype=np.int64)))
            if not total:
                raise InputError(
                    f"{table.source}, column {shown(source)}: no valid answer places {shown(name)}. "
                    "Check --missing and --weight, or leave the candidate out."
                )
            mean = Fraction(int(dot(weights, answers.values.units)), total * answers.values.scale)
            position.append(round(mean, _MEAN_DECIMALS))
        candidates.append(Candidate(name, position))
    return candidates


def _listed_candidates(table: Table, issues: list[str], note: Notes) -> list[Candidate]:
    table = without_totals(table.without(table.empty_rows()), note, averages=False)  # "Median" may well be standing
    if len(table) > MAX_CANDIDATES:
        raise InputError(f"{table.source} is past the limit of {MAX_CANDIDATES} candidates. Remove some.")
    faults = Faults(table)
    names = candidate_names(
        table, table.column("name", "Add one with each candidate's name."), range(len(table)), faults
    )
    reads = []
    for issue in issues:
        column = table.column(issue, "Give the candidates' table a column for each --self column, of the same name.")
        numbers = scan(column.values())
        check_numbers(column, ~numbers.given & (numbers.kind != BLANK), faults)
        faults.add_where(
            numbers.kind == BLANK, column, "it is blank, and the candidate needs a position. Give a number."
        )
        reads.append(NumberColumn(column, "position", numbers))
    points = exact(resolve_decimal_marks(table, reads, faults, note))
    faults.check()
    if len(names) < 2:
        raise InputError(f"{table.source} has {len(names)} of the two candidates that an election needs. Add rows.")
    return [Candidate(name, points.point(row)) for row, name in enumerate(names)]


def _voters(options: SurveyOptions, columns: _Columns, rows: Indices) -> Voters:
    """One row for each box and weight, in ascending order."""
    denominators = [end.denominator for ends in options.scales for end in ends]
    scale = math.lcm(*denominators, *(answers.values.scale for answers in columns.own + columns.margins))
    parts = []
    for issue, (own, margins) in enumerate(zip(columns.own, columns.margins, strict=True)):
        bottom, top = (integers([int(end * scale)]) for end in options.scales[issue % len(options.scales)])
        centre, width = own.values.take(rows).at_scale(scale), margins.values.take(rows).at_scale(scale)
        parts.append(np.where(own.valid[rows], np.maximum(centre - width, bottom), bottom))
        parts.append(np.where(own.valid[rows], np.minimum(centre + width, top), top))
    matrix = np.stack([*parts, columns.weights.units[rows]], axis=1)
    first, label = group_rows(matrix)
    order = np.lexsort(matrix[first].T[::-1])
    merged = matrix[first[order]]
    return Voters(
        low=Scaled(integers(merged[:, 0:-1:2].copy()), scale),
        high=Scaled(integers(merged[:, 1:-1:2].copy()), scale),
        weights=Scaled(integers(merged[:, -1].copy()), columns.weights.scale),
        counts=np.bincount(label)[order],
        radii=Scaled(np.zeros(len(merged), dtype=np.int64)),
        has_radius=np.zeros(len(merged), dtype=bool),
    )
