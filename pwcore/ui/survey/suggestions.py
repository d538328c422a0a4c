"""What the page proposes before the user has said anything: names, scales and codes for no answer."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence

from pwcore.files.surveys.codebook import Summary, Value
from pwcore.files.tables.table import key
from pwcore.numeric.exact import to_text

_TRIM = " \t\n_-–.,:;¿?"
BATTERY = 10  # so many questions on one scale are offered together
_LONG_OPENING = 25
_WEIGHT = re.compile(r"weight|wght|wgt|\bwt\b|\bpond(?:\b|[eé]ra)|gewicht|\bpeso\b|\bpoids\b", re.IGNORECASE)


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+|.", text, re.DOTALL)


def shared_opening(texts: Sequence[Sequence[str]]) -> int:
    """How many words, or letters, all of them begin with."""
    places = enumerate(zip(*texts, strict=False))
    return next((place for place, words in places if len(set(words)) > 1), min(map(len, texts)))


def candidate_names(columns: Sequence[Summary]) -> list[str]:
    """What tells the columns apart: the words in which their labels, or else their names, differ."""
    for texts in ([column.label for column in columns], [column.name for column in columns]):
        words = [_words(text) for text in texts]
        words = [each[shared_opening(words) :] for each in words]
        ending = shared_opening([each[::-1] for each in words])
        names = ["".join(each[: len(each) - ending]).strip(_TRIM) for each in words]
        names = [name + ")" * (name.count("(") - name.count(")")) for name in names]
        if all(names) and len(set(names)) == len(names):
            return [name[:80] for name in names]
    return [column.name[:80] for column in columns]


def titles(columns: Sequence[Summary]) -> dict[str, str]:
    """Each column's name and label. A battery of questions shares a long opening, which would hide the rest."""
    words = [_words(column.label) for column in columns]
    found = {}
    for place, column in enumerate(columns):
        near = words[max(place - 1, 0) : place] + words[place + 1 : place + 2]
        opening = "".join(words[place][: max((shared_opening([words[place], other]) for other in near), default=0)])
        rest = column.label[len(opening) :]
        label = f"…{rest}" if len(opening) > _LONG_OPENING and rest.strip(_TRIM) else column.label
        found[column.name] = f"{column.name}: {label}" if label else column.name
    return found


def weights(columns: Iterable[Summary]) -> list[str]:
    """The columns that are called weights."""
    return [column.name for column in columns if column.span and _WEIGHT.search(f"{column.name} {column.label}")]


def names_column(columns: Collection[Summary]) -> str:
    """In a table of candidates: the column called name or party, else the first of words."""
    worded = [column.name for column in columns if not column.span]
    called = [column.name for word in ("name", "party") for column in columns if key(column.name) == word]
    return next(iter(called + worded), "")


def _whole_span(column: Summary) -> tuple[int, int]:
    low, high = column.span or (0, 0)
    return math.floor(low), math.ceil(high)


def _fills(column: Summary, low: int, high: int) -> bool:
    """Its answers lie on this scale and take up most of it."""
    least, most = _whole_span(column)
    return low <= least and most <= high and 4 * (most - least) >= 3 * (high - low) > 0


def on_one_scale(columns: Sequence[Summary]) -> bool:
    lows, highs = zip(*map(_whole_span, columns), strict=True)
    return all(_fills(column, min(lows), max(highs)) for column in columns)


def battery(columns: Sequence[Summary], chosen: Sequence[Summary]) -> list[Summary]:
    """The further questions of a questionnaire: on the scale of the first that is chosen, and about as often answered.

    With none chosen, those on the commonest scale that everyone answered. Empty if they are few.
    """
    if chosen:
        span, answered = _whole_span(chosen[0]), chosen[0].answered
        rest = [column for column in columns if column not in chosen and 10 * column.answered >= 9 * answered]
    else:
        rest = [column for column in columns if column.span and not column.blank and not column.likely_missing]
        spans = Counter(span for span in map(_whole_span, rest) if span[1] - span[0] >= 3)
        span = max(spans, key=spans.__getitem__, default=(0, 0))
    found = [column for column in rest if _fills(column, *span)]
    return found if len(found) >= BATTERY else []


def scale(columns: Sequence[Summary], missing: Sequence[str]) -> tuple[str, str]:
    """The whole numbers around the answers that are neither likely nor chosen to mean no answer."""
    numbers = [
        number
        for column in columns
        for number in (*(column.span or ()), *column.labelled, *(value.number for value in column.values))
        if number is not None and to_text(number) not in (*missing, *column.likely_missing)
    ]
    return (str(math.floor(min(numbers))), str(math.ceil(max(numbers)))) if numbers else ("", "")


def missing_codes(columns: Sequence[Summary]) -> tuple[str, ...]:
    """The likely codes of an issue's columns, but for those that lie between the answers in another of them."""
    spans = [column.span for column in columns if column.span]
    low, high = min((span[0] for span in spans), default=0), max((span[1] for span in spans), default=0)
    found = [
        value
        for column in columns
        for value in column.values
        if value.code in column.likely_missing
        and (value.words or value.number is None or not low < value.number < high)
    ]
    return tuple(dict.fromkeys(value.code for value in sorted(found, key=Value.order)))


def answers(columns: Sequence[Summary]) -> Mapping[str, str]:
    """The values of these columns, each with its label and how often it occurs."""
    counts: Counter[str] = Counter()
    words: dict[str, str] = {}
    for value in sorted((value for column in columns for value in column.values), key=Value.order):
        counts[value.code] += value.count
        words[value.code] = words.get(value.code) or value.words
    return {code: f"{code}{f' = {words[code]}' if words[code] else ''} ({count:,})" for code, count in counts.items()}
