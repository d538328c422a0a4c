"""The one table reader, under elections, surveys and candidate tables. It goes by content, not by file name."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Collection
from dataclasses import replace
from typing import IO, Any, TypeAlias

from pwcore.errors import MAX_FILE_BYTES, InputError
from pwcore.files.tables.decoding import to_utf8
from pwcore.files.tables.delimited import read_delimited
from pwcore.files.tables.headers import without_clutter
from pwcore.files.tables.table import Notes, Table
from pwcore.files.tables.typed_cells import read_frame, read_labelled

Source: TypeAlias = Any  # a path, "-" for standard input, a file object or a DataFrame

DECIMAL_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}
_LABELLED = {"SPSS": rb"\$FL[23]", "Stata": rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01"}
_UNREADABLE = {
    rb"\xd0\xcf\x11\xe0": "an old (.xls) or password-protected workbook. Save it as .xlsx or CSV, without a password",
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a": "packed. Unpack it first, or save the table as CSV",
    rb"%PDF-|\x89PNG|\xff\xd8\xff": "a document or a picture. Save the table as CSV or .xlsx",
    rb"PAR1[\x00-\x1f]|ARROW1\x00|SQLite format": "in a database format. Save the table as CSV",
}
_BLOCK = 2**24


def ignore(text: str) -> None:
    """The notes of a caller who wants none."""


def read_table(
    source: Source,
    expected: Collection[str] = (),
    *,
    encoding: str | None = None,
    code_page: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    note: Notes = ignore,
) -> Table:
    """Read any table. `expected` holds column names that help to find its header, separator and encoding.

    `code_page` is the encoding of text that turns out to be in no form of Unicode.
    """
    if decimal is not None and decimal not in DECIMAL_MARKS:
        raise InputError(f"The decimal mark {decimal!r} is unknown. Choose point or comma.")
    name = _name(source)
    table: Table | None
    try:
        if _is_frame(source):
            table = read_frame(source)
        else:
            content = _content(source)
            table = _parse_binary(content, expected, encoding, sheet, note) if isinstance(content, bytes) else None
            if table is None:
                text, guess = to_utf8(content, encoding, code_page, expected, note)
                del content  # a large file is held once
                table = replace(without_clutter(read_delimited(text, expected, note), note), encoding=guess)
    except InputError as fault:
        raise InputError(f"{name}: {fault}") from None
    return replace(table, source=name, decimal=DECIMAL_MARKS.get(decimal or "", ""))


def _is_frame(source: Source) -> bool:
    return hasattr(source, "columns") and (hasattr(source, "iloc") or hasattr(source, "to_pandas"))


def _name(source: Source) -> str:
    if _is_frame(source):
        return "The DataFrame"
    if isinstance(source, str | os.PathLike):
        return "Standard input" if source == "-" else os.fsdecode(source)[:300]
    name = getattr(source, "name", None)
    return name if isinstance(name, str) and name else "The file"


def _content(source: Source) -> bytes | str:
    try:
        if isinstance(source, str) and source == "-":
            return _drain(getattr(sys.stdin, "buffer", sys.stdin))
        if isinstance(source, str | os.PathLike):
            with open(source, "rb") as stream:
                _check_bytes(os.fstat(stream.fileno()).st_size)
                return _drain(stream)
        if hasattr(source, "read"):
            return _drain(source)
    except InputError:
        raise
    except UnicodeDecodeError as fault:
        raise InputError(f"It is not in {fault.encoding}. Pass its path, or open it in binary mode.") from None
    except (OSError, ValueError) as fault:
        raise InputError(f"It cannot be read ({getattr(fault, 'strerror', None) or fault}). Check the path.") from None
    raise InputError("This is no table. Give a path, an open file or a DataFrame.")


def _drain(stream: IO[Any]) -> bytes | str:
    blocks, size = [], 0
    while block := stream.read(_BLOCK):
        size += len(block)
        _check_bytes(size)
        blocks.append(block)
    return "".join(blocks) if blocks and isinstance(blocks[0], str) else b"".join(blocks)


def _check_bytes(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"It is past the limit of {MAX_FILE_BYTES // 10**6} MB for a file. Remove rows or columns.")


def _parse_binary(
    content: bytes, expected: Collection[str], encoding: str | None, sheet: str | None, note: Notes
) -> Table | None:
    """None if the content is text."""
    if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        from pwcore.files.tables.workbooks import read_workbook

        return without_clutter(read_workbook(content, sheet, expected, note), note)
    if sheet is not None:
        note("Ignored --sheet: the file is no workbook.")
    for kind, opening in _LABELLED.items():
        if re.match(opening, content):
            return read_labelled(content, kind, encoding)
    for opening, what in _UNREADABLE.items():
        if re.match(opening, content):
            raise InputError(f"It is {what}.")
    return None
