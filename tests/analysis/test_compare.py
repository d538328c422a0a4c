import pytest

from pwcore import Election, InputError, Voter, solve
from pwcore.analysis.compare import compare
from tests.analysis.elections import partition_election
from tests.counted_time import counted_time

SQUEEZE = Election(
    {"L": 2, "M": 5, "R": 8}, [Voter([(0, 3)], count=4), Voter([(3.5, 6)], count=2), Voter([9], count=4)]
)
NAMED = ["plurality", "veto", "borda", "eurovision", "nba-mvp"]


def test_the_default_is_every_named_rule_that_fits():
    assert [result.rule for result in compare(SQUEEZE).results] == NAMED
    assert [result.rule for result in compare(SQUEEZE, radius=2).results] == [*NAMED, "approval"]
    loyal = Election(SQUEEZE.candidates, [Voter([1], considers=["R"])])
    assert [result.rule for result in compare(loyal, radius=2).results] == NAMED


@pytest.mark.parametrize("options", [{}, {"unique": True, "tiebreak": ["M"]}])
def test_each_rule_has_the_verdicts_of_solve(options):
    comparison = compare(SQUEEZE, ["plurality", "Borda", [5, 1], "approval"], radius=2, **options)
    for rule in ["plurality", "borda", "scores:5,1", "approval"]:
        assert comparison[rule].verdicts == solve(SQUEEZE, rule, radius=2, **options).verdicts
    assert comparison["plurality"].possible_winners != comparison["borda"].possible_winners
    assert comparison.complete


def test_a_hard_rule_does_not_starve_the_next():
    with counted_time(step=0.004):
        comparison = compare(partition_election(), ["plurality", "veto"], time_limit=1)
    assert [result.undecided for result in comparison.results] == [["C"], []]
    assert not comparison.complete


def test_with_no_time_every_rule_is_undecided():
    assert [result.undecided for result in compare(SQUEEZE, time_limit=1e-9).results] == [["L", "M", "R"]] * 5


@pytest.mark.parametrize(("rules", "message"), [([], "no rule"), (["borda", "irv"], "'irv'"), ("approval", "radius")])
def test_bad_rules_are_named(rules, message):
    with pytest.raises(InputError, match=message):
        compare(SQUEEZE, rules)
