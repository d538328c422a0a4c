"""The relaxed question, in which a voter may split its weight over ballots. It works in floats, so it only guides.

For given shares of the rivals, every type casts its best ballot against that average: one pass. A small linear program
mixes the passes, separately for each of a few blocks of types, and its dual prices are the next shares.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from pwcore.ballots.electorate import Assignment
from pwcore.clock import Clock
from pwcore.numeric import highs
from pwcore.numeric.arrays import runs
from pwcore.numeric.exact import Floats, Ints, quotients
from pwcore.search.leads import Leads, best_ballots

_CLOSE = 1e-11  # ends the float search, and decides nothing
_MAX_PASSES = 400


class Relaxation:
    """Mixes the ballots of the `free` types. All others keep their ballot in `settled`."""

    def __init__(self, leads: Leads, free: Ints, settled: Ints) -> None:
        self.leads, self.free, self.settled = leads, free, settled
        electorate, rivals = leads.electorate, len(leads.rivals)
        weights = electorate.type_shares.copy()
        self.weights, weights[free] = weights[free], 0
        self.base: Floats = np.bincount(settled, weights, len(leads.floats)) @ leads.floats
        blocks = min(len(free), max(48, 2 * rivals))
        self.starts = np.arange(blocks + 1) * len(free) // max(blocks, 1)
        self.passes: list[Ints] = []
        self.columns: list[tuple[int, int]] = []  # of the program: each is one block's part of one pass
        self.known: set[tuple[int, bytes]] = set()
        self.model: Any = None
        self.mix: Floats = np.zeros(0)
        self.shares = self.best_shares = np.full(rivals, 1 / rivals)
        self.lower, self.upper = -np.inf, np.inf  # on the best relaxed margin, in units of the span
        self.finished = False

    def step(self, clock: Clock) -> None:
        """One pass, and the best mix with it."""
        values = self.leads.floats @ self.shares
        # Among equally good ballots, one that also holds the other rivals down is worth more later.
        chosen = best_ballots(self.leads.electorate.table, values + 1e-13 * self.leads.floats.sum(axis=1))[self.free]
        upper = float(self.base @ self.shares + self.weights @ values[chosen])
        if upper < self.upper and self.passes:
            self.upper, self.best_shares = upper, self.shares
        if self.upper - self.lower >= _CLOSE and len(self.passes) < _MAX_PASSES:
            self.add(chosen)
        if len(self.mix) < len(self.columns):
            self._solve(clock)
        else:
            self.finished = True

    def add(self, chosen: Ints) -> None:
        """Give the program whatever is new in a pass."""
        blocks, rivals = len(self.starts) - 1, len(self.base)
        sums = np.add.reduceat(self.leads.floats.take(chosen, axis=0) * self.weights[:, None], self.starts[:-1])
        fresh = [block for block in range(blocks) if (block, sums[block].tobytes()) not in self.known]
        if not fresh:
            return
        self.model = self.model or self._new_program()
        self.known.update((block, sums[block].tobytes()) for block in fresh)
        self.columns += [(block, len(self.passes)) for block in fresh]
        self.passes.append(chosen)
        count = len(fresh)
        rows = np.column_stack([np.tile(np.arange(rivals), (count, 1)), rivals + np.array(fresh)])
        entries = np.column_stack([sums[fresh] * self._zoom, np.ones(count)])
        zeros, firsts = np.zeros(count), np.arange(count) * (rivals + 1)
        self.model.addCols(
            count, zeros, zeros, zeros + highs.INFINITE, rows.size, firsts, rows.ravel(), entries.ravel()
        )

    @property
    def _zoom(self) -> float:
        """Brings the program's entries near 1."""
        return float((len(self.starts) - 1) / max(self.weights.sum(), 1e-9))

    def _new_program(self) -> Any:
        blocks, rivals = len(self.starts) - 1, len(self.base)
        tolerances = {"primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-9}
        model = highs.new_model(presolve="off", simplex_strategy=4, **tolerances)
        lower = np.concatenate([-self.base * self._zoom, np.ones(blocks)])
        upper = np.concatenate([np.full(rivals, highs.INFINITE), np.ones(blocks)])
        model.addRows(len(lower), lower, upper, 0, [], [], [])
        model.addCol(-1, -highs.INFINITE, highs.INFINITE, rivals, np.arange(rivals), -np.ones(rivals))
        return model

    def _solve(self, clock: Clock) -> None:
        if highs.run(self.model, clock) != "kOptimal":
            clock.tick()
            self.finished = True
            return
        solution = self.model.getSolution()
        values, prices = np.array(solution.col_value), np.abs(solution.row_dual[: len(self.base)])
        self.lower, self.mix, self.shares = values[0] / self._zoom, values[1:], prices / prices.sum()

    def _used(self) -> dict[int, list[tuple[int, float]]]:
        """For each block, the passes in its mix and their parts."""
        used: dict[int, list[tuple[int, float]]] = {}
        for column in np.flatnonzero(self.mix > 1e-14).tolist():
            block, number = self.columns[column]
            used.setdefault(block, []).append((number, self.mix[column]))
        return used

    def _main_ballots(self) -> tuple[Ints, dict[int, list[tuple[int, float]]]]:
        """Each type's ballot in its block's largest part, and the blocks that have several parts."""
        ballots, used = self.settled.copy(), self._used()
        for block, parts in used.items():
            own = slice(self.starts[block], self.starts[block + 1])
            ballots[self.free[own]] = self.passes[max(parts, key=lambda part: part[1])[0]][own]
        return ballots, {block: parts for block, parts in used.items() if len(parts) > 1}

    def expected(self) -> Floats:
        """Types by rivals: one voter's mean lead under the mix."""
        ballots, split = self._main_ballots()
        leads: Floats = self.leads.floats[ballots]
        for block, parts in split.items():
            own = slice(self.starts[block], self.starts[block + 1])
            leads[self.free[own]] = sum(part * self.leads.floats[self.passes[number][own]] for number, part in parts)
        return leads

    def rounded(self) -> Assignment:
        """Whole voters, dealt to the passes in nearly the parts of the mix."""
        electorate = self.leads.electorate
        ballots, split = self._main_ballots()
        whole = np.ones(len(electorate.types), dtype=bool)
        pieces = []
        for block, parts in split.items():
            places = np.arange(self.starts[block], self.starts[block + 1])
            first, beyond = (np.searchsorted(electorate.types, self.free[places] + side) for side in (0, 1))
            groups, places = runs(first, beyond - first), np.repeat(places, beyond - first)
            whole[groups] = False
            weights = quotients(electorate.weights[groups], electorate.total_weight)
            dealt = _deal(weights, electorate.counts[groups], np.array([part for _, part in parts]))
            for (number, _), counts in zip(parts, dealt, strict=True):
                some = counts > 0
                pieces.append(Assignment(groups[some], self.passes[number][places[some]], counts[some]))
        return Assignment.join([electorate.by_type(ballots).take(whole), *pieces])

    def narrowed(self) -> Relaxation | None:
        """The same question for the blocks that are split, in finer blocks. None if they are single types already."""
        ballots, split = self._main_ballots()
        blocks = np.array(sorted(split), dtype=np.int64)
        places = runs(self.starts[blocks], np.diff(self.starts)[blocks])
        if len(places) in (len(blocks), len(self.free)):
            return None
        finer = Relaxation(self.leads, self.free[places], ballots)
        for number in {number for parts in split.values() for number, _ in parts}:
            finer.add(self.passes[number][places])
        return finer


def _deal(weights: Floats, counts: Ints, parts: Floats) -> Ints:
    """Parts by groups: how many voters each part gets, when they are lined up and cut by weight."""
    masses = weights * counts.astype(float)
    cuts = np.cumsum(parts)[:-1, None] / parts.sum() * masses.sum() - (np.cumsum(masses) - masses)
    before = np.minimum(np.clip(np.rint(cuts / weights), 0, 2**62).astype(np.int64), counts)
    return np.diff(np.vstack([np.zeros_like(counts), before, counts]), axis=0)
