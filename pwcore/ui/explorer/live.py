"""Verdicts during a drag: those of the election as it would be on a drop. Nothing is changed, so no undo step is made.

The browser asks one question at a time, always about the hand's latest position, so no backlog can build up. The
questions come by a component of their own in a fragment, which spares each of them a run of the whole page.
"""

from __future__ import annotations

import streamlit as st

from pwcore.clock import Clock, limited_by
from pwcore.contest import Contest
from pwcore.errors import InputError
from pwcore.solver import solve_contest
from pwcore.ui import browser, session
from pwcore.ui.crowd import Json
from pwcore.ui.explorer import actions, model
from pwcore.ui.session import Session

SECONDS = 0.5  # a slower answer is no use to a moving hand
_KEY = "live"


@st.fragment
def listen(edits_key: str) -> None:
    state = session.current()
    # Streamlit sends what happens in one instant as one message, so a drop can arrive as part of a question.
    if actions.unanswered(state, st.session_state.get(edits_key, {}).get("queue") or []):
        st.rerun()
    question = st.session_state.get(_KEY, {}).get("queue")
    answer = question and state.memos[_KEY].get("answer", (question,), lambda: reply(state, question))
    browser.mount("live", key=_KEY, data=answer or {})


def reply(state: Session, question: Json) -> Json:
    """The question's number, and as `shown` what the page would say. That is None unless all is proved in time."""
    with state.lock:
        history, view, before = state.history, state.view, state.verdicts
        current = (question["session"], question["after"]) == (state.token, state.acknowledged)
    nothing = {"n": question["n"], "shown": None}
    if not current or view.hidden:
        return nothing
    try:
        document = actions.step(history, view, question["edit"])[0].present
    except InputError:
        return nothing
    if not isinstance(document.contest, Contest):
        return nothing
    clock = Clock.start(SECONDS)
    result = solve_contest(document.contest, clock)
    if not result.complete:
        return nothing
    with limited_by(clock):
        shown = {"standings": model.standings(result)} | model.answer(document, result, before)
    return {"n": question["n"], "shown": shown}
