"""Everything that the explorer shows, as the one JSON value that `static/explorer.js` draws."""

from __future__ import annotations

from pwcore.contest import Contest
from pwcore.files.samples import sample
from pwcore.numeric.exact import to_text
from pwcore.result import Completion, Result
from pwcore.theory.complexity import known_result
from pwcore.ui import palette, scene
from pwcore.ui.crowd import Json
from pwcore.ui.explorer import panel, tables
from pwcore.ui.history import Document
from pwcore.ui.memo import Memo
from pwcore.ui.view import View, candidate_names


def build(memo: Memo, document: Document, view: View, result: Result | None) -> Json:
    """`result` is None for a draft, and while the verdicts are being worked out."""
    setup = document.setup
    contest = document.contest if isinstance(document.contest, Contest) else None
    axes = view.shown_issues(len(setup.issues))
    colours = {name: palette.colour(index) for index, name in enumerate(candidate_names(setup))}
    can_try = contest is not None and len(setup.voters) <= panel.MOST_TRIED
    trying = can_try and view.tried is not None

    completion: Completion | None = None
    told: Json = {}
    if contest and trying:
        completion = panel.tried_completion(contest, view.tried or {})
        told["trying"] = panel.attempt(contest, completion)
    elif result and view.candidate in result.contest.election.names:
        verdict = result[view.candidate or ""]
        completion = panel.shown_completion(verdict, view.losing)
        inputs = (result, verdict.name, view.losing)
        told["story"] = memo.get("story", inputs, lambda: panel.story(result, verdict, view.losing))

    model = scene.compose(
        memo,
        setup.candidates,
        list(colours.values()),
        document.voters,
        setup.issues,
        axes,
        contest=contest,
        result=result,
        completion=completion,
        voter=view.voter,
        merge_points=not trying,
    )
    ranges = panel.score_ranges(result) if result else {}
    for entry, candidate in zip(model["candidates"], setup.candidates, strict=True):
        entry["withdrawn"] = candidate.name in setup.withdrawn
        entry["position"] = list(map(to_text, candidate.position))
        entry["range"] = ranges.get(candidate.name)
        if entry["withdrawn"]:
            entry["status"] = "impossible"
        if trying:
            entry["word"] = None
    model |= told | _answer(document, result) | _tables(memo, document, view, contest, colours)
    return model | {
        "frame": f"{document.origin} {axes}",
        "origin": document.origin,
        "issues": setup.issues,
        "rows": len(setup.voters),
        "candidate": view.candidate,
        "losing": view.losing,
        "tab": view.tab,
        "canTry": can_try,
        "about": _about(document),
    }


def _answer(document: Document, result: Result | None) -> Json:
    if isinstance(document.contest, str):
        return {"hint": document.contest}
    known = {"known": known_result(document.contest).line, "meaning": panel.meaning(document.contest.rule)}
    if result is None:
        return known | {"working": True}
    return known | {"summary": panel.summary(result), "undecided": bool(result.undecided)}


def _tables(memo: Memo, document: Document, view: View, contest: Contest | None, colours: dict[str, str]) -> Json:
    """Only what is in sight is worked out."""
    setup, row = document.setup, view.voter
    shown: Json = {"defaultRadius": "" if setup.radius is None else to_text(setup.radius)}
    if view.tab == "table":
        shown["table"] = tables.voter_page(setup.voters, view.page)
    if view.tab == "types" and contest:
        shown["types"] = memo.get("types", (contest,), lambda: tables.types(contest)) or {"count": None}
    if row is not None:
        shown["selected"] = tables.voter_row(setup.voters, row)
    if row is not None and contest:
        axes, own = view.shown_issues(len(setup.issues)), [colours[name] for name in contest.election.names]
        inputs = (contest, row, axes, own)
        ballots = memo.get("ballots", inputs, lambda: tables.voter_ballots(contest, row, axes, own))
        shown |= {"pieces": ballots["pieces"], "ballots": ballots["count"]} if ballots else {"ballots": None}
    return shown


def _about(document: Document) -> Json | None:
    """A sample's source, and while it is as it came, what it shows."""
    if document.sample is None:
        return None
    facts, setup = sample(document.sample), document.setup
    untouched = not (document.edited or setup.withdrawn or setup.unique or setup.tiebreak) and setup.rule == facts.rule
    return {"shows": facts.shows if untouched else None, "source": facts.source, "invented": facts.invented}
