"""Who can win, and who must, when voters are only roughly known."""

from pwcore.analysis.chances import Chance, Chances, chances
from pwcore.analysis.compare import Comparison, compare
from pwcore.analysis.map import MapPoint, PositionMap, position_map
from pwcore.analysis.threshold import Threshold, Thresholds, threshold
from pwcore.clock import OutOfTime
from pwcore.election import Candidate, Election, Voter
from pwcore.errors import InputError
from pwcore.figures import plot, write_figure, write_latex, write_report
from pwcore.files.formats.elections import read_election, write_election
from pwcore.files.surveys.reading import read_survey
from pwcore.geometry.regions import regions, segments, voter_type
from pwcore.result import Completion, NoWinner, Option, Placement, Refutation, Region, Result, Segment, Verdict
from pwcore.rules.rule import Round
from pwcore.solver import solve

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
