"""The ordinary count of voters on known points, straight from the definitions.

Every completion that is handed out passes through here. So that it can catch the search's mistakes, it uses no
bisectors, types or floats: only squared distances in whole numbers.
"""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from pwcore.contest import Contest
from pwcore.numeric.arrays import chunks
from pwcore.numeric.exact import Ints, Scaled, dot, magnitude, sum_by, times, with_room
from pwcore.result import Completion, Positions


class ProofError(RuntimeError):
    """A proof failed its check. That is a fault in pwcore, never in the input."""


def cast(contest: Contest, rows: Ints, positions: Positions) -> Ints:
    """The ballot of each voter row from its position, in the units of the rule's points."""
    election, points = contest.election, contest.rule.points.units
    order = np.array(contest.order)
    places = Scaled.of([election.candidates[index].position for index in contest.order])
    ballots = np.empty((len(rows), len(order)), dtype=points.dtype)
    for part in chunks(len(rows), places.units.size):
        distances, bottoms = _squared_distances(places, positions.take(part))
        if contest.rule.scores is None:
            radii = election.voters.radii.take(rows[part])
            reach = times(radii.units, bottoms)
            ballots[part, order] = times(distances, radii.scale**2) <= times(reach, reach)[:, None]
        else:
            nearest_first = order[np.argsort(distances, axis=1, kind="stable")]
            np.put_along_axis(ballots[part], nearest_first, points[None, :], axis=1)
    return ballots


def _squared_distances(places: Scaled, positions: Positions) -> tuple[Ints, Ints]:
    """From each position to each place, times the square of the denominator that is returned for the position."""
    own = with_room(positions.denominators, max(magnitude(positions.denominators), places.scale))
    shared = np.gcd(own, np.full(1, places.scale, dtype=own.dtype))
    voters = times(positions.numerators, (places.scale // shared)[:, None])
    gaps = voters[:, None, :] - times(places.units[None], (own // shared)[:, None, None])
    gaps = with_room(gaps, magnitude(gaps) ** 2 * gaps.shape[2])
    return (gaps * gaps).sum(axis=2), times(own // shared, places.scale)


def count(contest: Contest, rows: Ints, counts: Ints, positions: Positions) -> Completion:
    """The completion with `counts[i]` voters of row `rows[i]` on position i, checked and counted."""
    voters = contest.election.voters
    if counts.min() < 1 or not np.array_equal(sum_by(rows, counts, len(voters)), voters.counts):
        raise ProofError("A completion does not place every voter once.")
    bottoms = positions.denominators[:, None]
    below = times(positions.numerators, voters.low.scale) < times(voters.low.units[rows], bottoms)
    above = times(positions.numerators, voters.high.scale) > times(voters.high.units[rows], bottoms)
    if below.any() or above.any():
        raise ProofError("A completion puts a voter outside its box.")
    totals = np.zeros(len(contest.order), dtype=object)
    for part in chunks(len(rows), len(totals)):
        weights = times(voters.weights.units[rows[part]], counts[part])
        totals += dot(weights, cast(contest, rows[part], positions.take(part))).astype(object)
    scale = voters.weights.scale * contest.rule.points.scale
    return Completion(rows, counts, positions, tuple(Fraction(total, scale) for total in totals))


def at_centres(contest: Contest) -> Completion:
    """The completion with every voter on the centre of its box."""
    voters = contest.election.voters
    centres = voters.centres()
    bottoms = times(np.ones(len(voters), dtype=np.int64), centres.scale)
    return count(contest, np.arange(len(voters)), voters.counts, Positions(centres.units, bottoms))
