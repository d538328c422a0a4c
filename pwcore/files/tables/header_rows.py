"""Headers of two or three rows, as survey tools write them, and headers that are missing or repeated."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from pwcore.files.tables.interval_names import HIGH_WORDS, LOW_WORDS
from pwcore.files.tables.spelling import answer_code, is_missing
from pwcore.files.tables.table import Column, Notes, Table, header_name, key, listed, shown

Rows = Sequence[Sequence[str]]

ROWS_COMPARED = 30  # a row is told from data by this many rows below it
NUMBER = re.compile(r"\s*[-+−]?[\d.,]+\s*")

_IMPORT_CODE = re.compile(r"""\s*\{\s*["']?ImportId""")
_QUALTRICS_FIELDS = ("startdate", "enddate", "recordeddate")
_QUALTRICS_LABELS = {("responseid", "response id"), ("v1", "responseid"), ("status", "response type")}
_WHOLE_ANSWER = ("response", "open-ended response")  # SurveyMonkey writes these under a question that has no parts
_RESPONDENT = re.compile(r"respondent[ _]?id")
_ENDS = ("min", "max", *LOW_WORDS, *HIGH_WORDS)


def is_data(row: Sequence[str], below: Rows) -> bool:
    """Whether a cell of the row is a number above a number, or comes again in its column."""
    if _is_surveymonkeys_lower_row(row):
        return False
    return any(
        cell == other or (NUMBER.fullmatch(cell) and NUMBER.fullmatch(other))
        for lower in below[:ROWS_COMPARED]
        for cell, other in zip(row, lower, strict=False)
        if cell.strip()
    )


def _is_surveymonkeys_lower_row(row: Sequence[str]) -> bool:
    return bool(row) and not row[0].strip() and any(key(cell) in _WHOLE_ANSWER for cell in set(row))


def are_headings_over_parts(upper: Sequence[str], lower: Sequence[str], below: Rows) -> bool:
    """Whether two rows name the columns together: a heading stands over its first column, and the parts beneath."""
    pairs = _pairs(upper, lower)
    if not any(top for top, _ in pairs[1:]) or not any(part for _, part in pairs):  # one cell in front is a title
        return False
    if _is_surveymonkeys_lower_row(lower) or (_RESPONDENT.fullmatch(key(pairs[0][0])) and not pairs[0][1]):
        return bool(pairs[0][0])
    first = next(place for place, (top, _) in enumerate(pairs) if top)
    spans = any(part and not top for top, part in pairs[first:])
    if not spans or is_data(lower, below) or any(NUMBER.fullmatch(part) for _, part in pairs):
        return False
    parts, names = [part for _, part in pairs], _joined(pairs)
    return _leaves_gaps(pairs) or len(set(names)) > len(set(parts)) or _has_bare_ends(parts, names)


def lower_row_suffices(upper: Sequence[str], lower: Sequence[str]) -> bool:
    """Whether the names in the lower row differ, and can stand alone."""
    parts = [part for _, part in _pairs(upper, lower) if part]
    return len(set(parts)) == len(parts) and not any(key(part) in (*_ENDS, *_WHOLE_ANSWER) for part in parts)


def _pairs(upper: Sequence[str], lower: Sequence[str]) -> list[tuple[str, str]]:
    return [(header_name(top), header_name(part)) for top, part in zip_longest(upper, lower, fillvalue="")]


def _leaves_gaps(pairs: list[tuple[str, str]]) -> bool:
    return any(top and not part for top, part in pairs)


def _has_bare_ends(parts: list[str], names: list[str]) -> bool:
    return any(key(part) in _ENDS and name != part for part, name in zip(parts, names, strict=True))


def _headings(pairs: list[tuple[str, str]]) -> list[str]:
    """Each column's heading, which holds until the next one or an empty column."""
    headings = [""]
    for top, part in pairs:
        headings.append(top or (headings[-1] if part else ""))
    return headings[1:]


def _joined(pairs: list[tuple[str, str]]) -> list[str]:
    """Where the lower row has a name for every column, a heading is added only to those that need it."""
    uses, all_need_it = Counter(part for _, part in pairs), _leaves_gaps(pairs)
    names = []
    for heading, (_, part) in zip(_headings(pairs), pairs, strict=True):
        if key(part) in _WHOLE_ANSWER:
            names.append(heading or part)
        elif all_need_it or uses[part] > 1 or key(part) in _ENDS:
            names.append(f"{heading} {part}".strip())
        else:
            names.append(part)
    return names


def are_qualtrics_names_and_questions(upper: Sequence[str], lower: Sequence[str]) -> bool:
    """The questions may be in any language. Those over its dates are known by holding no digit."""
    pairs = [(key(name), key(cell)) for name, cell in zip(upper, lower, strict=False)]
    return any(
        (name, cell) in _QUALTRICS_LABELS
        or (name in _QUALTRICS_FIELDS and not is_missing(cell) and not re.search(r"\d", cell))
        for name, cell in pairs
    )


def _are_labels(row: Sequence[str], below: Rows) -> bool:
    """Whether the row has words over every column of numbers. One such word alone may be an answer, such as Left."""
    over_numbers = []
    for cell, *others in zip(row, *below, strict=True):
        filled = [other for other in others if not is_missing(other)]
        if 2 * sum(bool(NUMBER.fullmatch(other)) for other in filled) > len(filled):
            over_numbers.append(cell.strip())
    if any(map(is_missing, row)) or is_data(row, below) or not all(map(_is_text, over_numbers)):
        return False
    return len(set(over_numbers)) == len(over_numbers) > 1 or any(cell.endswith("?") for cell in over_numbers)


def _is_text(cell: str) -> bool:
    """Not an answer with its label, a range or a formula."""
    return bool(re.match(r"[^\W\d]|¿", cell)) and answer_code(cell) == cell


def with_whole_header(table: Table, note: Notes) -> Table:
    """The table without its first rows, if they belong to the header. What they hold goes into names and labels."""
    top = table.take(slice(ROWS_COMPARED + 2))
    rows = list(zip(*(column.cells.texts() for column in top.columns), strict=True))
    if not rows:
        return table
    names, second = [column.name for column in table.columns], rows[0]
    coded = [any(map(_IMPORT_CODE.match, row)) for row in rows[:2]]
    if any(coded) or are_qualtrics_names_and_questions(names, second):
        extra = coded.index(True) + 1 if any(coded) else 1
        note(f"Skipped the {'two extra header rows' if extra > 1 else 'extra header row'} of a Qualtrics export.")
        columns = table.columns if coded[0] else _labelled(table.columns, names, second)
        return replace(table, columns=columns).take(slice(extra, None))
    both = f"Rows {table.header_row} and {table.rows[0]} are both headers"
    if are_headings_over_parts(names, second, rows[1:]):
        columns = _headed(table.columns, _pairs(names, second))
        example = max((column.name for column in columns), key=lambda name: name not in (*names, *second))
        note(f"{both}. The columns are named from the two, as in {shown(example)}.")
    elif _are_labels(second, rows[1:]):
        codes_below = any(" " in name for name in names) and not any(" " in cell.strip() for cell in second)
        columns = _labelled(table.columns, *((second, names) if codes_below else (names, second)))
        note(f"{both}. The {'second' if codes_below else 'first'} names the columns, and the other describes them.")
    else:
        return table
    return replace(table, columns=columns).take(slice(1, None))


def _labelled(columns: Sequence[Column], names: Sequence[str], labels: Sequence[str]) -> list[Column]:
    return [
        replace(column, name=name, label=label, other_names=(label,))
        for column, (name, label) in zip(columns, _pairs(names, labels), strict=True)
    ]


def _headed(columns: Sequence[Column], pairs: list[tuple[str, str]]) -> list[Column]:
    return [
        replace(column, name=name, other_names=(part, f"{heading} {part}", top))
        for column, name, heading, (top, part) in zip(columns, _joined(pairs), _headings(pairs), pairs, strict=True)
    ]


def with_distinct_names(table: Table, note: Notes) -> Table:
    """A column with data and no name of its own is named by its place, so that it can be chosen."""
    uses = Counter(column.name for column in table.columns)
    columns, given = list(table.columns), []
    for place, column in enumerate(table.columns):
        if uses[column.name] > 1 if column.name else not column.cells.blank().all():
            given.append(f"{column.name} (column {place + 1})" if column.name else f"column {place + 1}")
            columns[place] = replace(column, name=given[-1], other_names=(column.name, *column.other_names))
    if given:
        note(f"Where a header is missing or repeated, the column is named by its place: {listed(given)}.")
    return replace(table, columns=columns)
