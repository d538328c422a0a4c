"""Whether some point of a box puts given pairs of candidates in a given order, in any number of issues."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from pwcore.clock import Clock
from pwcore.geometry.frame import Frame
from pwcore.numeric.arrays import chunks
from pwcore.numeric.exact import Bools, Floats, Ints, Point
from pwcore.numeric.simplex import Optima, is_negative, maximise_least


@dataclass(frozen=True, eq=False)
class Orders:
    """One question a row: can box `boxes[i]` have each `nearer[i, k]` nearer than `farther[i, k]`?

    Equally near is enough unless `strict[i, k]`.
    """

    boxes: Ints
    nearer: Ints
    farther: Ints
    strict: Bools

    def take(self, rows: Ints | slice) -> Orders:
        return Orders(self.boxes[rows], self.nearer[rows], self.farther[rows], self.strict[rows])

    def in_own_boxes(self) -> Orders:
        """The same questions, for a list of boxes that has one for each."""
        return Orders(np.arange(len(self.boxes)), self.nearer, self.farther, self.strict)

    def cells(self, d: int) -> int:
        """The size of one question's tableau."""
        return (int(self.nearer.shape[1]) + 2 * d + 1) * (d + 3)


def feasible(frame: Frame, orders: Orders, clock: Clock) -> Bools:
    """The exact answers. Floats settle a question only with a point or a bound that holds beyond rounding error."""
    answers = np.zeros(len(orders.boxes), dtype=bool)
    unsure = np.zeros(len(answers), dtype=bool)
    error = frame.error_bound(orders.nearer.shape[1])
    for part in chunks(len(answers), 4 * orders.cells(frame.dimensions)):
        some = orders.take(part)
        bases, slopes = affine_gaps(*frame.floats, some)
        bases[some.nearer == some.farther] = 1  # padding
        _, answers[part], hopeless = best_places(bases, slopes, error, clock)
        unsure[part] = ~answers[part] & ~hopeless
    rows = np.flatnonzero(unsure)
    for part in chunks(len(rows), 16 * orders.cells(frame.dimensions)):
        answers[rows[part]] = ~is_negative(_solve_exactly(frame, orders.take(rows[part]), clock)[0].least)
    return answers


def best_places(bases: Floats, slopes: Floats, error: float, clock: Clock) -> tuple[Floats, Bools, Bools]:
    """Where the least of some affine functions peaks on the unit cube; whether surely above 0; whether surely below."""
    optima = maximise_least(bases, slopes, np.zeros(bases.shape, dtype=bool), clock)
    places, shares = np.clip(optima.point[:, :, 0], 0, 1), np.clip(optima.multipliers, 0, 1)
    least = (bases + np.einsum("pkd,pd->pk", slopes, places)).min(axis=1)
    bound = (shares * bases).sum(axis=1) + np.einsum("pk,pkd->pd", shares, slopes).clip(min=0).sum(axis=1)
    return places, least > error, bound < -error * np.maximum(shares.sum(axis=1), 1)


def deep_points(frame: Frame, orders: Orders) -> tuple[Floats, Floats]:
    """Roughly, the centre and radius of the largest ball that keeps the order, with each box as the unit cube."""
    bases, slopes = affine_gaps(*frame.floats, orders)
    lengths = np.linalg.norm(slopes, axis=2)
    flat = lengths < 1e-15
    lengths[flat] = 1
    bases, slopes = np.where(flat, 1, bases / lengths), slopes / lengths[:, :, None]
    questions, _, d = slopes.shape
    walls = np.broadcast_to(np.vstack([np.eye(d), -np.eye(d)]), (questions, 2 * d, d))
    bases = np.hstack([bases, np.broadcast_to(np.repeat([0.0, 1.0], d), (questions, 2 * d))])
    optima = maximise_least(bases, np.hstack([slopes, walls]), np.zeros(bases.shape, dtype=bool), Clock())
    return np.clip(optima.point[:, :, 0], 0, 1), optima.least[:, 0]


def exact_points(frame: Frame, orders: Orders) -> list[Point]:
    """A point for each question, all of which must be feasible, in the frame's units."""
    optima, bases, slopes = _solve_exactly(frame, orders, Clock())
    points = []
    for row, box in enumerate(orders.boxes):
        if is_negative(optima.least[row]):
            raise ValueError("no point of the box keeps this order")
        divisor, epsilon = optima.divisor[row], Fraction(1 + np.abs(slopes[row]).max(), 4)
        while True:  # the optimum is right for every small enough ε
            u = np.array([Fraction(value + epsilon * drift, divisor) for value, drift in optima.point[row]])
            gaps = bases[row] + slopes[row] @ u
            if u.min() >= 0 and u.max() <= 1 and np.where(orders.strict[row], gaps > 0, gaps >= 0).all():
                break
            epsilon /= 4
        low, high = frame.low[box].astype(object), frame.high[box].astype(object)
        points.append(tuple(low + u * (high - low)))
    return points


def _solve_exactly(frame: Frame, orders: Orders, clock: Clock) -> tuple[Optima, Ints, Ints]:
    boxes = frame.take(orders.boxes)
    points, low, high = (array.astype(object) for array in (boxes.points, boxes.low, boxes.high))
    bases, slopes = affine_gaps(points, low, high, orders.in_own_boxes())
    return maximise_least(bases, slopes, orders.strict, clock), bases, slopes


def affine_gaps(points: Ints, low: Ints, high: Ints, orders: Orders) -> tuple[Ints, Ints]:
    """height(farther) - height(nearer), as affine functions of the place in the box, from 0 to 1 on each issue."""
    low, high = low[orders.boxes], high[orders.boxes]
    heights = (points * points).sum(axis=1) - 2 * low @ points.T
    bases = np.take_along_axis(heights, orders.farther, 1) - np.take_along_axis(heights, orders.nearer, 1)
    return bases, 2 * (points[orders.nearer] - points[orders.farther]) * (high - low)[:, None, :]
