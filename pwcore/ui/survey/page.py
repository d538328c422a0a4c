"""Import a survey: the file, the choices, and beside them the columns and what becomes of the respondents."""

from __future__ import annotations

import io
import re
from dataclasses import dataclass
from functools import partial
from pathlib import PurePath

import streamlit as st

from pwcore.errors import InputError
from pwcore.files.formats.elections import election_csv
from pwcore.files.samples import app_folder
from pwcore.files.shell import command_line
from pwcore.files.surveys.codebook import summarize
from pwcore.files.surveys.conversion import Conversion, convert, read_candidate_table, read_respondents
from pwcore.files.surveys.options import SurveyOptions, command_words
from pwcore.files.tables.table import Table, key
from pwcore.ui import session, text
from pwcore.ui.survey import suggestions, tables
from pwcore.ui.survey.choices import Choices, Codebook, ask
from pwcore.ui.survey.form import Form, Upload

_COLUMNS_SHOWN = 300
_CONTROLS = {
    "--missing": "“Means no answer”",
    "--missing-on": "“Means no answer”",
    "--scale": "the scale",
    "--self": "self-placement",
    "--margin": "a margin of",
    "--margin-column": "the respondents' margin",
    "--weight": "the weight",
    "--where": "the subgroup",
    "--radius": "it",
    "--encoding": "“Encoding”",
    "--sheet": "“Sheet”",
    "--decimal": "“Decimal mark”",
}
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
Reading = dict[str, str | None]


@dataclass(frozen=True)
class _Survey:
    table: Table
    book: Codebook
    notes: list[str]


@dataclass(frozen=True)
class _Outcome:
    options: SurveyOptions
    conversion: Conversion
    notes: list[str]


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
        with st.container(), st.spinner("Reading the survey"):
            survey = memo.get("survey", (upload, reading), lambda: _read(upload, reading))
        if isinstance(survey, InputError):
            st.error(_worded(str(survey)))
            return
        size = f"{len(survey.table):,} respondents, {len(survey.book.columns):,} columns."
        st.markdown(f"**{text.markdown(upload.name)}**: {size} {_worded(' '.join(survey.notes))}")
        choices = ask(form, survey.book)
    with right:
        with st.container(border=True, key="outcome"):
            if choices.lacking:
                st.markdown(f"**Next:** {text.markdown(choices.lacking[0])}")
            else:
                outcome = memo.get("outcome", (survey.table, choices), lambda: _convert(survey, choices, reading))
                _show_outcome(outcome, upload, reading)
        _show_columns(form, survey.book)


def _file(form: Form) -> tuple[Upload | None, Reading]:
    upload = form.upload("file", "A survey with one row for each respondent: CSV, Excel, SPSS or Stata")
    with st.container(horizontal=True):
        if st.button("Try an example: ANES 1996", type="tertiary", icon=":material/science:"):
            path = app_folder() / "sample_elections" / "surveys" / "anes96.csv"
            form.uploads["file"] = Upload(path.name, path.read_bytes(), "example")
            form.fill(_EXAMPLE)
            st.rerun()
        if st.session_state.get("survey-read") != upload:  # these options belong to one file
            st.session_state["survey-read"] = upload
            form.forget("encoding", "sheet", "decimal")
        with st.popover("Reading options", type="tertiary"):
            reading = {
                "encoding": form.text(("encoding",), "Encoding", placeholder="Detected; or cp1252, cp850, …") or None,
                "sheet": form.text(("sheet",), "Sheet", placeholder="The first with data") or None,
                "decimal": form.one(
                    ("decimal",), "Decimal mark", {"point": "point", "comma": "comma"}, placeholder="Detected"
                ),
            }
    return upload, reading


def _stream(upload: Upload) -> io.BytesIO:
    stream = io.BytesIO(upload.content)
    stream.name = upload.name
    return stream


def _read(upload: Upload, reading: Reading) -> _Survey | InputError:
    notes: list[str] = []
    try:
        table = read_respondents(_stream(upload), (), notes.append, **reading)
    except InputError as fault:
        return fault.with_traceback(None)  # its frames hold the file
    columns = [summarize(column) for column in table.columns if column.name]
    if not any(column.span for column in columns):
        return InputError(f"{upload.name} has no column of numbers. Export the answers as codes, not as words.")
    return _Survey(table, Codebook({column.name: column for column in columns}, suggestions.titles(columns)), notes)


def _convert(survey: _Survey, choices: Choices, reading: Reading) -> _Outcome | InputError:
    notes: list[str] = []
    try:
        listed = None
        if choices.table is not None:
            source = _stream(choices.table)
            listed = read_candidate_table(
                source, ["name", *choices.own], survey.table, reading["encoding"], notes.append
            )
        options = SurveyOptions(**choices.options(), candidate_table=listed)
        return _Outcome(options, convert(survey.table, options, notes.append), notes)
    except InputError as fault:
        return fault.with_traceback(None)


def _worded(message: str) -> str:
    """A message for the terminal, as Markdown that names the page's controls in place of flags."""
    message = re.sub(r", as in --missing (?:'.*'|[^\s;]+(?=;))| --missing-on gives[^.]*\.", "", message)
    message = re.sub(r"(?<!\S)--[a-z-]+", lambda flag: _CONTROLS.get(flag[0], flag[0]), message)
    return "\n- ".join(map(text.markdown, re.sub("^the ", "The ", message).split("\n")))


def _show_outcome(outcome: _Outcome | InputError, upload: Upload, reading: Reading) -> None:
    if isinstance(outcome, InputError):
        st.error(_worded(str(outcome)))
        return
    election = outcome.conversion.election
    kept, *others = outcome.conversion.account()
    st.markdown(f"##### {text.markdown(kept)}")
    others += [f"Weighted by {outcome.options.weight}."] * (outcome.options.weight is not None)
    if others:
        st.markdown(text.markdown(" ".join(others)))
    for note in outcome.notes:
        st.warning(_worded(note))
    with st.container(horizontal=True):
        if st.button("Open in the explorer", type="primary"):
            session.load(election, upload.name, rule="plurality" if outcome.options.radius is None else "approval")
            session.open_explorer()
        name = f"{PurePath(upload.name).stem}-election.csv"
        data = partial(election_csv, election)
        st.download_button("Download CSV", data, name, "text/csv", on_click="ignore", icon=":material/download:")
    st.html(tables.candidates_html(election))
    st.caption("The same in a terminal:")
    words = command_words(outcome.options, upload.name, {**reading, "output": name})
    st.code(command_line(words), language=None, wrap_lines=True)


def _show_columns(form: Form, book: Codebook) -> None:
    wanted = key(form.text(("search",), "The survey's columns", placeholder="Search names and labels"))
    found = [column for column in book.columns.values() if wanted in key(f"{column.name} {column.label}")]
    st.html(tables.columns_html(found[:_COLUMNS_SHOWN]))
    if len(found) > _COLUMNS_SHOWN:
        st.caption(f"These are the first {_COLUMNS_SHOWN} of {len(found):,} columns. Search to find the others.")
    elif not found:
        st.caption("No column matches.")
