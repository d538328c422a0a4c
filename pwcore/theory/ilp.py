"""The fixed-parameter algorithm: an integer program over how many voters of each type cast each ballot."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from pwcore.ballots.electorate import Assignment, Electorate
from pwcore.clock import Clock, OutOfTime
from pwcore.contest import Contest
from pwcore.errors import InputError
from pwcore.geometry.listing import type_table
from pwcore.numeric.arrays import runs, starts_of
from pwcore.numeric.exact import Ints, integers, times, to_text
from pwcore.search.search import exact_search
from pwcore.theory.integer_program import MAX_TERMS, Program, Row, Unsure, Variable, solve_program
from pwcore.theory.model_files import lp_text, mps_text


@dataclass(frozen=True, eq=False)
class TypesProgram:
    """Variable i counts the voters of `groups[i]` that cast `ballots[i]`. The last one, M, is the winning score."""

    program: Program
    groups: Ints
    ballots: Ints


def types_program(electorate: Electorate, candidate: int, unique: bool, clock: Clock) -> TypesProgram:
    """The program that has a solution exactly when the candidate can win."""
    table = electorate.table
    sizes = table.sizes[electorate.types]
    if int(sizes.sum()) * (table.ballots.shape[1] + 1) > MAX_TERMS:
        raise OutOfTime
    groups = np.repeat(np.arange(len(sizes)), sizes)
    ballots = table.members[runs(table.starts[electorate.types], sizes)]
    counts, starts = electorate.counts.tolist(), starts_of(sizes).tolist()
    variables, rows = [], []
    for group, count in enumerate(counts):
        clock.tick()
        own = range(starts[group], starts[group + 1])
        variables += [Variable(f"x{group + 1}_{ballots[index] + 1}", count) for index in own]
        rows.append(Row(f"group{group + 1}", [(index, 1) for index in own], "=", count))
    points = times(table.ballots[ballots], electorate.weights[groups][:, None])
    for rival, column in enumerate(points.T):
        clock.tick()
        terms = [(index, factor) for index, factor in enumerate(column.tolist()) if factor] + [(len(groups), -1)]
        name = f"score{rival + 1}"
        rows.append(Row(name, terms, "=", 0) if rival == candidate else Row(name, terms, "<=", -int(unique)))
    highest = sum(times(np.maximum.reduceat(points[:, candidate], starts[:-1]), electorate.counts).tolist())
    return TypesProgram(Program([*variables, Variable("M", highest, implied=True)], rows), groups, ballots)


def decide(contest: Contest, electorate: Electorate, candidate: int, clock: Clock) -> Assignment | None:
    """A completion that the candidate wins, or None if there is none."""
    model = types_program(electorate, candidate, contest.unique, clock)
    try:
        values = solve_program(_without_score(model.program, len(electorate.counts), candidate, clock), clock)
    except Unsure:
        return exact_search(electorate, candidate, int(contest.unique), clock)
    if values is None:
        return None
    counts = integers(values)
    used = counts > 0
    return Assignment(model.groups[used], model.ballots[used], counts[used])


def _without_score(program: Program, groups: int, candidate: int, clock: Clock) -> Program:
    """The same program with M substituted away. Leads are smaller numbers than scores, and kinder to a solver."""
    rows, own = list(program.rows[:groups]), program.rows[groups + candidate]
    for row in program.rows[groups:]:
        clock.tick()
        if row is not own:
            lead = Counter(dict(row.terms))
            lead.subtract(dict(own.terms))
            rows.append(replace(row, terms=[term for term in lead.items() if term[1]]))
    return Program(program.variables[:-1], rows)


def model_text(contest: Contest, candidate: int, kind: str, clock: Clock) -> str:
    """The candidate's program as the text of an "lp" or "mps" file. Names appear in comments only."""
    if kind not in ("lp", "mps"):
        raise InputError(f"A model cannot be written as {kind!r}. End the file's name in .lp or .mps.")
    electorate = Electorate.of(type_table(contest, clock), contest.election.voters)
    model = types_program(electorate, candidate, contest.unique, clock)
    write = lp_text if kind == "lp" else mps_text
    return write(model.program, _legend(contest, electorate, candidate), clock)


def _legend(contest: Contest, electorate: Electorate, candidate: int) -> Iterator[str]:
    names = contest.election.names
    yield f'Can "{names[candidate]}" win{" outright" * contest.unique} under {contest.rule.name}?'
    yield "Yes exactly when this program has a solution."
    yield "xG_B: how many voters of group G (one type, one weight) cast ballot B."
    yield f"M: the winning score. Scores are in units of {to_text(electorate.unit)} points."
    for number, name in enumerate(names, 1):
        yield f'score{number}: "{name}"'
    for number, ballot in enumerate(electorate.table.ballots.tolist(), 1):
        yield f"ballot {number}: {' '.join(map(str, ballot))}"
