"""Work in the background, so that the page never waits for an answer, and an edit ends what is no longer wanted.

Each run of the page asks for what it wants to show. A task is started the first time that it is asked for, and
abandoned when the election changes or a run no longer asks for it. Streamlit lets a replaced run go on beside the new
one for a while, so only the latest run may start or abandon anything.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, TypeVar

from pwcore.clock import Clock, OutOfTime
from pwcore.contest import Contest

T = TypeVar("T")

PATIENCE = 0.7  # seconds for which a run waits for its tasks, so that the page is drawn once, with their answers


class _Abandoned(Exception):
    """Nobody waits for this answer any more."""


@dataclass(eq=False)
class Task:
    """One computation on a thread of its own. Its clock's reports are where it can be stopped."""

    inputs: tuple[object, ...]
    seconds: float
    value: Any = None  # the answer, or as much of it as there is
    revision: int = 0  # counts the changes to `value`, and the end
    fault: Exception | None = None
    doing: str = "Working"
    abandoned: bool = False
    started: float = field(default_factory=time.monotonic)
    ended: threading.Event = field(default_factory=threading.Event)

    def publish(self, value: Any) -> None:
        self.value = value
        self.revision += 1

    def run(self, compute: Callable[[Clock, Callable[[Any], None]], Any]) -> None:
        clock = Clock.start(self.seconds, self._report)
        try:
            with suppress(OutOfTime, _Abandoned):
                self.value = compute(clock, self.publish)
        except Exception as fault:  # raised again in the page's run, which shows it
            self.fault = fault
        self.ended.set()
        self.revision += 1

    def _report(self, doing: str, done: float) -> None:
        if self.abandoned:
            raise _Abandoned
        self.doing = doing or self.doing


@dataclass
class Tasks:
    """One visitor's tasks, by name. All are about one contest."""

    contest: Contest | None = None
    by_name: dict[str, Task] = field(default_factory=dict)
    latest: Work | None = None

    def begin_run(self, contest: Contest | None, seconds: float, lock: threading.RLock) -> Work:
        with lock:
            if contest is not self.contest and contest != self.contest:
                self.keep_only(set())
            self.contest = contest
            self.latest = Work(self, seconds, lock)
            return self.latest

    def keep_only(self, names: set[str]) -> None:
        for name in self.by_name.keys() - names:
            self.by_name.pop(name).abandoned = True


@dataclass(eq=False)
class Work:
    """What one run of the page asks of the tasks."""

    tasks: Tasks
    seconds: float
    lock: threading.RLock
    began: float = field(default_factory=time.monotonic)
    asked: set[str] = field(default_factory=set)
    unfinished: dict[str, tuple[Task, int]] = field(default_factory=dict)  # each with the revision that was handed out

    def get(self, name: str, inputs: tuple[object, ...], compute: Callable[[Clock], T]) -> T | None:
        """What `compute` gives for this contest and these inputs. None while it is under way, or if time ran out."""
        return self.follow(name, inputs, lambda clock, _: compute(clock))

    def follow(
        self, name: str, inputs: tuple[object, ...], compute: Callable[[Clock, Callable[[T], None]], T]
    ) -> T | None:
        """As `get`, but `compute` may publish the part of its answer that it has, which is returned meanwhile."""
        with self.lock:
            if self.tasks.latest is not self:
                return None
            self.asked.add(name)
            task = self.tasks.by_name.get(name)
            if task is None or task.inputs != inputs or task.seconds < self.seconds:
                if task:
                    task.abandoned = True
                task = self.tasks.by_name[name] = Task(inputs, self.seconds)
                threading.Thread(target=task.run, args=(compute,), daemon=True).start()
        task.ended.wait(min(task.started, self.began) + PATIENCE - time.monotonic())
        revision = task.revision
        if not task.ended.is_set():
            self.unfinished[name] = (task, revision)
        if task.fault:
            raise task.fault
        value: T | None = task.value
        return value

    def end_run(self) -> None:
        with self.lock:
            if self.tasks.latest is self:
                self.tasks.keep_only(self.asked)

    @property
    def has_news(self) -> bool:
        """Whether a new run would have more to show."""
        return any(task.revision != revision for task, revision in self.unfinished.values())
