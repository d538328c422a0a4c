"""The controls from which a survey's options are made."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import streamlit as st

from pwcore.errors import MAX_CANDIDATES, MAX_ISSUES
from pwcore.files.surveys.codebook import Summary
from pwcore.files.surveys.options import option_number, parse_scale
from pwcore.ui import text
from pwcore.ui.survey import suggestions
from pwcore.ui.survey.form import Form, Upload

_FEW_ANSWERS = 12
_WAYS = {"placements": "Respondents' placements", "parties": "Parties' members", "table": "A table"}


@dataclass(frozen=True)
class Codebook:
    columns: Mapping[str, Summary]
    titles: Mapping[str, str]

    @property
    def numeric(self) -> dict[str, str]:
        return {name: title for name, title in self.titles.items() if self.columns[name].span}

    @property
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
    table: Upload | None = None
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

    def options(self) -> dict[str, Any]:
        """The fields of a `SurveyOptions`, but for the candidates' table."""
        everywhere = [code for code in self.missing[0] if all(code in codes for codes in self.missing)]
        apart = [[code for code in codes if code not in everywhere] for codes in self.missing]
        margins = [option_number("Margin", margin) for margin in self.margins] if any(self.margins) else []
        return {
            "self_columns": self.own,
            "scales": _once([parse_scale(ends) for ends in self.scales]),
            "margins": _once(margins),
            "placements": list(zip(self.names, zip(*self.placed, strict=True), strict=True)) if self.names else [],
            "party_column": self.party_column,
            "parties": self.parties,
            "missing": list(dict.fromkeys([*everywhere, *self.margin_missing])),
            "missing_on": [(column, codes) for column, codes in zip(self.own, apart, strict=True) if codes],
            "dont_know": self.dont_know,
            "weight": self.weight,
            "where": self.where,
            "margin_columns": self.margin_columns,
            "margin_factor": option_number("Factor", self.margin_factor),
            "margin_for": {answer: option_number("Margin", width) for answer, width in self.margin_for.items()},
            "radius": option_number("Approval radius", self.radius) if self.radius else None,
        }


def _once(values: Sequence[Fraction | tuple[Fraction, Fraction]]) -> Sequence[Fraction | tuple[Fraction, Fraction]]:
    return values[:1] if len(set(values)) == 1 else values


def ask(form: Form, book: Codebook) -> Choices:
    st.markdown("##### 1. Voters")
    own = form.several(
        ("own",),
        "Where respondents place themselves",
        book.numeric,
        placeholder="One column for each issue",
        max_selections=MAX_ISSUES,
        select_all=False,
    )
    choices = Choices(own)
    if not own:
        choices.lacking.append("Choose the columns in which respondents place themselves.")
        return choices
    st.markdown("##### 2. Candidates")
    way = form.switch(("way",), "Place them by", _WAYS)
    {"placements": _placements, "parties": _parties, "table": _table}[way](form, book, choices)
    st.markdown("##### 3. Scale and margin")
    for issue in range(len(own)):
        with st.container(border=True, key=f"issue-{issue + 1}"):
            _issue(form, book, choices, issue)
    st.markdown("##### 4. Who counts")
    ways = {"drop": "Is dropped", "anywhere": "May stand anywhere on the scale"}
    choices.dont_know = form.switch(("dont_know",), "A respondent with no answer", ways)
    likely = {name: book.titles[name] for name in suggestions.weights(book.columns.values())}
    choices.weight = form.one(("weight",), "Weight", likely | book.numeric, placeholder="None: all count the same")
    if likely and choices.weight is None:
        st.caption(f"{_short(next(iter(likely.values())))} may be this survey's weight.")
    with st.expander("Subgroup, a margin for each respondent, approval radius"):
        _subgroup(form, book, choices)
        _own_margins(form, book, choices)
        choices.radius = form.text(("radius",), "Approval radius", placeholder="Only for approval voting")
    return choices


def _short(name: str, most: int = 60) -> str:
    return text.markdown(name if len(name) <= most else name[: most - 1] + "…")


def _placements(form: Form, book: Codebook, choices: Choices) -> None:
    others = {name: title for name, title in book.numeric.items() if name not in choices.own}
    for issue in choices.own:
        label = "Where they place the candidates" + f" on {_short(issue)}" * (len(choices.own) > 1)
        hint = "One column for each candidate" + ", in the same order" * bool(choices.placed)
        choices.placed.append(
            form.several(("placed", issue), label, others, placeholder=hint, max_selections=MAX_CANDIDATES)
        )
    if len(choices.placed[0]) < 2:
        choices.lacking.append("Choose a placement column for each of at least two candidates.")
    elif len(set(map(len, choices.placed))) > 1:
        choices.lacking.append(f"Choose {len(choices.placed[0])} placement columns on every issue, in the same order.")
    else:
        suggested = suggestions.candidate_names([book.columns[name] for name in choices.placed[0]])
        with st.container(horizontal=True):
            for name, columns in zip(suggested, zip(*choices.placed, strict=True), strict=True):
                label = "Name for " + " and ".join(_short(column, 30) for column in columns)
                choices.names.append(form.text(("name", columns[0]), label, name, width=205) or name)


def _parties(form: Form, book: Codebook, choices: Choices) -> None:
    column = form.one(("party_column",), "Each respondent's party", book.categorical, placeholder="A column")
    if column is not None:
        hint = "Each stands at the mean of its members' answers"
        offered = book.columns[column].categories()
        choices.party_column = column
        choices.parties = form.several(("parties", column), "Parties", offered, placeholder=hint)
    if len(choices.parties) < 2:
        choices.lacking.append("Choose the column with each respondent's party, and at least two parties.")


def _table(form: Form, book: Codebook, choices: Choices) -> None:
    choices.table = form.upload("candidates", "The candidates' table")
    if choices.table is None:
        wanted = ", ".join(map(repr, ["name", *choices.own]))
        choices.lacking.append(f"Upload a table with one row for each candidate, and the columns {wanted}.")
    else:
        st.markdown(f"**{text.markdown(choices.table.name)}** places the candidates.")


def _issue(form: Form, book: Codebook, choices: Choices, issue: int) -> None:
    name = choices.own[issue]
    own = book.columns[name]
    columns = [own, *(book.columns[other] for placed in choices.placed[issue : issue + 1] for other in placed)]
    st.markdown(f"**{text.markdown(name)}** {text.markdown(own.label)}")
    st.caption(text.markdown(own.counts()))
    numbers = st.container(horizontal=True)
    likely = suggestions.missing_codes(columns)
    missing = form.several(
        ("missing", name), "Means no answer", suggestions.answers(columns), likely, placeholder="Only blanks"
    )
    if likely and missing == list(likely):
        st.caption("Suggested from the labels and the usual codes. Check them against the questionnaire.")
    low, high = suggestions.scale(columns, missing)
    with numbers:
        ends = form.text(("low", name), "Scale from", low), form.text(("high", name), "Scale to", high)
        meaning = "Each answer becomes the range answer ± margin. 0.5 covers rounding to whole numbers."
        choices.margins.append(form.text(("margin", name), "Margin ±", "0.5", help=meaning))
    if not all(ends):
        choices.lacking.append(f"Give both ends of the scale of {name}.")
    choices.scales.append(ends)
    choices.missing.append(missing)


def _subgroup(form: Form, book: Codebook, choices: Choices) -> None:
    hint = "All respondents"
    for column in form.several(("where",), "Subgroup by", book.categorical, placeholder=hint, select_all=False):
        offered = book.columns[column].categories()
        values = form.several(("where", column), f"Keep in {_short(column)}", offered, placeholder=hint)
        choices.where += [(column, value) for value in values]


def _own_margins(form: Form, book: Codebook, choices: Choices) -> None:
    choices.margin_columns = form.several(
        ("margin_columns",),
        "Each respondent's margin",
        {name: title for name, title in book.titles.items() if book.columns[name].values},
        placeholder="One column, or one for each issue",
        select_all=False,
        help="Such as “How sure are you?”, or a standard error. Where it is blank, the issue's margin applies.",
    )
    columns = [book.columns[name] for name in choices.margin_columns]
    if not columns:
        return
    answers = suggestions.answers(columns)
    worded = any(value.words or value.number is None for column in columns for value in column.values)
    kinds = {"numbers": "Margins or standard errors", "answers": "Answers that stand for margins"}
    few = len(answers) <= _FEW_ANSWERS
    if few and form.switch(("margin_kind",), "It holds", kinds, "answers" if worded else "numbers") == "answers":
        with st.container(horizontal=True):
            for code, words in answers.items():
                label = f"Margin for {_short(words)}"
                choices.margin_for[code] = form.text(("margin_for", code), label, choices.margins[0], width=205)
        return
    choices.margin_factor = form.text(("factor",), "Factor", "1", help="1.96 turns a standard error into 95%.") or "1"
    likely = tuple(dict.fromkeys(code for column in columns for code in column.likely_missing))
    codes = form.several(("margin_missing",), "Means no margin", answers, likely, placeholder="Only blanks")
    choices.margin_missing = tuple(codes)
