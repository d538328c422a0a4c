"""A result as JSON or CSV, and a completion as an election of its own."""

from __future__ import annotations

import json
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np

from pwcore.election import Election, Voters
from pwcore.files.writing import csv_text, text_cell
from pwcore.numeric.exact import Scaled, common_scale, integers, times, to_text
from pwcore.result import Completion, Refutation, Result, Verdict

JSON_FORMAT = 1


def result_json(result: Result, *, proofs: bool = False) -> str:
    """The verdicts as JSON, one line a candidate. Numbers are exact strings; what is undecided is null."""
    contest = result.contest
    head = {
        "format": JSON_FORMAT,
        "rule": result.rule,
        "issues": list(result.issues),
        "tiebreak": [contest.election.names[index] for index in contest.order],
        "unique": contest.unique,
    }
    lines = [
        "  " + json.dumps(_facts(verdict, centre, result.with_margins) | (_proofs(verdict) if proofs else {}))
        for verdict, centre in zip(result.verdicts, result.at_centres.scores, strict=True)
    ]
    return json.dumps(head)[:-1] + ', "candidates": [\n' + ",\n".join(lines) + "\n]}\n"


def _number(value: Fraction | None) -> str | None:
    return None if value is None else to_text(value)


def _facts(verdict: Verdict, centre: Fraction, margins: bool) -> dict[str, Any]:
    facts: dict[str, Any] = {
        "name": verdict.name,
        "possible": verdict.possible,
        "necessary": verdict.necessary,
        "only_ties": verdict.only_ties,
        "min_score": _number(verdict.min_score),
        "max_score": _number(verdict.max_score),
        "centre_score": _number(centre),
        "worst_margin": _number(verdict.worst_margin),
    }
    if margins or verdict.best_margin is not None:
        facts["best_margin"] = verdict.best_margin and [to_text(bound) for bound in verdict.best_margin]
    return facts


def _proofs(verdict: Verdict) -> dict[str, Any]:
    if not verdict.possible:
        return {} if verdict.refutation is None else {"refutation": _refutation(verdict.refutation)}
    found = {"witness": verdict.witness, "defeat": None if verdict.necessary else verdict.defeat}
    return {kind: _placements(completion) for kind, completion in found.items() if completion is not None}


def _refutation(refutation: Refutation) -> dict[str, Any]:
    if refutation.kind == "search":
        return {"kind": "search"}
    weights = {name: to_text(weight) for name, weight in refutation.weights.items()}
    return {"kind": "rivals", "weights": weights, "best_lead": _number(refutation.best_lead)}


def _placements(completion: Completion) -> list[dict[str, Any]]:
    text = cache(lambda top, bottom: to_text(Fraction(top, bottom)))
    arrays = completion.rows, completion.counts, completion.positions.numerators, completion.positions.denominators
    return [
        {"voter": row, "count": count, "position": [text(top, bottom) for top in tops]}
        for row, count, tops, bottom in zip(*(array.tolist() for array in arrays), strict=True)
    ]


def verdicts_csv(result: Result) -> str:
    """One row a candidate. What is undecided, or was not asked for, is blank."""
    facts = ["possible", "necessary", "only_ties", "min_score", "max_score", "centre_score", "worst_margin"]
    text = csv_text([["name", "status", *facts, "best_margin_low", "best_margin_high", "rule", "issues"]])
    for verdict, centre in zip(result.verdicts, result.at_centres.scores, strict=True):
        known = _facts(verdict, centre, result.with_margins)
        cells = [verdict.status, *(known[fact] for fact in facts), *(verdict.best_margin or [None, None])]
        text += text_cell(verdict.name) + "," + csv_text([[*cells, result.rule, ", ".join(result.issues)]])
    return text


def witness_election(election: Election, completion: Completion) -> Election:
    """The election with every voter on the point where the completion puts it."""
    voters, rows, positions = election.voters, completion.rows, completion.positions
    bottoms = positions.denominators.tolist()
    scale = common_scale(set(bottoms))
    points = Scaled(times(positions.numerators, integers([scale // bottom for bottom in bottoms])[:, None]), scale)
    placed = Voters(
        low=points,
        high=points,
        weights=voters.weights.take(rows),
        counts=np.asarray(completion.counts, dtype=np.int64),
        radii=voters.radii.take(rows),
        has_radius=voters.has_radius[rows],
        names=tuple(voters.names[row] for row in rows.tolist()) if len(voters.names) else (),
    )
    return Election(election.candidates, placed, election.issues)
