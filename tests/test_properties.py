from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pwcore import Election, solve
from tests.brute_force import RANKED_RULES, all_scores, changed, elections, margin, partisan_elections, recount

pytestmark = pytest.mark.slow

ANY_RULE = RANKED_RULES | st.just("approval")


def facts(election, rule):
    verdicts = solve(election, rule, margins=True).verdicts
    return [(v.possible, v.necessary, v.min_score, v.max_score, v.worst_margin, v.best_margin) for v in verdicts]


@given(st.tuples(elections(), RANKED_RULES) | st.tuples(elections((1, 1)), st.just("approval")), st.data())
def test_the_answer_is_that_of_trying_every_completion(example, data):
    check_against_every_completion(*example, data)


@given(partisan_elections(), RANKED_RULES, st.data())
def test_so_it_is_with_valences_and_considered_candidates(election, rule, data):
    check_against_every_completion(election, rule, data)


def check_against_every_completion(election, rule, data):
    tiebreak, unique = data.draw(st.permutations(election.names)), data.draw(st.booleans())
    totals = all_scores(election, rule, tiebreak)
    result = solve(election, rule, tiebreak=tiebreak, unique=unique, margins=True)
    for index, verdict in enumerate(result.verdicts):
        margins, scores = [margin(total, index) for total in totals], [total[index] for total in totals]
        won = [lead > 0 if unique else lead >= 0 for lead in margins]
        assert (verdict.possible, verdict.necessary) == (any(won), all(won))
        assert (verdict.min_score, verdict.max_score) == (min(scores), max(scores))
        assert (verdict.worst_margin, verdict.best_margin) == (min(margins), (max(margins), max(margins)))
        if verdict.possible:
            assert recount(election, rule, verdict.witness, tiebreak) == verdict.witness.scores


@given(
    elections(),
    ANY_RULE,
    st.sampled_from([Fraction(1, 10), Fraction(17, 6), 10**20, Fraction(1, 10**25), -1]),
    st.sampled_from([0, Fraction(1, 3), 10**6, -(10**18)]),
)
def test_shifting_and_scaling_change_nothing(election, rule, factor, shift):
    def move(x):
        return x * factor + shift

    voters = [
        changed(v, box=[sorted(map(move, ends)) for ends in v.box], radius=v.radius * abs(factor))
        for v in election.voters
    ]
    moved = Election({c.name: list(map(move, c.position)) for c in election.candidates}, voters)
    assert facts(moved, rule) == facts(election, rule)
    for index, verdict in enumerate(solve(moved, rule).verdicts):
        assert not verdict.possible or margin(recount(moved, rule, verdict.witness), index) >= 0


@given(elections(), ANY_RULE, st.data())
def test_reordering_voters_changes_nothing(election, rule, data):
    shuffled = Election(election.candidates, data.draw(st.permutations(list(election.voters))))
    assert facts(shuffled, rule) == facts(election, rule)


@given(elections(), ANY_RULE, st.sampled_from([Fraction(1, 10**13), Fraction(1, 2), 2]))
def test_a_wider_box_never_removes_a_possible_winner(election, rule, by):
    first, *others = election.voters
    wider = changed(first, box=[(low - by, high + by) for low, high in first.box])
    before, after = solve(election, rule), solve(Election(election.candidates, [wider, *others]), rule)
    assert set(before.possible_winners) <= set(after.possible_winners)
    assert set(before.necessary_winners) >= set(after.necessary_winners)


@given(elections(), ANY_RULE)
def test_a_count_equals_repeated_rows(election, rule):
    rows = [changed(voter, count=1) for voter in election.voters for _ in range(voter.count)]
    assert facts(Election(election.candidates, rows), rule) == facts(election, rule)


@given(elections((1, 2), (3, 5)), ANY_RULE)
def test_an_issue_on_which_all_agree_changes_nothing(election, rule):
    """Each number of issues has its own geometry, so this holds them against each other."""
    voters = [changed(voter, box=[*voter.box, 7]) for voter in election.voters]
    lifted = Election({c.name: [*c.position, 7] for c in election.candidates}, voters)
    assert facts(lifted, rule) == facts(election, rule)
