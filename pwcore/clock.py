"""The time limit, and progress reports on the way to it."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeAlias

from pwcore.errors import InputError

Progress: TypeAlias = Callable[[str, float], None]  # what is being done, and the share of it that is done

DEFAULT_TIME_LIMIT = 60.0
_REPORT_EVERY = 0.1


class OutOfTime(Exception):
    """The time or the memory allowed is used up. Whatever was being worked on is undecided."""


@dataclass
class Clock:
    """Long loops call `tick`, which reports progress and raises `OutOfTime` at the limit."""

    ends: float = math.inf
    progress: Progress | None = None
    task: str = ""
    done: float = 0.0
    reported: float = 0.0

    @staticmethod
    def start(seconds: float | None, progress: Progress | None = None) -> Clock:
        if seconds is not None and not (isinstance(seconds, int | float) and seconds > 0):
            raise InputError(f"The time limit is {seconds!r}. Give a number of seconds greater than 0.")
        now = time.monotonic()
        return Clock(now + (math.inf if seconds is None else seconds), progress, reported=now)

    @property
    def left(self) -> float:
        return max(self.ends - time.monotonic(), 0.0)

    def within(self, seconds: float) -> Clock:
        """A clock for one step, which ends after `seconds` or with this one."""
        return replace(self, ends=min(self.ends, time.monotonic() + seconds))

    def tick(self, task: str | None = None, done: float | None = None) -> None:
        self.task = self.task if task is None else task
        self.done = self.done if done is None else done
        now = time.monotonic()
        if now >= self.ends:
            raise OutOfTime
        if self.progress and now - self.reported >= _REPORT_EVERY:
            self.reported = now
            self.progress(self.task, self.done)
