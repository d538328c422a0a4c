"""`pwcore solve`."""

from __future__ import annotations

import argparse
import sys
from fractions import Fraction
from pathlib import Path

from pwcore.cli.options import add_election_options, add_rule_option, load_election, solve_options
from pwcore.cli.terminal import note, print_heading, print_table, printable, progress_bar
from pwcore.clock import Clock, OutOfTime
from pwcore.errors import InputError
from pwcore.files.formats.elections import write_election
from pwcore.files.formats.preflib import rankings_soc
from pwcore.files.formats.results import result_json, verdicts_csv, witness_election
from pwcore.files.writing import write_file
from pwcore.numeric.exact import to_text
from pwcore.result import Completion, Result, Verdict
from pwcore.rules import RULES
from pwcore.solver import solve
from pwcore.theory.complexity import known_result
from pwcore.theory.methods import METHODS
from pwcore.wording.verdicts import headline, readable, reason

_EXAMPLES = """\
examples:
  pwcore solve election.csv
  pwcore solve election.csv --rule borda --tiebreak Greens,Socialist --unique
  pwcore solve election.csv --rule approval --radius 2
  pwcore solve election.csv --json --margins --proofs > result.json
  pwcore solve election.csv --candidate Greens --export-witness greens.csv"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    rules = "\n".join(f"  {form:<19}{meaning}" for form, meaning in RULES.items())
    parser.epilog = f"rules:\n{rules}\n\n{_EXAMPLES}"
    add_rule_option(parser)
    add_election_options(parser)
    add = parser.add_argument
    add("--margins", action="store_true", help="also find each candidate's best margin")
    add("--proofs", action="store_true", help="also give witnesses, defeats and refutations")
    add("--method", choices=METHODS, default="auto", help="the default search, or one of the paper's algorithms")
    add = parser.add_argument_group("files to write").add_argument
    add("--export-verdicts", metavar="FILE", help="the verdicts as CSV")
    add("--export-witness", metavar="FILE", help="a completion that the candidate wins, as an election of points")
    add("--export-soc", metavar="FILE", help="that completion's rankings, as a PrefLib .soc file")
    add("--export-model", metavar="FILE", help="the candidate's integer program, as FILE.lp or FILE.mps")
    add("--candidate", metavar="NAME", help="whose witness or program (default: the first that can win)")


def run(arguments: argparse.Namespace) -> int:
    election = load_election(arguments)
    if arguments.candidate is not None:
        election.index(arguments.candidate)  # a wrong name should not wait for the search
        if not (arguments.export_witness or arguments.export_soc or arguments.export_model):
            note("Ignored --candidate: it only chooses whose witness or program an --export option writes.")
    if arguments.export_model and _model_kind(arguments.export_model) not in ("lp", "mps"):
        raise InputError(f"--export-model {arguments.export_model}: end the file's name in .lp or .mps.")
    with progress_bar() as progress:
        options = {"margins": arguments.margins, "method": arguments.method, "progress": progress}
        result = solve(election, arguments.rule, **options, **solve_options(arguments))
    try:  # the files come first, since a closed pipe ends the command
        _export(result, arguments)
    finally:
        if arguments.json:
            sys.stdout.write(result_json(result, proofs=arguments.proofs))
        else:
            _print_result(result, arguments.proofs)
    open_ = [v.name for v in result.verdicts if v.possible is None or (arguments.margins and v.best_margin is None)]
    if open_:
        note(f"Left open at the limit: {', '.join(open_)}. A larger --time-limit may settle it.")
    return 3 if open_ else 0


def _print_result(result: Result, proofs: bool) -> None:
    print_heading(result.rule, result.contest)
    rows = [
        [
            verdict.name,
            _span(verdict.min_score, verdict.max_score),
            readable(centre),
            *[_span(*verdict.best_margin or (None, None))] * result.with_margins,
            f"{headline(result, verdict)}: {reason(result, verdict)}",
        ]
        for verdict, centre in zip(result.verdicts, result.at_centres.scores, strict=True)
    ]
    print_table(["Candidate", "Score", "At centres", *["Best margin"] * result.with_margins, "Verdict"], rows)
    print()
    print(printable(known_result(result.contest).line))
    for verdict in result.verdicts if proofs else ():
        _print_proof(result, verdict)


def _span(low: Fraction | None, high: Fraction | None) -> str:
    if low is None or high is None:
        return "?"
    return readable(low) if low == high else f"{readable(low)} to {readable(high)}"


def _print_proof(result: Result, verdict: Verdict) -> None:
    if verdict.refutation and verdict.refutation.best_lead is not None:
        average = " + ".join(f"{weight} × {name}" for name, weight in verdict.refutation.weights.items())
        print("\n" + printable(f"{verdict.name} leads {average} by at most {to_text(verdict.refutation.best_lead)}."))
    if verdict.witness:
        _print_completion(result, f"{verdict.name} wins", verdict.witness)
        if verdict.defeat:
            _print_completion(result, f"{verdict.name} does not win", verdict.defeat)


def _print_completion(result: Result, claim: str, completion: Completion) -> None:
    election = result.contest.election
    scores = ", ".join(f"{name} {readable(s)}" for name, s in zip(election.names, completion.scores, strict=True))
    print("\n" + printable(f"{claim} with the voters here ({scores}):"))
    for placed in completion:
        position = ", ".join(map(to_text, placed.position))
        print(printable(f"  {election.voters.label(placed.voter)}: {placed.count:,} at {position}"))


def _model_kind(path: str) -> str:
    return Path(path).suffix.lower().lstrip(".")


def _export(result: Result, arguments: argparse.Namespace) -> None:
    contest, election = result.contest, result.contest.election
    name = arguments.candidate or [*result.possible_winners, *election.names][0]
    if arguments.export_verdicts:
        write_file(arguments.export_verdicts, verdicts_csv(result))
    if arguments.export_model:
        from pwcore.theory.ilp import model_text

        kind, clock = _model_kind(arguments.export_model), Clock.start(arguments.time_limit)
        try:
            write_file(arguments.export_model, model_text(contest, election.index(name), kind, clock))
        except OutOfTime:
            raise InputError("The program was not built within the limit. Give a larger --time-limit.") from None
        note(f"Wrote the integer program for {name} to {arguments.export_model}.")
    if arguments.export_witness or arguments.export_soc:
        witness = result[name].witness
        if witness is None:
            winners = ", ".join(result.possible_winners) or "nobody here"
            raise InputError(f"{name} has no witness to write. With --candidate, name one who can win: {winners}.")
        if arguments.export_witness:
            write_election(witness_election(election, witness), arguments.export_witness)
        if arguments.export_soc:
            write_file(arguments.export_soc, rankings_soc(contest, witness))
        note(f"Wrote a completion that {name} wins.")
