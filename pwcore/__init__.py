"""Who can win, and who must, when voters are only roughly known."""

from importlib import import_module
from typing import TYPE_CHECKING

from pwcore.clock import OutOfTime
from pwcore.election import Candidate, Election, Voter
from pwcore.errors import InputError
from pwcore.figures import plot, write_figure, write_latex, write_report
from pwcore.files.formats.elections import read_election, write_election
from pwcore.geometry.regions import regions, segments, voter_type
from pwcore.result import Completion, NoWinner, Option, Placement, Refutation, Region, Result, Segment, Verdict
from pwcore.rules.rule import Round
from pwcore.solver import solve

# These load when first used, so that `import pwcore` does not wait for them.
_ON_FIRST_USE = {
    "pwcore.analysis.chances": ["Chance", "Chances", "chances"],
    "pwcore.analysis.compare": ["Comparison", "compare"],
    "pwcore.analysis.map": ["MapPoint", "PositionMap", "position_map"],
    "pwcore.analysis.threshold": ["Threshold", "Thresholds", "threshold"],
    "pwcore.files.surveys.reading": ["read_survey"],
    "pwcore.parliament.solving": ["seats"],
}

if TYPE_CHECKING:
    from pwcore.analysis.chances import Chance, Chances, chances
    from pwcore.analysis.compare import Comparison, compare
    from pwcore.analysis.map import MapPoint, PositionMap, position_map
    from pwcore.analysis.threshold import Threshold, Thresholds, threshold
    from pwcore.files.surveys.reading import read_survey
else:

    def __getattr__(name: str) -> object:
        for module, names in _ON_FIRST_USE.items():
            if name in names:
                return getattr(import_module(module), name)
        raise AttributeError(f"module 'pwcore' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__all__ = [
    "Candidate",
    "Chance",
    "Chances",
    "Comparison",
    "Completion",
    "Election",
    "InputError",
    "MapPoint",
    "NoWinner",
    "Option",
    "OutOfTime",
    "Placement",
    "PositionMap",
    "Refutation",
    "Region",
    "Result",
    "Round",
    "Segment",
    "Threshold",
    "Thresholds",
    "Verdict",
    "Voter",
    "chances",
    "compare",
    "plot",
    "position_map",
    "read_election",
    "read_survey",
    "regions",
    "segments",
    "solve",
    "threshold",
    "voter_type",
    "write_election",
    "write_figure",
    "write_latex",
    "write_report",
]
