"""The options that every command on an election shares."""

from __future__ import annotations

import argparse
import csv
from typing import Any

from pwcore.cli.terminal import note
from pwcore.clock import DEFAULT_TIME_LIMIT
from pwcore.election import Election
from pwcore.files.elections import read_election


def name_list(text: str) -> list[str]:
    """Names separated by commas. One that holds a comma is quoted as in CSV.

    >>> name_list('Lee, "Smith, Jo"')
    ['Lee', 'Smith, Jo']
    """
    try:
        return [name.strip() for name in next(csv.reader([text], skipinitialspace=True), []) if name.strip()]
    except csv.Error:
        raise argparse.ArgumentTypeError("quote a name that holds a comma or a line break, as in CSV") from None


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    """How to read a table, where the file itself does not tell."""
    parser.add_argument("--encoding", metavar="E", help="the file's text encoding, such as cp1252 (default: detected)")
    parser.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook (default: the first with data)")
    parser.add_argument(
        "--decimal", choices=["point", "comma"], help="the decimal mark, which settles 1,346 (default: detected)"
    )


def reading_options(arguments: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(arguments, name) for name in ("encoding", "sheet", "decimal")}


def add_election_options(parser: argparse.ArgumentParser) -> None:
    """The election file and all that decides its winners, except the rule."""
    add = parser.add_argument
    add("file", metavar="FILE", help="an election file, or - for standard input")
    add("--tiebreak", type=name_list, default=[], metavar="A,B", help="who is preferred at equal distance")
    add("--unique", action="store_true", help="a tie for first place is no win")
    add("--radius", metavar="R", help="the approval radius of voters that have none")
    add("--issues", type=name_list, metavar="A,B", help="the issues to use (default: all in the file)")
    add(
        "--time-limit",
        type=float,
        default=DEFAULT_TIME_LIMIT,
        metavar="SECONDS",
        help="what is still open by then is undecided (default: %(default)g)",
    )
    add("--json", action="store_true", help="print JSON in place of the table")
    add_reading_options(parser)


def add_rule_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--rule", default="plurality", metavar="R", help="the voting rule (default: %(default)s)")


def load_election(arguments: argparse.Namespace) -> Election:
    return read_election(arguments.file, issues=arguments.issues, on_note=note, **reading_options(arguments))


def solve_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """The keyword arguments that `solve` and the analyses share."""
    return {name: getattr(arguments, name) for name in ("tiebreak", "unique", "radius", "time_limit")}
