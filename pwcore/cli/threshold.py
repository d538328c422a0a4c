"""`pwcore threshold`: how much uncertainty each candidate needs to be able to win."""

from __future__ import annotations

import argparse

from pwcore.analysis.threshold import DEFAULT_PRECISION, Thresholds, threshold
from pwcore.cli.analyses import add_analysis_options, report
from pwcore.cli.options import add_rule_option, load_election, solve_options
from pwcore.cli.terminal import print_heading, print_table, progress_bar
from pwcore.numeric.exact import to_text
from pwcore.wording import analyses as wording

_EPILOG = """\
Widening by w moves both ends of every voter's ranges out by w. A negative w moves them in, no
further than the centre. Each candidate gets a w at which it cannot win and one at which it can.

examples:
  pwcore threshold election.csv --rule borda
  pwcore threshold election.csv --precision 0.001 --up-to 2 --json"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_rule_option(parser)
    add = parser.add_argument
    add("--precision", default=DEFAULT_PRECISION, metavar="P", help="how close the two are (default: %(default)s)")
    add("--up-to", metavar="W", help="the greatest widening to try (default: the election's largest extent)")
    add_analysis_options(parser, _EPILOG)


def run(arguments: argparse.Namespace) -> int:
    election = load_election(arguments)
    search = {name: getattr(arguments, name) for name in ("precision", "up_to")}
    with progress_bar() as progress:
        found = threshold(election, arguments.rule, progress=progress, **search, **solve_options(arguments))
    return report(arguments, found, _show)


def _show(found: Thresholds) -> None:
    print_heading(found.contest.rule.name, found.contest)
    rows = []
    for bracket in found.candidates:
        ends = ("-" if end is None else to_text(end) for end in (bracket.impossible_at, bracket.possible_at))
        rows.append([bracket.name, *ends, wording.threshold_sentence(found, bracket)])
    print_table(["Candidate", "Cannot win at", "Can win at", "In words"], rows)
    print("\n" + wording.WIDENING)
