"""Small elections full of ties, and their exact chances, worked out from the definitions alone."""

import itertools
from collections import Counter
from dataclasses import replace
from fractions import Fraction

from hypothesis import strategies as st

from pwcore import Election, Voter
from tests.brute_force import ballot_at


@st.composite
def small_elections(draw, issues, most_voters=3):
    spot = st.integers(0, 6)
    points = draw(st.lists(st.tuples(*[spot] * issues), min_size=2, max_size=4))
    side = st.tuples(spot, st.sampled_from([0, 1, 2, 5])).map(lambda pair: (pair[0], sum(pair)))
    voter = st.builds(
        Voter,
        st.tuples(*[side] * issues),
        weight=st.sampled_from([1, 1, "0.1", "0.2", "0.3", "1/3"]),
        count=st.sampled_from([1, 1, 2, 4]),
        radius=st.integers(0, 3),
    )
    return Election(dict(zip("ABCD", points, strict=False)), draw(st.lists(voter, min_size=1, max_size=most_voters)))


@st.composite
def with_loyalties(draw, elections):
    """These elections with valences, some of which put borders on whole numbers, and with considered candidates."""
    election = draw(elections)
    valence = st.sampled_from([0, 0, 1, -2, 4, -8, 12])
    some = st.lists(st.sampled_from(election.names), unique=True, max_size=draw(st.sampled_from([0, 2, 3])))
    candidates = [replace(candidate, valence=draw(valence)) for candidate in election.candidates]
    return Election(candidates, [replace(voter, considers=draw(some)) for voter in election.voters])


def elections_under(rules, issues, **options):
    """Pairs of an election and a rule. Unless that is approval, half have valences or considered candidates."""
    plain = st.sampled_from(issues).flatmap(lambda number: small_elections(number, **options))
    return st.sampled_from(rules).flatmap(
        lambda rule: st.tuples(plain if rule == "approval" else plain | with_loyalties(plain), st.just(rule))
    )


def line_pieces(election, voters):
    """The middle and the length of each stretch from 0 to 1 on which none of these voters changes its ballot."""
    cuts = {Fraction(0), Fraction(1)}
    spots = [candidate.position[0] for candidate in election.candidates]
    for voter in voters:
        ((low, high),) = voter.box
        pairs = itertools.combinations(zip(spots, election.candidates, strict=True), 2)
        borders = [(a + b + (c.valence - h.valence) / (b - a)) / 2 for (a, c), (b, h) in pairs if a != b]
        borders += [spot + sign * (voter.radius or 0) for spot in spots for sign in (-1, 1)]
        cuts |= {(border - low) / (high - low) for border in borders if low < border < high}
    return [((start + end) / 2, end - start) for start, end in itertools.pairwise(sorted(cuts))]


def exact_chances(election, rule, *, swing=False, unique=False, tiebreak=()):
    """Each candidate's probability of winning an election on the line."""

    def points(bloc, place):
        ballots = []
        for voter, size in bloc:
            ((low, high),) = voter.box
            ballot = ballot_at(election, rule, voter, [low + place * (high - low)], tiebreak)
            ballots.append([size * voter.weight * point for point in ballot])
        return tuple(map(sum, zip(*ballots, strict=True)))

    if swing:
        blocs = [[(voter, voter.count) for voter in election.voters]]
    else:
        blocs = [[(voter, 1)] for voter in election.voters for _ in range(voter.count)]
    tallies = {(0,) * len(election.candidates): Fraction(1)}
    for bloc in blocs:
        options, before, tallies = Counter(), tallies, Counter()
        for place, share in line_pieces(election, [voter for voter, _ in bloc]):
            options[points(bloc, place)] += share
        for (tally, chance), (added, share) in itertools.product(before.items(), options.items()):
            tallies[tuple(a + b for a, b in zip(tally, added, strict=True))] += chance * share
    return [
        sum(p for tally, p in tallies.items() if tally[c] == max(tally) and (tally.count(tally[c]) == 1 or not unique))
        for c in range(len(election.candidates))
    ]


def partition_election():
    """Forty heavy blocs that A and B must split exactly evenly for C to win: too hard to decide in a moment."""
    weights = [2 * pow(7, 20 + k, 10**15 + 37) for k in range(40)]
    blocs = [Voter([(4, 6)], weight=weight) for weight in weights]
    return Election({"A": 0, "B": 10, "C": 100}, [*blocs, Voter([100], weight=sum(weights) // 2)])
