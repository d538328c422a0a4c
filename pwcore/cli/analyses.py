"""What the four analyses' commands share: their options and their output."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from typing import TypeVar

from pwcore.cli.options import add_election_options
from pwcore.cli.terminal import note
from pwcore.files.formats.analyses import Analysis, analysis_csv, analysis_json
from pwcore.files.writing import write_file

Answer = TypeVar("Answer", bound=Analysis)


def add_analysis_options(parser: argparse.ArgumentParser, epilog: str) -> None:
    add_election_options(parser)
    parser.add_argument("--export-csv", metavar="FILE", help="also write the numbers to a CSV file")
    parser.epilog = epilog


def report(arguments: argparse.Namespace, answer: Answer, show: Callable[[Answer], None]) -> int:
    """Write the answer in the forms asked for, and return the exit status."""
    try:  # the file comes first, since a closed pipe ends the command
        if arguments.export_csv:
            write_file(arguments.export_csv, analysis_csv(answer))
    finally:
        if arguments.json:
            print(analysis_json(answer), end="")
        else:
            show(answer)
    if answer.complete:
        return 0
    note("Part of this was left open at the limit. A larger --time-limit may settle it.")
    return 3
