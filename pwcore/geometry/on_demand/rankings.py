"""A real ranking of a piece that keeps a given partial order, or the proof that it has none.

Each pair in the order is a linear constraint, and floats propose a point or an average of the constraints. A point
counts if its exact ranking keeps the order, and an average if it is negative all over the piece by more than any
rounding error. What is left, mostly exact ties, is solved in integers.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pwcore.clock import Clock
from pwcore.geometry.on_demand.dual_simplex import propose
from pwcore.geometry.on_demand.pieces import Pieces, ranks_of
from pwcore.geometry.orders import Orders, affine_gaps
from pwcore.numeric.arrays import chunks
from pwcore.numeric.exact import Bools, Floats, Indices, Ints, magnitude
from pwcore.numeric.simplex import is_negative, maximise_least

_FEW = 150  # questions, which are not worth a batch of their own


@dataclass(frozen=True, eq=False)
class ExactPlaces:
    """For each question that is `feasible`, the place `(places + ε * drifts) / divisors` for every small ε > 0."""

    feasible: Bools
    places: Ints
    drifts: Ints
    divisors: Ints


def find_ranks(pieces: Pieces, which: Indices, before: Bools, clock: Clock) -> tuple[Bools, Indices]:
    """Whether piece `which[i]` has a ranking that keeps the transitive relation `before[i]`, and if so its ranks."""
    feasible, ranks = np.zeros(len(which), dtype=bool), np.zeros(before.shape[:2], dtype=np.uint8)
    for rows, orders in constraints(pieces, which, before):
        feasible[rows], ranks[rows] = _answer(pieces, orders, clock)
    return feasible, ranks


def constraints(pieces: Pieces, which: Indices, before: Bools) -> Iterator[tuple[Indices, Orders]]:
    """The pairs that follow neither from others nor from the piece, in batches of rows with about equally many."""
    m = pieces.candidates
    steps = before.astype(np.float32)
    needed = (before & ~pieces.before[which] & (steps @ steps == 0)).reshape(len(which), -1)
    sizes = np.count_nonzero(needed, axis=1)
    by_size = np.argsort(sizes, kind="stable")
    ordered, start = sizes[by_size], 0
    while start < len(which):
        width = max(int(ordered[min(start + _FEW, len(which)) - 1]), 1)
        batch = by_size[start : np.searchsorted(ordered, width, side="right")]
        for part in chunks(len(batch), 4 * (width + 2) * (pieces.frame.dimensions + 1)):
            rows = batch[part]
            pairs = np.zeros((len(rows), width), dtype=np.int64)  # short rows are padded with the pair (0, 0)
            pairs[np.arange(width) < sizes[rows, None]] = np.flatnonzero(needed[rows]) % (m * m)
            nearer, farther = np.divmod(pairs, m)
            yield rows, Orders(which[rows], nearer, farther, nearer > farther)
        start += len(batch)


def propose_places(pieces: Pieces, orders: Orders, clock: Clock, leeway: float = 0.9) -> tuple[Floats, Floats, Bools]:
    """The best place found, the same moved inwards as far as keeps the order, and whether surely no place keeps it."""
    each, points = np.arange(len(orders.boxes))[:, None], 2 * pieces.frame.floats[0]
    heights = pieces.low_heights[orders.boxes]
    bases = heights[each, orders.farther] - heights[each, orders.nearer]
    bases[orders.nearer == orders.farther] = 1
    slopes = points[orders.nearer]
    slopes -= points[orders.farther]
    slopes *= pieces.widths[orders.boxes][:, None, :]
    lengths = np.sqrt(np.einsum("pkd,pkd->pk", slopes, slopes)) + np.abs(bases) / 4 + 1e-100
    places, multipliers = propose(bases / lengths, slopes / lengths[:, :, None], clock, leeway)
    shares = multipliers / lengths
    bound = (shares * bases).sum(axis=1) + (shares[:, None, :] @ slopes)[:, 0].clip(min=0).sum(axis=1)
    hopeless = bound < -pieces.frame.error_bound(bases.shape[1]) * shares.sum(axis=1) - 1e-200
    # At a vertex, candidates outside the order often tie. So go inwards until some gap has shrunk by half.
    gaps, inner_gaps = (bases + (slopes @ places[:, :, None])[:, :, 0]).clip(min=0), bases + slopes @ pieces.inner_place
    inwards = (gaps / np.maximum(2 * (gaps - inner_gaps), gaps + 1e-100)).min(axis=1)
    return places, places + inwards[:, None] * (pieces.inner_place - places), hopeless


def _answer(pieces: Pieces, orders: Orders, clock: Clock) -> tuple[Bools, Indices]:
    vertices, places, hopeless = propose_places(pieces, orders, clock)
    ranks = np.zeros((len(places), pieces.candidates), dtype=np.uint8)
    ranks[~hopeless] = pieces.ranks_at(orders.boxes[~hopeless], places[~hopeless])
    each = np.arange(len(places))[:, None]
    feasible = ~hopeless & (ranks[each, orders.nearer] <= ranks[each, orders.farther]).all(axis=1)
    unsure = np.flatnonzero(~feasible & ~hopeless)
    for part in chunks(len(unsure), 32 * (orders.nearer.shape[1] + pieces.candidates) * pieces.frame.dimensions):
        rows = unsure[part]
        exact = exact_places(pieces, orders.take(rows), vertices[rows], clock)
        rows, found = rows[exact.feasible], exact.feasible
        heights = pieces.exact_heights(orders.boxes[rows], exact.places[found], exact.divisors[found])
        drifts = pieces.exact_heights(orders.boxes[rows], exact.drifts[found], 0 * exact.divisors[found])
        rankings = np.argsort(heights * (2 * magnitude(drifts) + 1) + drifts, axis=1, kind="stable")
        feasible[rows], ranks[rows] = True, ranks_of(rankings)
    return feasible, ranks


def exact_places(pieces: Pieces, orders: Orders, guesses: Floats, clock: Clock) -> ExactPlaces:
    """Solves in integers, moving at first only the few coordinates that the guess has strictly inside their range.

    If that fails, the average that shows it either holds for the whole piece, or names more coordinates to set free.
    """
    frame = pieces.frame.take(orders.boxes)
    points, low, high = (frame.squared_room(array) for array in (frame.points, frame.low, frame.high))
    bases, slopes = affine_gaps(points, low, high, orders.in_own_boxes())
    corners, free = guesses > 0.5, (guesses > 0) & (guesses < 1)
    places, drifts = corners.astype(int).astype(object), np.zeros(guesses.shape, dtype=object)
    found = ExactPlaces(np.zeros(len(guesses), dtype=bool), places, drifts, np.ones(len(guesses), dtype=object))
    rows = np.arange(len(guesses))
    while len(rows):
        moving = np.argsort(~free[rows], axis=1, kind="stable")[:, : max(1, free[rows].sum(axis=1).max())]
        free[rows[:, None], moving] = True
        held = corners[rows] & ~free[rows]
        own_bases = (bases[rows] + (slopes[rows] * held[:, None, :]).sum(axis=2)).astype(object)
        own_slopes = np.take_along_axis(slopes[rows], moving[:, None, :], axis=2).astype(object)
        optima = maximise_least(own_bases, own_slopes, orders.strict[rows], clock)
        failed = is_negative(optima.least)
        solved, divisors = rows[~failed], optima.divisor[~failed]
        found.feasible[solved], found.divisors[solved] = True, divisors
        places[solved] *= divisors[:, None]
        places[solved[:, None], moving[~failed]] = optima.point[~failed, :, 0]
        drifts[solved[:, None], moving[~failed]] = optima.point[~failed, :, 1]
        rows, shares, held = rows[failed], optima.multipliers[failed], held[failed]
        rates = (shares[:, :, None] * slopes[rows]).sum(axis=1)
        bound = (shares * bases[rows]).sum(axis=1) + np.maximum(rates, 0).sum(axis=1)
        refuted = (bound < 0) | ((bound == 0) & ((shares > 0) & orders.strict[rows]).any(axis=1))
        free[rows] |= np.where(held, rates < 0, rates > 0)
        rows = rows[~refuted]
    return found
