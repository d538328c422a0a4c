"""What the browser asks for, in order: edits, undo and redo, and where to look.

The browser numbers its messages and repeats them until they are acknowledged, so none is lost while the server is
busy, and none is applied twice.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from pwcore.election import Voter, clean_name
from pwcore.errors import InputError
from pwcore.numeric.exact import Point
from pwcore.ui import address, tour
from pwcore.ui.crowd import Json
from pwcore.ui.explorer import edits
from pwcore.ui.history import Document, History
from pwcore.ui.session import Session
from pwcore.ui.view import PAGE_ROWS, View, candidate_names

MORE_TIME = 6  # each request to go on allows this many times as long


def receive(session: Session, queue: Iterable[Json]) -> None:
    """Apply the messages that are new. One that is refused leaves a notice and changes nothing."""
    with session.lock:
        fresh = unanswered(session, queue)
        if fresh:
            session.notice = ""
        for message in fresh:
            session.acknowledged = message["n"]
            try:
                history, view = step(session.history, session.view, message)
                session.history, session.view = history, view
            except InputError as fault:
                session.notice = str(fault)


def unanswered(session: Session, queue: Iterable[Json]) -> list[Json]:
    return [sent for sent in queue if sent["session"] == session.token and sent["n"] > session.acknowledged]


def step(history: History, view: View, message: Json) -> tuple[History, View]:
    before = history.present
    match message["op"]:
        case "undo":
            history = history.undo()
        case "redo":
            history = history.redo()
        case "restore":
            restored = address.with_rule(address.read(message["query"]) or before, message["query"])
            history = History(replace(address.with_tour(restored, message["query"]), origin=message["origin"]))
            view = address.read_view(message["query"])
        case "look":
            view = replace(view, **{name: message[name] for name in _LOOKS if name in message})
            if message.get("voter") is not None:  # the table turns to the selected voter
                view = replace(view, page=message["voter"] // PAGE_ROWS)
        case "try":
            view = replace(view, tried={} if message["on"] else None, voter=None, losing=False, tab="verdicts")
        case "move_point":
            view = _move_point(before, view, message)
        case "tour":
            history, view = tour.go(history, message["step"], message["keep"]), View()
        case "hide":
            view = replace(view, hidden=bool(message["on"]), losing=False)
        case "more_time":
            view = replace(view, seconds=view.seconds * MORE_TIME)
        case _:
            if message.get("origin", before.origin) != before.origin:
                raise InputError(edits.OVERTAKEN)
            history = history.then(edits.apply(before, message))
            view = _follow(view, history.present, message)
    return history, _mended(view, before, history.present)


_LOOKS = ("candidate", "voter", "losing", "tab", "page")


def centre(voter: Voter) -> Point:
    return tuple((low + high) / 2 for low, high in voter.box)


def _move_point(document: Document, view: View, message: Json) -> View:
    if view.tried is None:
        return view
    row = edits.row_of(document, message)
    voter = document.setup.voters[row]
    wanted = edits.moved(view.tried.get(row) or centre(voter), message)
    inside = tuple(min(max(value, low), high) for value, (low, high) in zip(wanted, voter.box, strict=True))
    return replace(view, tried={**view.tried, row: inside})


def _follow(view: View, document: Document, edit: Json) -> View:
    """Keep the selection on what it was on, or put it on what is new."""
    match edit["op"]:
        case "add_candidate":
            return replace(view, candidate=clean_name(edit["name"]), voter=None, losing=False)
        case "rename_candidate" if view.candidate == edit["name"]:
            return replace(view, candidate=clean_name(edit["text"]))
        case "add_voter":
            row = len(document.setup.voters) - 1
            return replace(view, voter=row, candidate=None, page=row // PAGE_ROWS)
        case "delete_voter" if view.voter is not None and view.voter >= edit["row"]:
            return replace(view, voter=None if view.voter == edit["row"] else view.voter - 1)
    return view


def _mended(view: View, before: Document, after: Document) -> View:
    """The view without what the document no longer has."""
    if after.origin != before.origin:
        return replace(view.afresh(), tab=view.tab)
    setup = after.setup
    moved_voters = view.tried is not None and setup.voters is not before.setup.voters
    return replace(
        view,
        candidate=view.candidate if view.candidate in candidate_names(setup) else None,
        voter=view.voter if view.voter is not None and 0 <= view.voter < len(setup.voters) else None,
        tried={} if moved_voters else view.tried,
        seconds=view.seconds if after is before else View().seconds,
    )
