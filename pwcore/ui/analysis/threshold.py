"""How fragile? One bar per candidate along the widening, and a slider that widens the boxes on the canvas."""

from __future__ import annotations

import math
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

import streamlit as st

from pwcore.analysis import wording
from pwcore.analysis.space import extent, widen
from pwcore.analysis.widening import Threshold, Thresholds, threshold
from pwcore.clock import Clock
from pwcore.election import Election
from pwcore.exact import to_text
from pwcore.result import Result, Status
from pwcore.solver import solve_contest
from pwcore.ui import canvas, palette, session
from pwcore.ui.analysis import parts


def render() -> None:
    lead = "The less is known about the voters, the more candidates can win. How wide must the boxes be for each?"
    contest = parts.begin("How fragile?", lead)
    rule, slider = st.columns([1, 6], gap="medium")
    with rule:
        parts.rule_box(contest)
    work, step = parts.work_on("threshold", contest), _precision(contest.election)
    found = parts.answer(work, contest, partial(threshold, rule=contest.rule.name, precision=step))
    if not found.complete:
        parts.offer_more_time(work)
    least, most = _steps_shown(found)
    steps = slider.select_slider(
        "Widen every range at both ends by",
        range(least, most + 1),
        0,
        format_func=lambda steps: to_text(steps * step),
        help=wording.WIDENING,
    )
    widened = replace(contest, election=widen(contest.election, steps * step))
    with parts.progress_bar() as progress:
        if work.kept.get("steps") != steps:
            work.kept.update(result=solve_contest(widened, Clock.start(parts.FIRST_SECONDS, progress)), steps=steps)
    result: Result = work.kept["result"]
    bars, boxes = st.columns(2, gap="medium")
    with bars:
        _show_bars(found, result, steps * step, (least * step, most * step))
    with boxes:
        window = _window(contest.election, most * step)
        canvas.show(widened, key="threshold_canvas", result=result, window=window, regions=False, height=460)
    with bars, st.container(horizontal=True, vertical_alignment="center"):
        parts.csv_button(found, "threshold")
        st.caption(
            "A bar is coloured where the candidate can win. Left of 0 the boxes shrink, as far as their centres. "
            f"Each threshold lies between two exact verdicts at most {to_text(step)} apart."
        )


def _precision(election: Election) -> Fraction:
    """About a thousandth of the election's size, as a power of ten: 0.01 on the usual survey scales."""
    size = max(high - low for low, high in extent(election)) or 1
    return Fraction(10) ** round(math.log10(size) - 3)


def _steps_shown(found: Thresholds) -> tuple[int, int]:
    """From the centres to a little past the last threshold."""
    last = max(bracket.possible_at or Fraction(0) for bracket in found.candidates)
    most = min(max(last * Fraction(6, 5), -found.down_to, found.up_to / 20), found.up_to)
    return math.floor(found.down_to / found.precision), max(math.ceil(most / found.precision), 1)


def _window(election: Election, widening: Fraction) -> tuple[tuple[float, float], ...] | None:
    """Room for the boxes to grow, though not so much that the election as given looks lost in it."""
    ranges = extent(election)
    size = max(high - low for low, high in ranges) or 1
    room = min(widening, size / 6)
    return tuple((float(low - room), float(high + room)) for low, high in ranges) if len(ranges) <= 2 else None


def _summary(found: Thresholds, bracket: Threshold) -> str:
    if not bracket.decided:
        return "threshold undecided"
    if bracket.possible_at is None:
        return f"cannot win up to {to_text(found.up_to)}"
    return "can win at any width" if bracket.impossible_at is None else f"can win from {to_text(bracket.possible_at)}"


def _show_bars(found: Thresholds, now: Result, widening: Fraction, shown: tuple[Fraction, Fraction]) -> None:
    left, right = shown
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
                "text": ["undecided" * (status == "undecided")],
                "hovertext": [wording.threshold_sentence(found, bracket)],
                "hoverinfo": "text",
            }
            for status, (start, end, marker) in stretches.items()
            if start < end
        ]
        labels.append(f"<b>{parts.short(bracket.name)}</b>   {_summary(found, bracket)}")
    at = float(widening)
    cursor = {
        "type": "line",
        "x0": at,
        "x1": at,
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "line": {"width": 2, "dash": "dot", "color": parts.INK},
    }
    count = len(now.possible_winners)
    where = f"at {to_text(widening)}" if widening else "as given"
    tag = f"{where}: {count} can win" + f", {len(now.undecided)} undecided" * bool(now.undecided)
    side = "left" if widening - left < right - widening else "right"
    title = f"Widening at each end ({parts.short(found.contest.rule.name)})"
    parts.show_rows(
        "threshold",
        labels,
        traces,
        xaxis={"range": [float(left), float(right)], "title": {"text": title}, "showgrid": False, "zeroline": False},
        shapes=[cursor],
        annotations=[
            {"text": tag, "x": at, "yref": "paper", "y": 1, "xanchor": side, "yanchor": "bottom", "showarrow": False}
        ],
    )
