"""Random elections of the sizes that pwcore must handle, and the unit T in which their times are given."""

import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeVar

import numpy as np

Answer = TypeVar("Answer")


@dataclass(frozen=True)
class Workload:
    issues: int
    candidates: int
    voters: int
    rule: str
    target: int  # for all verdicts, in T
    weighted: bool = False
    style: str = "plain"  # or "likert", "wide", "whole", "floats"


_SURVEY = Workload(2, 8, 2_000, "borda", 6, weighted=True)
_NATION = replace(_SURVEY, voters=100_000, target=30)
WORKLOADS = {
    "classroom": Workload(2, 6, 30, "borda", 1),
    "survey": _SURVEY,
    "nation": _NATION,
    "spectrum": Workload(1, 10, 1_000_000, "truncated-borda:3", 25),
    "contest": Workload(2, 26, 200, "eurovision", 200),
    "approval": Workload(2, 8, 2_000, "approval", 50),
    "likert": Workload(4, 6, 2_000, "borda", 100, weighted=True, style="likert"),
    "manifesto": Workload(10, 5, 200, "borda", 500),
    "poll": Workload(1, 130, 65, "truncated-borda:25", 500),
    "survey-wide": replace(_SURVEY, style="wide", target=18),
    "survey-whole": replace(_SURVEY, style="whole", target=18),
    "nation-whole": replace(_NATION, style="whole", target=90),
    "nation-floats": replace(_NATION, style="floats", target=90),
}


def write_workload(workload: str | Workload, seed: int, path: Path) -> None:
    """Save one random election of this workload as an election file."""
    load = WORKLOADS[workload] if isinstance(workload, str) else workload
    random, shape = np.random.default_rng(seed), (load.voters, load.issues)
    likert = load.style == "likert"
    places = random.uniform(1.5 if likert else 2, 4.5 if likert else 8, (load.candidates, load.issues))
    centres = random.integers(1, 6, shape).astype(float) if likert else random.uniform(0, 10, shape)
    margins = 0.5 if likert else random.uniform(0.1, 1, shape) * (5 if load.style == "wide" else 1)
    if load.style == "whole":
        places, centres, margins = np.round(places), np.round(centres), np.round(margins)
    columns = {"weight": random.lognormal(0, 0.5, load.voters) if load.weighted else np.ones(load.voters)}
    if load.rule == "approval":
        columns["radius"] = random.uniform(1, 4, load.voters)
    blanks = "," * len(columns)
    for k, (lows, highs) in enumerate(zip((centres - margins).T, (centres + margins).T, strict=True)):
        columns[f"issue{k}_min"], columns[f"issue{k}_max"] = lows, highs
    head = [f"type,name,{','.join(columns)}"]
    head += [f"candidate,c{c}{blanks}" + "".join(f",{x:.3f}" * 2 for x in place) for c, place in enumerate(places)]
    cell = ",%.17g" if load.style == "floats" else ",%.4f"
    rows = np.column_stack(list(columns.values()))
    np.savetxt(path, rows, fmt="voter," + cell * len(columns), header="\n".join(head), comments="")


def timed(work: Callable[[], Answer]) -> tuple[Answer, float]:
    began = time.perf_counter()
    answer = work()
    return answer, time.perf_counter() - began


def unit() -> float:
    """T: the seconds that NumPy takes to tally Borda for 100,000 known voters and 8 candidates on a plane."""
    random = np.random.default_rng(0)
    places, voters = random.uniform(2, 8, (8, 2)), random.uniform(0, 10, (100_000, 2))

    def tally() -> object:
        distances = ((voters[:, np.newaxis] - places) ** 2).sum(axis=2)
        return (len(places) - 1 - distances.argsort(axis=1).argsort(axis=1)).sum(axis=0)

    return statistics.median(timed(tally)[1] for _ in range(5))
