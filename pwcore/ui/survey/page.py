"""Import a survey: the file, the choices, and beside them the columns and what becomes of the respondents."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import PurePath
from typing import Generic, TypeVar, cast

import streamlit as st

from pwcore.errors import InputError
from pwcore.files.formats.elections import election_csv
from pwcore.files.samples import app_folder
from pwcore.files.shell import SHELL_NAMES, Shell, command_line
from pwcore.files.surveys.conversion import Conversion, convert, read_candidate_table, read_respondents
from pwcore.files.surveys.options import SurveyOptions, command_words
from pwcore.files.tables.table import Notes, Table, key
from pwcore.ui import session, text
from pwcore.ui.memo import Memo
from pwcore.ui.survey import tables
from pwcore.ui.survey.choices import Choices, Codebook
from pwcore.ui.survey.form import Form
from pwcore.ui.survey.steps import ask
from pwcore.ui.uploads import READING_FIELDS, Upload, worded

_COLUMNS_SHOWN = 300
_CONTROLS = {
    "missing": "“Means no answer”",
    "missing-on": "“Means no answer”",
    "scale": "the scale",
    "self": "self-placement",
    "margin": "a margin of",
    "margin-column": "the respondents' margin",
    "ends": "“Each respondent's range”",
    "by-labels": "“Their labels' numbers”",
    "issue-name": "“Name on the axis”",
    "weight": "“Weight”",
    "where": "the subgroup",
    "candidates": "“A table”",
    "candidates-where": "“Pick its rows by”",
    "candidates-columns": "the table's columns",
    "radius": "it",
    **{option: f"“{label}”" for option, (label, _) in READING_FIELDS.items()},
}
_LONG_COMMAND = 600
_EXAMPLE: dict[tuple[str, ...], object] = {
    ("own",): ["selfLR"],
    ("placed", "selfLR"): ["ClinLR", "DoleLR"],
    ("name", "ClinLR"): "Clinton",
    ("name", "DoleLR"): "Dole",
}
_INTRODUCTION = """
**What the survey needs**
- A column in which respondents place themselves on a scale, such as from left to right. Each such column is an issue.
- A way to place the candidates: the respondents' placements of them, each respondent's party, or a table of your own.

An answer of 4 with a margin of 0.5 becomes a voter who stands somewhere from 3.5 to 4.5.
"""
T = TypeVar("T")
Reading = dict[str, str | None]


@dataclass(frozen=True)
class _Attempt(Generic[T]):
    """What came of reading or converting. The notes may explain the fault."""

    value: T | None
    fault: str
    notes: list[str]


def _attempt(work: Callable[[Notes], T]) -> _Attempt[T]:
    notes: list[str] = []
    try:
        return _Attempt(work(notes.append), "", notes)
    except InputError as fault:
        return _Attempt(None, str(fault), notes)


def render() -> None:
    st.html(tables.STYLE)
    st.subheader("Import a survey", anchor=False)
    st.markdown("Each respondent becomes a voter: a box around the answers that they gave.")
    form: Form = st.session_state.setdefault("survey", Form())
    memo = session.current().memos["survey"]
    left, right = st.columns(2, gap="large")
    with left:
        upload, reading = _file(form)
        if upload is None:
            right.container(border=True).markdown(_INTRODUCTION)
            return
        book = _survey(form, memo, upload, reading)
        if book is None:
            return
        choices = ask(form, book, partial(_candidate_table, memo, book.table, reading))
    with right:
        with st.container(border=True, key="outcome"):
            if choices.lacking:
                st.markdown(f"**Next:** {text.markdown(choices.lacking[0])}")
            else:
                outcome = memo.get("outcome", (book.table, choices), lambda: _attempt(partial(_convert, book, choices)))
                sheet = book.table.sheet if len(book.table.sheets) > 1 else None  # the command must take the same
                _show_outcome(form, outcome, upload, reading | {"sheet": sheet})
        _show_columns(form, book)


def _file(form: Form) -> tuple[Upload | None, Reading]:
    upload = form.upload("file", "A survey with one row for each respondent: CSV, Excel, SPSS, Stata, SAS or R")
    with st.container(horizontal=True):
        if st.button("Try an example: ANES 1996", type="tertiary", icon=":material/science:"):
            path = app_folder() / "sample_elections" / "surveys" / "anes96.csv"
            form.uploads["file"] = Upload(path.name, path.read_bytes(), "example")
            form.fill(_EXAMPLE)
            st.rerun()
        identity = upload and upload.identity
        if st.session_state.get("survey-read") != identity:  # these options belong to one file
            st.session_state["survey-read"] = identity
            form.forget(*READING_FIELDS, "table")
        with st.popover("Reading options", type="tertiary"):
            reading = {
                option: form.text((option,), label, placeholder=blank) or None
                for option, (label, blank) in READING_FIELDS.items()
            }
    return upload, reading


def _survey(form: Form, memo: Memo, upload: Upload, reading: Reading) -> Codebook | None:
    """Read the survey, say what it holds, and offer the file's other tables."""

    def read(note: Notes) -> Codebook:
        return Codebook.of(read_respondents(upload.stream(), (), note, **reading))

    with st.container(), st.spinner("Reading the survey"):
        survey = memo.get("survey", (upload, reading), lambda: _attempt(read))
    book = survey.value
    if book is None:
        st.error(_worded(" ".join([survey.fault, *survey.notes])))
        return None
    sheets, notes = book.table.sheets, [note for note in survey.notes if "--sheet chooses" not in note]
    size = f"{len(book.table):,} respondents, {len(book.columns):,} columns."
    st.markdown(f"**{text.markdown(upload.name)}**: {size} {_worded(' '.join(notes))}")
    if len(sheets) > 1:
        label = f"The file holds {len(sheets)} tables. The survey is"
        chosen = form.one(("table",), label, {title: title for title in sheets}, book.table.sheet)
        if chosen != book.table.sheet:
            form.set(("sheet",), chosen)
            form.forget("table")
            st.rerun()
    if not book.numeric:
        st.error(_worded(f"{upload.name} has no column of numbers. Export the answers as codes, not as words."))
        return None
    return book


def _candidate_table(memo: Memo, survey: Table, reading: Reading, upload: Upload, issues: list[str]) -> Codebook | None:
    def read(note: Notes) -> Codebook:
        return Codebook.of(read_candidate_table(upload.stream(), ["name", *issues], survey, reading["encoding"], note))

    table = memo.get("candidates", (upload, reading, issues), lambda: _attempt(read))
    if table.fault:
        st.error(_worded(table.fault))
    if table.notes:
        st.caption(_worded(" ".join(table.notes)))
    return table.value


def _convert(book: Codebook, choices: Choices, note: Notes) -> tuple[SurveyOptions, Conversion]:
    options = choices.options()
    return options, convert(book.table, options, note)


def _worded(message: str) -> str:
    """A message for the terminal, as Markdown that names the page's controls."""
    return "\n- ".join(map(text.markdown, re.sub("^the ", "The ", worded(message, _CONTROLS)).split("\n")))


def _show_outcome(
    form: Form, outcome: _Attempt[tuple[SurveyOptions, Conversion]], upload: Upload, reading: Reading
) -> None:
    if outcome.value is None:
        st.error(_worded(outcome.fault))
        _show_warnings(outcome.notes)
        return
    options, conversion = outcome.value
    election = conversion.election
    kept, *others = conversion.account()
    st.markdown(f"##### {text.markdown(kept)}")
    others += [f"Weighted by {options.weight}."] * (options.weight is not None)
    if others:
        st.markdown(text.markdown(" ".join(others)))
    _show_warnings(outcome.notes)
    with st.container(horizontal=True):
        if st.button("Open in the explorer", type="primary"):
            session.load(election, upload.name, rule="plurality" if options.radius is None else "approval")
            session.open_explorer()
        name = f"{PurePath(upload.name).stem}-election.csv"
        data = partial(election_csv, election)
        st.download_button("Download CSV", data, name, "text/csv", on_click="ignore", icon=":material/download:")
    st.html(tables.candidates_html(election))
    _show_command(form, command_words(options, upload.name, {**reading, "output": name}))


def _show_warnings(notes: list[str]) -> None:
    for note in notes:
        st.warning(_worded(note))


def _show_command(form: Form, words: list[str]) -> None:
    """For the visitor's computer, which need not be the server."""
    likely = "powershell" if "Windows" in st.context.headers.get("User-Agent", "") else "posix"
    names = {str(shell): name for shell, name in SHELL_NAMES.items()}
    command = command_line(words, cast(Shell, form.switch(("shell",), "The same in a terminal, for", names, likely)))
    st.code(command, language=None, wrap_lines=True, height=150 if len(command) > _LONG_COMMAND else "content")


def _show_columns(form: Form, book: Codebook) -> None:
    wanted = key(form.text(("search",), "The survey's columns", placeholder="Search names and labels"))
    found = [column for column in book.columns.values() if wanted in key(f"{column.name} {column.label}")]
    st.html(tables.columns_html(found[:_COLUMNS_SHOWN]))
    if len(found) > _COLUMNS_SHOWN:
        st.caption(f"These are the first {_COLUMNS_SHOWN} of {len(found):,} columns. Search to find the others.")
    elif not found:
        st.caption("No column matches.")
