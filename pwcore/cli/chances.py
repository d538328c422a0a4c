"""`pwcore chances`: the share of random completions that each candidate wins."""

from __future__ import annotations

import argparse

from pwcore.analysis.chances import DEFAULT_SAMPLES, Chances, chances
from pwcore.cli.analyses import add_analysis_options, report
from pwcore.cli.options import add_rule_option, load_election, solve_options
from pwcore.cli.terminal import note, print_heading, print_table, progress_bar
from pwcore.wording import analyses as wording
from pwcore.wording.verdicts import headline

_EPILOG = """\
Each voter is drawn uniformly from its box, independently of the others. A weighted bloc
is one draw, and a row with a count is that many. At the time limit, the samples so far count.

examples:
  pwcore chances election.csv --rule borda
  pwcore chances election.csv --swing --samples 100000 --seed 7 --export-csv chances.csv"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_rule_option(parser)
    add = parser.add_argument
    add("--samples", type=int, default=DEFAULT_SAMPLES, metavar="N", help="completions to draw (default: %(default)s)")
    add("--seed", type=int, default=0, metavar="S", help="the same seed draws the same ones (default: %(default)s)")
    add("--swing", action="store_true", help="all voters lean the same way within their boxes")
    add_analysis_options(parser, _EPILOG)


def run(arguments: argparse.Namespace) -> int:
    election = load_election(arguments)
    sampling = {name: getattr(arguments, name) for name in ("samples", "seed", "swing")}
    with progress_bar() as progress:
        found = chances(election, arguments.rule, progress=progress, **sampling, **solve_options(arguments))
    if shortfall := wording.shortfall(found):
        note(shortfall)
    return report(arguments, found, _show)


def _show(found: Chances) -> None:
    print_heading(f"{found.contest.rule.name}; {found.samples:,} samples, seed {found.seed}", found.contest)
    rows = []
    for chance, verdict in zip(found.candidates, found.result.verdicts, strict=True):
        share = "unknown" if chance.chance is None else wording.percent(chance.chance)
        exact = filter(None, [headline(found.result, verdict), wording.chance_remark(found, chance.name)])
        rows.append([chance.name, share, wording.interval_text(chance), ": ".join(exact)])
    print_table(["Candidate", "Chance", "95% interval", "Exact verdict"], rows)
    print("", *filter(None, [wording.assumption(found.swing), wording.ties_remark(found)]), sep="\n")
