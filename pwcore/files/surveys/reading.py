"""`read_survey`: the options of `pwcore survey`, as Python arguments."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from pwcore.election import Election, as_list
from pwcore.files.name_lists import split_names
from pwcore.files.surveys.conversion import convert, read_candidate_table, read_respondents
from pwcore.files.surveys.options import SurveyOptions, option_number, parse_scale
from pwcore.files.tables.reading import Source, ignore
from pwcore.files.tables.table import Notes
from pwcore.numeric.exact import Number


def read_survey(
    source: Source,
    *,
    self_columns: str | Sequence[str],
    scale: Sequence[Number] | Sequence[Sequence[Number]],
    margin: Number | Sequence[Number] = (),
    candidate_columns: Mapping[str, str | Sequence[str]] | None = None,
    party_column: str | None = None,
    parties: Sequence[str] = (),
    candidates: Source = None,
    missing: Number | Iterable[Number] = (),
    missing_on: Mapping[str, Number | Iterable[Number]] | None = None,
    weight: str | None = None,
    dont_know: str = "drop",
    radius: Number | None = None,
    where: Mapping[str, Number | Iterable[Number]] | None = None,
    margin_column: str | Sequence[str] = (),
    margin_factor: Number = 1,
    margin_for: Mapping[Number, Number] | None = None,
    ends: Mapping[str, Sequence[str]] | None = None,
    issue_name: str | Sequence[str] = (),
    by_labels: bool = False,
    candidates_where: Mapping[str, Number | Iterable[Number]] | None = None,
    candidates_columns: Sequence[str] = (),
    encoding: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    on_note: Notes | None = None,
) -> Election:
    """Turn a survey into an election, as `pwcore survey` does. Each answer becomes the range answer ± margin.

    `scale` is a (low, high) pair. It, `margin` and `margin_column` may also be lists with one entry per issue.
    The candidates come from one of `candidate_columns` (name: its placement columns), `party_column` with `parties`,
    and `candidates` (a table). `ends` maps a column of `self_columns` to the columns of its low and high end.
    `on_note` is called with a sentence for each thing that was guessed or left out.
    """
    note, own, scales = on_note or ignore, _texts(self_columns), as_list(scale)
    one_scale = len(scales) == 2 and not any(len(as_list(end)) > 1 or ":" in str(end) for end in scales)
    table = read_respondents(source, own, note, encoding=encoding, sheet=sheet, decimal=decimal)
    columns = _names(candidates_columns)
    expected = columns or ["name", *own]
    options = SurveyOptions(
        self_columns=own,
        scales=[parse_scale(scales)]
        if one_scale
        else [parse_scale(end if isinstance(end, str) else as_list(end)) for end in scales],
        margins=[option_number("margin", width) for width in as_list(margin)],
        placements=[(name, _texts(columns)) for name, columns in (candidate_columns or {}).items()],
        party_column=party_column,
        parties=_texts(parties),
        candidate_table=None
        if candidates is None
        else read_candidate_table(candidates, expected, table, encoding, note),
        missing=_texts(missing),
        missing_on=[(column, _texts(codes)) for column, codes in (missing_on or {}).items()],
        weight=weight,
        dont_know=dont_know,
        radius=None if radius is None else option_number("radius", radius),
        where=_conditions(where),
        margin_columns=_texts(margin_column),
        margin_factor=option_number("margin_factor", margin_factor),
        margin_for={str(answer): option_number("margin_for", width) for answer, width in (margin_for or {}).items()},
        ends=[(column, _names(pair)) for column, pair in (ends or {}).items()],
        issue_names=_texts(issue_name),
        by_labels=by_labels,
        candidates_where=_conditions(candidates_where),
        candidates_columns=columns,
    )
    conversion = convert(table, options, note)
    for line in conversion.account():
        note(line)
    return conversion.election


def _texts(value: Any) -> list[str]:
    return list(map(str, as_list(value)))


def _names(value: str | Iterable[str]) -> list[str]:
    return split_names(value) if isinstance(value, str) else _texts(value)


def _conditions(wanted: Mapping[str, Number | Iterable[Number]] | None) -> list[tuple[str, str]]:
    return [(column, value) for column, values in (wanted or {}).items() for value in _texts(values)]
