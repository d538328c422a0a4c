"""How fragile? One bar per candidate along the widening, and a slider that widens the boxes on the canvas."""

from __future__ import annotations

import math
import uuid
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

import streamlit as st

from pwcore.analysis.derived import extent, widen
from pwcore.analysis.threshold import Threshold, Thresholds, threshold
from pwcore.clock import Clock
from pwcore.contest import Contest
from pwcore.election import Election
from pwcore.errors import MAX_EXPONENT
from pwcore.numeric.exact import to_text
from pwcore.result import Result, Status
from pwcore.solver import solve_contest
from pwcore.ui import browser, palette, scene, session
from pwcore.ui.analysis import parts
from pwcore.wording import analyses as wording

_KEY = "widening"
_CANVAS_HEIGHT = 450


def render() -> None:
    lead = "The less is known about the voters, the more candidates can win. How wide must the ranges be for each?"
    contest = parts.begin("How fragile?", lead)
    controls = st.container(horizontal=True, vertical_alignment="bottom")
    with controls:
        parts.rule_box(contest)
    work, exponent = parts.work_on("threshold", contest), _exponent(contest.election)
    precision = Fraction(10) ** exponent
    found = parts.answer(work, contest, partial(threshold, rule=contest.rule.name, precision=precision))
    with controls:
        parts.csv_button(found, "threshold")
        st.markdown(
            "**A bar is coloured where its candidate can win.** It starts between two exact verdicts, "
            f"at most {to_text(precision)} apart. Ranges narrow no further than to their centres.",
            width="stretch",
        )
    if not found.complete:
        parts.offer_more_time(work)
    least, most = _steps_shown(found)
    question = work.kept.setdefault("id", uuid.uuid4().hex) + f" {least} {most}"
    if work.kept.get("asked") != question:
        work.kept.update(asked=question, step=0)
    for sent in st.session_state.get(_KEY, {}).get("queue") or []:
        if sent["question"] == question:
            work.kept["step"] = min(max(int(sent["step"]), least), most)
    step, memo = work.kept["step"], session.current().memos[_KEY]
    widened = replace(contest, election=widen(contest.election, step * precision))
    with parts.progress_bar() as progress:
        clock = Clock.start(parts.CANVAS_SECONDS, progress)
        result = memo.get("result", (question, step), lambda: solve_contest(widened, clock))
    drawn = _scene("widened", widened, result) | {"frame": question, "candidate": None}
    if len(contest.election.issues) <= 2:
        drawn["extent"] = _window(contest.election, most * precision)
    model = {
        "question": question,
        "exponent": exponent,
        "least": least,
        "most": most,
        "step": step,
        "brackets": [_bracket_steps(found, bracket, least, most) for bracket in found.candidates],
        "chart": _bars(found, least * precision, most * precision),
        "scene": drawn,
        "given": _scene("given", contest, None)["boxes"],
        "height": _CANVAS_HEIGHT,
    }
    browser.mount("widening", key=_KEY, data=model)


def _scene(name: str, contest: Contest, result: Result | None) -> dict[str, Any]:
    election, state = contest.election, session.current()
    memo, axes = state.memos[f"{_KEY} {name}"], state.view.shown_issues(len(election.issues))
    shown = election.candidates, session.colours(election), election.voters, election.issues, axes
    return scene.compose(memo, *shown, contest=contest, result=result, regions=False)


def _size(election: Election) -> Fraction:
    return max(high - low for low, high in extent(election)) or Fraction(1)


def _exponent(election: Election) -> int:
    """Of the precision: about a thousandth of the election's size, and 0.01 on the usual survey scales."""
    return max(round(math.log10(_size(election)) - 3), -MAX_EXPONENT)


def _steps_shown(found: Thresholds) -> tuple[int, int]:
    """From the centres to a little past the last threshold, in multiples of the precision."""
    last = max(bracket.possible_at or Fraction(0) for bracket in found.candidates)
    most = min(max(last * Fraction(6, 5), -found.down_to, found.up_to / 20), found.up_to)
    return math.floor(found.down_to / found.precision), max(math.ceil(most / found.precision), 1)


def _bracket_steps(found: Thresholds, bracket: Threshold, least: int, most: int) -> tuple[int, int]:
    """The last step at which the candidate is proved unable to win, and the first at which it is proved able."""
    below, above = bracket.impossible_at, bracket.possible_at
    first = most + 1 if above is None else least if above == found.down_to else math.ceil(above / found.precision)
    return least - 1 if below is None else max(math.floor(below / found.precision), least), first


def _window(election: Election, widening: Fraction) -> list[list[float]]:
    """Room for the boxes to grow, though not so much that the election as given looks lost in it."""
    room = min(widening, _size(election) / 6)
    return [[float(low - room), float(high + room)] for low, high in extent(election)]


def _summary(found: Thresholds, bracket: Threshold) -> str:
    below, above = bracket.impossible_at, bracket.possible_at
    if not bracket.decided:
        return "threshold undecided"
    if below is None:
        return "can win at any width"
    if above is None:
        return f"cannot win, even if {to_text(found.up_to)} wider"
    return f"can win if {to_text(above)} wider" if above > 0 else f"can win, but not if {to_text(-below)} narrower"


def _bars(found: Thresholds, left: Fraction, right: Fraction) -> dict[str, Any]:
    colours, labels = session.colours(found.contest.election), []
    traces: list[dict[str, Any]] = []
    for row, bracket in enumerate(found.candidates):
        always = bracket.decided and bracket.impossible_at is None
        below = left if bracket.impossible_at is None else min(bracket.impossible_at, right)
        above = left if always else right if bracket.possible_at is None else bracket.possible_at
        below = above if bracket.decided else below
        stretches: dict[Status, tuple[Fraction, Fraction, dict[str, Any]]] = {
            "impossible": (left, below, {"color": palette.translucent(palette.NEUTRAL, 0.16)}),
            "undecided": (below, above, {"color": palette.NEUTRAL, "pattern": {"shape": "/", "fillmode": "replace"}}),
            "possible": (above, right, {"color": colours[row]}),
        }
        traces += [
            {
                "type": "bar",
                "orientation": "h",
                "y": [row],
                "base": [float(start)],
                "x": [float(end - start)],
                "width": parts.BAR_WIDTH,
                "marker": marker,
                "hovertext": [wording.threshold_sentence(found, bracket)],
                "hoverinfo": "text",
            }
            for start, end, marker in stretches.values()
            if start < end
        ]
        labels.append(f"<b>{parts.short(bracket.name)}</b>   {_summary(found, bracket)}")
    title = f"← narrower    Widening at each end ({parts.short(found.contest.rule.name, 14)})    wider →"
    axis = {"range": [float(left), float(right)], "title": {"text": title, "font": {"size": 13}}, "showgrid": False}
    figure, height = parts.labelled_rows(labels, traces, xaxis=axis | {"zeroline": False, "fixedrange": True})
    return figure | {"name": "threshold", "height": height, "clickable": False, "ink": parts.INK}
