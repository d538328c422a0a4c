"""Tables whose cells have types of their own: SPSS and Stata files, and DataFrames."""

from __future__ import annotations

import io
import math
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime, time
from fractions import Fraction
from typing import Any

import numpy as np

from pwcore.errors import MAX_DIGITS, MAX_FILE_BYTES, InputError
from pwcore.files.tables.cells import Cells
from pwcore.files.tables.table import MAX_ROWS, Column, Table, check_size, header_name
from pwcore.numeric.exact import Indices

_BATCH_CELLS = 10**7


def cell_text(value: Any) -> str:
    """A stored value as text. A float is the shortest decimal that gives it back.

    >>> cell_text(0.1), cell_text(np.float32(0.1)), cell_text(3.0), cell_text(math.nan)
    ('0.1', '0.1', '3', '')
    """
    if isinstance(value, str):
        return value
    if isinstance(value, float | np.floating):
        return "" if math.isnan(value) else str(value).removesuffix(".0")
    if isinstance(value, datetime) and value.time() == time():
        return str(value.date())
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    if isinstance(value, tuple | list) and len(value) == 2:
        return f"[{cell_text(value[0])}; {cell_text(value[1])}]"
    if isinstance(value, int | Fraction) and max(abs(value.numerator), value.denominator) > 10**MAX_DIGITS:
        return "9" * (MAX_DIGITS + 1)  # refused later, with its place; Python would not print it
    return "" if value is None else str(value)


def cells_of_values(values: Sequence[Any]) -> Cells:
    return Cells.of(list(map(cell_text, values)), [not isinstance(value, str) for value in values])


@contextmanager
def damage_reported(kind: str) -> Iterator[None]:
    """The libraries that unpack files raise all sorts of errors on a damaged one, and warn of what we do not use."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except InputError:
        raise
    except Exception as fault:
        reason = str(fault).partition("\n")[0][:150] or type(fault).__name__
        raise InputError(f"It cannot be read as {kind} ({reason}). Save it again, or save it as CSV.") from None


def read_frame(frame: Any) -> Table:
    """A DataFrame. Its rows are numbered as in its CSV, where the header is row 1."""
    import pandas as pd

    with damage_reported("a DataFrame"):
        if not isinstance(frame, pd.DataFrame):
            frame = frame.to_pandas()
        check_size(*frame.shape)
        series = [(name, frame.index.get_level_values(level)) for level, name in enumerate(frame.index.names)]
        series = [(name, values) for name, values in series if name is not None and name not in frame.columns]
        columns = []
        for name, values in [*series, *frame.items()]:
            narrow = str(values.dtype).lower().startswith(("float32", "float16"))
            plain = list(values.to_numpy(np.float32, na_value=np.nan)) if narrow else values.tolist()
            for row in np.flatnonzero(np.asarray(values.isna())).tolist():
                plain[row] = None
            columns.append(Column(header_name(cell_text(name)), cells_of_values(plain)))
    return Table(columns, np.arange(len(frame)) + 2)


def read_labelled(data: bytes, kind: str, encoding: str | None) -> Table:
    """An SPSS or a Stata file, with its labels and its declared missing values. Row 1 is the first case."""
    import pyreadstat

    reader = pyreadstat.read_sav if kind == "SPSS" else pyreadstat.read_dta

    def read(**options: Any) -> Any:
        return reader(io.BytesIO(data), output_format="dict", user_missing=True, encoding=encoding, **options)

    with damage_reported(f"a file of {kind} in {encoding}" if encoding else f"a file of {kind}"):
        about = read(metadataonly=True)[1]
        names = about.column_names
        row_bytes = max(sum(max(about.variable_storage_width[name], 1) for name in names), 1)
        rows = about.number_rows
        if rows is None or rows < 0:  # not every program writes the number of cases
            most = min(MAX_ROWS, MAX_FILE_BYTES // row_bytes) + 1
            rows = len(read(usecols=names[:1], row_limit=most)[0][names[0]])
        check_size(rows, len(names), rows * row_bytes)
        step = max(_BATCH_CELLS // max(rows, 1), 1)
        columns = []
        for start in range(0, len(names), step):
            values = read(usecols=names[start : start + step], row_limit=rows)[0]
            columns += [_labelled_column(name, values.pop(name), about) for name in names[start : start + step]]
    return Table(columns, np.arange(len(columns[0].cells) if columns else 0) + 1, header_row=0)


def _labelled_column(name: str, values: Sequence[Any], about: Any) -> Column:
    storage = about.readstat_variable_types[name]

    def text(value: Any) -> str:
        if isinstance(value, str):
            return value if storage == "string" else "." + value  # Stata's .a to .z
        return cell_text(np.float32(value) if storage == "float" and isinstance(value, float) else value)

    seen: dict[Any, int] = {}
    codes: Indices = np.array([seen.setdefault(value if value == value else None, len(seen)) for value in values], int)
    cells = Cells.of([text(value) for value in seen], [storage != "string"] * len(seen))
    spans = about.missing_ranges.get(name, [])
    missing = [value for value in seen if value is not None and any(s["lo"] <= value <= s["hi"] for s in spans)]
    column = Column(header_name(name), cells.take(codes), (about.column_names_to_labels.get(name) or "").strip())
    labels = {text(value): str(label) for value, label in about.variable_value_labels.get(name, {}).items()}
    return replace(column, value_labels=labels, declared_missing=frozenset(map(text, missing)))
