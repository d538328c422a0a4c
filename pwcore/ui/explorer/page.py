"""The explorer's run: take the browser's edits, solve, and send back what to draw."""

from __future__ import annotations

import time
from functools import partial

import streamlit as st

from pwcore.contest import Contest
from pwcore.ui import address, bar, browser, session, text
from pwcore.ui.analysis import underlay
from pwcore.ui.explorer import actions, live, model, save_menu
from pwcore.ui.explorer.solving import Solved, solve
from pwcore.ui.explorer.work import Work

_KEY = "explorer"
_GLANCE = 0.25  # seconds between two looks at longer work
_REDRAW = 0.5  # least seconds between two runs for parts of an answer, since each run takes time from the search


def render() -> None:
    state = session.current()
    actions.receive(state, st.session_state.get(_KEY, {}).get("queue") or [])
    row = bar.controls(state)

    with state.lock:
        history, view, acknowledged, document = state.history, state.view, state.acknowledged, state.document
        contest = document.contest if isinstance(document.contest, Contest) else None
        work = state.tasks.begin_run(contest, view.seconds, state.lock)
        earlier = state.tasks.value(model.VERDICTS)
    asked = None if view.hidden else contest
    solved = Solved()
    if asked:
        solved = work.follow(model.VERDICTS, (), partial(solve, asked, earlier, state.tasks.priority)) or solved
    before = state.note_verdicts(document, solved.known) if solved.known and solved.result else None

    shown, completion = model.build(state.memos[_KEY], work, document, view, solved, before)
    shown |= {
        "session": state.token,
        "acknowledged": acknowledged,
        "notice": state.notice,
        "canUndo": bool(history.past),
        "canRedo": bool(history.future),
        "query": state.address,
        "address": state.address if state.fits_address else None,
        "moreSeconds": view.seconds * actions.MORE_TIME,
        "unfinished": list(work.unfinished),
    }
    work.end_run()
    with row:
        save_menu.draw(state, work, solved.result, completion)
        underlay.hide_button(asked)
    browser.mount("explorer", key=_KEY, data=shown | underlay.scene_changes(asked))
    live.listen(_KEY)
    if not state.fits_address:
        with st.container(key="too-large", horizontal=True, vertical_alignment="center"):
            st.caption(address.TOO_LARGE, width="content")
            save_menu.election_button(document, "Save it as a file")
    if work.unfinished:
        _show_progress()


@st.fragment(run_every=_GLANCE)
def _show_progress() -> None:
    """Until there is more to show. As a fragment it lets the run end, which clears what is stale."""
    work: Work | None = session.current().tasks.latest
    if work is None or not work.unfinished:
        st.rerun()
    ended = any(task.ended.is_set() for task, _ in work.unfinished.values())
    if ended or (work.has_news and time.monotonic() - work.began > _REDRAW):
        st.rerun()
    task, _ = next(iter(work.unfinished.values()))
    spent = min(time.monotonic() - task.started, task.seconds)
    with st.container(key="progress"):
        st.progress(spent / task.seconds, f"{text.markdown(task.doing)}: {spent:.0f} of {task.seconds:g} s")
