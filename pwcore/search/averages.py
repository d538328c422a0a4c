"""From the relaxation's float shares to exact averages of the rivals, which bound the candidate's margin."""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from pwcore.clock import Clock
from pwcore.numeric.exact import Floats, Ints, integers
from pwcore.numeric.simplex import maximise_least
from pwcore.search.leads import Average, Leads


def simple_averages(leads: Leads, shares: Floats, clock: Clock) -> Iterator[Average]:
    """Averages ever nearer to these shares, the ones that are easiest to read first."""
    seen = set()
    for whole in _roundings(shares / shares.max()):
        clock.tick()
        if (key := tuple(whole.tolist())) not in seen:
            seen.add(key)
            yield leads.average(whole)


def _roundings(ratios: Floats) -> Iterator[Ints]:
    for steps in (1, 2, 3, 4, 6, 10, 30, 100):
        yield _lowest_terms(np.rint(ratios * steps).astype(np.int64))
    # The true optimum often has small denominators, and only it will do when the best lead is exactly 0.
    near = [Fraction(ratio).limit_denominator(10**5) for ratio in ratios.tolist()]
    scale = math.lcm(*(ratio.denominator for ratio in near))
    if scale < 2**40:
        yield _lowest_terms(integers([int(ratio * scale) for ratio in near]))
    for steps in (10**4, 10**7, 10**12):
        yield _lowest_terms(np.rint(ratios * steps).astype(np.int64))


def _lowest_terms(shares: Ints) -> Ints:
    return integers(shares // np.gcd.reduce(shares))


def refuting_average(leads: Leads, strictly: bool, clock: Clock) -> Average | None:
    """An average with a best lead of at most 0, or `strictly` below, or None if there is none. In exact arithmetic."""
    shares = np.ones(len(leads.rivals), dtype=np.int64)
    bases, slopes = [-1], [[2] * len(shares)]  # keeps the shares from all being 0
    while True:
        average = leads.average(shares)
        if average.best_lead < 0 or (average.best_lead == 0 and not strictly):
            return average
        bases.append(0)
        slopes.append((-leads.best_against(shares)).tolist())
        program = np.array([bases], dtype=object), np.array([slopes], dtype=object)
        optimum = maximise_least(*program, np.zeros((1, len(bases)), dtype=bool), clock)
        if optimum.least[0, 0] < (1 if strictly else 0):
            return None
        shares = _lowest_terms(optimum.point[0, :, 0])
