"""The verdicts of `solve` as a table for people to read."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from pwcore.result import Result
from pwcore.wording.phrases import listed
from pwcore.wording.rounding import Rounding
from pwcore.wording.setting import setting
from pwcore.wording.text_table import TextColumn, TextTable
from pwcore.wording.verdicts import headline, readable, reason

_YES_NO = {True: "can reach", False: "cannot reach", None: "?"}


def verdict_table(result: Result, reasons: bool = True, *, method: str | None = None) -> TextTable:
    """With the `method` that was asked for, it says who was decided by another."""
    contest, verdicts, rule = result.contest, result.verdicts, result.contest.rule
    scores = [(verdict.min_score, verdict.max_score) for verdict in verdicts]
    centres: Sequence[Fraction | None] = result.at_centres.scores if result.at_centres else [None] * len(verdicts)
    with_margins = result.with_margins and rule.has_margins
    margins = [verdict.best_margin or (None, None) for verdict in verdicts] if with_margins else []
    shown = [*centres, *(end for ends in scores + margins for end in ends)]
    # Whole scores stay whole, though an average of them in a reason need not be.
    whole = Rounding.of(shown) == Rounding(places=0, rounded=False)
    number = Rounding.of(shown if whole or not reasons else shown + _numbers_in_reasons(result))
    in_reasons = readable if whole else number

    columns = [
        TextColumn("Candidate", contest.election.names),
        TextColumn("Score" if rule.adds_points else "First preferences", [number.span(*ends) for ends in scores], True),
        TextColumn("At centres", list(map(number, centres)), True),
    ]
    if margins:
        columns.append(TextColumn("Best margin", [number.span(*ends) for ends in margins], True))
    if rule.has_final:
        columns.append(TextColumn("Final", [_YES_NO[verdict.can_reach_final] for verdict in verdicts]))
    words = [headline(result, v) + (f": {reason(result, v, in_reasons)}" if reasons else "") for v in verdicts]
    columns.append(TextColumn("Verdict", words))
    is_open = any("?" in cell for column in columns[1:-1] for cell in column.cells)
    notes = [no_winner_note(result), _method_note(result, method), number.note]
    notes.append("A question mark is what the limit on time or memory left open." * is_open)
    return TextTable("Who can win", setting(contest, result.rule), columns, notes)


def _numbers_in_reasons(result: Result) -> list[Fraction | None]:
    used: list[Fraction | None] = []

    def collect(number: Fraction | int) -> str:
        used.append(Fraction(number))
        return ""

    for verdict in result.verdicts:
        reason(result, verdict, collect)
    return used


def no_winner_note(result: Result) -> str:
    if result.no_winner is None:
        return ""
    return {
        True: "In some completions nobody wins.",
        False: "Every completion has a winner.",
        None: "Whether every completion has a winner is undecided.",
    }[result.no_winner.possible]


def _method_note(result: Result, asked: str | None) -> str:
    others: dict[str, list[str]] = {}
    for verdict in result.verdicts:
        if asked and verdict.decided_by and verdict.decided_by != asked:
            others.setdefault(verdict.decided_by, []).append(verdict.name)
    return " ".join(f"Decided by {used}, not by {asked}: {listed(names, 200)}." for used, names in others.items())


def table_of(answer: object, *, reasons: bool = True) -> TextTable:
    """Moved to `figures.answers`."""
    from importlib import import_module

    table: TextTable = import_module("pwcore.figures.answers").table_of(answer, reasons=reasons)
    return table
