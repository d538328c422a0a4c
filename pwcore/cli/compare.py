"""`pwcore compare`: a grid of rules by candidates."""

from __future__ import annotations

import argparse
from functools import partial

from pwcore.analysis.compare import compare
from pwcore.cli.analyses import add_analysis_options, run_analysis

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
        help="a rule to compare; repeat it for more (default: the named points rules, and approval if it fits)",
    )
    add_analysis_options(parser, _EPILOG)


def run(arguments: argparse.Namespace) -> int:
    return run_analysis(arguments, partial(compare, rules=arguments.rule))
