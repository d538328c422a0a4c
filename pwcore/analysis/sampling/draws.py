"""Random completions, as blocks of exact scores: samples by candidates, in a unit common to all candidates.

The blocks depend on the contest and the generator alone, so a longer run begins with a shorter one.
"""

from __future__ import annotations

import itertools
import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from pwcore.analysis.sampling.ballots import STEPS, caster
from pwcore.analysis.sampling.shares import Shares, ballot_shares
from pwcore.clock import Clock, OutOfTime
from pwcore.contest import Contest
from pwcore.numeric.arrays import chunks, group_rows, starts_of
from pwcore.numeric.exact import INT64_ROOM, Bools, Floats, Ints, dot, integers, magnitude, sum_by, times

_BLOCK_CELLS = 2**18
_MOST_SAMPLES = 2**12  # in a block
_LIMB_BITS = 24
_SLOTS_PER_PIECE = 4
_MOST_SWINGS = 2**16  # in a block
_SWINGS_PER_CORNER = 6  # with fewer, casting from the corners costs more than it saves


@dataclass(frozen=True, eq=False)
class _Groups:
    """Interchangeable voters: `counts` of them in the box of each of `rows`, each of that weight."""

    rows: Ints
    counts: Ints
    weights: Ints
    known: Bools  # whether the box is a point


def random_scores(
    contest: Contest, swing: bool, samples: int, generator: np.random.Generator, clock: Clock
) -> Iterator[Ints]:
    """A run of blocks with at least this many samples. Raises `OutOfTime`."""
    groups = _groups(contest, swing)
    if swing and contest.rule.scores is not None and len(contest.election.issues) <= 2:
        return _by_swing(contest, groups, samples, generator, clock)
    shares = None if swing else ballot_shares(contest, groups.rows, clock)
    if shares is None:
        return _by_position(contest, groups, swing, generator, clock)
    return _by_share(groups, shares, generator)


def _groups(contest: Contest, swing: bool) -> _Groups:
    """In order of row. Voters that cannot part, on one point or under a swing, become one bloc."""
    voters = contest.election.voters
    weights = voters.weights.units // np.gcd.reduce(voters.weights.units)
    scale = math.lcm(voters.low.scale, voters.high.scale)
    known = (voters.low.at_scale(scale) == voters.high.at_scale(scale)).all(axis=1)
    together = known | swing
    weights = np.where(together, times(weights, voters.counts), weights)
    counts = np.where(together, 1, voters.counts)
    # Rows stay apart if their counts could add up to more than a draw can take.
    apart = np.arange(len(voters)) * (voters.total >= INT64_ROOM)
    same = [voters.low.units, voters.high.units, voters.radii.units, np.where(together, 0, weights), apart]
    first, label = group_rows(integers(np.column_stack(same)))
    counts = np.where(together[first], 1, sum_by(label, counts, len(first))).astype(np.int64)
    weights = integers(np.where(together[first], sum_by(label, weights, len(first)), weights[first]))
    order = np.argsort(first)
    return _Groups(first[order], counts[order], weights[order], known[first[order]])


def _weighted(weights: Ints, tally: Callable[[Ints], Ints]) -> Ints:
    """`tally(weights)`, for a tally that is linear. Long weights go in short limbs, which machine numbers hold."""
    if magnitude(weights) < 2**_LIMB_BITS:
        return tally(weights.astype(np.int64, copy=False))
    low, high = weights & (2**_LIMB_BITS - 1), weights >> _LIMB_BITS
    return integers(tally(low.astype(np.int64)) + times(_weighted(high, tally), 2**_LIMB_BITS))


def _block_size(cells_per_sample: int) -> int:
    return min(max(_BLOCK_CELLS // cells_per_sample, 1), _MOST_SAMPLES)


def _steps(generator: np.random.Generator, shape: tuple[int, ...]) -> Ints:
    """Odd, so never on the middle of a box, where round numbers tie."""
    return generator.integers(STEPS, size=shape) | 1


def _by_position(
    contest: Contest, groups: _Groups, swing: bool, generator: np.random.Generator, clock: Clock
) -> Iterator[Ints]:
    candidates, issues = len(contest.order), len(contest.election.issues)
    ballots_of, cells = caster(contest), max(candidates, issues)
    base, fixed = np.zeros(candidates, dtype=np.int64), np.flatnonzero(groups.known)
    for part in chunks(len(fixed), cells):
        clock.tick()
        ballots = ballots_of(groups.rows[fixed[part]], np.zeros((1, 1, issues), dtype=np.int64))
        base = integers(base + dot(groups.weights[fixed[part]], ballots[0]))
    ends = np.cumsum(groups.counts * ~groups.known, dtype=np.uint64)
    total = int(ends[-1])
    samples = _block_size(max(total, 1) * cells)

    def steps(voters: int) -> Ints:
        return _steps(generator, (samples, voters, issues))

    while True:
        scores, lean, began = np.tile(base, (samples, 1)), steps(1), time.monotonic()
        for part in chunks(total, cells):
            group = np.searchsorted(ends, np.arange(part.start, part.stop, dtype=np.uint64), side="right")
            ballots = ballots_of(groups.rows[group], lean if swing else steps(len(group)))
            scores = integers(scores + _weighted(groups.weights[group], partial(dot, right=ballots)))
            if part.stop < total:
                _tick_within_sample(clock, time.monotonic() - began, part.stop / total)
        yield scores


def _tick_within_sample(clock: Clock, spent: float, done: float) -> None:
    if spent > 1 and spent / done - spent > 2 * clock.left:  # this sample cannot end in time, so nobody need wait
        raise OutOfTime
    clock.tick()


def _by_swing(
    contest: Contest, groups: _Groups, samples: int, generator: np.random.Generator, clock: Clock
) -> Iterator[Ints]:
    """Similar swings are counted together.

    The points that cast one positional ballot form a convex set. So a bloc that casts the same ballot at all corners
    of a box around some swings casts it for each of them, and only the other blocs need a closer look.
    """
    ballots_of, candidates, issues = caster(contest), len(contest.order), len(contest.election.issues)

    def batches(swings: Ints, blocs: Ints) -> Iterator[tuple[Ints, Ints]]:
        size = max(_BLOCK_CELLS // (len(swings) * candidates), 1)
        for start in range(0, len(blocs), size):
            clock.tick()
            some = blocs[start : start + size]
            yield some, ballots_of(groups.rows[some], swings[:, None])

    def count(swings: Ints, blocs: Ints) -> Ints:
        scores = np.zeros((len(swings), candidates), dtype=np.int64)
        if len(swings) <= _SWINGS_PER_CORNER * 2**issues or len(blocs) * scores.size <= _BLOCK_CELLS // 8:
            for some, ballots in batches(swings, blocs):
                scores = integers(scores + _weighted(groups.weights[some], partial(dot, right=ballots)))
            return scores
        corners = np.array(list(itertools.product(*zip(swings.min(axis=0), swings.max(axis=0), strict=True))))
        common, wavering = scores[0], []
        for some, ballots in batches(corners, blocs):
            firm = (ballots == ballots[0]).all(axis=(0, 2))
            common = integers(common + dot(groups.weights[some[firm]], ballots[0, firm]))
            wavering.append(some[~firm])
        rest, quarters = np.concatenate(wavering), _quarters(swings)
        scores = np.concatenate([count(swings[quarter], rest) for quarter in quarters])
        return integers(scores[np.argsort(np.concatenate(quarters))] + common)

    size = _block_size(len(groups.rows) * candidates)
    while samples > 0:  # large blocks are quicker, and small ones come first so that a short time limit gets some
        yield count(_steps(generator, (min(size, samples), issues)), np.arange(len(groups.rows)))
        samples, size = samples - size, min(size * 16, _MOST_SWINGS)


def _quarters(swings: Ints) -> list[Ints]:
    """The swings' places, halved along the first issue and again along the last."""
    halves = np.array_split(np.argsort(swings[:, 0]), 2)
    return [quarter for half in halves for quarter in np.array_split(half[np.argsort(swings[half, -1])], 2)]


def _by_share(groups: _Groups, shares: Shares, generator: np.random.Generator) -> Iterator[Ints]:
    """A group of fewer voters than pieces draws a piece for each voter; a larger one draws how many are in each."""
    sizes = np.bincount(np.searchsorted(groups.rows, shares.rows))
    starts = starts_of(sizes)
    settled, few = sizes == 1, (sizes > 1) & (groups.counts <= sizes)
    settled_ballots = shares.ballots[shares.members[starts[:-1][settled]]]
    base = dot(times(groups.weights[settled], groups.counts[settled]), settled_ballots)
    singles = np.repeat(np.flatnonzero(few), groups.counts[few])
    pick = _picker(shares.shares, starts, singles)
    many = ~settled & ~few
    crowds = [np.flatnonzero(many & (sizes == size)) for size in np.unique(sizes[many])]
    crowd_pieces = [starts[crowd, None] + np.arange(sizes[crowd[0]]) for crowd in crowds]
    samples = _block_size(max(len(singles) + int(sizes[many].sum()), len(shares.ballots)))
    offsets = np.arange(samples)[:, None] * len(shares.ballots)

    def tally(pieces: Ints, counts: Ints | int, weights: Ints) -> Ints:
        labels = offsets + shares.members[pieces]
        points = np.broadcast_to(times(weights, counts), labels.shape)
        by_ballot = sum_by(labels.ravel(), points.ravel(), samples * len(shares.ballots))
        return dot(by_ballot.reshape(samples, -1), shares.ballots)

    crowd_weights = np.concatenate([groups.weights[:0], *(np.repeat(groups.weights[c], sizes[c]) for c in crowds)])
    while True:
        drawn = pick(generator.random((samples, len(singles))))
        scores = integers(base + _weighted(groups.weights[singles], partial(tally, drawn, 1)))
        if crowds:
            counts = [
                generator.multinomial(groups.counts[crowd], shares.shares[pieces], size=(samples, len(crowd)))
                for crowd, pieces in zip(crowds, crowd_pieces, strict=True)
            ]
            spread = np.hstack([count.reshape(samples, -1) for count in counts])
            everywhere = np.concatenate([pieces.ravel() for pieces in crowd_pieces])
            scores = scores + _weighted(crowd_weights, partial(tally, everywhere, spread))
        yield scores


def _picker(shares: Floats, starts: Ints, groups: Ints) -> Callable[[Floats], Ints]:
    """A function from uniform numbers, one column for each of `groups`, to the pieces that they fall in.

    Each group has a table of equal slots that says where to start looking, which is quicker than bisection.
    """
    sizes = np.diff(starts)
    owner = np.repeat(np.arange(len(sizes)), sizes)
    rising = np.cumsum(shares - 1 / sizes[owner])  # back at 0 after each group, so rounding does not pile up
    reach = rising + (np.arange(len(shares)) - starts[owner] + 1) / sizes[owner]
    reach[starts[1:] - 1] = 1
    slots = sizes * _SLOTS_PER_PIECE
    first_slots = starts_of(slots)
    passed = first_slots[owner] + np.ceil(np.clip(reach, 0, 1) * slots[owner]).astype(np.int64)
    table = np.cumsum(np.bincount(passed))
    slots, first_slots = slots[groups], first_slots[groups]

    def pick(uniform: Floats) -> Ints:
        pieces: Ints = table[(uniform * slots).astype(np.int64) + first_slots]
        flat, numbers = pieces.reshape(-1), uniform.reshape(-1)
        short = np.flatnonzero(numbers >= reach[flat])
        while len(short):
            flat[short] += 1
            short = short[numbers[short] >= reach[flat[short]]]
        return pieces

    return pick
