"""Buttons that save the explorer's result as a figure or a report. They do no work until they are pressed."""

from __future__ import annotations

import uuid
from collections.abc import Callable, Sequence

import streamlit as st

from pwcore.clock import Clock
from pwcore.figures.report import report_html
from pwcore.figures.results import result_figure
from pwcore.files.formats.latex import table_latex
from pwcore.result import Completion, Result
from pwcore.solver import settle
from pwcore.ui import browser, charts, session
from pwcore.ui.explorer.work import Work
from pwcore.wording.tables import verdict_table


@st.fragment
def picture_buttons(work: Work, result: Result | None, completion: Completion | None, axes: Sequence[int]) -> None:
    """The figure that `--figure` writes. The visitor's browser draws it, so the server needs none."""
    with st.container(horizontal=True, gap="xsmall"):
        pressed = [kind for kind in ("svg", "png") if st.button(f"Figure as {kind.upper()}", disabled=not result)]
    if result and pressed:
        colours = session.colours(result.contest.election)
        figure = work.now(lambda _: result_figure(result, completion, issues=axes, colours=colours))
        order = charts.to_save(figure, "election") | {"format": pressed[0], "press": uuid.uuid4().hex}
        browser.mount("save", key="saved_figure", data=order)


def paper_buttons(work: Work, result: Result | None, axes: Sequence[int]) -> None:
    """The table that `--export-latex` writes, and the report of `--report`."""
    colours = session.colours(result.contest.election) if result else None

    def offer(label: str, write: Callable[[Result], str], name: str, mime: str) -> None:
        def settled(clock: Clock) -> str:
            assert result is not None
            settle(result, clock.within(clock.left * 2 / 3))  # the rest is for the witnesses
            return write(result)

        content = (lambda: work.now(settled)) if result else ""
        st.download_button(label, content, name, mime, key=label, on_click="ignore", disabled=not result)

    offer("Table as LaTeX", lambda r: table_latex(verdict_table(r, reasons=False)), "verdicts.tex", "text/x-tex")
    offer("Report as HTML", lambda r: report_html(r, issues=axes, colours=colours), "report.html", "text/html")
