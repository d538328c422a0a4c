"""Candidates, voters and elections: frozen values, validated once on the way in."""

from pwcore.election.candidate import Candidate
from pwcore.election.coded import Coded
from pwcore.election.election import Election
from pwcore.election.fields import as_list, clean_name, nearest_name
from pwcore.election.voter import Voter
from pwcore.election.voters import Voters

__all__ = ["Candidate", "Coded", "Election", "Voter", "Voters", "as_list", "clean_name", "nearest_name"]
