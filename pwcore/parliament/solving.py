"""`seats`: asks for both ends of every range within the time limit, and puts the answer together."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from pwcore.analysis.chances import MAX_SAMPLES, MAX_SEED
from pwcore.analysis.options import whole_number
from pwcore.clock import DEFAULT_TIME_LIMIT, Clock, Deferred, OutOfTime, Progress
from pwcore.election import Election
from pwcore.errors import InputError
from pwcore.numeric.exact import Ints, Number
from pwcore.parliament import recount
from pwcore.parliament.answer import SeatRange, Seats
from pwcore.parliament.chamber import Chamber, Most, settle
from pwcore.parliament.majorities import sure_coalitions
from pwcore.parliament.recount import Parliament
from pwcore.parliament.sampling import Sampling, middle_seats, seat_counts
from pwcore.parliament.system import System

_TASK = "Finding the least and most seats"


def seats(
    election: Election,
    seats: int | None = None,
    formula: str = "dhondt",
    *,
    threshold: Number = 0,
    coalitions: Iterable[Iterable[str]] = (),
    samples: int | None = None,
    seed: int = 0,
    swing: bool = False,
    resample: bool = False,
    tiebreak: Iterable[str] = (),
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
) -> Seats:
    """The least and most seats of each party and coalition, over all completions.

    `seats` is needed unless the election has districts. `threshold` is a percentage of each district's votes.
    With `samples`, so many random completions give likely seats too; they are drawn as in `chances`.

    >>> from pwcore import Voter
    >>> voters = [Voter([1], count=40), Voter([(4, 6)], count=30), Voter([9], count=30)]
    >>> left = seats(Election({"Left": 2, "Right": 8}, voters), 10)["Left"]
    >>> left.min_seats, left.max_seats, left.most.seats
    (4, 7, (7, 3))
    """
    clock = Clock.start(time_limit, progress)
    system = System.of(election, seats, formula, threshold, tiebreak)
    if not isinstance(coalitions, Iterable):
        raise InputError(f"The coalitions are {coalitions!r}. Write them as coalitions=[('A', 'B')].")
    members = [system.members(each) for each in ([coalitions] if isinstance(coalitions, str) else coalitions)]
    sampling = None
    if samples is not None:
        samples = whole_number(samples, "The number of samples (--samples)", 1, MAX_SAMPLES)
        sampling = Sampling(samples, whole_number(seed, "The seed (--seed)", 0, MAX_SEED), bool(swing), bool(resample))
    elif swing or resample:
        raise InputError("The options --swing and --resample say how to draw samples. Add --samples 10000.")
    return SeatFinder(system).answer(members, sampling, clock)


class SeatFinder:
    """It keeps what it has found, so that it can be asked again: about other coalitions, or with more time."""

    def __init__(self, system: System) -> None:
        self.system = system
        self._centres: Parliament | None = None
        self._chamber: Chamber | None = None

    def answer(self, coalitions: Sequence[tuple[int, ...]], sampling: Sampling | None, clock: Clock) -> Seats:
        system, parties = self.system, len(self.system.order)
        groups = [*((party,) for party in range(parties)), *coalitions]
        ends = self._search(groups, clock.within(clock.left / 2) if sampling else clock)
        counts = None
        if sampling:
            counts = seat_counts(system, groups, sampling, clock)
            ends = max(ends, self._search(groups, clock), key=len)
        ranges = [self._range(group, ends.get(group), clock.limit) for group in groups]
        drawn = 0 if counts is None else int(counts[0].sum())
        if counts is not None and drawn:
            ranges = [_with_samples(each, own, system.majority) for each, own in zip(ranges, counts, strict=True)]
        sure = Deferred(partial(sure_coalitions, self._chamber), clock.limit) if self._chamber else None
        return Seats(tuple(ranges[:parties]), tuple(ranges[parties:]), system, self._centres, sampling, drawn, sure)

    def _search(self, groups: Sequence[tuple[int, ...]], clock: Clock) -> dict[tuple[int, ...], tuple[Most, Most]]:
        """For each group that the time allows: the most seats of all other parties, and its own most."""
        ends = {}
        with suppress(OutOfTime):
            clock.tick(_TASK, 0)
            self._centres = self._centres or recount.at_centres(self.system, clock)
            chamber = self._chamber = self._chamber or Chamber(self.system, clock)
            clock.tick(_TASK, 0)
            for group in groups:
                ends[group] = chamber.most(set(self.system.order) - set(group), clock), chamber.most(group, clock)
            settle([end for both in ends.values() for end in both], clock)
        return ends

    def _range(self, group: tuple[int, ...], ends: tuple[Most, Most] | None, seconds: float) -> SeatRange:
        system, chamber, total = self.system, self._chamber, sum(self.system.seats)
        centre = sum(self._centres.seats[party] for party in group) if self._centres else None
        attained = [] if centre is None else [centre]
        if ends:
            others, own = ends
            lows, highs = [size - high for size, high in zip(system.seats, others.highs, strict=True)], own.highs
            attained += [total - others.low, own.low]
        else:
            districts = list(zip(system.seats, map(set, system.standing), strict=True))
            lows = [size if standing.issubset(group) else 0 for size, standing in districts]
            highs = [0 if standing.isdisjoint(group) else size for size, standing in districts]
        low, high, majority = sum(lows), sum(highs), system.majority
        found = SeatRange(
            tuple(system.election.names[party] for party in group),
            (low, high),
            centre_seats=centre,
            possible=True if max([low, *attained]) >= majority else False if high < majority else None,
            necessary=False if min([high, *attained]) < majority else True if low >= majority else None,
            district_bounds=tuple(zip(lows, highs, strict=True)),
        )
        if chamber and ends and total - others.low == low:
            found = replace(found, min_seats=low, _least=Deferred(partial(chamber.parliament, others), seconds))
        if chamber and ends and own.low == high:
            found = replace(found, max_seats=high, _most=Deferred(partial(chamber.parliament, own), seconds))
        return found


def _with_samples(found: SeatRange, counts: Ints, majority: int) -> SeatRange:
    samples = int(counts.sum())
    mean, chance = int(counts @ np.arange(len(counts))) / samples, int(counts[majority:].sum()) / samples
    return replace(found, mean_seats=mean, chance=chance, seats_interval=middle_seats(counts))
