"""The explorer's run: take the browser's edits, solve, and send back what to draw."""

from __future__ import annotations

import time

import streamlit as st

from pwcore.contest import Contest
from pwcore.ui import address, browser, session, text
from pwcore.ui.analysis import underlay
from pwcore.ui.explorer import actions, controls, model, work

_KEY = "explorer"
_GLANCE = 0.25  # seconds between two looks at longer work
_PATIENCE = 1.0  # seconds for which the canvas waits, in order to be drawn once, with its verdicts


def render() -> None:
    state = session.current()
    actions.receive(state, st.session_state.get(_KEY, {}).get("queue") or [])
    row = st.container(key="controls", horizontal=True, vertical_alignment="center", gap="xsmall")
    with row:
        controls.draw(state)

    with state.lock:
        history, view, acknowledged, document = state.history, state.view, state.acknowledged, state.document
        contest = document.contest if isinstance(document.contest, Contest) else None
        job = state.job = work.job_for(state.job, contest, view.seconds)
    result = job.result(max(job.started + _PATIENCE - time.monotonic(), 0)) if job else None

    with row:
        controls.draw_saving(state, result)
        underlay.hide_button(contest)
    shown = model.build(state.memos[_KEY], document, view, result) | {
        "session": state.token,
        "acknowledged": acknowledged,
        "notice": state.notice,
        "canUndo": bool(history.past),
        "canRedo": bool(history.future),
        "address": state.address,
        "moreSeconds": view.seconds * actions.MORE_TIME,
    }
    browser.mount("explorer", key=_KEY, data=shown | underlay.scene_changes(contest))
    if state.address is None:
        with st.container(key="too-large", horizontal=True, vertical_alignment="center"):
            st.caption(address.TOO_LARGE, width="content")
            controls.election_button(document, "Save it as a file")
    if job and result is None:
        _follow()


@st.fragment(run_every=_GLANCE)
def _follow() -> None:
    """Show progress until the verdicts come. As a fragment it lets the run end, which clears what is stale."""
    job = session.current().job
    if job is None or job.answer.done():
        st.rerun()
    spent = min(time.monotonic() - job.started, job.seconds)
    with st.container(key="progress"):
        st.progress(spent / job.seconds, f"{text.markdown(job.task)}: {spent:.0f} of {job.seconds:g} s")
