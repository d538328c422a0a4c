"""Edits to an election, as pure functions of a document and a message from the browser.

A message names only the numbers that were touched, as text, so all others stay exact. Coordinates come as
`{"to": {issue: number}}` or, as a step, `{"by": {issue: number}}`, with the issue's index as the key.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from pwcore.election import Candidate, Voter, clean_name
from pwcore.errors import MAX_CANDIDATES, MAX_VOTER_ROWS, InputError
from pwcore.numeric.exact import to_fraction
from pwcore.ui.crowd import Json
from pwcore.ui.explorer.rows import splice
from pwcore.ui.history import Document
from pwcore.ui.view import candidate_names

OVERTAKEN = "The election changed just before that edit, so it was not made. Please make it again."


def apply(document: Document, edit: Json) -> Document:
    """The document after an edit. An invalid one raises InputError."""
    changes = _EDITS[edit["op"]](document, edit)
    edited = document.edited or edit["op"] != "withdraw"
    return replace(document, setup=replace(document.setup, **changes), edited=edited)


def number(typed: str) -> Fraction:
    if not typed.strip():
        raise InputError("A number is needed there. Write one such as 3, -0.25 or 17/6.")
    return to_fraction(typed.replace("−", "-"))


def moved(point: Sequence[Fraction], edit: Json) -> list[Fraction]:
    position = list(point)
    for issue, value in edit.get("to", {}).items():
        position[int(issue)] = number(value)
    for issue, value in edit.get("by", {}).items():
        position[int(issue)] += number(value)
    return position


def row_of(document: Document, edit: Json) -> int:
    """The voter row that an edit is about. The browser says how many rows it knew of, in case an undo came between."""
    rows = len(document.setup.voters)
    if not 0 <= edit["row"] < rows or edit.get("among", rows) != rows:
        raise InputError(OVERTAKEN)
    return int(edit["row"])


def _place_of(document: Document, edit: Json) -> int:
    names = candidate_names(document.setup)
    if edit["name"] not in names:
        raise InputError(OVERTAKEN)
    return names.index(edit["name"])


def _span(document: Document) -> list[tuple[Fraction, Fraction]]:
    """The voters' whole range on each issue: where something new goes on the issues that are not shown."""
    voters = document.voters
    if voters is None:
        return [(Fraction(0), Fraction(0))] * len(document.setup.issues)
    lows, highs = voters.low.units.min(axis=0).tolist(), voters.high.units.max(axis=0).tolist()
    return [(Fraction(a, voters.low.scale), Fraction(b, voters.high.scale)) for a, b in zip(lows, highs, strict=True)]


def _with_candidate(document: Document, place: int, new: Sequence[Candidate]) -> dict[str, Any]:
    candidates = (*document.setup.candidates[:place], *new, *document.setup.candidates[place + 1 :])
    for candidate in new:
        if sum(other.name == candidate.name for other in candidates) > 1:
            raise InputError(f"There is already a candidate named {candidate.name!r}. Choose another name.")
    return {"candidates": candidates}


def _add_candidate(document: Document, edit: Json) -> dict[str, Any]:
    count = len(document.setup.candidates)
    if count >= MAX_CANDIDATES:
        raise InputError(f"The election is at the limit of {MAX_CANDIDATES} candidates. Delete one first.")
    middle = [(low + high) / 2 for low, high in _span(document)]
    return _with_candidate(document, count, [Candidate(edit["name"], moved(middle, edit))])


def _move_candidate(document: Document, edit: Json) -> dict[str, Any]:
    place = _place_of(document, edit)
    candidate = document.setup.candidates[place]
    return _with_candidate(document, place, [replace(candidate, position=tuple(moved(candidate.position, edit)))])


def _colour_candidate(document: Document, edit: Json) -> dict[str, Any]:
    place = _place_of(document, edit)
    return _with_candidate(document, place, [replace(document.setup.candidates[place], colour=edit["colour"])])


def _rename_candidate(document: Document, edit: Json) -> dict[str, Any]:
    setup, place = document.setup, _place_of(document, edit)
    renamed = replace(setup.candidates[place], name=edit["text"])

    def follow(names: Sequence[str]) -> tuple[str, ...]:
        return tuple(renamed.name if name == edit["name"] else name for name in names)

    lists = {"tiebreak": follow(setup.tiebreak), "withdrawn": follow(setup.withdrawn)}
    return _with_candidate(document, place, [renamed]) | lists


def _without(names: Sequence[str], gone: str) -> tuple[str, ...]:
    return tuple(name for name in names if name != gone)


def _delete_candidate(document: Document, edit: Json) -> dict[str, Any]:
    setup, name = document.setup, edit["name"]
    lists = {"tiebreak": _without(setup.tiebreak, name), "withdrawn": _without(setup.withdrawn, name)}
    return _with_candidate(document, _place_of(document, edit), []) | lists


def _withdraw(document: Document, edit: Json) -> dict[str, Any]:
    name = document.setup.candidates[_place_of(document, edit)].name
    return {"withdrawn": _without(document.setup.withdrawn, name) + (name,) * bool(edit["out"])}


def _add_voter(document: Document, edit: Json) -> dict[str, Any]:
    voters = document.setup.voters
    if len(voters) >= MAX_VOTER_ROWS:
        raise InputError(f"The election is at the limit of {MAX_VOTER_ROWS:,} voter rows. Raise a row's count instead.")
    lows, highs = zip(*_span(document), strict=True)
    box = zip(moved(lows, {"to": edit["low"]}), moved(highs, {"to": edit["high"]}), strict=True)
    # It takes after the last voter's radius, so that approval can go on.
    voter = Voter(map(sorted, box), radius=voters[-1].radius if len(voters) else None)
    return {"voters": splice(document.voters, len(voters), len(voters), [voter])}


def _changing_voter(change: Callable[[Voter, Json], dict[str, Any]]) -> Callable[[Document, Json], dict[str, Any]]:
    def edit_row(document: Document, edit: Json) -> dict[str, Any]:
        row = row_of(document, edit)
        voter = document.setup.voters[row]
        return {"voters": splice(document.voters, row, row + 1, [Voter(**vars(voter) | change(voter, edit))])}

    return edit_row


@_changing_voter
def _move_voter(voter: Voter, edit: Json) -> dict[str, Any]:
    """The edit places the low corner. The box keeps its exact size."""
    lows = moved([low for low, _ in voter.box], edit)
    return {"box": [(new, new + high - low) for new, (low, high) in zip(lows, voter.box, strict=True)]}


@_changing_voter
def _resize_voter(voter: Voter, edit: Json) -> dict[str, Any]:
    """A dragged end may pass the other one. A typed end may not, since that is more likely a slip."""
    lows, highs = zip(*voter.box, strict=True)
    box = list(zip(moved(lows, edit.get("low", {})), moved(highs, edit.get("high", {})), strict=True))
    return {"box": box if edit.get("typed") else map(sorted, box)}


@_changing_voter
def _set_voter(voter: Voter, edit: Json) -> dict[str, Any]:
    field, typed = edit["field"], edit["text"]
    if field == "name":
        return {"name": typed}
    blank = {"weight": 1, "count": 1, "radius": None}[field]
    return {field: number(typed) if typed.strip() else blank}


def _delete_voter(document: Document, edit: Json) -> dict[str, Any]:
    row = row_of(document, edit)
    return {"voters": splice(document.voters, row, row + 1, [])}


def _rename_issue(document: Document, edit: Json) -> dict[str, Any]:
    issues = list(document.setup.issues)
    issues[edit["issue"]] = name = clean_name(edit["text"])
    if not name or issues.count(name) > 1:
        raise InputError("Each issue needs a name of its own. Choose another.")
    return {"issues": tuple(issues)}


_EDITS: dict[str, Callable[[Document, Json], dict[str, Any]]] = {
    "add_candidate": _add_candidate,
    "move_candidate": _move_candidate,
    "colour_candidate": _colour_candidate,
    "rename_candidate": _rename_candidate,
    "delete_candidate": _delete_candidate,
    "withdraw": _withdraw,
    "add_voter": _add_voter,
    "move_voter": _move_voter,
    "resize_voter": _resize_voter,
    "set_voter": _set_voter,
    "delete_voter": _delete_voter,
    "rename_issue": _rename_issue,
}
