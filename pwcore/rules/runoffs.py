"""Runoffs: first preferences pick two finalists, and the one whom more voters prefer wins.

Before the final, of two candidates with equal votes the earlier in the tie-break order stays. A level final has two
winners, or none if ties do not count. Here the centre would beat either rival, but may not get to meet them:

>>> from pwcore import Election, Voter, solve
>>> voters = [Voter([0], count=4), Voter([5], count=2), Voter([10], count=3)]
>>> result = solve(Election({"Left": 0, "Centre": 4, "Right": 10}, voters), "two-round")
>>> result.necessary_winners, result["Centre"].can_reach_final
(['Left'], False)
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import chain, combinations
from typing import TypeAlias

from pwcore.ballots.conditions import Condition, Total, lead
from pwcore.rules.condorcet import head_to_head
from pwcore.rules.rule import (
    Family,
    Outcome,
    Race,
    Round,
    Rule,
    Votes,
    Way,
    first_preferences,
    if_each_may_hold,
    whole_ranking,
    wins,
)

_Conditions: TypeAlias = tuple[Condition, ...]
_Field: TypeAlias = frozenset[int]  # the candidates that stand in a round
_Final: TypeAlias = tuple[_Field, _Conditions]  # its two candidates, and what must happen in it
_Reaching: TypeAlias = Callable[[Race, Iterable[_Final]], Iterator[Way]]  # the ways to get to any of some finals

_MOST_NOTES = 50_000


def count(at_once: bool, votes: Votes, order: Sequence[int], unique: bool) -> Outcome:
    """All but two drop out `at_once`, or else one in each round."""
    standing, rounds = list(order), []
    while len(standing) > 2:
        counted = votes(frozenset(standing))
        ranked = sorted(standing, key=lambda candidate: -counted[candidate])  # stable, so ties keep the order
        staying = 2 if at_once else len(ranked) - 1
        dropped = tuple(ranked[staying:])
        level = tuple(candidate for candidate in ranked if counted[candidate] == counted[dropped[0]])
        tied = level if ranked[staying - 1] in level else ()
        rounds.append(Round({candidate: counted[candidate] for candidate in sorted(standing)}, dropped, tied))
        standing = [candidate for candidate in standing if candidate not in dropped]
    final, (one, other) = votes(frozenset(standing)), sorted(standing)
    winners = tuple(c for c, rival in ((one, other), (other, one)) if wins(final[c] - final[rival], unique))
    rounds.append(Round({one: final[one], other: final[other]}, ()))
    return Outcome(first_preferences(votes, len(order)), winners, rounds=tuple(rounds))


def _outlasts(race: Race, candidate: int, dropped: int, field: _Field) -> Condition:
    return Condition(lead(candidate, dropped, field), _gives_way(race, candidate, dropped))


def _gives_way(race: Race, candidate: int, rival: int) -> bool:
    """Whether, with equal votes, the rival stays and the candidate does not."""
    return race.order.index(candidate) > race.order.index(rival)


def _in_one_round(race: Race, finals: Iterable[_Final]) -> Iterator[Way]:
    everyone = frozenset(race.order)
    for pair, conditions in finals:
        first_round = (_outlasts(race, candidate, other, everyone) for other in everyone - pair for candidate in pair)
        yield from if_each_may_hold(race, chain(conditions, first_round))


def _round_by_round(race: Race, finals: Iterable[_Final]) -> Iterator[Way]:
    """Orders of elimination, grown backwards from the final.

    The last rounds' conditions depend only on who is left, so a refuted ending removes every order that has it.
    """
    for pair, conditions in finals:
        if all(map(race.may_hold, conditions)) and _may_be_left(race, pair):
            yield _ending(race, pair, conditions)


def _ending(race: Race, field: _Field, conditions: _Conditions) -> Way:
    """The way in which just this field is left, and the conditions of the rounds from there on hold."""
    if len(field) == len(race.order):
        return Way(conditions)
    return Way(
        (*conditions, *_outlasting_all(race, field)),
        lambda: (_ending(race, earlier, conditions + more) for earlier, more in _rounds_before(race, field)),
    )


def _rounds_before(race: Race, field: _Field) -> Iterator[tuple[_Field, _Conditions]]:
    """Each round that may leave this field, as far as quick tests of single conditions tell."""
    for dropped in race.order:
        if dropped not in field:
            earlier = field | {dropped}
            conditions = tuple(_outlasts(race, candidate, dropped, earlier) for candidate in sorted(field))
            if all(map(race.may_hold, conditions)) and _may_be_left(race, earlier):
                yield earlier, conditions


def _outlasting_all(race: Race, field: _Field) -> Iterator[Condition]:
    """What all earlier rounds imply. Whoever dropped out had at least its first preferences, and whoever stayed had at
    most the votes that it would have against just that one and the field."""
    everyone = frozenset(race.order)
    for dropped in sorted(everyone - field):
        earlier = field | {dropped}
        for candidate in sorted(field):
            terms = (1, Total(candidate, earlier)), (-1, Total(dropped, everyone))
            yield Condition(terms, _gives_way(race, candidate, dropped))


def _may_be_left(race: Race, field: _Field) -> bool:
    if field not in race.notes:
        if len(race.notes) > _MOST_NOTES:
            race.notes.clear()
        race.notes[field] = len(field) == len(race.order) or (
            all(map(race.may_hold, _outlasting_all(race, field))) and any(_rounds_before(race, field))
        )
    return bool(race.notes[field])


def _ways_to_final(reaching: _Reaching, race: Race, candidate: int) -> Iterator[Way]:
    return reaching(race, ((frozenset((candidate, rival)), ()) for rival in race.rivals_of(candidate)))


def _ways_to_win(reaching: _Reaching, race: Race, candidate: int) -> Iterator[Way]:
    finals = [
        (frozenset((candidate, rival)), (Condition(head_to_head(candidate, rival), race.unique),))
        for rival in race.rivals_of(candidate)
    ]
    return reaching(race, finals)


def _ways_to_lose(reaching: _Reaching, race: Race, candidate: int) -> Iterator[Way]:
    rivals = race.rivals_of(candidate)
    beaten: list[_Final] = [
        (frozenset((candidate, rival)), (Condition(head_to_head(rival, candidate), not race.unique),))
        for rival in rivals
    ]
    return reaching(race, beaten + [(frozenset(pair), ()) for pair in combinations(rivals, 2)])


def _fit(at_once: bool, meaning: str, name: str, _: Sequence[Fraction], candidates: int) -> Rule:
    reaching = _in_one_round if at_once else _round_by_round
    return Rule(
        name,
        meaning,
        whole_ranking(candidates),
        partial(count, at_once),
        partial(_ways_to_win, reaching),
        partial(_ways_to_lose, reaching),
        ways_to_final=partial(_ways_to_final, reaching),
    )


FAMILIES = (
    Family(
        "two-round",
        "Two rounds",
        "the two with the most first preferences meet in a final",
        partial(_fit, True, "Each voter picks its favourite. The top two meet in a final."),
    ),
    Family(
        "instant-runoff",
        "Instant runoff",
        "the one with the fewest votes drops out, until two are left for a final",
        partial(
            _fit, False, "Each voter picks its favourite of those left. The last drops out, until two meet in a final."
        ),
    ),
)
