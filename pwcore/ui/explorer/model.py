"""Everything that the explorer shows, as the one JSON value that `static/pages/explorer.js` draws."""

from __future__ import annotations

from functools import partial

from pwcore.contest import Contest
from pwcore.files.samples import sample
from pwcore.numeric.exact import to_text
from pwcore.result import Completion, Result
from pwcore.theory.complexity import known_result
from pwcore.ui import palette, scene, tour
from pwcore.ui.crowd import Json
from pwcore.ui.explorer import panel, tables
from pwcore.ui.explorer.solving import Solved
from pwcore.ui.explorer.work import Work
from pwcore.ui.history import Document
from pwcore.ui.memo import Memo
from pwcore.ui.view import View, candidate_names

VERDICTS = "verdicts"  # the name of the task that solves the election


def build(
    memo: Memo, work: Work, document: Document, view: View, solved: Solved, before: Result | None
) -> tuple[Json, Completion | None]:
    """The model, and the proof on show, if any. Whatever may take long is asked of `work`.

    `solved` is empty for a draft, and while answers are hidden. `before` is the result before the last edit.
    """
    setup, (known, result) = document.setup, solved
    working = result is None and VERDICTS in work.unfinished
    contest = document.contest if isinstance(document.contest, Contest) else None
    axes = view.shown_issues(len(setup.issues))
    colours = dict(zip(candidate_names(setup), palette.colours(setup.candidates), strict=True))
    completion, told = panel.tell(memo, work, contest, view, result) if contest else (None, {})
    trying = "trying" in told

    model = scene.compose(
        memo,
        setup.candidates,
        list(colours.values()),
        document.voters,
        setup.issues,
        axes,
        contest=contest,
        completion=completion,
        voter=view.voter,
        merge_points=not trying,
    )
    verdicts = standings(known) if known else {}
    for entry, candidate in zip(model["candidates"], setup.candidates, strict=True):
        entry["withdrawn"] = candidate.name in setup.withdrawn
        entry["position"] = list(map(to_text, candidate.position))
        entry |= verdicts.get(candidate.name, {"range": None})
        if view.hidden:
            entry["status"] = "hidden"
        elif entry["withdrawn"]:
            entry["status"] = "impossible"
        if trying or (working and entry["status"] == "undecided"):
            entry["word"] = None
    model |= told | answer(document, known, before) | _tables(work, document, view, contest, colours)
    if document.tour:
        model |= {"tour": tour.card(document.tour, known, view.candidate), "extent": tour.widened(model["extent"])}
    model |= {
        "frame": f"{document.origin} {axes}",
        "origin": document.origin,
        "issues": setup.issues,
        "rows": len(setup.voters),
        "candidate": view.candidate,
        "losing": view.losing,
        "tab": view.tab,
        "example": view.example,
        "round": view.round,
        "about": _about(document, view.hidden),
        "hidden": view.hidden,
        "working": working,
        "undecided": known is not None and VERDICTS not in work.unfinished and _left_open(known),
    }
    return model, None if trying else completion


def standings(result: Result) -> dict[str, Json]:
    """Each candidate's verdict and scores, by name."""
    ranges = panel.score_ranges(result)
    return {name: marks | {"range": ranges.get(name)} for name, marks in scene.verdict_marks(result).items()}


def answer(document: Document, result: Result | None, before: Result | None) -> Json:
    """What is said of the election as a whole, also during a drag."""
    if isinstance(document.contest, str):
        return {"hint": document.contest}
    known = {"known": known_result(document.contest).line, **panel.rule_words(document.contest.rule)}
    if result is None:
        return known
    return known | panel.overview(result) | {"changed": panel.changes(before, result)}


def _left_open(result: Result) -> bool:
    """Whether more time could show more."""
    return not result.complete or any(None in (verdict.min_score, verdict.max_score) for verdict in result.verdicts)


def _tables(work: Work, document: Document, view: View, contest: Contest | None, colours: dict[str, str]) -> Json:
    """Only what is in sight is worked out."""
    setup, row = document.setup, view.voter
    shown: Json = {"defaultRadius": "" if setup.radius is None else to_text(setup.radius)}
    if view.tab == "table":
        shown["table"] = tables.voter_page(setup.voters, view.page)
    if view.tab == "types" and contest:
        shown["types"] = work.get("types", (), partial(tables.types, contest))
    if row is not None:
        shown["selected"] = tables.voter_row(setup.voters, row)
    if row is not None and contest:
        axes, own = view.shown_issues(len(setup.issues)), [colours[name] for name in contest.election.names]
        shown |= work.get("ballots", (row, axes, own), partial(tables.voter_ballots, contest, row, axes, own)) or {}
    return shown


def _about(document: Document, hidden: bool) -> Json | None:
    """A sample's source, and while it is as it came, what it shows."""
    if document.sample is None:
        return None
    facts, setup = sample(document.sample), document.setup
    untouched = not (document.edited or setup.withdrawn or setup.unique or setup.tiebreak) and setup.rule == facts.rule
    return {
        "shows": facts.shows if untouched and not hidden else None,
        "source": facts.source,
        "invented": facts.invented,
    }
