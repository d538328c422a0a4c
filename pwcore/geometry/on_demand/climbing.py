"""Good ballots from inside: gradient steps on a smoothed objective. Whatever point they reach casts a real ballot."""

from __future__ import annotations

import numpy as np

from pwcore.clock import Clock
from pwcore.geometry.frame import ranks_of
from pwcore.geometry.on_demand.objective import Objective
from pwcore.geometry.on_demand.pieces import Pieces
from pwcore.numeric.arrays import chunks
from pwcore.numeric.exact import Floats, Indices

_STEPS = 8


def climb(pieces: Pieces, which: Indices, objective: Objective, clock: Clock) -> Indices:
    """The ranks at the best place that is met in each of these pieces."""
    ranks = np.empty((len(which), pieces.candidates), dtype=np.uint8)
    for part in chunks(len(which), 16 * (len(objective.pairs[0]) + pieces.frame.dimensions + pieces.candidates)):
        ranks[part] = pieces.ranks_at(which[part], _best_places(pieces, which[part], objective, clock), clock)
    return ranks


def _best_places(pieces: Pieces, which: Indices, objective: Objective, clock: Clock) -> Floats:
    first, second = objective.pairs
    rates, before = pieces.frame.float_slopes, pieces.before[which]
    directions, widths = rates[first] - rates[second], pieces.widths[which]
    nearness = ~(before[:, first, second] | before[:, second, first]) / pieces.spreads(which, first, second)
    places = np.tile(pieces.inner_place, (len(which), 1))
    utilities = pieces.utilities(which, places)
    ranks = ranks_of((-utilities).argsort(axis=1))
    best_places, best = places.copy(), objective.values(ranks)
    for stride in np.geomspace(1, 0.15, _STEPS):
        clock.tick()
        # A pair pulls hardest where its bisector is near, and "near" narrows as the steps shorten.
        distances = (utilities[:, first] - utilities[:, second]) * nearness * (2 / stride) + 0.5
        pulls = objective.pulls(ranks) * nearness / (1 + distances * distances) ** 2
        slopes = (pulls @ directions) * widths
        slopes *= np.where(slopes > 0, places < 0.999, places > 0.001)
        places += slopes * (stride / 2 / (np.abs(slopes).mean(axis=1, keepdims=True) + 1e-200))
        places = places.clip(pieces.inner_place * 1e-4, 1 - pieces.inner_place * 1e-4)
        utilities = pieces.utilities(which, places)
        ranks = ranks_of((-utilities).argsort(axis=1))
        values = objective.values(ranks)
        better = values > best
        best_places[better], best[better] = places[better], values[better]
    return best_places
