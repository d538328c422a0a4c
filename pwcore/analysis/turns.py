"""Many solves under one time limit, so that a hard one does not starve the rest."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeVar

from pwcore.clock import Clock, OutOfTime

Job = TypeVar("Job")

_MOST_SHARES = 16  # equal shares among thousands of jobs could all be too short


def share_time(
    jobs: Sequence[Job], attempt: Callable[[Job, Clock], bool], clock: Clock, task: Callable[[Job], str]
) -> None:
    """Give each job a share of the time left. `attempt` says whether it got done.

    Jobs that did not get done have another turn while a clearly longer one can be had.
    """
    waiting = [(job, 0.0) for job in jobs]
    done = 0
    with suppress(OutOfTime):
        while waiting:
            unfinished = []
            for place, (job, had) in enumerate(waiting):
                clock.tick(task(job), done / len(jobs))
                seconds = clock.left / min(len(waiting) - place, _MOST_SHARES)
                if seconds <= 1.5 * had:
                    continue
                if attempt(job, step_clock(clock, seconds)):
                    done += 1
                else:
                    unfinished.append((job, seconds))
            waiting = unfinished


def step_clock(clock: Clock, seconds: float) -> Clock:
    """A clock for one step, whose reports show the progress of the whole and not of the step."""
    step, report = clock.within(seconds), clock.progress
    if report:
        step.progress = lambda _task, _done: report(clock.task, clock.done)
    return step
