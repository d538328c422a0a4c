"""What the four pages share: their heading, work that is kept between runs, and rows of labelled bars."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from pwcore.analysis.compare import fitting_rules
from pwcore.clock import Progress
from pwcore.contest import Contest
from pwcore.files.formats.analyses import Analysis, analysis_csv
from pwcore.ui import session, text

Answer = TypeVar("Answer", bound=Analysis)

FIRST_SECONDS = 15.0
CANVAS_SECONDS = 3.0  # for the verdicts that only label a canvas
INK = "#777c86"  # for marks that Plotly does not theme: legible on light and on dark
_ROW_HEIGHT = 50
_MORE_TIME = 4
_MORE_RULES = {"k-approval:2": 3, "k-approval:3": 4, "truncated-borda:2": 4, "truncated-borda:3": 5}  # least candidates
BAR_WIDTH = 0.36  # of a row; the label has the rest


@dataclass
class Work:
    """A page's work on one question, kept until the question changes."""

    question: tuple[object, ...]
    seconds: float
    kept: dict[str, Any] = field(default_factory=dict)


def begin(title: str, lead: str) -> Contest:
    """The page's heading, and the contest that it is about."""
    st.subheader(title, anchor=False)
    contest = session.require_contest()
    state, ties = session.current(), " A tie for first place is no win." * contest.unique
    without = f", with {', '.join(state.setup.withdrawn)} withdrawn" * bool(state.setup.withdrawn)
    st.markdown(f"{lead} :gray[Election: {text.markdown(state.title + without)}.{ties}]")
    return contest


def offered_rules(contest: Contest) -> tuple[list[str], list[str]]:
    """The named rules that fit, with the explorer's own; and a few that take a number."""
    named = list(dict.fromkeys([*fitting_rules(contest.election), contest.rule.name]))
    return named, [rule for rule, least in _MORE_RULES.items() if len(contest.order) >= least and rule not in named]


def rule_box(contest: Contest) -> None:
    """Changes the rule here and in the explorer alike."""
    state, rule = session.current(), contest.rule.name
    key = f"analysis_rule_{rule}"  # a rule that is set elsewhere starts a new box

    def choose() -> None:
        state.commit(state.document.with_options(rule=st.session_state[key]))

    rules = [name for group in offered_rules(contest) for name in group]
    st.selectbox("Rule", rules, rules.index(rule), key=key, on_change=choose, width=180)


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
            options = {"tiebreak": [contest.election.names[index] for index in contest.order], "unique": contest.unique}
            work.kept["answer"] = analysis(contest.election, time_limit=work.seconds, progress=progress, **options)
    found: Answer = work.kept["answer"]
    return found


def offer_more_time(work: Work, detail: str = "") -> None:
    def extend() -> None:
        work.seconds *= _MORE_TIME
        work.kept.pop("answer", None)

    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f":orange-background[{detail or f'Part of this is undecided after {work.seconds:g} seconds.'}]")
        st.button(f"Try for up to {work.seconds * _MORE_TIME:g} seconds", on_click=extend)


def csv_button(found: Analysis, name: str) -> None:
    data = partial(analysis_csv, found)
    st.download_button("Download CSV", data, f"{name}.csv", "text/csv", on_click="ignore", icon=":material/download:")


def short(name: str, most: int = 28) -> str:
    """A name for a figure, cut to fit."""
    return text.plotly(name if len(name) <= most else name[: most - 1] + "…")


def labelled_rows(labels: Sequence[str], traces: list[dict[str, Any]], **layout: Any) -> tuple[dict[str, Any], int]:
    """A figure of bars at y = 0, 1, … from the top, and its height. Labels stand above the bars, to fit a phone."""
    look = {"xref": "paper", "x": 0, "xanchor": "left", "yanchor": "bottom", "align": "left", "showarrow": False}
    above = [{"text": label, "y": row - BAR_WIDTH / 2, **look} for row, label in enumerate(labels)]
    frame = {
        "annotations": above + layout.pop("annotations", []),
        "yaxis": {"range": [len(labels) - 0.6, -0.75], "visible": False, "fixedrange": True},
        "margin": {"l": 14, "r": 22, "t": 30, "b": 46},
        "barmode": "overlay",
        "showlegend": False,
    }
    height = min(max(_ROW_HEIGHT * len(labels) + 90, 280), max(410, 40 * len(labels) + 90))
    return {"data": traces, "layout": frame | layout}, height
