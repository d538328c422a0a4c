"""From ballots back to positions: well inside their region and with short decimals, where there is room."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from pwcore.ballots.recount import cast
from pwcore.contest import Contest
from pwcore.geometry import approval
from pwcore.geometry.frame import Frame, deciding_ranks, levels_of
from pwcore.geometry.listing import in_levels
from pwcore.geometry.orders import deep_points, exact_points
from pwcore.geometry.space import orders_for
from pwcore.numeric.arrays import chunks
from pwcore.numeric.exact import Floats, Ints, Point, integers, quotients, times
from pwcore.result import Positions

_PROBES = 64, 1024  # points tried in a box under approval, before the exact construction


def locate(contest: Contest, rows: Ints, ballots: Ints) -> Positions:
    """For each voter row, a point of its box that casts the ballot given for it, which must be one of its type."""
    whole = Frame.of(contest)
    levels = levels_of(contest.rule.points.units)
    d, m = whole.dimensions, len(whole.points)
    cells = _PROBES[0] * m if contest.rule.scores is None else (len(deciding_ranks(levels)[0]) + 4 * d) * (d + 3)
    parts = [_locate(contest, whole.take(rows[part]), rows[part], ballots[part]) for part in chunks(len(rows), cells)]
    return Positions(
        np.concatenate([part.numerators for part in parts]), np.concatenate([part.denominators for part in parts])
    )


def _locate(contest: Contest, frame: Frame, rows: Ints, ballots: Ints) -> Positions:
    wanted, levels = in_levels(contest, ballots), levels_of(contest.rule.points.units)
    ranked = contest.rule.scores is not None
    numerators, denominators = frame.low.astype(object), np.full(len(rows), frame.scale, dtype=object)
    missing = np.flatnonzero((frame.low < frame.high).any(axis=1))
    for attempt, probes in enumerate(_PROBES):
        if not len(missing):
            break
        boxes = frame.take(missing)
        if ranked:
            places, room = deep_points(frame, orders_for(missing, wanted[missing], levels))
        else:
            places, room = _best_probes(boxes, wanted[missing] == 0, probes)
        found = _rounded(boxes, places, np.maximum(room, 1e-2) / 1000**attempt)
        right = (cast(contest, rows[missing], found) == ballots[missing]).all(axis=1)
        numerators[missing[right]], denominators[missing[right]] = found.numerators[right], found.denominators[right]
        missing = missing[~right]
    if len(missing):
        if ranked:
            points = exact_points(frame, orders_for(missing, wanted[missing], levels))
        else:
            points = [approval.exact_point(frame.take(np.array([row])), wanted[row] == 0) for row in missing]
        found = Positions.of(_unscaled(point, frame.scale) for point in points)
        numerators[missing], denominators[missing] = found.numerators, found.denominators
    return Positions(integers(numerators), integers(denominators))


def _unscaled(point: Point, scale: int) -> Point:
    return tuple(Fraction(coordinate, scale) for coordinate in point)


def _best_probes(frame: Frame, approved: Ints, probes: int) -> tuple[Floats, Floats]:
    """Of some points in each box, the one that casts its approval ballot with most room, and that room."""
    points, low, high = frame.floats
    tried = np.random.default_rng(0).uniform(-0.1, 1.1, (probes, frame.dimensions)).clip(0, 1)
    tried[0] = 0.5
    walls = np.minimum(tried, 1 - tried).min(axis=1) + 1e-3
    radii, diagonals = quotients(frame.radii, frame.size), np.linalg.norm(high - low, axis=1) + 1e-100
    best, room = np.zeros(len(frame), dtype=int), np.zeros(len(frame))
    for part in chunks(len(frame), probes * points.size):
        at = low[part, None, :] + tried * (high - low)[part, None, :]
        excess = np.linalg.norm(at[:, :, None, :] - points, axis=3) - radii[part, None, None]
        clearance = np.where(approved[part, None, :], -excess, excess).min(axis=2) / diagonals[part, None]
        clearance = np.minimum(clearance, walls)
        best[part], room[part] = clearance.argmax(axis=1), clearance.max(axis=1)
    return tried[best], room


def _rounded(frame: Frame, places: Floats, room: Floats) -> Positions:
    """The points at these places in their boxes, on the coarsest decimal grid that moves them by under `room`."""
    low, widths = quotients(frame.low, frame.scale), quotients(frame.high - frame.low, frame.scale)
    steps = np.where(widths > 0, widths, np.inf).min(axis=1) * room * 1.5 / np.sqrt(frame.dimensions)
    decimals = np.clip(np.ceil(-np.log10(np.maximum(steps, 1e-30))), 0, 30).astype(int)
    grid = np.rint((low + places * widths) * 10.0 ** decimals[:, None])
    whole = grid.astype(np.int64) if np.abs(grid).max() < 2**62 else np.frompyfunc(int, 1, 1)(grid)
    tens = integers(np.array([10**power for power in range(31)], dtype=object)[decimals])
    lowest, highest = times(frame.low, tens[:, None]), times(frame.high, tens[:, None])
    numerators = np.minimum(np.maximum(times(whole, frame.scale), lowest), highest)
    both = np.column_stack([numerators, times(tens, frame.scale)])
    both //= np.gcd.reduce(both, axis=1)[:, None]
    return Positions(integers(both[:, :-1]), integers(both[:, -1]))
