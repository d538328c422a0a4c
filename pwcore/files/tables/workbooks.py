"""Tables in Excel workbooks (.xlsx)."""

from __future__ import annotations

import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass, field, replace
from itertools import islice, repeat
from typing import Any

import numpy as np
import openpyxl
from openpyxl.utils import get_column_letter, range_boundaries

from pwcore.errors import InputError
from pwcore.files.tables.archives import check_parts
from pwcore.files.tables.headers import HEAD_ROWS, find_header
from pwcore.files.tables.merged_cells import CELL_BYTES, Merge, Row, fill_merged, split_header
from pwcore.files.tables.request import Request, damage_reported
from pwcore.files.tables.table import Column, Notes, Table, check_size, header_name, shown
from pwcore.files.tables.typed_cells import cell_text, cells_of_values

_LAST_ROW = 2**20
_FORMULA = re.compile(rb"</(?:\w+:)?f>")
_TO_BE_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)|calcOnSave=["'](?:0|false)""")
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})["']""")


@dataclass
class _Features:
    """What openpyxl does not tell while it streams a sheet."""

    formulas: bool = False
    to_be_calculated: bool = False  # the writer left the formulas to the next program that opens it
    merged: defaultdict[str, dict[bytes, None]] = field(default_factory=lambda: defaultdict(dict))  # ranges by part


@dataclass(frozen=True)
class _Formula:
    text: str
    result: Any  # None if the file has none


def read_workbook(data: bytes, request: Request) -> Table:
    """The named sheet, or the first with data."""
    with damage_reported("an Excel workbook"), ExitStack() as stack:
        features = _inspect(data)
        books = [
            stack.enter_context(
                closing(openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results, keep_links=False))
            )
            for results in ([True, False] if features.formulas else [True])
        ]
        titles = [page.title for page in books[0].worksheets]
        visible = [page.title for page in books[0].worksheets if page.sheet_state == "visible"]
        title = request.choose(titles, "sheet", lambda: _first_with_data(books, visible or titles, request))
        rows = list(_rows(books, title))
        if not rows:
            raise InputError(f"The sheet {shown(title)} is empty. Choose another with --sheet.")
        if features.formulas:
            _take_results(rows, features.to_be_calculated, request.note)
        merges = [
            Merge(*range_boundaries(cells.decode())) for cells in features.merged[books[0][title]._worksheet_path]
        ]
        header, body = split_header(rows, find_header(_texts(rows[:HEAD_ROWS]), request.expected), merges)
        fill_merged(body, merges, request.note)
        return replace(_table(header, body), sheet=title, sheets=titles)


def _inspect(data: bytes) -> _Features:
    features = _Features()
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_parts(archive.infolist())
        for part in archive.infolist():
            with archive.open(part) as stream:  # in blocks: a part that lies about its size fails its checksum here
                text = b""
                while block := stream.read(2**20):
                    text = text[-100:] + block
                    features.formulas |= bool(_FORMULA.search(text))
                    features.to_be_calculated |= b"calcPr" in text and bool(_TO_BE_CALCULATED.search(text))
                    if b"mergeCell" in text:
                        features.merged[part.filename] |= dict.fromkeys(_MERGED.findall(text))
    return features


def _first_with_data(books: list[Any], titles: list[str], request: Request) -> str:
    """A cover sheet, with a title or some notes, holds no data."""

    def promise(title: str) -> tuple[bool, bool, bool]:
        rows = _texts(list(islice(_rows(books, title), HEAD_ROWS)))
        return any(map(request.fits, rows)), sum(sum(map(bool, row)) > 1 for row in rows) > 1, bool(rows)

    return max(titles, key=promise)


def _texts(rows: list[Row]) -> list[list[str]]:
    return [[cell_text(cell.result if isinstance(cell, _Formula) else cell) for cell in cells] for _, cells in rows]


def _rows(books: list[Any], title: str) -> Iterator[Row]:
    """The rows that are not empty, with their numbers."""
    pages = [book[title] for book in books]
    for page in pages:
        page.reset_dimensions()  # some programs declare a smaller sheet than they write
    sources = pages[1].iter_rows() if len(pages) > 1 else repeat(())
    size = 0
    results = pages[0].iter_rows(values_only=len(pages) == 1)
    for number, row, written in zip(range(1, _LAST_ROW + 2), results, sources, strict=False):
        if number > _LAST_ROW:
            raise InputError(f"The sheet is past Excel's limit of {_LAST_ROW:,} rows. Save the table as CSV.")
        values = list(row) if len(pages) == 1 else [cell.value for cell in row]
        # A text is stored once, however many cells show it.
        size += len(row) * CELL_BYTES + sum(len(value) for value in filter(None, values) if isinstance(value, str))
        check_size(0, unpacked=size)
        for place, cell in enumerate(written):
            if cell.data_type == "f":
                result = "" if values[place] is None and row[place].data_type != "n" else values[place]
                values[place] = _Formula(cell.value if isinstance(cell.value, str) else "=", result)
        while values and values[-1] is None:
            values.pop()
        if values:
            yield number, values


def _take_results(rows: list[Row], to_be_calculated: bool, note: Notes) -> None:
    """Put results in place of formulas. Those that were never calculated stay.

    Programs that cannot calculate write no result, or 0 for every formula. A spreadsheet may save those zeros again.
    """
    formulas = [
        (number, values, place)
        for number, values in rows
        for place, value in enumerate(values)
        if isinstance(value, _Formula)
    ]
    none_calculated = not any(values[place].result for _, values, place in formulas)
    zeros = [(number, place) for number, values, place in formulas if values[place].result == 0]
    if to_be_calculated and none_calculated:
        return
    if zeros and (to_be_calculated or (none_calculated and len(zeros) > 1)):
        number, place = zeros[0]
        note(
            f"The formula in cell {get_column_letter(place + 1)}{number} was saved as 0, and may never have been "
            "calculated. To be sure, open the file in a spreadsheet, recalculate all and save it."
        )
    for _, values, place in formulas:
        if values[place].result is not None:
            values[place] = values[place].result


def _table(header: Row, body: list[Row]) -> Table:
    width = max(len(values) for _, values in [header, *body])
    check_size(len(body), width, len(body) * width * CELL_BYTES)
    columns = []
    for place in range(width):
        cells = [values[place] if place < len(values) else None for _, values in [header, *body]]
        uncalculated = any(isinstance(cell, _Formula) for cell in cells[1:])
        name, *values = (cell.text if isinstance(cell, _Formula) else cell for cell in cells)
        columns.append(Column(header_name(cell_text(name)), cells_of_values(values), uncalculated=uncalculated))
    return Table(columns, np.array([number for number, _ in body], dtype=np.int64), header[0])
