"""Who can win, and who must, when voters are only roughly known.

Each name loads when it is first used, so that a command waits only for what it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING

_HOMES = {
    "pwcore.analysis.chances": ["Chance", "Chances", "chances"],
    "pwcore.analysis.compare": ["Comparison", "compare"],
    "pwcore.analysis.fit.report": ["Fit", "fit"],
    "pwcore.analysis.map": ["MapPoint", "PositionMap", "position_map"],
    "pwcore.analysis.threshold": ["Threshold", "Thresholds", "threshold"],
    "pwcore.clock": ["OutOfTime"],
    "pwcore.election": ["Candidate", "Election", "Voter"],
    "pwcore.errors": ["InputError"],
    "pwcore.figures": ["plot", "write_figure", "write_latex", "write_report"],
    "pwcore.files.formats.elections": ["read_election", "write_election"],
    "pwcore.files.surveys.reading": ["read_survey"],
    "pwcore.geometry.regions": ["regions", "segments", "voter_type"],
    "pwcore.parliament.answer": ["Seats"],
    "pwcore.parliament.solving": ["seats"],
    "pwcore.result": [
        "Completion",
        "NoWinner",
        "Option",
        "Placement",
        "Refutation",
        "Region",
        "Result",
        "Segment",
        "Verdict",
    ],
    "pwcore.rules.rule": ["Round"],
    "pwcore.solver": ["solve"],
}

if TYPE_CHECKING:
    from pwcore.analysis.chances import Chance, Chances, chances
    from pwcore.analysis.compare import Comparison, compare
    from pwcore.analysis.fit.report import Fit, fit
    from pwcore.analysis.map import MapPoint, PositionMap, position_map
    from pwcore.analysis.threshold import Threshold, Thresholds, threshold
    from pwcore.clock import OutOfTime
    from pwcore.election import Candidate, Election, Voter
    from pwcore.errors import InputError
    from pwcore.figures import plot, write_figure, write_latex, write_report
    from pwcore.files.formats.elections import read_election, write_election
    from pwcore.files.surveys.reading import read_survey
    from pwcore.geometry.regions import regions, segments, voter_type
    from pwcore.parliament.answer import Seats
    from pwcore.parliament.solving import seats
    from pwcore.result import Completion, NoWinner, Option, Placement, Refutation, Region, Result, Segment, Verdict
    from pwcore.rules.rule import Round
    from pwcore.solver import solve
else:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(module), name)
        if name == "theory":  # so that `import pwcore` is enough for it too
            return import_module("pwcore.theory")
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
    "Fit",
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
    "Seats",
    "Segment",
    "Threshold",
    "Thresholds",
    "Verdict",
    "Voter",
    "chances",
    "compare",
    "fit",
    "plot",
    "position_map",
    "read_election",
    "read_survey",
    "regions",
    "seats",
    "segments",
    "solve",
    "threshold",
    "voter_type",
    "write_election",
    "write_figure",
    "write_latex",
    "write_report",
]
