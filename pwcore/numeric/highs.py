"""The little that is needed of HiGHS. It is loaded on first use, since most small elections do without."""

from __future__ import annotations

from typing import Any

from pwcore.clock import Clock

INFINITE = float("inf")


def new_model(**options: object) -> Any:
    import highspy

    model = highspy.Highs()
    for name, value in {"output_flag": False, **options}.items():
        model.setOptionValue(name, value)
    return model


def run(model: Any, clock: Clock) -> str:
    """Solve within the time left, and return the status's name, such as `kOptimal` or `kInfeasible`."""
    clock.tick()
    model.setOptionValue("time_limit", model.getRunTime() + clock.left)
    model.run()
    return str(model.getModelStatus().name)
