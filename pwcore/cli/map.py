"""`pwcore map`: where a candidate could stand and win."""

from __future__ import annotations

import argparse
from itertools import groupby

from pwcore.analysis.map import DEFAULT_GRID, PositionMap, position_map
from pwcore.cli.analyses import add_analysis_options, report
from pwcore.cli.options import add_rule_option, load_election, solve_options
from pwcore.cli.terminal import print_heading, print_table, printable, progress_bar
from pwcore.result import Status
from pwcore.wording import analyses as wording
from pwcore.wording.verdicts import readable

_EPILOG = """\
The candidate is moved to each point of a grid over the election's extent, and the election is
solved there. Nobody else moves. With more than two issues, choose one or two with --issues.

examples:
  pwcore map election.csv --candidate Greens
  pwcore map election.csv --candidate "New York" --rule borda --grid 21 --export-csv map.csv"""

_MARKS: dict[Status, str] = {"necessary": "#", "possible": "o", "impossible": ".", "undecided": "?"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--candidate", required=True, metavar="NAME", help="the candidate to move")
    add_rule_option(parser)
    add("--grid", type=int, default=DEFAULT_GRID, metavar="N", help="positions per issue (default: %(default)s)")
    add_analysis_options(parser, _EPILOG)


def run(arguments: argparse.Namespace) -> int:
    election, options = load_election(arguments), solve_options(arguments)
    with progress_bar() as progress:
        found = position_map(
            election, arguments.candidate, arguments.rule, grid=arguments.grid, progress=progress, **options
        )
    return report(arguments, found, _show)


def _show(found: PositionMap) -> None:
    election = found.contest.election
    print_heading(f"{found.contest.rule.name}; moving {found.candidate}", found.contest)
    if len(found.axes) == 1:
        _show_line(found)
    else:
        _show_plane(found)
    position = ", ".join(map(readable, election.candidates[election.index(found.candidate)].position))
    print()
    print(printable(f"{found.candidate} now stands at {position}. Grid points: {wording.map_counts(found)}."))
    print(wording.map_caveat(found.axes))


def _show_line(found: PositionMap) -> None:
    rows = []
    for status, points in groupby(found.points, lambda point: point.status):
        run = [point.position[0] for point in points]
        rows.append([readable(run[0]), readable(run[-1]), wording.WORDS[status]])
    print_table(["From", "To", "Verdict"], rows)


def _show_plane(found: PositionMap) -> None:
    (xs, ys), (across, up) = found.axes, found.contest.election.issues
    gap = " " * (len(xs) <= 50)  # a character is about twice as tall as it is wide
    labels = {0: readable(ys[0]), len(ys) - 1: readable(ys[-1])}
    indent = max(map(len, labels.values()))
    print(printable(up))
    for row in reversed(range(len(ys))):
        print(labels.get(row, "").rjust(indent), gap.join(_MARKS[p.status] for p in found.points[row :: len(ys)]))
    left, width = readable(xs[0]), len(gap.join("." * len(xs)))
    print(" " * indent, left, readable(xs[-1]).rjust(width - len(left) - 1), "", printable(across))
    print()
    print("   ".join(f"{mark} {wording.WORDS[status]}" for status, mark in _MARKS.items()))
