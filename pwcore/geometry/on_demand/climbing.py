"""A heuristic for a good ballot in each piece: gradient steps on a smoothed objective.

It proves nothing about the best ballot. But the place that it reaches is ranked exactly, so its ballot is a real one.
"""

from __future__ import annotations

import numpy as np

from pwcore.clock import Clock
from pwcore.geometry.frame import ranks_of
from pwcore.geometry.on_demand.objective import Objective
from pwcore.geometry.on_demand.pieces import Pieces
from pwcore.numeric.arrays import chunks
from pwcore.numeric.exact import Floats, Indices, Ints

_STRIDES = np.geomspace(1, 0.15, 8).tolist()


def climb(pieces: Pieces, which: Indices, bounds: Ints, objective: Objective, clock: Clock) -> Indices:
    """The ranks at the best place that is met in each of these pieces. One that reaches its bound stops there."""
    ranks = np.empty((len(which), pieces.candidates), dtype=np.uint8)
    for part in chunks(len(which), 8 * (len(objective.pairs[0]) + pieces.frame.dimensions + pieces.candidates)):
        places = _best_places(pieces, which[part], bounds[part], objective, clock)
        ranks[part] = pieces.ranks_at(which[part], places, clock)
    return ranks


def _best_places(pieces: Pieces, which: Indices, bounds: Ints, objective: Objective, clock: Clock) -> Floats:
    first, second = objective.pairs
    rates, before = pieces.frame.float_slopes, pieces.before[which]
    directions, widths, at_zero = rates[first] - rates[second], pieces.widths[which], pieces.low_utilities[which]
    nearness = ~(before[:, first, second] | before[:, second, first]) / pieces.spreads(which, first, second)
    lowest, highest = pieces.inner_place * 1e-4, 1 - pieces.inner_place * 1e-4  # on a wall, round numbers would tie
    rows, places = np.arange(len(which)), np.tile(pieces.inner_place, (len(which), 1))
    best_places, best = places.copy(), np.full_like(bounds, -objective.size)
    for stride in (*_STRIDES, None):
        clock.tick()
        utilities = at_zero + (places * widths) @ rates.T
        ranks = ranks_of((-utilities).argsort(axis=1))
        values = objective.values(ranks)
        better = values > best[rows]
        best_places[rows[better]], best[rows[better]] = places[better], values[better]
        going = np.flatnonzero(values < bounds[rows])
        if stride is None or not len(going):
            break
        rows, places, widths, at_zero, nearness, utilities, ranks = (
            array.take(going, axis=0) for array in (rows, places, widths, at_zero, nearness, utilities, ranks)
        )
        # A pair pulls hardest where its border is near, and "near" narrows as the strides shorten.
        distances = (utilities[:, first] - utilities[:, second]) * nearness * (2 / stride) + 0.5
        pulls = objective.pulls(ranks) * nearness / (1 + distances * distances) ** 2
        slopes = (pulls @ directions) * widths
        slopes *= ((slopes > 0) & (places < 0.999)) | ((slopes < 0) & (places > 0.001))
        slopes *= stride / 2 / (np.abs(slopes).mean(axis=1, keepdims=True) + 1e-200)
        places = np.minimum(np.maximum(places + slopes, lowest), highest)
    return best_places
