"""What the four pages share: their heading, work that is kept between runs, and their tables to save."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from typing import Any, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pwcore.analysis.options import read_ties, solve_with_ties
from pwcore.clock import Clock, Progress, limited_by
from pwcore.contest import Contest
from pwcore.files.formats.analyses import Analysis, analysis_csv, results_of
from pwcore.files.formats.latex import table_latex
from pwcore.result import Result
from pwcore.ui import bar, session, text
from pwcore.wording.tables import table_of

Answer = TypeVar("Answer", bound=Analysis)

FIRST_SECONDS = 15.0
_CANVAS_SECONDS = 3.0  # for the verdicts that only label a canvas
_MORE_TIME = 4


@dataclass
class Work:
    """A page's work on one question, kept until the question changes."""

    question: tuple[object, ...]
    seconds: float
    kept: dict[str, Any] = field(default_factory=dict)


def begin(title: str, lead: str, *, rule: bool = True, axes: bool = False) -> Contest:
    """The explorer's bar, the page's heading, and the contest that it is about."""
    bar.draw(rule=rule, axes=axes)
    st.subheader(title, anchor=False)
    contest, withdrawn = session.require_contest(), session.current().setup.withdrawn
    asides = [f"With {text.markdown(', '.join(withdrawn))} withdrawn."] * bool(withdrawn)
    asides += ["A tie for first place is no win."] * contest.unique
    st.markdown(" ".join([lead, *(f":gray[{aside}]" for aside in asides)]))
    return contest


def work_on(page: str, *question: object) -> Work:
    work: Work | None = st.session_state.get(f"work_{page}")
    if work is None or work.question != question:
        work = st.session_state[f"work_{page}"] = Work(question, FIRST_SECONDS)
    return work


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """Appears with the first report. A report is also where Streamlit can stop a run that is no longer wanted."""
    place = st.empty()

    def report(task: str, done: float) -> None:
        place.progress(min(max(done, 0.0), 1.0), text.markdown(task))

    yield report
    place.empty()


def answer(work: Work, contest: Contest, analysis: Callable[..., Answer]) -> Answer:
    """What `analysis(election, **options)` gives for this contest, computed once."""
    with progress_bar() as progress:
        if "answer" not in work.kept:
            clock = Clock.start(work.seconds, progress)
            options = {"tiebreak": [contest.election.names[index] for index in contest.order], "unique": contest.unique}
            made = analysis(contest.election, time_limit=work.seconds, progress=progress, **options)
            read_ties(results_of(made), clock)
            work.kept["answer"] = made
    found: Answer = work.kept["answer"]
    return found


def verdicts_for_canvas(contest: Contest, progress: Progress | None = None) -> Result:
    return solve_with_ties(contest, Clock.start(_CANVAS_SECONDS, progress))


def no_more_solving() -> AbstractContextManager[None]:
    """In this block, what the page's time left open stays open."""
    return limited_by(Clock(ends=0))


def offer_more_time(work: Work, detail: str = "") -> None:
    def extend() -> None:
        work.seconds *= _MORE_TIME
        work.kept.pop("answer", None)

    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f":orange-background[{detail or f'Part of this is undecided after {work.seconds:g} seconds.'}]")
        st.button(f"Try for up to {work.seconds * _MORE_TIME:g} seconds", on_click=extend)


def table_buttons(found: Analysis, name: str) -> DeltaGenerator:
    """A row that the page can add to."""

    def csv() -> str:
        with no_more_solving():
            return analysis_csv(found)

    def latex() -> str:
        with no_more_solving():
            return table_latex(table_of(found, reasons=False))

    row = st.container(horizontal=True, gap="xsmall", width="content")
    row.download_button("Download CSV", csv, f"{name}.csv", "text/csv", on_click="ignore", icon=":material/download:")
    row.download_button("LaTeX", latex, f"{name}.tex", "text/x-tex", on_click="ignore", icon=":material/download:")
    return row
