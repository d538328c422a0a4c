"""Time the analyses against their targets: python benchmarks/analyses.py [--runs N].

Each run has a new election or a new candidate. The exit status is 1 if a median misses its target.
"""

import argparse
import statistics
import sys
import tempfile
from functools import partial
from pathlib import Path

from workloads import timed, unit, write_workload

from pwcore import read_election
from pwcore.analysis.chances import chances
from pwcore.analysis.map import position_map
from pwcore.analysis.threshold import threshold
from pwcore.files.samples import sample

# The targets that are given in seconds hold for a machine on which T is 40 ms.
TARGETS = {
    "chances, 10,000 samples of survey": 100,
    "chances, the same with a swing": None,
    "threshold, all eight of France 2009": 2 / 0.04,
    "map, 41 by 41 of classroom": 10 / 0.04,
}


def workload(name, seed):
    with tempfile.TemporaryDirectory() as folder:
        write_workload(name, seed, Path(folder) / "election.csv")
        return read_election(Path(folder) / "election.csv")


def jobs(run):
    """In the order of TARGETS."""
    survey, classroom = workload("survey", run + 1), workload("classroom", run + 1)
    return [
        partial(chances, survey, "borda", seed=run),
        partial(chances, survey, "borda", seed=run, swing=True),
        partial(threshold, read_election(sample("france2009").path), ("plurality", "borda")[run % 2]),
        partial(position_map, classroom, classroom.names[run % len(classroom.names)], "borda", grid=41),
    ]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3)
    times = {name: [] for name in TARGETS}
    short = False
    for run in range(parser.parse_args().runs):
        for name, job in zip(TARGETS, jobs(run), strict=True):
            t = unit()
            answer, seconds = timed(job)
            times[name].append((seconds / t, seconds))
            if not answer.complete:
                print(f"{name}: undecided in run {run + 1}")
                short = True
    for name, target in TARGETS.items():
        ratio, seconds = map(statistics.median, zip(*times[name], strict=True))
        short |= target is not None and ratio > target
        print(f"{name}: {ratio:.0f} T, {seconds:.2f} s" + (f" (target {target:g} T)" if target else ""))
    return short


if __name__ == "__main__":
    sys.exit(main())
