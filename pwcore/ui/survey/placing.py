"""The controls that place the candidates."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import streamlit as st

from pwcore.errors import MAX_CANDIDATES, InputError
from pwcore.files.surveys.codebook import summarize
from pwcore.files.surveys.subgroups import subgroup
from pwcore.files.tables.table import Table
from pwcore.ui import text
from pwcore.ui.survey import suggestions
from pwcore.ui.survey.choices import Choices, Codebook
from pwcore.ui.survey.form import NONE, Form, short
from pwcore.ui.survey.pairing import partners
from pwcore.ui.uploads import Upload

TableReader = Callable[[Upload, list[str]], Codebook | None]  # given the issues; shows a refusal, and gives None

_WAYS = {"placements": "Respondents' placements", "parties": "Parties' members", "table": "A table"}
_CHOOSE = {NONE: "Choose a column"}


def ask_candidates(form: Form, book: Codebook, choices: Choices, read_table: TableReader) -> None:
    # Nobody is asked to place the candidates on dozens of statements.
    way = form.switch(("way",), "Place them by", _WAYS, "parties" if len(choices.own) >= suggestions.BATTERY else "")
    if way == "table":
        _table(form, choices, read_table)
    else:
        (_placements if way == "placements" else _parties)(form, book, choices)


def _placements(form: Form, book: Codebook, choices: Choices) -> None:
    others = {name: title for name, title in book.numeric.items() if name not in choices.own}
    picked = []
    for issue in choices.own:
        label = "Where they place the candidates" + f" on {short(issue)}" * (len(choices.own) > 1)
        hint = "One column for each candidate"
        picked.append(form.several(("placed", issue), label, others, placeholder=hint, max_selections=MAX_CANDIDATES))
    choices.placed = picked
    if len(picked[0]) < 2:
        choices.lacking.append("Choose a placement column for each of at least two candidates.")
    elif len(set(map(len, picked))) > 1:
        choices.lacking.append(f"Choose {len(picked[0])} placement columns on every issue.")
    else:
        _pair(form, book, choices, picked)


def _pair(form: Form, book: Codebook, choices: Choices, picked: list[list[str]]) -> None:
    """A row for each candidate: its name, and its column on each further issue."""
    first, *others = ([book.columns[name] for name in names] for names in picked)
    suggested = [partners(first, columns, list(book.columns)) for columns in others]
    choices.placed = [picked[0], *([] for _ in others)]
    rows = st.container(horizontal=not others)
    for place, (column, name) in enumerate(zip(first, suggestions.candidate_names(first), strict=True)):
        with rows.container(horizontal=True) if others else rows:
            label = f"Name for {short(column.name, 22)}"
            choices.names.append(form.text(("name", column.name), label, name, width=205) or name)
            for issue, paired in enumerate(suggested, 1):
                offered = {other: book.titles[other] for other in picked[issue]}
                label = f"{short(choices.names[-1], 22)} on {short(choices.own[issue], 22)}"
                control = ("partner", column.name, choices.own[issue])
                choices.placed[issue].append(form.one(control, label, offered, paired[place].column or "") or "")
    for issue, paired in enumerate(suggested, 1):
        placed = choices.placed[issue]
        if twice := next((column for column in placed if placed.count(column) > 1), None):
            choices.lacking.append(f"{twice} places two candidates. Give each a column of its own.")
        guessed = zip(choices.names, placed, paired, strict=True)
        if unclear := [name for name, column, partner in guessed if not partner.clear and column == partner.column]:
            st.warning(
                f"Check {text.markdown(', '.join(unclear))} on {short(choices.own[issue])}. Neither names nor labels "
                "tell which column is whose, so they are paired in the order of the file."
            )


def _parties(form: Form, book: Codebook, choices: Choices) -> None:
    column = form.one(("party_column",), "Each respondent's party", _CHOOSE | book.categorical)
    if column is not None:
        hint = "Each stands at the mean of its members' answers"
        offered = book.columns[column].categories()
        choices.party_column = column
        choices.parties = form.several(("parties", column), "Parties", offered, placeholder=hint)
    if len(choices.parties) < 2:
        choices.lacking.append("Choose the column with each respondent's party, and at least two parties.")


def _table(form: Form, choices: Choices, read_table: TableReader) -> None:
    upload = form.upload("candidates", "The candidates' table")
    book = None if upload is None else read_table(upload, choices.own)
    if upload is None or book is None:
        choices.lacking.append("Upload a table with a row for each candidate, its name and its position on each issue.")
        return
    st.markdown(f"**{text.markdown(upload.name)}** places the candidates. It has {len(book.table):,} rows.")
    choices.table = book.table
    choices.candidates_where = ask_conditions(form, book, "candidates_where", "Pick its rows by", "All rows")
    name = suggestions.names_column(book.columns.values())
    columns = [form.one(("candidates_names",), "The candidates' names", _CHOOSE | book.titles, name)]
    for issue in choices.own:
        same = next((column.name for column in book.table.named(issue) if column.name in book.numeric), NONE)
        columns.append(
            form.one(("candidates_on", issue), f"Their position on {short(issue)}", _CHOOSE | book.numeric, same)
        )
    if None in columns:
        choices.lacking.append("Choose the table's column of names, and its column for each issue.")
    elif columns != ["name", *choices.own]:
        choices.candidates_columns = list(filter(None, columns))


def ask_conditions(form: Form, book: Codebook, name: str, label: str, hint: str) -> list[tuple[str, str]]:
    """Columns, and the values to keep in each. A column offers the values that the ones before it have left."""
    conditions: list[tuple[str, str]] = []
    for column in form.several((name,), label, book.categorical, placeholder=hint, select_all=False):
        offered = _categories(book.table, conditions, column) if conditions else book.columns[column].categories()
        values = form.several((name, column), f"Keep in {short(column)}", offered, placeholder=hint)
        conditions += [(column, value) for value in values]
    return conditions


def _categories(table: Table, conditions: Sequence[tuple[str, str]], column: str) -> dict[str, str]:
    try:
        return summarize(subgroup(table, conditions, "").column(column)).categories()
    except InputError:  # the conversion reports it
        return {}
