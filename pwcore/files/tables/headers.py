"""Finding the header among a file's first rows, and clearing away the rows that are no data."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from pwcore.files.tables.table import Notes, Table, header_name, key

HEAD_ROWS = 200  # how far down a header is looked for, not counting empty rows

_NUMBER = re.compile(r"\s*[-+−]?[\d.,]+\s*")
_SUMS = ("total", "totals", "grand total", "sum", "summe", "gesamt", "totale", "totaal")
_AVERAGES = ("mean", "average", "median", "mittelwert", "moyenne", "promedio")
_QUALTRICS_LABELS = {
    ("startdate", "start date"),
    ("enddate", "end date"),
    ("recordeddate", "recorded date"),
    ("responseid", "response id"),
    ("v1", "responseid"),
}


def matches(row: Sequence[str], expected: Collection[str]) -> int:
    """How many of the expected column names the row holds."""
    wanted = {key(header_name(name)) for name in expected}
    return len(wanted & {key(header_name(cell)) for cell in set(row) if not cell.isdigit()} if wanted else ())


def find_header(rows: Sequence[Sequence[str]], expected: Collection[str]) -> int:
    """The first row with the most expected names. Failing that, the first full row of words.

    >>> find_header([["Poll of May"], ["Made by", "Jo"], ["age", "view", "vote"], ["31", "4", "2"]], ())
    2
    """
    found = []
    for row in rows:
        found.append(matches(row, expected) if expected else 0)
        if found[-1] == len(expected) > 1:
            break
    if max(found, default=0):
        # A line such as "Type, poll" above the table is narrower than the header right below it.
        first = found.index(max(found))
        rivals = [index for index in range(first, min(first + 10, len(found))) if found[index] == found[first]]
        widest = max(rivals, key=lambda index: _words(rows[index]))
        return widest if _words(rows[first]) <= 2 < _words(rows[widest]) - 1 else first
    widths = [_words(row) for row in rows]
    widest = max(widths, default=0)
    return next((index for index, width in enumerate(widths) if width >= widest - (widest > 3)), 0)


def _words(row: Sequence[str]) -> int:
    """The row's width, if it could be a header."""
    filled = [cell for cell in row if cell.strip()]
    if not filled or filled[0].lstrip().startswith("# "):
        return 0
    if 2 * sum(bool(_NUMBER.fullmatch(cell)) for cell in filled) >= len(filled):
        return 0
    return len(filled) + (len(filled) > 1 and not row[0].strip())  # an index column has no name


def without_clutter(table: Table, note: Notes) -> Table:
    """The table without empty rows, comment lines and further header rows."""
    empty = table.empty_rows()
    kept = table.without(empty)
    inside = table.rows[empty][table.rows[empty] < kept.rows.max(initial=0)]
    if len(inside):
        note(f"Skipped {_rows(inside.tolist(), 'empty')}.")
    if len(kept.columns) > 1:
        lone = kept.empty_rows(skip=1)
        comments = lone[np.array([text.startswith("# ") for text in kept.columns[0].cells.take(lone).texts()], bool)]
        if len(comments):
            note(f"Skipped {_rows(kept.rows[comments].tolist(), 'comment')}.")
        kept = kept.without(comments)
    return _without_qualtrics_rows(kept, note)


def without_totals(table: Table, note: Notes, *, averages: bool) -> Table:
    """Without the last rows, if they hold sums or footnotes. They would pass for more respondents or candidates."""
    end, words = len(table), _SUMS + _AVERAGES * averages
    while end > max(len(table) - 5, 1) and (_sums_up(table, end - 1, words) or _is_footnote(table, end - 1)):
        end -= 1
    if end == len(table):
        return table
    note(f"Skipped {_rows(table.rows[end:].tolist(), 'total or footnote')}.")
    return table.take(slice(end))


def _sums_up(table: Table, row: int, words: Collection[str]) -> bool:
    """The row opens with a word such as Total, which no other row has there."""
    cells = next((column.cells for column in table.columns if column.cells[row].strip()), None)
    return cells is not None and key(cells[row]).rstrip(": ") in words and cells.texts().count(cells[row]) == 1


def _is_footnote(table: Table, row: int) -> bool:
    """One cell alone, such as "Source: CEP" or "* weighted"."""
    first, *rest = (column.cells[row].strip() for column in table.columns)
    return bool(rest) and not any(rest) and bool(re.match(r"\*|[^\W\d]+: ", first))


def _rows(numbers: list[int], kind: str) -> str:
    return (
        f"the {kind} row {numbers[0]}" if len(numbers) == 1 else f"{len(numbers):,} {kind} rows, from row {numbers[0]}"
    )


def _without_qualtrics_rows(table: Table, note: Notes) -> Table:
    """Below its header, Qualtrics writes a row of questions and, in most formats, a row of import codes."""
    top = [[column.cells[row] for column in table.columns] for row in range(min(len(table), 2))]
    coded = [any(re.match(r"""\s*\{\s*["']?ImportId""", cell) for cell in row) for row in top]
    known = any(
        (key(column.name), key(column.cells[0])) in _QUALTRICS_LABELS for column in table.columns[:20] if len(table)
    )
    extra = coded.index(True) + 1 if any(coded) else int(known)
    if not extra:
        return table
    note(f"Skipped the {'two extra header rows' if extra > 1 else 'extra header row'} of a Qualtrics export.")
    if not coded[0]:
        labelled = [replace(column, label=label.strip()) for column, label in zip(table.columns, top[0], strict=True)]
        table = replace(table, columns=labelled)
    return table.take(slice(extra, None))
