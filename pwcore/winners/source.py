"""What the verdicts need of the voters, whether their ballots are all listed or are found on demand.

All amounts are whole multiples of the source's `unit`. Every method may raise `OutOfTime`, and can be called again.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Protocol

from pwcore.ballots.electorate import Electorate, Profile
from pwcore.clock import Clock
from pwcore.conditions import Sum, opposite
from pwcore.search.leads import DualBound


class ConditionSearch(Protocol):
    """The search for a completion in which every sum, less its floor, reaches a target. The least is the margin."""

    @property
    def sums(self) -> Sequence[Sum]:
        """Those that an average's duals refer to. Any that never decide the margin may be left out."""

    @property
    def profile(self) -> Profile | None:
        """The best completion found."""

    @property
    def low(self) -> int:
        """Its margin; until one is found, less than any margin."""

    @property
    def high(self) -> int:
        """No completion has a greater margin."""

    @property
    def bounds(self) -> Sequence[DualBound]:
        """Those tried so far. No completion brings one above its `best_lead`."""

    @property
    def cells(self) -> int:
        """Roughly, the machine words that it holds."""

    def may_reach(self, target: int, clock: Clock) -> bool:
        """A quick test. False is proved; True proves nothing."""

    def try_quickly(self, target: int, clock: Clock) -> bool | None:
        """Whether the margin can reach the target, if steps of bounded cost prove it."""

    def decide(self, target: int, clock: Clock) -> bool: ...

    def estimate(self, clock: Clock) -> None:
        """Bring `low` and `high` as near as is cheap."""

    def refuting_average(self, strictly: bool, clock: Clock) -> DualBound | None:
        """One whose exact best lead is at most 0, or `strictly` below. None if it is proved that there is none."""


class BallotSource(Protocol):
    @property
    def unit(self) -> Fraction: ...

    def upper_bound(self, terms: Sum, clock: Clock) -> int:
        """No completion gives the sum more. It is asked thousands of times, so it must be cheap."""

    def lower_bound(self, terms: Sum, clock: Clock) -> int:
        """Some completion gives the sum this much."""

    def maximum(self, terms: Sum, clock: Clock, unless_below: int | None = None) -> int:
        """Exactly the most that a completion gives the sum. Any upper bound that is `unless_below` may stand in."""

    def profile_for(self, terms: Sum, clock: Clock) -> Profile:
        """A completion that is good for the sum. Once its `maximum` has been asked, one that attains it."""

    def known_ballots(self, clock: Clock) -> Electorate:
        """The voters with ballots that they can really cast: all of them, or those found so far."""

    def search(self, sums: Sequence[Sum], floors: Sequence[int], clock: Clock) -> ConditionSearch: ...


def deciding(
    source: BallotSource, sums: Sequence[Sum], floors: Sequence[int], clock: Clock
) -> tuple[list[Sum], list[int]]:
    """The sums that can decide the margin, with their floors, the hardest first.

    One that is always above the best that the hardest can be never decides it.
    """
    highs = [source.upper_bound(terms, clock) - floor for terms, floor in zip(sums, floors, strict=True)]
    hardest, *others = sorted(range(len(sums)), key=highs.__getitem__)
    lows = {k: -source.upper_bound(opposite(sums[k]), clock) - floors[k] for k in others}
    kept = [hardest, *(k for k in others if lows[k] < highs[hardest])]
    return [sums[k] for k in kept], [floors[k] for k in kept]
