"""A finished map, kept under the explorer's canvas for as long as only its own candidate moves."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import streamlit as st

from pwcore.contest import Contest
from pwcore.ui import session, text

_KEY = "underlay"


@dataclass(frozen=True)
class _Underlay:
    candidate: str
    holds_for: tuple[object, ...]
    layers: list[dict[str, Any]]


def keep(contest: Contest, candidate: str, issues: tuple[int, ...], layers: list[dict[str, Any]]) -> None:
    st.session_state[_KEY] = _Underlay(candidate, _all_but_position(contest, candidate, issues), layers)


def scene_changes(contest: Contest | None) -> dict[str, Any]:
    """The regions' colours make way, since they would mix with the map's."""
    underlay = _valid(contest)
    return {"layers": underlay.layers, "regions": False} if underlay else {}


def hide_button(contest: Contest | None) -> None:
    if underlay := _valid(contest):
        st.button(
            "Hide map",
            icon=":material/layers_clear:",
            help=f"The colours show where {text.markdown(underlay.candidate)} could stand and win.",
            on_click=st.session_state.pop,
            args=(_KEY, None),
        )


def _valid(contest: Contest | None) -> _Underlay | None:
    underlay: _Underlay | None = st.session_state.get(_KEY)
    if underlay is None or contest is None:
        return None
    issues = session.current().view.shown_issues(len(contest.election.issues))
    return underlay if underlay.holds_for == _all_but_position(contest, underlay.candidate, issues) else None


def _all_but_position(contest: Contest, candidate: str, issues: tuple[int, ...]) -> tuple[object, ...]:
    """All that the map depends on: everything but where the candidate stands on the issues shown."""
    election = contest.election
    fixed = [
        [other.valence]
        + [x for issue, x in enumerate(other.position) if other.name != candidate or issue not in issues]
        for other in election.candidates
    ]
    return election.names, issues, fixed, contest.rule, contest.order, contest.unique, election.voters
