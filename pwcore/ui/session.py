"""One visitor's election. It lives in Streamlit's session state, so it survives moving between pages."""

from __future__ import annotations

import os
import threading
import uuid
from collections import defaultdict
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NoReturn

import streamlit as st

from pwcore.contest import Contest
from pwcore.election import Election
from pwcore.errors import InputError
from pwcore.files.formats.elections import read_election
from pwcore.files.formats.links import Setup
from pwcore.result import Result
from pwcore.ui import address, palette, text
from pwcore.ui.explorer.work import Tasks
from pwcore.ui.history import Document, History
from pwcore.ui.memo import Memo
from pwcore.ui.uploads import Upload
from pwcore.ui.view import View, candidate_names

DEFAULT_SAMPLE = "vacation"
_EXPLORER = "pages/explorer.py"


@dataclass
class Session:
    history: History
    view: View = field(default_factory=View)
    notice: str = ""  # why the last thing asked for was not done, or a note on a file
    upload: Upload | None = None  # the file last opened
    # Kept here, since a run can end at any use of Streamlit's own state, which would leave an abandoned task there.
    tasks: Tasks = field(default_factory=Tasks)
    solved: tuple[tuple[str, Result], ...] = ()  # the last two results that were shown, each with its origin
    acknowledged: int = 0  # the number of the browser's last message that was dealt with
    controls: dict[str, tuple[int, object]] = field(default_factory=dict)  # each widget's serial number and value
    # A browser outlives its session when the laptop sleeps or the server restarts. This tells the two apart.
    token: str = field(default_factory=lambda: uuid.uuid4().hex[:8])
    # Streamlit starts a new run without waiting for the one that it replaces.
    lock: threading.RLock = field(default_factory=threading.RLock)
    memos: defaultdict[str, Memo] = field(default_factory=lambda: defaultdict(Memo))  # by page or canvas

    @property
    def document(self) -> Document:
        return self.history.present

    @property
    def setup(self) -> Setup:
        return self.document.setup

    @property
    def title(self) -> str:
        return self.document.full_title

    @property
    def address(self) -> dict[str, str]:
        """The query that restores the election, if that fits, and what else a link carries."""
        return (self._election_query() or {}) | address.write_view(self.view)

    @property
    def fits_address(self) -> bool:
        return self._election_query() is not None

    def _election_query(self) -> dict[str, str] | None:
        document = self.document
        return self.memos["shell"].get("address", (document,), lambda: address.write(document))

    def commit(self, document: Document) -> None:
        """Make this the present document, as a step that can be undone."""
        with self.lock:
            same = document.origin == self.document.origin
            self.view = replace(self.view, seconds=View().seconds) if same else self.view.afresh()
            self.history = self.history.then(document)
            self.notice = ""

    @property
    def verdicts(self) -> Result | None:
        """The last result that was shown of this election, or of an edit of it."""
        return next((result for origin, result in self.solved[-1:] if origin == self.document.origin), None)

    def note_verdicts(self, document: Document, result: Result) -> Result | None:
        """Note the result that is being shown. Returns the one before it, to tell what has changed."""
        with self.lock:
            if document is not self.document:
                return None
            others = [shown for shown in self.solved if shown[1].contest != result.contest]
            self.solved = (*others[-1:], (document.origin, result))
            return next((earlier for origin, earlier in others[-1:] if origin == document.origin), None)

    def reveal(self) -> None:
        with self.lock:
            self.view = replace(self.view, hidden=False)

    def take_notice(self) -> str:
        notice, self.notice = self.notice, ""
        return notice


def current() -> Session:
    if "pwcore" not in st.session_state:
        st.session_state["pwcore"] = _begin(st.query_params.to_dict())
    session: Session = st.session_state["pwcore"]
    return session


def _begin(query: dict[str, str]) -> Session:
    """Open what the address holds, else the file given to `pwcore app`, else a sample."""
    notes: list[str] = []
    document = None
    try:
        document = address.read(query) or _launch_file(notes) or Document.of_sample(DEFAULT_SAMPLE)
        document = address.with_rule(document, query)
        document = address.with_tour(document, query)
    except InputError as fault:
        notes.append(str(fault) if document else f"{fault} A sample is shown instead.")
    history = History(document or Document.of_sample(DEFAULT_SAMPLE))
    return Session(history, address.read_view(query), notice=" ".join(notes))


def _launch_file(notes: list[str]) -> Document | None:
    path = os.environ.get("PWCORE_FILE")
    return Document.of(read_election(path, on_note=notes.append), Path(path).name) if path else None


def contest() -> Contest | None:
    """The current election under its rule and options, or None while it is a draft."""
    found = current().document.contest
    return found if isinstance(found, Contest) else None


def require_contest() -> Contest:
    """As `contest`, but a draft ends the run with a hint."""
    found = current().document.contest
    if isinstance(found, str):
        st.info(f"The election in the explorer is not ready. {text.markdown(found)}")
        st.page_link(_EXPLORER, label="Go to the explorer", icon=":material/arrow_back:")
        st.stop()
    return found


def load(election: Election, title: str, *, rule: str = "plurality") -> None:
    """Make this the current election. Undo brings back the one before."""
    current().commit(Document.of(election, title, rule))


def open_explorer(*, rule: str | None = None, candidate: str | None = None) -> NoReturn:
    """Switch to the explorer, under this rule and with this candidate selected."""
    session = current()
    if rule is not None:
        session.commit(session.document.with_rule(rule))
    session.view = replace(session.view.afresh(), axes=session.view.axes, candidate=candidate)
    st.switch_page(_EXPLORER)


def colours(election: Election) -> list[str]:
    """Each candidate's colour. Those of the current election keep theirs while another is withdrawn."""
    setup = current().setup
    known = dict(zip(candidate_names(setup), palette.colours(setup.candidates), strict=True))
    if set(election.names) <= set(known):
        return [known[name] for name in election.names]
    return palette.colours(election.candidates)
