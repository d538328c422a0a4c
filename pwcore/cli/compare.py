"""`pwcore compare`: a grid of rules by candidates."""

from __future__ import annotations

import argparse

from pwcore.analysis.compare import Comparison, compare
from pwcore.cli.analyses import add_analysis_options, report
from pwcore.cli.options import load_election, solve_options
from pwcore.cli.terminal import print_heading, print_table, progress_bar
from pwcore.wording.verdicts import headline

_EPILOG = """\
examples:
  pwcore compare election.csv
  pwcore compare election.csv --rule plurality --rule k-approval:2 --rule scores:5,3,1

`pwcore solve --help` lists the rules, and `pwcore solve FILE --rule R` gives the reasons."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--rule",
        action="append",
        metavar="R",
        help="a rule to compare; repeat it for more (default: all named rules that fit the election)",
    )
    add_analysis_options(parser, _EPILOG)


def run(arguments: argparse.Namespace) -> int:
    election = load_election(arguments)
    with progress_bar() as progress:
        comparison = compare(election, arguments.rule, progress=progress, **solve_options(arguments))
    return report(arguments, comparison, _show)


def _show(comparison: Comparison) -> None:
    results = comparison.results
    print_heading(f"{len(results)} rule{'s' * (len(results) > 1)}", results[0].contest)
    rows = ([name, *(headline(r, r[name]) for r in results)] for name in results[0].contest.election.names)
    print_table(["Candidate", *(result.rule for result in results)], rows)
