"""Tables in Excel workbooks (.xlsx)."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Collection, Iterator
from contextlib import ExitStack, closing
from itertools import chain, islice, repeat
from typing import Any

import numpy as np

from pwcore.errors import InputError
from pwcore.files.tables.headers import HEAD_ROWS, find_header, matches
from pwcore.files.tables.table import Column, Notes, Table, check_size, header_name, key, listed, shown
from pwcore.files.tables.typed_cells import cell_text, cells_of_values, damage_reported

_LAST_ROW = 2**20
_CELL_BYTES = 16  # what an empty cell costs once it is read
_Row = tuple[int, list[Any]]


def read_workbook(data: bytes, sheet: str | None, expected: Collection[str], note: Notes) -> Table:
    """The named sheet, or the first with data."""
    with damage_reported("an Excel workbook"), ExitStack() as stack:
        formulas = _inspect(data)
        import openpyxl

        books = [
            stack.enter_context(
                closing(openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results, keep_links=False))
            )
            for results in ([True, False] if formulas else [True])
        ]
        titles = [page.title for page in books[0].worksheets]
        visible = [page.title for page in books[0].worksheets if page.sheet_state == "visible"]
        title = _named(titles, sheet) if sheet is not None else _first_with_data(books, visible or titles, expected)
        if sheet is None and len(titles) > 1:
            others = listed(other for other in titles if other != title)
            note(f"Read the sheet {shown(title)}. --sheet chooses another: {others}.")
        rows = _rows(books, title)
        head = list(islice(rows, HEAD_ROWS))
        if not head:
            raise InputError(f"The sheet {shown(title)} is empty. Choose another with --sheet.")
        place = find_header(_texts(head), expected)
        return _table(head[place], chain(head[place + 1 :], rows))


def _inspect(data: bytes) -> bool:
    """Check the archive before it is unpacked, and tell whether it holds formulas."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        check_size(0, unpacked=sum(part.file_size for part in parts))  # zipfile stops at the declared sizes
        if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in parts):
            raise InputError("It is an archive, but no Excel workbook. Unpack it first.")
        if "[Content_Types].xml" not in archive.namelist():
            remedy = "Save it as .xlsx or CSV." if "mimetype" in archive.namelist() else "Unpack it first."
            raise InputError(f"It is an archive, but no Excel workbook. {remedy}")
        found = False
        for part in parts:
            with archive.open(part) as stream:  # in blocks: a part that lies about its size fails its checksum here
                tail = b""
                while block := stream.read(2**20):
                    found = found or bool(re.search(rb"</(?:\w+:)?f>", tail + block))
                    tail = block[-20:]
    return found


def _named(titles: list[str], sheet: str) -> str:
    for title in titles:
        if key(title) == key(str(sheet)):
            return title
    if re.fullmatch(r"[1-9]\d{0,5}", str(sheet)) and int(sheet) <= len(titles):
        return titles[int(sheet) - 1]
    raise InputError(f"It has no sheet {shown(str(sheet))}. Give --sheet one of {listed(titles)}.")


def _first_with_data(books: list[Any], titles: list[str], expected: Collection[str]) -> str:
    """A cover sheet, with a title or some notes, holds no data."""

    def promise(title: str) -> tuple[bool, bool, bool]:
        rows = _texts(list(islice(_rows(books, title), HEAD_ROWS)))
        tabular = sum(sum(map(bool, row)) > 1 for row in rows) > 1
        return any(matches(row, expected) >= min(len(expected), 2) for row in rows), tabular, bool(rows)

    return max(titles, key=promise) if len(titles) > 1 else titles[0]


def _texts(rows: list[_Row]) -> list[list[str]]:
    return [["" if value is None else cell_text(value) for value in values] for _, values in rows]


def _rows(books: list[Any], title: str) -> Iterator[_Row]:
    """The rows that are not empty, with their numbers. A formula that was never calculated is not a blank."""
    pages = [book[title] for book in books]
    for page in pages:
        page.reset_dimensions()  # some programs declare a smaller sheet than they write
    sources = pages[1].iter_rows(values_only=True) if len(pages) > 1 else repeat(())
    size = 0
    results = pages[0].iter_rows(values_only=len(pages) == 1)
    for number, row, written in zip(range(1, _LAST_ROW + 2), results, sources, strict=False):
        if number > _LAST_ROW:
            raise InputError(f"The sheet is past Excel's limit of {_LAST_ROW:,} rows. Save the table as CSV.")
        values = list(row) if len(pages) == 1 else [cell.value for cell in row]
        # A text is stored once, however many cells show it.
        size += len(row) * _CELL_BYTES + sum(len(value) for value in filter(None, values) if isinstance(value, str))
        check_size(0, unpacked=size)
        for place, formula in enumerate(written):
            if formula is not None and values[place] is None and row[place].data_type == "n":
                values[place] = formula if isinstance(formula, str) else "="
        while values and values[-1] is None:
            values.pop()
        if values:
            yield number, values


def _table(header: _Row, body: Iterator[_Row]) -> Table:
    rows: list[_Row] = []
    width = len(header[1])
    for row in body:
        rows.append(row)
        width = max(width, len(row[1]))
        check_size(len(rows), width, len(rows) * width * _CELL_BYTES)
    columns = []
    for place in range(width):
        name, *values = (row[place] if place < len(row) else None for _, row in chain([header], rows))
        columns.append(Column(header_name(cell_text(name)), cells_of_values(values)))
    return Table(columns, np.array([number for number, _ in rows], dtype=np.int64), header[0])
