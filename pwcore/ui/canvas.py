"""The explorer's canvas, for other pages to show without editing."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from pwcore.contest import Contest
from pwcore.election import Voters
from pwcore.figures.results import election_figure
from pwcore.figures.sheet import Json
from pwcore.result import Completion, Result
from pwcore.ui import browser, charts, scene, session


def show(
    contest: Contest,
    *,
    key: str,
    result: Result | None = None,
    completion: Completion | None = None,
    voters: Voters | None = None,
    layers: Sequence[Any] = (),
    selected: str | None = None,
    regions: bool = True,
    window: Iterable[Iterable[Fraction | float]] | None = None,
    height: int = 440,
    saved: Json | None = None,
) -> None:
    """Draw an election.

    `voters` are drawn in place of its own. `layers` are Plotly traces that go underneath; on a line their y runs from
    0 to 1. `window` is the first view, as (low, high) on each axis. `saved` is the figure that its buttons save,
    if not that of the election.
    """
    election, state = contest.election, session.current()
    drawn = scene.compose(
        state.memos[f"canvas {key}"],
        election.candidates,
        session.colours(election),
        voters or election.voters,
        election.issues,
        state.view.shown_issues(len(election.issues)),
        contest=contest,
        result=result,
        completion=completion,
        regions=regions,
    )
    first_view = window and [list(map(float, ends)) for ends in window]
    drawn |= {
        "frame": repr((election.issues, election.names, first_view or drawn["extent"])),
        "extent": first_view or drawn["extent"],
        "candidate": selected,
        "layers": charts.plain(list(layers)) if layers else [],
    }
    if saved is None:
        title, colours = f"An election under {contest.rule.name}", session.colours(election)
        saved = election_figure(title, contest, colours, drawn["axes"], result=result, completion=completion)
    browser.mount(
        "canvas", key=key, data={"scene": drawn, "height": height, "saved": charts.to_save(saved, "election")}
    )
