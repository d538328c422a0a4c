"""A survey's columns as numbers: which cells are answers, and which stand for no answer."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

import numpy as np

from pwcore.errors import InputError
from pwcore.files.surveys.options import Scale
from pwcore.files.tables.decimal_marks import NumberColumn, Role
from pwcore.files.tables.numbers import BAD, ParsedNumbers, exact, scan, why_not_a_number
from pwcore.files.tables.spelling import answer_code, answer_label, read_number
from pwcore.files.tables.table import FAULTS_SHOWN, Column, Faults, key, shown
from pwcore.files.writing import unguard
from pwcore.numeric.exact import Bools, Ints, Scaled, times, to_text

_CODE_FIRST = re.compile(r"\s*[(\[]?(?P<code>-?\d{1,9})(?:[)\]]\s*|\s*[-.:=]\s+|[.:=](?!\d)|\s+)(?P<rest>\S.*)")
_CODE_LAST = re.compile(r"(?P<rest>.{1,500}?)\s{0,3}[(\[](?P<code>-?\d{1,9})[)\]]\s*")


@dataclass(frozen=True)
class Answers:
    values: Scaled  # 0 where there is no answer
    valid: Bools


@lru_cache(maxsize=4096)
def code_of(text: str) -> Fraction | None:
    """The number that a cell or an option stands for, if any."""
    try:
        return read_number(answer_code(text)).value
    except InputError:
        return None


def without_own_code(code: str, label: str) -> str:
    """Many archives repeat a value's code in its label.

    >>> without_own_code("1", "(01) Region 7"), without_own_code("2", "South [2]"), without_own_code("3", "30 years")
    ('Region 7', 'South', '30 years')
    """
    found = _CODE_FIRST.fullmatch(label) or _CODE_LAST.fullmatch(label)
    return found["rest"] if found and code_of(found["code"]) == code_of(code) else label


def _without_code(label: str) -> str:
    found = _CODE_FIRST.fullmatch(label) or _CODE_LAST.fullmatch(label)
    return found["rest"] if found else label


def matching(column: Column, wanted: Iterable[str]) -> Bools:
    """The rows that hold one of these values, in any letter case, as a number or as a label."""
    texts, codes = column.cells.distinct()
    hits = np.zeros(len(texts), dtype=bool)
    for value in wanted:
        word, number = key(value), code_of(value) if answer_code(value) == value else None
        if any(key(level) == word for level in column.levels):  # a factor's level 2 need not be its second
            hits |= np.array([key(column.value_labels.get(text, "")) == word for text in texts], dtype=bool)
            continue
        found = [key(unguard(text)) == word or key(text) == word for text in texts]
        if not any(found):
            found = [key(column.value_labels.get(text) or answer_label(text) or text) == word for text in texts]
        if not any(found):
            found = [key(_without_code(column.value_labels.get(text, text))) == word for text in texts]
        hits |= np.array(found, dtype=bool)
        if number is not None:
            hits |= np.array([code_of(text) == number for text in texts], dtype=bool)
    matched: Bools = hits[codes]
    return matched


def scan_answers(
    column: Column, role: Role, missing: Sequence[str], faults: Faults, skip: Bools | None = None
) -> NumberColumn:
    """Read a column, with blanks for the texts that mean no answer. `without_codes` removes the numbers that do."""
    cells = column.values()
    if worded := [value for value in missing if answer_code(value) != value or code_of(value) is None]:
        cells = cells.only(~matching(column, worded))
    if skip is not None:
        cells = cells.only(~skip)
    numbers = scan(cells, answer_code)
    bad = np.flatnonzero(numbers.kind == BAD)
    texts, codes = cells.take(bad).distinct()
    for place, text in enumerate(texts[: FAULTS_SHOWN + 1]):
        if reason := why_not_a_number(answer_code(text)):
            if "is not a number" in reason:
                reason = f"{shown(text)} is not a number{_others(codes == place)}. "
                reason += "Correct it." if role == "weight" else f"If it means no answer, add {_flag(text)}."
            faults.add(int(bad[(codes == place).argmax()]), column, reason)
    return NumberColumn(column, role, numbers)


def _others(rows: Bools) -> str:
    return f" ({rows.sum():,} rows have it)" if rows.sum() > 1 else ""


def _flag(text: str) -> str:
    return f"it to --missing, as in --missing {shown(text)}"


def compare(values: Scaled, number: Fraction) -> Ints:
    """-1, 0 or 1 for each value that is below, at or above the number."""
    left, right = times(values.units, number.denominator), number.numerator * values.scale
    signs: Ints = (left > right).astype(np.int8) - (left < right).astype(np.int8)
    return signs


def without_codes(numbers: ParsedNumbers, missing: Sequence[str]) -> Answers:
    values, valid = exact([numbers]).take((slice(None), 0)), numbers.given
    for code in {code_of(value) for value in missing}:
        if code is not None:
            valid = valid & (compare(values, code) != 0)
    return Answers(replace(values, units=values.units * valid), valid)


def check_scales(read: Iterable[tuple[Column, Answers, Scale]], faults: Faults) -> None:
    """Report each value that is off its scale once, where it is first met."""
    found: dict[Fraction, list[tuple[Column, int, int, Scale]]] = defaultdict(list)
    for column, answers, scale in read:
        values = answers.values
        off = np.flatnonzero(answers.valid & ((compare(values, scale[0]) < 0) | (compare(values, scale[1]) > 0)))
        units, first, counts = (
            part[: FAULTS_SHOWN + 1].tolist()
            for part in np.unique(values.units[off], return_index=True, return_counts=True)
        )
        for unit, place, count in zip(units, first, counts, strict=True):
            found[Fraction(unit, values.scale)].append((column, int(off[place]), count, scale))
    codes = ",".join(map(to_text, sorted(found)[:FAULTS_SHOWN]))
    for number, places in found.items():
        code, total = to_text(number), sum(count for _, _, count, _ in places)
        column, row, _, (low, high) = places[0]
        label = column.value_labels.get(code) or answer_label(column.cells[row])
        spread = f"{total:,} cells of {len(places)} columns" if len(places) > 1 else f"{total:,} rows"
        faults.add(
            row,
            column,
            f"{code}{f' ({shown(label)})' if label else ''} is off the scale {to_text(low)}:{to_text(high)}"
            f"{f', in {spread}' * (total > 1)}. "
            f"If it means no answer, add it to --missing, as in --missing {codes}; else widen --scale.",
        )
