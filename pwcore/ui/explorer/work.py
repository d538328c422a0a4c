"""Solving in the background, so that the next edit never waits for the last answer."""

from __future__ import annotations

import threading
import time
from concurrent.futures import Future, wait
from dataclasses import dataclass, field

from pwcore.clock import Clock
from pwcore.contest import Contest
from pwcore.result import Result
from pwcore.solver import solve_contest


class _Abandoned(Exception):
    """Nobody waits for this answer any more."""


@dataclass(eq=False)
class Job:
    contest: Contest
    seconds: float
    task: str = "Working"
    done: float = 0.0
    abandoned: bool = False
    started: float = field(default_factory=time.monotonic)
    answer: Future[Result] = field(default_factory=Future)

    @staticmethod
    def start(contest: Contest, seconds: float) -> Job:
        job = Job(contest, seconds)
        threading.Thread(target=job._run, daemon=True).start()
        return job

    def result(self, patience: float) -> Result | None:
        """The result, if it comes within this many seconds and is still wanted."""
        return self.answer.result() if wait([self.answer], patience).done and not self.abandoned else None

    def _run(self) -> None:
        try:
            self.answer.set_result(solve_contest(self.contest, Clock.start(self.seconds, self._report)))
        except Exception as fault:  # raised again in the page's run, which shows it
            self.answer.set_exception(fault)

    def _report(self, task: str, done: float) -> None:
        if self.abandoned:
            raise _Abandoned
        self.task, self.done = task or self.task, done


def job_for(running: Job | None, contest: Contest | None, seconds: float) -> Job | None:
    """The running job if it answers this question, else a new one in its place."""
    if running and (running.contest is contest or running.contest == contest) and running.seconds >= seconds:
        return running
    if running:
        running.abandoned = True
    return Job.start(contest, seconds) if contest else None
