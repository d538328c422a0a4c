"""Ballots in any number of issues: each box's rankings grow one rank at a time, while some point has them."""

from __future__ import annotations

import numpy as np

from pwcore.ballots.type_table import TypeTable, check_size, table_of
from pwcore.clock import Clock
from pwcore.geometry.frame import Frame, deciding_ranks
from pwcore.geometry.orders import Orders, feasible
from pwcore.numeric.arrays import chunks, group_rows
from pwcore.numeric.exact import Ints

_UNRANKED = 255
_SPLIT_AT = 2**20  # entries in the prefixes of several boxes, above which the boxes are taken in two halves


def ranked_types(frame: Frame, levels: Ints, clock: Clock) -> TypeTable:
    frame, of_row = frame.distinct()
    m = len(levels)
    depths = int((levels < levels[-1]).sum())  # the order within the last level earns nothing
    owners, ballots, entries = [], [], 0
    for part in chunks(len(frame), 4 * m * m):
        boxes = frame.take(part)
        first, second = np.indices((m, m)).reshape(2, -1)
        behind = np.packbits(~boxes.can_prefer(first, second).reshape(-1, m, m), axis=2)
        pending = [(0, np.arange(len(boxes)), np.full((len(boxes), m), _UNRANKED, dtype=np.uint8))]
        while pending:
            depth, box, prefixes = pending.pop()
            clock.tick(done=(part.start + box.min()) / len(frame))
            if depth == depths:
                owners.append(box + part.start)
                ballots.append(np.minimum(prefixes, levels[-1]))
                entries += len(box)
                check_size(entries * max(2, m // 8))
            elif prefixes.size > _SPLIT_AT and box.min() < box.max():
                early = box <= (box.min() + box.max()) // 2
                pending += [(depth, box[half], prefixes[half]) for half in (~early, early)]
            else:
                pending.append((depth + 1, *_extend(boxes, behind, box, prefixes, levels[: depth + 1], clock)))
    return table_of(np.concatenate(owners), np.concatenate(ballots), of_row)


def orders_for(boxes: Ints, ballots: Ints, levels: Ints) -> Orders:
    """What each box must satisfy to cast its ballot, which gives each candidate one of `levels`."""
    rankings = np.argsort(ballots, axis=1, kind="stable")
    nearer, farther = (rankings[:, ranks] for ranks in deciding_ranks(levels))
    return Orders(boxes, nearer, farther, nearer > farther)


def _extend(frame: Frame, behind: Ints, box: Ints, prefixes: Ints, ranked: Ints, clock: Clock) -> tuple[Ints, Ints]:
    """The feasible prefixes with one more rank. Bit h of `behind[b, c]` says that box b never prefers c to h."""
    m = prefixes.shape[1]
    found = []
    for part in chunks(len(box), behind[0].size):
        clock.tick()
        unranked = prefixes[part] == _UNRANKED
        blocked = (behind[box[part]] & np.packbits(unranked, axis=1)[:, None, :]).any(axis=2)
        found.append(np.flatnonzero(unranked & ~blocked) + part.start * m)
    parent, following = np.divmod(np.concatenate(found), m)
    check_size(len(parent) * max(8, m // 2))
    children, box = prefixes[parent], box[parent]
    children[np.arange(len(parent)), following] = ranked[-1]
    kept = np.bincount(parent)[parent] == 1  # a feasible prefix goes on somehow, so an only child needs no test
    if len(ranked) > 1 and ranked[-1] == ranked[-2]:  # the same set can be reached in several orders
        first, _ = group_rows(np.column_stack([box.astype(np.int32), children]))
        box, children, kept = box[first], children[first], kept[first]
    levels = np.concatenate([ranked, np.full(m - len(ranked), ranked[-1] + 1)])
    doubtful = np.flatnonzero(~kept)
    for part in chunks(len(doubtful), len(deciding_ranks(levels)[0])):
        rows = doubtful[part]
        kept[rows] = feasible(frame, orders_for(box[rows], children[rows], levels), clock)
    return box[kept], children[kept]
