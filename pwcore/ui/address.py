"""The page's address: the election, rule and options as query parameters, and back."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from pwcore.election import Voters
from pwcore.errors import InputError
from pwcore.files.formats.links import decode_link, encode_link
from pwcore.ui import tour
from pwcore.ui.history import EDITED, Document, History
from pwcore.ui.view import View

TOO_LARGE = "This election is too large for a link, so a refresh would lose it."
MAX_CHARACTERS = 8000  # what mail programs and proxies reliably pass on
_MAX_ROWS = 3000  # more never fit in practice, and packing them would slow every edit
_MAX_RANGES = 12_000  # the same, of all voters on all issues
_LONGEST_TITLE = 100


def write(document: Document) -> dict[str, str] | None:
    """The query that restores this document, or None if it is too large for one."""
    if document.tour:
        return (write(document.tour.own.present) or {}) | {"tour": str(document.tour.step)}
    setup = document.setup
    plain = not (setup.tiebreak or setup.unique or setup.withdrawn) and setup.radius is None
    if document.sample and not document.edited and plain:
        return {"sample": document.sample, "rule": setup.rule}
    if len(setup.voters) > _MAX_ROWS or len(setup.voters) * len(setup.issues) > _MAX_RANGES:
        return None
    try:
        link = encode_link(setup)
    except InputError:  # past the limit on a link's size
        return None
    return {"e": link, "title": _title(document)} if len(link) <= MAX_CHARACTERS else None


def _title(document: Document) -> str:
    return replace(document, title=document.title[:_LONGEST_TITLE]).full_title


def read(query: Mapping[str, str]) -> Document | None:
    """The document that a query holds, or None if it holds none."""
    if "e" in query:
        setup = decode_link(query["e"])
        setup = replace(setup, voters=Voters.of(setup.voters) if setup.voters else ())
        title = " ".join(query.get("title", "").split()) or "From a link"
        return Document(setup, title.removesuffix(EDITED)[:_LONGEST_TITLE], edited=title.endswith(EDITED))
    if "sample" in query:
        return Document.of_sample(query["sample"])
    return None


def with_rule(document: Document, query: Mapping[str, str]) -> Document:
    """The document under the rule that the query names, if it names one."""
    return document.with_rule(query["rule"]) if "rule" in query else document


def with_tour(document: Document, query: Mapping[str, str]) -> Document:
    """The step of the tour that the query names, if it names one, with the document set aside."""
    return tour.at_step(History(document), query["tour"]) if "tour" in query else document


def write_view(view: View) -> dict[str, str]:
    """The part of the view that a link carries."""
    return {"answers": "hidden"} if view.hidden else {}


def read_view(query: Mapping[str, str]) -> View:
    return View(hidden=query.get("answers") == "hidden")
