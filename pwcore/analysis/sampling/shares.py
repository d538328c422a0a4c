"""How much of each box casts each ballot, on the line and on the plane.

Which ballot a piece casts is exact. Its share is a float, good to about eleven decimals of its own box.
A box that is a point or a segment is measured as such, so one that lies on a bisector follows the tie-break.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from pwcore.ballots.recount import cast
from pwcore.clock import Clock
from pwcore.contest import Contest
from pwcore.election import Voters
from pwcore.geometry.regions import regions, segments
from pwcore.numeric.arrays import chunks, group_rows, group_values, runs, starts_of
from pwcore.numeric.exact import Floats, Ints, Scaled, dot, integers, quotients, times
from pwcore.result import Positions

_NOISE = 1e-11  # a smaller share may be rounding, where a box only touches a region
_THINNEST = 1e-4  # a box's side against the window's, down to which rounding stays below the noise
_LINE_STEPS = 2**40  # finer than the noise, so that a step falls inside every piece that is kept
_MOST_PIECES = 2 * 10**7
_FEW_REGIONS = 1000
_TASK = "Measuring the voters' boxes"


@dataclass(frozen=True, eq=False)
class Shares:
    """Pieces of boxes: piece p is `shares[p]` of the box of row `rows[p]`, and casts `ballots[members[p]]`."""

    rows: Ints
    shares: Floats
    members: Ints
    ballots: Ints  # in the units of `TypeTable.ballots`


def ballot_shares(contest: Contest, rows: Ints, clock: Clock) -> Shares | None:
    """The pieces of these voter rows, in order of row, with one piece for each ballot that has a share.

    `None` where they cannot be measured or would be too many: then positions must be drawn instead.
    """
    if not _worth_measuring(contest):
        return None
    parts, size = [], 0
    for part in _parts(contest, rows, clock):
        parts.append(part)
        size += len(part.rows) + len(part.ballots) * len(contest.order)
        if size > _MOST_PIECES:
            return None
        clock.tick(_TASK)
    return _joined(parts)


def positions_within(voters: Voters, rows: Ints, steps: Ints, of: int) -> Positions:
    """For each row, the point `steps / of` of the way from its box's low corner to its high one, issue by issue."""
    low, high, scale = _ends(voters, rows)
    numerators = times(low, of - steps) + times(high, steps)
    return Positions(numerators, np.repeat(integers([scale * of]), len(rows)))


def _worth_measuring(contest: Contest) -> bool:
    scores, dimensions = contest.rule.scores, len(contest.election.issues)
    if scores is None or dimensions != 2:
        return dimensions == 1
    drops = [rank for rank in range(1, len(scores)) if scores[rank - 1] > scores[rank]]
    expected_regions = sum(rank * (len(scores) - rank) for rank in drops) * len(drops) // 2
    # Finding a region costs about as much as drawing one voter's positions for a whole run.
    return expected_regions <= max(_FEW_REGIONS, contest.election.voters.total)


def _parts(contest: Contest, rows: Ints, clock: Clock) -> Iterator[Shares]:
    low, high, _ = _ends(contest.election.voters, rows)
    sides = (low != high).sum(axis=1)
    if low.shape[1] == 1 and contest.rule.scores is not None:
        yield from _stretches(contest, rows[sides == 1])
        rows, sides = rows[sides == 0], sides[sides == 0]
    flat = rows[sides < 2]
    for part in chunks(len(flat), len(contest.order) ** 2):
        yield _flat_boxes(contest, flat[part])
    yield from _areas(contest, rows[sides == 2], clock)


def _ends(voters: Voters, rows: Ints, *scales: int) -> tuple[Ints, Ints, int]:
    scale = math.lcm(voters.low.scale, voters.high.scale, *scales)
    return voters.low.take(rows).at_scale(scale), voters.high.take(rows).at_scale(scale), scale


def _tiebreak(contest: Contest) -> list[str]:
    names = contest.election.names
    return [names[index] for index in contest.order]


def _stretches(contest: Contest, rows: Ints) -> Iterator[Shares]:
    """Intervals of the line, against its segments."""
    election = contest.election
    line = [s for s in segments(election, tiebreak=_tiebreak(contest)) if s.low is None or s.low != s.high]
    place = {name: index for index, name in enumerate(election.names)}
    ranks = np.argsort([[place[name] for name in segment.ranking] for segment in line], axis=1)
    ballots = contest.rule.points.units[ranks]
    changes = np.flatnonzero((ballots[1:] != ballots[:-1]).any(axis=1)) + 1
    ballots, borders = ballots[[0, *changes]], Scaled.of([line[index].low for index in changes])
    for part in chunks(len(rows), len(ballots) // 8):
        low, high, scale = (np.ravel(end) for end in _ends(election.voters, rows[part], borders.scale))
        cuts = borders.at_scale(int(scale[0]))
        first = np.searchsorted(cuts, low, side="right")
        sizes = np.searchsorted(cuts, high, side="left") - first + 1
        members, box = runs(first, sizes), np.repeat(np.arange(len(low)), sizes)
        cuts = np.concatenate([low.min(keepdims=True), cuts, high.max(keepdims=True)])
        lengths = np.minimum(cuts[members + 1], high[box]) - np.maximum(cuts[members], low[box])
        used, label = group_values(members)
        yield Shares(rows[part][box], np.asarray(lengths / (high - low)[box], float), label, ballots[members[used]])


def _flat_boxes(contest: Contest, rows: Ints) -> Shares:
    """Points and segments: cut where the ballot may change, and cast from the middle of each piece."""
    cuts = np.sort(np.pad(_crossings(contest, rows), ((0, 0), (1, 1)), constant_values=(0, 1)), axis=1)
    box, piece = np.nonzero(np.diff(cuts, axis=1) > _NOISE)
    start, end = cuts[box, piece], cuts[box, piece + 1]
    middles = ((start + end) / 2 * _LINE_STEPS).astype(np.int64)[:, None]
    ballots = cast(contest, rows[box], positions_within(contest.election.voters, rows[box], middles, _LINE_STEPS))
    first, members = group_rows(ballots)
    return Shares(rows[box], end - start, members, ballots[first])


def _crossings(contest: Contest, rows: Ints) -> Floats:
    """How far along each flat box each border between ballots lies, and 0 for one that does not cross it."""
    voters, points = contest.election.voters, Scaled.of([c.position for c in contest.election.candidates])
    low, high, scale = _ends(voters, rows, points.scale, voters.radii.scale)
    spots = points.at_scale(scale)
    if contest.rule.scores is None:  # on the line, approval changes one radius to either side of a candidate
        radii = voters.radii.take(rows).at_scale(scale)[:, None]
        borders = integers(np.hstack([spots.T - radii, spots.T + radii]))
        before, after = integers(borders - low), integers(borders - high)
    else:
        a, b = np.triu_indices(len(spots), 1)
        normals, squares = times(spots[a] - spots[b], 2).T, times(spots, spots).astype(object).sum(axis=1)
        before, after = (integers(dot(end, normals) - integers(squares[a] - squares[b])) for end in (low, high))
    crossed = ((before > 0) & (after < 0)) | ((before < 0) & (after > 0))
    along = np.zeros(before.shape)
    along[crossed] = before[crossed] / (before[crossed] - after[crossed])
    return along


def _areas(contest: Contest, rows: Ints, clock: Clock) -> Iterator[Shares]:
    """Rectangles, against the regions of a window around them. Those too thin for it get closer windows."""
    if not len(rows):
        return
    low, high, scale = _ends(contest.election.voters, rows)
    origin, span = low.min(axis=0), high.max(axis=0) - low.min(axis=0)
    starts, ends = (
        np.column_stack([quotients(end[:, k] - origin[k], int(span[k])) for k in (0, 1)]) for end in (low, high)
    )
    thin = (ends - starts).min(axis=1) < _THINNEST
    if not thin.all():
        x, y = ((Fraction(int(origin[k]), scale), Fraction(int(origin[k] + span[k]), scale)) for k in (0, 1))
        yield from _clipped(contest, rows[~thin], np.hstack([starts, ends])[~thin], (x, y), clock)
    tightest = (ends - starts).max(axis=0, where=thin[:, None], initial=0).argmin()
    for half in np.array_split(rows[thin][np.argsort(low[thin, tightest], kind="stable")], 2):
        yield from _areas(contest, half, clock)


def _clipped(
    contest: Contest,
    rows: Ints,
    boxes: Floats,
    window: tuple[tuple[Fraction, Fraction], tuple[Fraction, Fraction]],
    clock: Clock,
) -> Iterator[Shares]:
    """The pieces of `boxes`, which are given in the unit square that stands for the window."""
    import shapely

    clock.tick(_TASK)
    seconds = None if math.isinf(clock.left) else clock.left + 1e-3
    found = regions(contest.election, contest.rule.name, tiebreak=_tiebreak(contest), window=window, time_limit=seconds)
    found = [region for region in found if len(region.corners) > 2]
    (x0, x1), (y0, y1) = window
    outlines = [[(float((x - x0) / (x1 - x0)), float((y - y0) / (y1 - y0))) for x, y in r.corners] for r in found]
    tails, heads = np.vstack(outlines), np.vstack([outline[1:] + outline[:1] for outline in outlines])
    sides = np.array(list(map(len, outlines)))
    tree = shapely.STRtree([shapely.multipoints(outline) for outline in outlines])
    ballots = Scaled.of([region.ballot for region in found]).units
    for part in chunks(len(rows), 2 * len(found)):
        box, members = tree.query(shapely.box(*boxes[part].T))
        edges, piece = runs(starts_of(sides)[members], sides[members]), np.repeat(np.arange(len(box)), sides[members])
        corner, opposite = np.hsplit(boxes[part][box[piece]], 2)
        areas = _area_below(*((ends[edges] - corner) / (opposite - corner) for ends in (heads, tails)))
        shares = np.bincount(piece, areas).astype(float)
        kept = shares > _NOISE
        used, label = group_values(members[kept])
        yield Shares(rows[part][box[kept]], shares[kept], label, ballots[members[kept][used]])


def _area_below(starts: Floats, ends: Floats) -> Floats:
    """The part of the unit square below each edge, negative for one that runs leftwards.

    Clockwise around a polygon these add up to its overlap with the square, many times faster than clipping it.

    >>> _area_below(np.array([[-1.0, -2.0]]), np.array([[1.0, 2.0]])).tolist()
    [0.75]
    """
    (x0, y0), (x1, y1) = starts.T, ends.T
    left, right, run = x0.clip(0, 1), x1.clip(0, 1), np.where(x0 == x1, 1, x1 - x0)
    first, last = y0 + (left - x0) / run * (y1 - y0), y0 + (right - x0) / run * (y1 - y0)
    low, high = first.clip(0, 1), last.clip(0, 1)
    swept = (high - low) * (high + low) / 2 + (np.maximum(last, 1) - np.maximum(first, 1))
    return np.asarray((right - left) * np.divide(swept, last - first, out=low, where=first != last))


def _joined(parts: list[Shares]) -> Shares:
    ballots = np.concatenate([part.ballots for part in parts])
    offsets = np.cumsum([0, *(len(part.ballots) for part in parts)])
    distinct, label = group_rows(ballots)
    members = label[np.concatenate([part.members + offset for part, offset in zip(parts, offsets, strict=False)])]
    rows = np.concatenate([part.rows for part in parts])
    first, piece = group_values(rows * len(distinct) + members)
    rows, shares = rows[first], np.bincount(piece, np.concatenate([part.shares for part in parts]))
    return Shares(rows, shares / np.bincount(rows, shares)[rows], members[first], ballots[distinct])
