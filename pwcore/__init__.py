"""Who can win, and who must, when voters are only roughly known."""

from pwcore.clock import OutOfTime
from pwcore.election import Candidate, Election, Voter
from pwcore.errors import InputError
from pwcore.files.elections import read_election, write_election
from pwcore.geography import regions, segments, voter_type
from pwcore.result import Completion, Option, Placement, Refutation, Region, Result, Segment, Verdict
from pwcore.solver import solve

__all__ = [
    "Candidate",
    "Completion",
    "Election",
    "InputError",
    "Option",
    "OutOfTime",
    "Placement",
    "Refutation",
    "Region",
    "Result",
    "Segment",
    "Verdict",
    "Voter",
    "read_election",
    "regions",
    "segments",
    "solve",
    "voter_type",
    "write_election",
]
