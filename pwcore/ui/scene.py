"""The scene: everything that `static/stage/stage.js` draws, as JSON values."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from pwcore.contest import Contest
from pwcore.election import Candidate, Voters
from pwcore.result import Completion, Result
from pwcore.ui import outlines, text
from pwcore.ui.crowd import MOST_POINTS, Crowd, Json
from pwcore.ui.memo import Memo
from pwcore.wording.verdicts import headline

_BLANK_EXTENT = (0.0, 10.0)


def compose(
    memo: Memo,
    candidates: Sequence[Candidate],
    colours: Sequence[str],
    voters: Voters | None,
    issues: Sequence[str],
    axes: tuple[int, ...],
    *,
    contest: Contest | None,
    result: Result | None = None,
    completion: Completion | None = None,
    voter: int | None = None,
    regions: bool = True,
    merge_points: bool = True,
) -> Json:
    """A draft has no `contest`. Candidates that are not in the contest are drawn without a verdict."""
    crowd = memo.get("crowd", (voters, axes), lambda: Crowd.of(voters, axes)) if voters else None
    extent = _extent(candidates, crowd, axes)
    scene: Json = {
        "axes": axes,
        "axisTitles": [text.plotly(issues[axis]) for axis in axes],
        "projected": len(issues) > 2,
        "extent": extent,
        "candidates": _candidates(candidates, colours, result),
        "boxes": memo.get("boxes", (crowd, voter), lambda: crowd.boxes(voter)) if crowd else [],
        "density": crowd and crowd.density,
        "voter": voter,
        "regions": regions,
        "layers": [],
        "notes": _notes(issues, crowd, completion),
        **_ballot_rule(contest, voter),
    }
    if contest and regions:
        window = outlines.window_around(extent)
        inputs = (contest.election.candidates, contest.rule, contest.order, window)
        scene |= memo.get("background", inputs, lambda: outlines.background(contest, window))
    if contest and crowd and completion:
        own = [colour for c, colour in zip(candidates, colours, strict=True) if c.name in contest.election.names]
        scene["points"] = crowd.points(contest, completion, own, merge_points, voter)
    return scene


def verdict_marks(result: Result) -> dict[str, Json]:
    return {verdict.name: {"status": verdict.status, "word": headline(result, verdict)} for verdict in result.verdicts}


def _candidates(candidates: Sequence[Candidate], colours: Sequence[str], result: Result | None) -> list[Json]:
    verdicts = verdict_marks(result) if result else {}
    return [
        {
            "name": candidate.name,
            "colour": colour,
            "at": list(map(float, candidate.position)),
            **verdicts.get(candidate.name, {"status": "undecided", "word": None}),
        }
        for candidate, colour in zip(candidates, colours, strict=True)
    ]


def _extent(candidates: Sequence[Candidate], crowd: Crowd | None, axes: tuple[int, ...]) -> list[list[float]]:
    corners = [[float(candidate.position[axis]) for axis in axes] for candidate in candidates]
    if crowd:
        corners += [crowd.low.min(axis=0).tolist(), crowd.high.max(axis=0).tolist()]
    if not corners:
        return [list(_BLANK_EXTENT) for _ in axes]
    ends: list[list[float]] = np.column_stack([np.min(corners, axis=0), np.max(corners, axis=0)]).tolist()
    return ends


def _ballot_rule(contest: Contest | None, voter: int | None) -> Json:
    """What the browser needs to preview a ballot. The radius is the selected voter's, or the one that all share."""
    if contest is None:
        return {"tiebreak": [], "scores": None, "approval": False, "radius": None}
    rule, radii = contest.rule, contest.election.voters.radii
    known = rule.needs_radius and (voter is not None or bool((radii.units == radii.units[0]).all()))
    return {
        "tiebreak": outlines.tiebreak_names(contest),
        "scores": None if rule.needs_radius else rule.points.floats().tolist(),
        "approval": rule.needs_radius,
        "addsPoints": rule.adds_points,
        "radius": float(radii.fraction(voter or 0)) if known else None,
    }


def _notes(issues: Sequence[str], crowd: Crowd | None, completion: Completion | None) -> list[str]:
    notes = []
    if len(issues) > 2:
        notes.append(f"This is a projection on 2 of {len(issues)} issues. The verdicts use all of them.")
    if crowd and crowd.density:
        notes.append(f"Grey shows how densely the {len(crowd.voters):,} voters' boxes lie.")
        if completion and len(completion) > MOST_POINTS:
            notes.append("The points are a selection; the tally counts all.")
    return notes
