"""What the form is asked about, and what it answers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

from pwcore.files.surveys.codebook import Summary, summarize
from pwcore.files.surveys.options import SurveyOptions, option_number, parse_scale
from pwcore.files.tables.table import Table
from pwcore.ui.survey import suggestions

T = TypeVar("T")


@dataclass(frozen=True)
class Codebook:
    table: Table
    columns: Mapping[str, Summary]
    titles: dict[str, str]

    @staticmethod
    def of(table: Table) -> Codebook:
        columns = [summarize(column) for column in table.columns if column.name]
        return Codebook(table, {column.name: column for column in columns}, suggestions.titles(columns))

    @cached_property
    def numeric(self) -> dict[str, str]:
        return {name: title for name, title in self.titles.items() if self.columns[name].span}

    @cached_property
    def categorical(self) -> dict[str, str]:
        return {name: title for name, title in self.titles.items() if self.columns[name].categories()}


@dataclass
class Choices:
    """What the controls say, as it was typed. `lacking` holds the steps that are still to be taken."""

    own: list[str]
    lacking: list[str] = field(default_factory=list)
    placed: list[list[str]] = field(default_factory=list)  # by issue, then by candidate
    names: list[str] = field(default_factory=list)
    party_column: str | None = None
    parties: list[str] = field(default_factory=list)
    table: Table | None = None
    candidates_where: list[tuple[str, str]] = field(default_factory=list)
    candidates_columns: list[str] = field(default_factory=list)
    issue_names: list[str] = field(default_factory=list)
    ends: dict[str, tuple[str, str]] = field(default_factory=dict)
    by_labels: bool = False
    scales: list[tuple[str, str]] = field(default_factory=list)
    margins: list[str] = field(default_factory=list)
    missing: list[list[str]] = field(default_factory=list)
    dont_know: str = "drop"
    weight: str | None = None
    where: list[tuple[str, str]] = field(default_factory=list)
    margin_columns: list[str] = field(default_factory=list)
    margin_factor: str = "1"
    margin_for: dict[str, str] = field(default_factory=dict)
    margin_missing: tuple[str, ...] = ()
    radius: str = ""

    def options(self) -> SurveyOptions:
        everywhere = [code for code in self.missing[0] if all(code in codes for codes in self.missing)]
        apart = [[code for code in codes if code not in everywhere] for codes in self.missing]
        typed = [margin for name, margin in zip(self.own, self.margins, strict=True) if name not in self.ends]
        margins = [option_number("Margin", margin) for margin in typed] if any(typed) else []
        return SurveyOptions(
            self_columns=self.own,
            issue_names=self.issue_names if self.issue_names != self.own else (),
            scales=_once([parse_scale(ends) for ends in self.scales]),
            margins=_once(margins),
            ends=list(self.ends.items()),
            by_labels=self.by_labels,
            placements=list(zip(self.names, zip(*self.placed, strict=True), strict=True)) if self.names else [],
            party_column=self.party_column,
            parties=self.parties,
            candidate_table=self.table,
            candidates_where=self.candidates_where,
            candidates_columns=self.candidates_columns,
            missing=list(dict.fromkeys([*everywhere, *self.margin_missing])),
            missing_on=[(column, codes) for column, codes in zip(self.own, apart, strict=True) if codes],
            dont_know=self.dont_know,
            weight=self.weight,
            where=self.where,
            margin_columns=self.margin_columns,
            margin_factor=option_number("Factor", self.margin_factor),
            margin_for={answer: option_number("Margin", width) for answer, width in self.margin_for.items()},
            radius=option_number("Approval radius", self.radius) if self.radius else None,
        )


def _once(values: Sequence[T]) -> Sequence[T]:
    return values[:1] if len(set(values)) == 1 else values
