"""From any answer to its figure."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from pwcore.analysis.chances import Chances
from pwcore.analysis.compare import Comparison
from pwcore.analysis.map import PositionMap
from pwcore.analysis.threshold import Thresholds
from pwcore.election import Election, clean_name
from pwcore.errors import InputError
from pwcore.figures import colours as palette
from pwcore.figures.chances import chances_figure
from pwcore.figures.compare import comparison_figure
from pwcore.figures.map import map_figure
from pwcore.figures.results import result_figure, witness_of
from pwcore.figures.sheet import Json
from pwcore.figures.threshold import thresholds_figure
from pwcore.result import Result
from pwcore.wording.tables import NOT_AN_ANSWER


def figure_of(
    answer: object,
    candidate: str | None = None,
    axes: Iterable[str] | None = None,
    colours: Sequence[str] | None = None,
) -> Json:
    if isinstance(answer, Result):
        completion = None if candidate is None else witness_of(answer, candidate)
        return result_figure(answer, completion, issues=issues_named(answer.contest.election, axes), colours=colours)
    if not isinstance(answer, Comparison | Chances | Thresholds | PositionMap):
        raise InputError(NOT_AN_ANSWER)
    if candidate is not None or axes is not None:
        raise InputError("Only the figure of a result from solve takes a candidate or axes. Leave them out.")
    if isinstance(answer, Comparison):
        return comparison_figure(answer)
    colours = colours or palette.colours(answer.contest.election.candidates)
    if isinstance(answer, Chances):
        return chances_figure(answer, colours)
    return thresholds_figure(answer, colours) if isinstance(answer, Thresholds) else map_figure(answer, colours)


def issues_named(election: Election, axes: Iterable[str] | None) -> list[int] | None:
    if axes is None:
        return None
    names = [clean_name(name) for name in ([axes] if isinstance(axes, str) else axes)]
    if len(names) not in (1, 2) or len(set(names) & set(election.issues)) < len(names):
        issues = ", ".join(map(repr, election.issues))
        raise InputError(f"The axes (--axes) are {names}. Name one or two different issues from {issues}.")
    return [election.issues.index(name) for name in names]
