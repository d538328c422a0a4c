"""What the four analyses' commands share: their options, their time limit and their output."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from typing import TypeVar

from pwcore.analysis.options import read_ties
from pwcore.cli.options import add_election_options, add_paper_options, load_election, solve_options
from pwcore.cli.terminal import note, print_answer, progress_bar
from pwcore.clock import Clock, limited_by
from pwcore.figures import write_figure, write_latex
from pwcore.files.formats.analyses import Analysis, analysis_csv, analysis_json, results_of
from pwcore.files.writing import write_file
from pwcore.wording.tables import table_of

Answer = TypeVar("Answer", bound=Analysis)


def add_analysis_options(parser: argparse.ArgumentParser, epilog: str) -> None:
    add_election_options(parser)
    files = parser.add_argument_group("files to write")
    files.add_argument("--export-csv", metavar="FILE", help="the numbers as CSV")
    add_paper_options(files)
    parser.epilog = epilog


def _show_table(answer: Analysis) -> None:
    print_answer(table_of(answer))


def run_analysis(
    arguments: argparse.Namespace, analysis: Callable[..., Answer], show: Callable[[Answer], None] = _show_table
) -> int:
    """Run `analysis(election, **options)`, write its answer in the forms asked for, and return the exit status."""
    election = load_election(arguments)
    with progress_bar() as progress:
        clock = Clock.start(arguments.time_limit, progress)
        answer = analysis(election, progress=progress, **solve_options(arguments))
        complete = read_ties(results_of(answer), clock) and answer.complete
    with limited_by(Clock(ends=0)):  # what is open now stays so, in every form
        try:  # the files come first, since a closed pipe ends the command
            if arguments.export_csv:
                write_file(arguments.export_csv, analysis_csv(answer))
            if arguments.export_latex:
                write_latex(answer, arguments.export_latex)
            if arguments.figure:
                write_figure(answer, arguments.figure)
        finally:
            if arguments.json:
                print(analysis_json(answer), end="")
            else:
                show(answer)
    if complete:
        return 0
    note("Part of this was left open at the limit. A larger --time-limit may settle it.")
    return 3
