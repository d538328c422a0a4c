"""Value labels that carry numbers of their own, which need not be the codes.

A scale from 0 to 10 that passed through an R factor or Stata's `encode` has the codes 1 to 11, or its codes in
alphabetical order, and only the labels still tell what was answered.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from pwcore.files.surveys.answers import code_of, without_own_code
from pwcore.files.surveys.no_answer import means_no_answer
from pwcore.files.tables.cells import Cells
from pwcore.files.tables.table import Column
from pwcore.numeric.exact import to_text

_TRAILING_NUMBER = re.compile(r"[^\W\d]\D*\s(-?\d+)")
_CODE_IN_BRACKETS = re.compile(r"[(\[](?P<code>-?\d+)[)\]]\s*(?P<rest>.*)")


def label_number(label: str) -> Fraction | None:
    """The answer that a label states, if it does.

    >>> [label_number(label) for label in ("0 Left", "Right 10", "7", "18-24 years", "9. Refused")]
    [Fraction(0, 1), Fraction(10, 1), Fraction(7, 1), None, None]
    """
    if means_no_answer(label):
        return None
    if coded := _CODE_IN_BRACKETS.fullmatch(label.strip()):  # "(01) 0 Left" states 0, and "(01) Left" 1
        stated = code_of(coded["rest"]) if coded["rest"][:1].isdigit() else None
        return code_of(coded["code"]) if stated is None else stated
    trailing = _TRAILING_NUMBER.fullmatch(label.strip())
    return code_of(trailing[1] if trailing else label)


def _stated(labels: Mapping[str, str]) -> dict[Fraction, Fraction]:
    """From each code to the number in its label. Empty for a list of names, of which a few are like "Channel 4"."""
    stated = {}
    for text, label in labels.items():
        rest = without_own_code(text, label)  # "1. 0 Left" states 0
        number = label_number(rest) if re.match(r"-?\d", rest) else label_number(label)
        if (code := code_of(text)) is not None and number is not None:
            stated[code] = number
    worded = sum(not means_no_answer(label) for label in labels.values()) - len(stated)
    is_scale = 2 <= len(stated) == len(set(stated.values())) and worded <= len(stated) + 1
    return stated if is_scale else {}


def shifted_codes(column: Column) -> dict[Fraction, Fraction]:
    """The codes whose labels state another number, each with that number."""
    labels = {code: label for code, label in column.value_labels.items() if code not in column.declared_missing}
    return {code: number for code, number in sorted(_stated(labels).items()) if code != number}


def _number_for(code: Fraction, label: str, stated: Mapping[Fraction, Fraction]) -> Fraction | None:
    """Where all labels agree on one shift, it also holds between them, and for a worded end such as "Left"."""
    if code in stated or not stated or means_no_answer(label) or not min(stated) - 1 <= code <= max(stated) + 1:
        return stated.get(code)
    for direction in (1, -1):
        if len(shifts := {number - direction * other for other, number in stated.items()}) == 1:
            return direction * code + shifts.pop()
    return None


def by_labels(column: Column) -> Column:
    """The column with the numbers that its labels state in place of its codes.

    A label that gives no number stays as words, which are refused until they are listed as no answer.
    """
    stated = _stated(column.value_labels)
    if not shifted_codes(column):
        return column
    lowest, highest = min(stated.values()), max(stated.values())

    def recoded(text: str) -> str:
        code, label = code_of(text), column.value_labels.get(text, "")
        if code is None:
            return text
        if (number := _number_for(code, label, stated)) is not None:
            return to_text(number)
        keeps_code = not label or (means_no_answer(label) and not lowest - 1 <= code <= highest + 1)
        return text if keeps_code else label

    labels = {recoded(code): label for code, label in column.value_labels.items()}
    return _recoded(column, {text: recoded(text) for text in column.values().distinct()[0]}, labels)


def _recoded(column: Column, new: Mapping[str, str], labels: Mapping[str, str]) -> Column:
    cells = column.values()
    texts, places = cells.distinct()
    recoded = replace(Cells.of([new.get(text, text) for text in texts]).take(places), numeric=cells.numeric)
    labels = {code: label for code, label in labels.items() if code != label}
    return replace(column, cells=recoded, value_labels=labels, declared_missing=frozenset())


def numbered_factor(column: Column) -> Column:
    """An R factor as answers. Its levels give their numbers; if they are words, they count from 1 in their order.

    Only such a count keeps `levels`, so that it can be pointed out when the column is used as a scale.
    """
    if not column.levels:
        return column
    levels = [level for level in column.levels if level.strip()]  # R keeps a blank cell as a level
    places = {str(place): level for place, level in enumerate(levels, 1)}
    stated = _stated(places)
    numeric = sum(label_number(level) is not None for level in levels)
    if not stated and 2 * numeric <= sum(not means_no_answer(level) for level in levels):
        return replace(_recoded(column, {level: place for place, level in places.items()}, places), levels=levels)
    numbers = {level: _number_for(Fraction(place), level, stated) for place, level in places.items()}
    new = {level: to_text(number) for level, number in numbers.items() if number is not None}
    return replace(_recoded(column, new, {code: level for level, code in new.items()}), levels=())
