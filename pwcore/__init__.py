"""Who can win, and who must, when voters are only roughly known."""

from pwcore.election import Candidate, Election, Voter
from pwcore.errors import InputError

__all__ = ["Candidate", "Election", "InputError", "Voter"]
