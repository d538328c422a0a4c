"""Hints for Try it yourself. Each brings one more box into line with the target's witness, so they end in a win."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pwcore.ballots.recount import cast
from pwcore.clock import Clock
from pwcore.contest import Contest
from pwcore.numeric.arrays import group_rows
from pwcore.result import Completion
from pwcore.rules.rule import Amount
from pwcore.ui.explorer.trial import Dot, Trial, boxes_of

_MOST_WEIGHED = 30_000  # rows counted in all, when comparing the boxes that could move next


@dataclass(frozen=True)
class Hint:
    dots: Sequence[Dot]  # where the voters of one box should go
    wins: bool  # whether that is enough


def next_move(contest: Contest, trial: Trial, target: int, witness: Completion, clock: Clock) -> Hint | None:
    """Of the boxes whose voters vote otherwise than in the witness, the one whose move helps most. None if none do."""
    differing = [dots for dots in _witness_dots(contest, witness) if _differs(contest, trial, dots)]
    # Where not all can be compared, the heaviest are.
    differing.sort(key=lambda dots: -sum(one.weight(trial.voters) for one in dots))
    compared = differing[: max(_MOST_WEIGHED // len(trial.voters), 1)]

    def promise(dots: Sequence[Dot]) -> tuple[bool, int, Amount]:
        clock.tick()
        return _progress(trial.with_box(dots).completion(contest), target)

    promises = list(map(promise, compared))
    if not promises:
        return None
    best = max(promises)
    return Hint(compared[promises.index(best)], wins=best[0])


def _progress(completion: Completion, target: int) -> tuple[bool, int, Amount]:
    """Whether the target wins, how many rounds it lasts, and how it stands there against the rival to pass."""
    lasted = [stage.votes for stage in completion.rounds if target in stage.votes]
    if not lasted:
        return target in completion.winners, 0, completion.margin(target) or 0
    rivals = sorted(votes for rival, votes in lasted[-1].items() if rival != target)
    staying = len(completion.rounds[len(lasted)].votes) if len(lasted) < len(completion.rounds) else 1
    return target in completion.winners, len(lasted), lasted[-1][target] - rivals[-staying]


def _witness_dots(contest: Contest, witness: Completion) -> list[list[Dot]]:
    """For each box, a dot for each ballot that its voters cast in the witness."""
    box_of_entry = boxes_of(contest.election.voters)[witness.rows]
    _, ballot_of_entry = group_rows(cast(contest, witness.rows, witness.positions))
    examples, dot_of_entry = group_rows(np.column_stack([box_of_entry, ballot_of_entry]))
    by_box: dict[int, list[Dot]] = {}
    for index, example in enumerate(examples.tolist()):
        box, own = int(box_of_entry[example]), dot_of_entry == index
        dot = Dot(box, witness.rows[own], witness.counts[own], witness.positions.point(example))
        by_box.setdefault(box, []).append(dot)
    return [sorted(by_box[box], key=lambda one: one.position) for box in sorted(by_box)]


def _differs(contest: Contest, trial: Trial, wanted: Sequence[Dot]) -> bool:
    present = [one for one in trial.dots if one.box == wanted[0].box]
    return _weight_by_ballot(contest, present) != _weight_by_ballot(contest, wanted)


def _weight_by_ballot(contest: Contest, dots: Sequence[Dot]) -> Counter[tuple[int, ...]]:
    voters = contest.election.voters
    weights: Counter[tuple[int, ...]] = Counter()
    for one, ballot in zip(dots, cast(contest, *Trial(voters, tuple(dots)).samples()).tolist(), strict=True):
        weights[tuple(ballot)] += int(one.weight(voters) * voters.weights.scale)
    return weights
