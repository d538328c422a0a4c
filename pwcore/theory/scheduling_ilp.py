"""Shapes scheduling in general, as an integer program: how many of each kind of job take each run."""

from __future__ import annotations

from collections import Counter

from pwcore.clock import DEFAULT_TIME_LIMIT, Clock, OutOfTime
from pwcore.theory.integer_program import Program, Row, Unsure, Variable, solve_program
from pwcore.theory.scheduling import Job, Run, Schedule, Workshop, loads

_MAX_LOAD_ENTRIES = 2 * 10**7  # of the exact search, to stay within the memory limit


def schedule_by_ilp(workshop: Workshop, *, time_limit: float | None = DEFAULT_TIME_LIMIT) -> Schedule | None:
    """A feasible schedule of any jobs, or None if there is none. Raises `OutOfTime` if that stays undecided.

    >>> schedule_by_ilp(Workshop([Job({0: [(2, 1)]}), Job({0: [(1,)], 1: [(1,)]})], machines=2))[1]
    Run(start=1, shape=(1,))
    """
    clock = Clock.start(time_limit)
    kinds = Counter(workshop.jobs)
    choices = [(job, run) for job in kinds for run in job.runs]
    try:
        values = solve_program(_program(workshop, kinds, choices), clock)
    except Unsure:
        return _exact_search(workshop, clock)
    if values is None:
        return None
    chosen: dict[Job, list[Run]] = {job: [] for job in kinds}
    for (job, run), value in zip(choices, values, strict=True):
        chosen[job] += [run] * value
    return tuple(chosen[job].pop() for job in workshop.jobs)


def _program(workshop: Workshop, kinds: Counter[Job], choices: list[tuple[Job, Run]]) -> Program:
    of_kind: dict[Job, list[tuple[int, int]]] = {job: [] for job in kinds}
    of_slot: dict[int, list[tuple[int, int]]] = {} if workshop.busy_slot is None else {workshop.busy_slot: []}
    for index, (job, run) in enumerate(choices):
        of_kind[job].append((index, 1))
        for slot, need in enumerate(run.shape, run.start):
            if need:
                of_slot.setdefault(slot, []).append((index, need))
    rows = [Row(f"kind{number}", terms, "=", kinds[job]) for number, (job, terms) in enumerate(of_kind.items())]
    for slot, terms in of_slot.items():
        rows.append(Row(f"slot{slot}", terms, "=" if slot == workshop.busy_slot else "<=", workshop.machines))
    return Program([Variable(f"x{index}", kinds[job]) for index, (job, _) in enumerate(choices)], rows)


def _exact_search(workshop: Workshop, clock: Clock) -> Schedule | None:
    """Depth first, never visiting the same loads twice with the same jobs left."""
    seen: set[tuple[int, frozenset[tuple[int, int]]]] = set()
    entries = 0
    partial: list[Schedule] = [()]
    while partial:
        clock.tick()
        schedule = partial.pop()
        busy = loads(schedule)
        state = len(schedule), frozenset(busy.items())
        if state in seen or max(busy.values(), default=0) > workshop.machines:
            continue
        seen.add(state)
        entries += len(busy) + 2
        if entries > _MAX_LOAD_ENTRIES:
            raise OutOfTime
        if len(schedule) < len(workshop.jobs):
            partial += [(*schedule, run) for run in workshop.jobs[len(schedule)].runs]
        elif workshop.busy_slot is None or busy[workshop.busy_slot] == workshop.machines:
            return schedule
    return None
