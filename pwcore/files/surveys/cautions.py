"""Warnings for what can be read, but is probably not what the researcher means. None of them changes the election."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

import numpy as np

from pwcore.files.surveys.answers import Answers, code_of, compare
from pwcore.files.surveys.labels import shifted_codes
from pwcore.files.surveys.no_answer import means_no_answer
from pwcore.files.surveys.options import Scale, SurveyOptions
from pwcore.files.tables.interval_names import ends_around, likely_ends
from pwcore.files.tables.spelling import answer_label
from pwcore.files.tables.table import Column, Table, key, listed, shown
from pwcore.numeric.exact import to_text

Used = tuple[Column, Answers, Scale]  # a column that is read as positions


def cautions(table: Table, options: SurveyOptions, used: Sequence[Used]) -> Iterator[str]:
    if table.saved_weight and options.weight is None:
        name = shown(table.saved_weight)
        yield f"Not weighted, though the file was saved as weighted by {name}. To use that, give it to --weight."
    yield from _no_answer_on_the_scale(used)
    yield from _once_for_all((column, _shift(column, scale)) for column, _, scale in used)
    yield from _once_for_all((column, _counted_levels(column)) for column, _, _ in used)
    yield from _unused_ends(table, options)


def _once_for_all(findings: Iterable[tuple[Column, str]]) -> Iterator[str]:
    """A battery of questions shares its labels, and so its warning."""
    columns: dict[str, dict[str, None]] = defaultdict(dict)
    for column, finding in findings:
        if finding:
            columns[finding][column.name] = None
    for finding, names in columns.items():
        yield f"In {listed(names, 5)}, {finding}"


def _no_answer_on_the_scale(used: Sequence[Used]) -> Iterator[str]:
    labels: dict[Fraction, str] = {}
    names: dict[str, None] = {}
    cells = 0
    for column, answers, (low, high) in used:
        for code, label in _labels(column).items():
            suspect = low <= code <= high and means_no_answer(label)
            if suspect and (count := int((answers.valid & (compare(answers.values, code) == 0)).sum())):
                labels.setdefault(code, label)
                names[column.name] = None
                cells += count
    if labels:
        codes = sorted(labels)
        named = " and ".join(f"{to_text(code)} ({shown(labels[code])})" for code in codes)
        yield (
            f"In {listed(names, 5)}, {named} {'count as positions' if len(codes) > 1 else 'counts as a position'} "
            f"({cells:,} cell{'s' * (cells > 1)}), though the labels say no answer. "
            f"Add {'them' if len(codes) > 1 else 'it'} to --missing, as in --missing {','.join(map(to_text, codes))}."
        )


def _labels(column: Column) -> dict[Fraction, str]:
    """From the file's codebook, or from cells such as "98 - Don't know"."""
    labels, cells = column.value_labels, column.cells
    if not labels:
        plain = (cells.data[cells.starts] <= ord("9")) & np.isin(cells.data[cells.ends - 1], list(b"0123456789"))
        labels = {text: answer_label(text) for text in cells.take(~plain).distinct()[0]}
    return {code: label for text, label in labels.items() if label and (code := code_of(text)) is not None}


def _shift(column: Column, scale: Scale) -> str:
    labels = {code: label for code, label in _labels(column).items() if not means_no_answer(label)}
    if shifted := list(shifted_codes(column)):
        ends = dict.fromkeys([shifted[0], shifted[-1]])
        examples = ", and ".join(f"{to_text(code)} is labelled {shown(labels[code])}" for code in ends)
        return (
            f"the codes are shifted against their labels: {examples}. The codes count as the answers. "
            "To take the labels' numbers instead, use --by-labels."
        )
    codes = [code for code in labels if to_text(code) not in column.declared_missing]
    if codes and not column.levels and max(codes) - min(codes) == scale[1] - scale[0] and min(codes) != scale[0]:
        low, high = min(codes), max(codes)
        return (
            f"the labels run from {to_text(low)} ({shown(labels[low])}) to {to_text(high)} ({shown(labels[high])}), "
            f"which is shifted against the scale. Set --scale to {to_text(low)}:{to_text(high)}, "
            "and place the candidates on that."
        )
    return ""


def _counted_levels(column: Column) -> str:
    if not column.levels:
        return ""
    counted = listed(f"{place} = {level}" for place, level in enumerate(column.levels, 1))
    return f"the factor's levels are words, and were counted in their order: {counted}. Check that this is the scale's."


def _unused_ends(table: Table, options: SurveyOptions) -> Iterator[str]:
    """Two ends taken as two issues, or a point estimate taken without its interval."""
    if options.ends:
        return
    names, own = [column.name for column in table.columns], set(map(key, options.self_columns))
    remedy = "give them to --ends, as in --ends ISSUE=LOW,HIGH."
    for low, high in likely_ends(name for name in names if key(name) in own):
        yield (
            f"{shown(low)} and {shown(high)} count as two issues, but look like the ends of one range. "
            f"If they are, {remedy}"
        )
    for name in options.self_columns:
        if ends := ends_around(name, names):
            yield (
                f"{shown(ends[0])} and {shown(ends[1])} look like the ends of a range around {shown(name)}. "
                f"To use them in place of a margin, {remedy}"
            )
