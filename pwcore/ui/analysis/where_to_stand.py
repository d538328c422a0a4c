"""Where to stand? The map of one candidate's verdicts, as a layer under the canvas."""

from __future__ import annotations

import time
from collections import Counter
from dataclasses import replace

import streamlit as st

from pwcore.analysis.derived import extent
from pwcore.analysis.map import DEFAULT_GRID, Axes, PositionMap, grid_axes, levels, map_of, solve_grids
from pwcore.clock import Clock, Progress
from pwcore.contest import Contest
from pwcore.figures.map import fill, map_figure, room, shading
from pwcore.figures.sheet import Json
from pwcore.ui import canvas, palette, session, text
from pwcore.ui.analysis import choices, parts, underlay
from pwcore.wording import analyses as wording

_LINE_TOP = 0.92  # of the explorer's canvas, for the colours on a line; their key has the rest
_CANVAS_HEIGHT = 500
_GRIDS = {1: (81, 161, 641), 2: (21, DEFAULT_GRID, 81)}


def render() -> None:
    lead = "Move one candidate and leave everyone else in place. From where could it win?"
    contest = parts.begin("Where to stand?", lead, axes=True)
    election = contest.election
    issues = session.current().view.shown_issues(len(election.issues))
    side, picture = st.columns([1, 3], gap="medium")
    with side, st.container(horizontal=True):
        name, grid = _chosen_candidate(election.names), _chosen_grid(_GRIDS[len(issues)])
    grids = list(levels(grid_axes(election, grid, issues)))
    work = parts.work_on("map", contest, name, grid, issues)
    if "answer" not in work.kept:  # at the start, and when more time is given
        work.kept.update(passes=0, spent=0.0, known=work.kept.get("known", {}))
    found: PositionMap | None = work.kept.get("answer")
    with picture:
        _show_map(contest, name, found)
    with side:
        key, rest = st.container(), st.empty()
    if found:
        with key:
            st.markdown(f"If it moved there, **{text.markdown(name)}**")
            _show_key(found)
            stays = "It stays put on the other issues, and the verdicts use all. " * (len(election.issues) > 2)
            st.caption(stays + wording.map_caveat(found.axes))
    # The canvas can be drawn once in a run, so each run draws what it has and refines it for the next.
    if found is None or work.kept["passes"] < len(grids):
        with rest, parts.progress_bar() as progress:
            _refine(work, contest, election.index(name), issues, grids, progress)
        st.rerun()
    with rest.container():
        if found.axes != grids[-1]:
            parts.offer_more_time(work, f"{work.seconds:g} seconds allowed only this coarser grid.")
        elif not found.complete:
            parts.offer_more_time(work)
        parts.table_buttons(found, "map")
        if st.button("Try it in the explorer", icon=":material/open_with:", help="Drag the candidate over this map."):
            underlay.keep(contest, name, issues, shading(found, _LINE_TOP, name))
            session.open_explorer(candidate=name)


def _chosen_candidate(names: tuple[str, ...]) -> str:
    """The explorer's selection is this page's too, unless the address names another."""
    state = session.current()
    name = next(name for name in (st.query_params.get("candidate"), state.view.candidate, names[0]) if name in names)
    assert name is not None
    st.selectbox("Candidate", names, **choices.widget_key("candidate", name))
    choices.choose("candidate", name)
    state.view = replace(state.view, candidate=name, voter=None)
    return name


def _chosen_grid(sizes: tuple[int, ...]) -> int:
    kept = choices.remembered("grid", str(sizes[1]))
    size = next((size for size in sizes if str(size) == kept), sizes[1])
    st.selectbox("Grid", sizes, width=100, **choices.widget_key("grid", size))
    return size


def _refine(
    work: parts.Work, contest: Contest, candidate: int, issues: tuple[int, ...], grids: list[Axes], progress: Progress
) -> None:
    """Solve the next finer grid. It replaces the one shown unless the time left it largely undecided."""
    kept, began = work.kept, time.monotonic()
    reached = grids[: kept["passes"] + 1]
    seconds = (work.seconds - kept["spent"]) / (1 if reached == grids else 2)  # a hard point must not take it all
    progress("Solving the grid", 0)
    solve_grids(contest, candidate, reached, kept["known"], Clock(began + seconds, progress), issues)
    maps = [map_of(contest, candidate, axes, kept["known"], issues) for axes in reached]
    useful = [m for m in maps if sum(point.status == "undecided" for point in m.points) <= len(m.points) / 4]
    kept.update(answer=(maps[:1] + useful)[-1], passes=len(reached), spent=kept["spent"] + time.monotonic() - began)


def _show_key(found: PositionMap) -> None:
    counts = Counter(point.shade for point in found.points)
    swatch = '<span style="background:{};padding:0 .7em;margin-right:.5em"></span>'
    lines = [
        f"<p style='margin:0 0 .4em'>{swatch.format(fill(status))}{word} at {counts[status]:,} of the points</p>"
        for status, word in palette.STATUS_WORDS.items()
        if counts[status] or status not in ("tie", "undecided")
    ]
    st.html("".join(lines))


def _show_map(contest: Contest, name: str, found: PositionMap | None) -> None:
    election, state = contest.election, session.current()
    ranges, margin = extent(election), room(election)
    shown = state.view.shown_issues(len(ranges))
    window = [(ranges[issue][0] - margin, ranges[issue][1] + margin) for issue in shown]
    layers = [area | {"showlegend": False} for area in shading(found)] if found else []  # the page has the key
    now = state.memos["map"].get("result", (contest,), lambda: parts.verdicts_for_canvas(contest))
    saved = map_figure(found, session.colours(election)) if found else None
    look: Json = {"layers": layers, "selected": name, "regions": False, "window": window, "saved": saved}
    with parts.no_more_solving():
        canvas.show(contest, key="map_canvas", result=now, height=_CANVAS_HEIGHT, **look)
