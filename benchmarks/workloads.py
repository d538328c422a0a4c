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
    target: float  # for all verdicts, in T
    weighted: bool = False
    style: str = "plain"  # or "likert", "wide", "whole", "floats", "questionnaire", "finland"


_CLASSROOM = Workload(2, 6, 30, "borda", 0.4)
_SURVEY = Workload(2, 8, 2_000, "borda", 1.5, weighted=True)
_NATION = replace(_SURVEY, voters=100_000, target=10)
_RANKING_RULES = "condorcet", "two-round", "instant-runoff"
WORKLOADS = {
    "classroom": _CLASSROOM,
    "survey": _SURVEY,
    "nation": _NATION,
    "spectrum": Workload(1, 10, 1_000_000, "truncated-borda:3", 4),
    "contest": Workload(2, 26, 200, "eurovision", 20),
    "approval": Workload(2, 8, 2_000, "approval", 8),
    "likert": Workload(4, 6, 2_000, "borda", 8, weighted=True, style="likert"),
    "manifesto": Workload(10, 5, 200, "borda", 2),
    "poll": Workload(1, 130, 65, "truncated-borda:25", 20),
    "survey-wide": replace(_SURVEY, style="wide", target=3),
    "survey-whole": replace(_SURVEY, style="whole"),
    "nation-whole": replace(_NATION, style="whole", target=8),
    "nation-floats": replace(_NATION, style="floats", target=30),
    "questionnaire-3": Workload(3, 16, 2_000, "borda", 150, weighted=True, style="questionnaire"),
    "questionnaire-7": Workload(7, 7, 4_000, "borda", 75, weighted=True, style="questionnaire"),
    "questionnaire-30": Workload(30, 12, 2_000, "k-approval:3", 75, weighted=True, style="questionnaire"),
    **{
        f"finland-{issues}": Workload(issues, 9, 2_198, "borda", target, style="finland")
        for issues, target in ((6, 50), (10, 100), (49, 200))
    },
    **{
        f"{name}-{rule}": replace(load, rule=rule, target=target)
        for name, load, targets in (
            ("classroom", _CLASSROOM, (1, 1, 3)),
            ("survey", _SURVEY, (3, 5, 50)),
            ("nation", _NATION, (20, 30, 250)),
        )
        for rule, target in zip(_RANKING_RULES, targets, strict=True)
    },
}


def _scattered(load: Workload, random: np.random.Generator) -> tuple[np.ndarray, ...]:
    """The candidates' places, and the low and high ends of boxes that lie evenly over the space."""
    likert, shape = load.style == "likert", (load.voters, load.issues)
    places = random.uniform(1.5 if likert else 2, 4.5 if likert else 8, (load.candidates, load.issues))
    centres = random.integers(1, 6, shape).astype(float) if likert else random.uniform(0, 10, shape)
    margins = 0.5 if likert else random.uniform(0.1, 1, shape) * (5 if load.style == "wide" else 1)
    if load.style == "whole":
        places, centres, margins = np.round(places), np.round(centres), np.round(margins)
    return places, centres - margins, centres + margins


def _questionnaire(load: Workload, random: np.random.Generator) -> tuple[np.ndarray, ...]:
    """Seven-point answers that follow one hidden dimension. One in ten is "don't know", which is the whole scale."""
    loadings = random.normal(size=load.issues)

    def opinions(people: int, leaning: float, noise: float) -> np.ndarray:
        along = np.outer(random.normal(scale=leaning, size=people), loadings)
        return np.clip(4 + along + random.normal(scale=noise, size=along.shape), 1, 7)

    places, answers = opinions(load.candidates, 1, 0.7), np.round(opinions(load.voters, 0.8, 1.2))
    margins = np.where(random.random(answers.shape) < 0.1, np.inf, 0.5)
    return places, np.maximum(answers - margins, 1), np.minimum(answers + margins, 7)


def _finland(load: Workload, survey: Path) -> tuple[np.ndarray, ...]:
    """The first statements that everybody answered, and the largest parties at their members' means."""
    import pandas as pd

    rows = pd.read_csv(survey, sep=";", decimal=",", encoding="cp850")
    complete = [name for name in rows.select_dtypes("number") if rows[name].notna().all() and rows[name].max() <= 5]
    answers, parties = rows[complete[: load.issues]].to_numpy(float), rows["Puolue"]
    places = [answers[parties == party].mean(axis=0) for party in parties.value_counts().index[: load.candidates]]
    return np.array(places), np.maximum(answers - 0.5, 1), np.minimum(answers + 0.5, 5)


def write_workload(workload: str | Workload, seed: int, path: Path, finland: Path | None = None) -> None:
    """Save one random election of this workload as an election file. Finland's come from that survey's file."""
    load = WORKLOADS[workload] if isinstance(workload, str) else workload
    random = np.random.default_rng(seed)
    if load.style == "finland":
        places, low, high = _finland(load, finland)
    else:
        places, low, high = (_questionnaire if load.style == "questionnaire" else _scattered)(load, random)
    columns = {"weight": random.lognormal(0, 0.5, load.voters) if load.weighted else np.ones(load.voters)}
    if load.rule == "approval":
        columns["radius"] = random.uniform(1, 4, load.voters)
    blanks = "," * len(columns)
    for k, (lows, highs) in enumerate(zip(low.T, high.T, strict=True)):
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
