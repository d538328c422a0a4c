"""Many small linear programs at once: maximise the least of several affine functions on the unit cube.

It is the dual simplex method on a stack of tableaux. In floats it only proposes answers, which the caller checks.
In Python integers it pivots without fractions, follows Bland's rule, and is exact.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from pwcore.clock import Clock
from pwcore.numeric.exact import Bools, Ints

_TINY = 1e-13  # steers the float search only
_VALUE, _EPSILON, _FREE = 0, 1, 2  # a row is: value + epsilon * ε + a multiple of each free slack


@dataclass(frozen=True, eq=False)
class Optima:
    """One row for each program. All numbers are over `divisor`; the last axis holds the parts in 1 and in ε."""

    least: Ints
    point: Ints
    multipliers: Ints  # of the functions, in the average that bounds `least` from above
    divisor: Ints


def is_negative(pairs: Ints) -> Bools:
    """Whether a + bε < 0 for every small enough ε > 0."""
    negative: Bools = np.where(pairs[..., _VALUE] == 0, pairs[..., _EPSILON], pairs[..., _VALUE]) < 0
    return negative


def maximise_least(bases: Ints, slopes: Ints, strict: Bools, clock: Clock) -> Optima:
    """Maximise the least of `bases + slopes @ u`, less an infinitesimal ε where `strict`, over u in [0, 1]^d.

    A program is left as soon as its maximum is known to be negative.
    """
    programs, functions, d = slopes.shape
    exact = slopes.dtype == object
    tableau, basis = _start(bases, slopes, strict)
    divisor, active = np.ones(programs, dtype=slopes.dtype), np.arange(programs)
    optima = Optima(
        np.zeros((programs, 2), slopes.dtype),
        np.zeros((programs, d, 2), slopes.dtype),
        np.zeros((programs, functions + 2 * d), slopes.dtype),
        divisor.copy(),
    )
    steps = 0
    while len(active):
        clock.tick()
        steps += 1
        if exact:
            violated = is_negative(tableau[:, :-1])
            row, going = violated.argmax(axis=1), violated.any(axis=1) & ~is_negative(tableau[:, -1])
        else:
            row = tableau[:, :-1, _VALUE].argmin(axis=1)
            worst = tableau[np.arange(len(active)), row, _VALUE]
            going = (worst < -_TINY) & (tableau[:, -1, _VALUE] > -1e-6) & (steps < 20 + 4 * (functions + d))
        column = _entering(tableau, basis, row, 0 if exact else _TINY)
        going &= column >= 0
        if not going.all():
            ended, last = active[~going], tableau[~going]
            optima.least[ended], optima.divisor[ended] = last[:, -1, :_FREE], divisor[~going]
            optima.point[ended] = last[:, functions : functions + d, :_FREE]
            optima.multipliers[ended[:, None], basis[~going]] = -last[:, -1, _FREE:]
            tableau, basis, divisor, active = tableau[going], basis[going], divisor[going], active[going]
        row, column = row[going], column[going]
        basis[np.arange(len(active)), column] = row
        tableau, divisor = _pivot(tableau, divisor, row, column + _FREE)
    return Optima(optima.least, optima.point, optima.multipliers[:, :functions], optima.divisor)


def _start(bases: Ints, slopes: Ints, strict: Bools) -> tuple[Ints, Ints]:
    """Rows for each function's slack, u, 1 - u and the objective, at the best corner of the lowest function."""
    programs, functions, d = slopes.shape
    each, axes = np.arange(programs), np.arange(d)
    lowest = (bases + np.maximum(slopes, 0).sum(axis=2)).argmin(axis=1)
    upper = slopes[each, lowest] > 0
    direction = np.where(upper, -1, 1)
    tableau = np.zeros((programs, functions + 2 * d + 1, d + 3), dtype=slopes.dtype)
    slacks, coordinates = tableau[:, :functions], tableau[:, functions : functions + d]
    slacks[:, :, _VALUE] = bases + (slopes * upper[:, None, :]).sum(axis=2)
    slacks[:, :, _EPSILON] = -strict.astype(int)
    slacks[:, :, _FREE:-1] = slopes * direction[:, None, :]
    tableau[:, -1] = slacks[each, lowest]
    tableau[:, -1, -1] = -1
    slacks -= tableau[:, -1:]
    coordinates[:, :, _VALUE] = upper.astype(int)
    coordinates[:, axes, _FREE + axes] = direction
    tableau[:, functions + d : -1] = -coordinates
    tableau[:, functions + d : -1, _VALUE] += 1
    return tableau, np.column_stack([functions + axes + d * upper, lowest])


def _entering(tableau: Ints, basis: Ints, row: Ints, tiny: float) -> Ints:
    """The free slack that mends the row at the least cost to the objective, or -1."""
    each = np.arange(len(tableau))
    gains, costs = tableau[each, row, _FREE:], -tableau[:, -1, _FREE:]
    if tableau.dtype != object:
        ratios = np.where(gains > tiny, costs / np.maximum(gains, tiny), np.inf)
        return np.where((gains > tiny).any(axis=1), ratios.argmin(axis=1), -1)
    best = np.full(len(tableau), -1)
    for column in range(gains.shape[1]):
        difference = costs[:, column] * gains[each, best] - costs[each, best] * gains[:, column]
        better = (best < 0) | (difference < 0) | ((difference == 0) & (basis[:, column] < basis[each, best]))
        best[better & (gains[:, column] > 0)] = column
    return best


def _pivot(tableau: Ints, divisor: Ints, row: Ints, column: Ints) -> tuple[Ints, Ints]:
    each = np.arange(len(tableau))
    across, down, pivot = tableau[each, row], tableau[each, :, column], tableau[each, row, column]
    if tableau.dtype == object:
        tableau = (tableau * pivot[:, None, None] - down[:, :, None] * across[:, None, :]) // divisor[:, None, None]
        divisor = pivot
    else:
        down /= pivot[:, None]
        tableau -= down[:, :, None] * across[:, None, :]
    tableau[each, :, column] = down
    return tableau, divisor
