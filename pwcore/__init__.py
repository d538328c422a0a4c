"""Who can win, and who must, when voters are only roughly known."""

from pwcore.analysis.comparison import Comparison, compare
from pwcore.analysis.likelihood import Chance, Chances, chances
from pwcore.analysis.positioning import MapPoint, PositionMap, position_map
from pwcore.analysis.widening import Threshold, Thresholds, threshold
from pwcore.clock import OutOfTime
from pwcore.election import Candidate, Election, Voter
from pwcore.errors import InputError
from pwcore.files.elections import read_election, write_election
from pwcore.files.survey_api import read_survey
from pwcore.geography import regions, segments, voter_type
from pwcore.result import Completion, Option, Placement, Refutation, Region, Result, Segment, Verdict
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
    "Option",
    "OutOfTime",
    "Placement",
    "PositionMap",
    "Refutation",
    "Region",
    "Result",
    "Segment",
    "Threshold",
    "Thresholds",
    "Verdict",
    "Voter",
    "chances",
    "compare",
    "position_map",
    "read_election",
    "read_survey",
    "regions",
    "segments",
    "solve",
    "threshold",
    "voter_type",
    "write_election",
]
