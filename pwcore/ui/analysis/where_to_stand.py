"""Where to stand? The map of one candidate's verdicts, as a layer under the canvas."""

from __future__ import annotations

import time
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

import streamlit as st

from pwcore.analysis.derived import extent
from pwcore.analysis.map import DEFAULT_GRID, Axes, PositionMap, grid_axes, levels, map_of, solve_grids
from pwcore.clock import Clock, Progress
from pwcore.contest import Contest
from pwcore.result import Status
from pwcore.solver import solve_contest
from pwcore.ui import canvas, palette, session, text
from pwcore.ui.analysis import parts, underlay
from pwcore.ui.view import View
from pwcore.wording import analyses as wording

_LINE_TOP = 0.92  # of the canvas, for the colours on a line; the key has the rest
_GRIDS = {1: (81, 161, 641), 2: (21, DEFAULT_GRID, 81)}
_OPACITY: dict[Status, float] = {"necessary": 0.72, "possible": 0.28, "impossible": 0.12, "undecided": 0.5}


def render() -> None:
    lead = "Move one candidate and leave everyone else in place. From where could it win?"
    contest = parts.begin("Where to stand?", lead)
    election = contest.election
    if len(election.issues) not in _GRIDS:
        st.info(
            f"A map needs one or two issues, and this election has {len(election.issues)}. "
            "In the terminal, `pwcore map FILE --candidate NAME --issues A,B` maps two of them."
        )
        return
    side, picture = st.columns([1, 3], gap="medium")
    with side:
        state = session.current()
        first = election.index(state.view.candidate) if state.view.candidate in election.names else 0
        name = st.selectbox("Candidate", election.names, first, key="mapped", on_change=partial(_select, state))
        with st.container(horizontal=True):
            parts.rule_box(contest)
            grid = st.selectbox("Grid", _GRIDS[len(election.issues)], 1, width=100)
    grids = list(levels(grid_axes(election, grid)))
    work = parts.work_on("map", contest, name, grid)
    if "answer" not in work.kept:  # at the start, and when more time is given
        work.kept.update(passes=0, spent=0.0, known=work.kept.get("known", {}))
    found: PositionMap | None = work.kept.get("answer")
    layers = _layers(found) if found else []
    with picture:
        _show_map(contest, name, layers)
    with side:
        key, rest = st.container(), st.empty()
    if found:
        with key:
            st.markdown(f"If it moved there, **{text.markdown(name)}**")
            _show_key(found)
            st.caption(wording.map_caveat(found.axes))
    # The canvas can be drawn once in a run, so each run draws what it has and refines it for the next.
    if found is None or work.kept["passes"] < len(grids):
        with rest, parts.progress_bar() as progress:
            _refine(work, contest, election.index(name), grids, progress)
        st.rerun()
    with rest.container():
        if found.axes != grids[-1]:
            parts.offer_more_time(work, f"{work.seconds:g} seconds allowed only this coarser grid.")
        elif not found.complete:
            parts.offer_more_time(work)
        parts.csv_button(found, "map")
        if st.button("Try it in the explorer", icon=":material/open_with:", help="Drag the candidate over this map."):
            underlay.keep(contest, name, layers)
            session.open_explorer(candidate=name)


def _select(state: session.Session) -> None:
    """The explorer's selection is this page's too, so it outlasts a visit to another page."""
    state.view = replace(View(axes=state.view.axes), candidate=st.session_state["mapped"])


def _refine(work: parts.Work, contest: Contest, candidate: int, grids: list[Axes], progress: Progress) -> None:
    """Solve the next finer grid. It replaces the one shown unless the time left it largely undecided."""
    kept, began = work.kept, time.monotonic()
    reached = grids[: kept["passes"] + 1]
    seconds = (work.seconds - kept["spent"]) / (1 if reached == grids else 2)  # a hard point must not take it all
    progress("Solving the grid", 0)
    solve_grids(contest, candidate, reached, kept["known"], Clock(began + seconds, progress))
    maps = [map_of(contest, candidate, axes, kept["known"]) for axes in reached]
    useful = [m for m in maps if sum(point.status == "undecided" for point in m.points) <= len(m.points) / 4]
    kept.update(answer=(maps[:1] + useful)[-1], passes=len(reached), spent=kept["spent"] + time.monotonic() - began)


def _show_key(found: PositionMap) -> None:
    counts = Counter(point.status for point in found.points)
    swatch = '<span style="background:{};padding:0 .7em;margin-right:.5em"></span>'
    lines = [
        f"<p style='margin:0 0 .4em'>{swatch.format(_fill(status))}{word} at {counts[status]:,} of the points</p>"
        for status, word in palette.STATUS_WORDS.items()
        if counts[status] or status != "undecided"
    ]
    st.html("".join(lines))


def _fill(status: Status) -> str:
    return palette.translucent(palette.STATUS_COLOURS[status], _OPACITY[status])


def _show_map(contest: Contest, name: str, layers: list[dict[str, Any]]) -> None:
    ranges, room = extent(contest.election), _room(contest)
    window = [(low - room, high + room) for low, high in ranges]
    if len(window) == 2:
        window[1] = (window[1][0], window[1][1] + room)  # for the key
    memo = session.current().memos["map"]
    now = memo.get("result", (contest,), lambda: solve_contest(contest, Clock.start(parts.CANVAS_SECONDS)))
    height = 500 if len(ranges) == 2 else 420
    canvas.show(
        contest, key="map_canvas", result=now, layers=layers, selected=name, regions=False, window=window, height=height
    )


def _room(contest: Contest) -> Fraction:
    return (max(high - low for low, high in extent(contest.election)) or Fraction(1)) / 20


def _layers(found: PositionMap) -> list[dict[str, Any]]:
    present = {point.status for point in found.points}
    return [_layer(found, status, _room(found.contest)) for status in _OPACITY if status in present]


def _layer(found: PositionMap, status: Status, room: Fraction) -> dict[str, Any]:
    """The cells around the grid points with this status, as one outline. Shapes stay sharp in an SVG."""
    import shapely

    rows = len(found.points) // len(found.axes[0])
    places = [divmod(place, rows) for place, point in enumerate(found.points) if point.status == status]
    area = shapely.union_all([shapely.box(column, row, column + 1, row + 1) for column, row in places])
    borders = [_borders(axis, room) for axis in found.axes] + [[0.0, _LINE_TOP]]
    xs: list[float | None] = []
    ys: list[float | None] = []
    for ring in shapely.get_rings(shapely.get_parts(area)):
        xs += [*(borders[0][int(x)] for x, _ in ring.coords), None]
        ys += [*(borders[1][int(y)] for _, y in ring.coords), None]
    edge = {"color": palette.STATUS_COLOURS["possible"], "width": 1.5 * (status == "necessary")}
    look = {"mode": "lines", "line": edge, "fill": "toself", "fillcolor": _fill(status)}
    gap = "\u00a0" * 3  # a saved figure may be shown in a wider font
    name = f"{parts.short(found.candidate, 18)} {palette.STATUS_WORDS[status]} here{gap}"
    return {"type": "scatter", "x": xs, "y": ys, "name": name, "showlegend": True, "hoverinfo": "skip", **look}


def _borders(axis: tuple[Fraction, ...], room: Fraction) -> list[float]:
    """Halfway between the grid's positions. If nothing differs on this issue, they share a thin strip."""
    step = axis[1] - axis[0]
    start, step = (axis[0] - step / 2, step) if step else (axis[0] - room / 2, room / len(axis))
    return [float(start + step * k) for k in range(len(axis) + 1)]
