"""The explorer's *Save* menu."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import streamlit as st

from pwcore.clock import Clock
from pwcore.contest import Contest
from pwcore.election import Election
from pwcore.files.formats.elections import election_csv
from pwcore.files.formats.results import result_json
from pwcore.result import Completion, Result
from pwcore.solver import settle
from pwcore.ui import saving, text
from pwcore.ui.explorer.work import Work
from pwcore.ui.history import Document
from pwcore.ui.session import Session


def draw(session: Session, work: Work, result: Result | None, completion: Completion | None) -> None:
    """The files are made only when they are asked for."""
    axes = session.view.shown_issues(len(session.setup.issues))
    with st.popover("Save", icon=":material/download:"):
        saving.picture_buttons(work, result, completion, axes)
        saving.paper_buttons(work, result, axes)
        election_button(session.document, "Election as CSV")
        answer = partial(work.now, partial(_with_proofs, result)) if result else ""
        _download("Result as JSON", answer, "result.json", "application/json")
        if session.view.hidden:
            st.caption("What tells the answers can be saved once they are revealed.")
        if session.setup.withdrawn:
            st.caption(f"The files leave out who has withdrawn: {text.markdown(', '.join(session.setup.withdrawn))}.")
        if session.fits_address:
            st.caption("The page's address holds this election too: copy it to share.")


def _with_proofs(result: Result, clock: Clock) -> str:
    settle(result, clock, proofs=True)
    return result_json(result, proofs=True)


def election_button(document: Document, label: str) -> None:
    setup, contest, standing = document.setup, document.contest, document.standing
    election = Election(standing, setup.voters, setup.issues) if len(standing) > 1 and setup.voters else None
    if isinstance(contest, Contest) and contest.rule.needs_radius:
        election = contest.election  # with the radius filled in, so that the file gives the same verdicts
    _download(label, partial(election_csv, election) if election else "", "election.csv", "text/csv")


def _download(label: str, content: Callable[[], str] | str, name: str, mime: str) -> None:
    st.download_button(label, content, name, mime, key=label, on_click="ignore", disabled=not content)
