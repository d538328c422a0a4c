"""The files beside this one were written by a release. Later releases must keep reading them, so never edit one."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

from pwcore import Election, InputError, Voter, read_election, solve
from pwcore.files.formats.links import Setup, decode_link
from pwcore.files.formats.results import result_json

FORMATS = Path(__file__).parent
ELECTION = Election(
    {"Côte d'Azur": ("1.2", 1), "=Smith, Jo": ("3.5", "17/6"), "Far": (-40, 0)},
    [Voter([("0.5", 3), ("1.2", "3.2")], weight="1.5", name="Zoë"), Voter([(2, "3.5"), 1], count=3, radius=2)],
    ["urban", "warm"],
)
SETUP = Setup(
    ELECTION.candidates,
    tuple(ELECTION.voters),
    ELECTION.issues,
    "borda",
    ("Far",),
    True,
    Fraction(5, 2),
    ("=Smith, Jo",),
)


def test_an_election_file():
    assert read_election(FORMATS / "election-1.csv") == ELECTION


def test_a_share_link():
    assert decode_link((FORMATS / "link-1.txt").read_text()) == SETUP


def test_a_link_of_a_later_format_or_cut_short_says_so():
    link = (FORMATS / "link-1.txt").read_text().strip()
    with pytest.raises(InputError, match="newer pwcore"):
        decode_link("2" + link[1:])
    with pytest.raises(InputError, match="cut short"):
        decode_link(link[:-5])


def test_result_json_keeps_every_field_of_format_1():
    stored = json.loads((FORMATS / "result-1.json").read_text())
    written = json.loads(result_json(solve(ELECTION, "borda", margins=True), proofs=True))
    for old, new in zip(stored.pop("candidates"), written["candidates"], strict=True):
        for kind in {"witness", "defeat"} & set(old):  # any completion that proves the verdict will do
            shape = {field: type(value) for field, value in old.pop(kind)[0].items()}
            assert all(type(entry[field]) is shape[field] for entry in new[kind] for field in shape)
            assert sum(entry["count"] for entry in new[kind]) == ELECTION.voters.total
        if "refutation" in old:
            assert old.pop("refutation").keys() <= new["refutation"].keys()
        assert old.items() <= new.items()
    assert stored.items() <= written.items()
