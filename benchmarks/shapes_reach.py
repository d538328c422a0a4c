"""How far the `shapes` method reaches: seconds to decide every candidate of seeded elections on a line.

python benchmarks/shapes_reach.py [--seeds N] [--time-limit SECONDS] [RULE/CANDIDATES/VOTERS ...]
"""

import argparse
import random
import statistics
import time

from pwcore import Election, Voter, solve

SIZES = [
    "truncated-borda:2/6/20",
    "truncated-borda:2/6/80",
    "truncated-borda:2/6/200",
    "truncated-borda:2/12/20",
    "truncated-borda:2/12/40",
    "truncated-borda:3/6/40",
    "borda/10/20",
    "plurality/6/500",
    "eurovision/26/40",
]
WIDTHS = {"narrow": (0, 20), "mixed": (0, 100), "wide": (50, 100)}  # of a voter's range, on a line from 0 to 100


def election(seed: int, candidates: int, voters: int, widths: tuple[int, int]) -> Election:
    rng = random.Random(seed)
    places = rng.sample(range(101), candidates)
    rows = []
    for _ in range(voters):
        width = rng.randint(*widths)
        low = rng.randint(0, 100 - width)
        rows.append(Voter([(low, low + width)]))
    return Election({f"c{place}": place for place in places}, rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", default=SIZES)
    parser.add_argument("--seeds", type=int, default=3, help="elections of each of the three widths")
    parser.add_argument("--time-limit", type=float, default=10)
    options = parser.parse_args()
    print("| Rule | Candidates | Voters | Decided | Median s | Slowest s | Median, times auto |")
    print("| --- | --- | --- | --- | --- | --- | --- |")
    for size in options.sizes:
        rule, candidates, voters = size.split("/")
        seconds, ratios, decided = [], [], 0
        for widths in WIDTHS.values():
            for seed in range(options.seeds):
                sample = election(seed, int(candidates), int(voters), widths)
                started = time.perf_counter()
                expected = solve(sample, rule)
                between = time.perf_counter()
                result = solve(sample, rule, method="shapes", time_limit=options.time_limit)
                seconds.append(time.perf_counter() - between)
                ratios.append(seconds[-1] / (between - started))
                decided += not result.undecided
                if any(got.possible not in (None, expected[got.name].possible) for got in result.verdicts):
                    raise SystemExit(f"shapes and auto disagree on {size}, widths {widths}, seed {seed}")
        print(
            f"| `{rule}` | {candidates} | {voters} | {decided} of {len(seconds)} | {statistics.median(seconds):.2f} "
            f"| {max(seconds):.2f} | {statistics.median(ratios):.0f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
