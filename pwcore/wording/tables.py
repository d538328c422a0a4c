"""Each answer as a table for people to read: in the terminal, in a notebook, in a report and in LaTeX."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby

from pwcore.analysis.chances import Chances
from pwcore.analysis.compare import Comparison
from pwcore.analysis.map import MapPoint, PositionMap
from pwcore.analysis.threshold import Thresholds
from pwcore.contest import Contest
from pwcore.errors import InputError
from pwcore.numeric.exact import to_text
from pwcore.result import Result
from pwcore.wording import analyses
from pwcore.wording.counts import listed
from pwcore.wording.rounding import Rounding
from pwcore.wording.verdicts import headline, readable, reason

NOT_AN_ANSWER = "This is not an answer. Give what solve, compare, chances, threshold or position_map returned."
_YES_NO = {True: "can reach", False: "cannot reach", None: "?"}


@dataclass(frozen=True)
class Column:
    header: str
    cells: Sequence[str]
    numeric: bool = False


@dataclass(frozen=True)
class Table:
    title: str
    setting: str  # the voters, the issues, the rule and the ties
    columns: Sequence[Column]
    notes: Sequence[str] = ()

    @property
    def rows(self) -> list[tuple[str, ...]]:
        return list(zip(*(column.cells for column in self.columns), strict=True))

    @property
    def remarks(self) -> list[str]:
        """The notes that are not empty."""
        return list(filter(None, self.notes))


def table_of(answer: object, *, reasons: bool = True) -> Table:
    """Without `reasons` it has no column of sentences, and fits a paper."""
    match answer:
        case Result():
            return verdict_table(answer, reasons=reasons)
        case Comparison():
            return _comparison(answer)
        case Chances():
            return _chances(answer, reasons)
        case Thresholds():
            return _thresholds(answer, reasons)
        case PositionMap():
            return _map(answer)
    raise InputError(NOT_AN_ANSWER)


def setting(contest: Contest, subject: str = "", issues: bool = True) -> str:
    """The `issues` are named, unless their names would fill lines."""
    voters, names = contest.election.voters.total, contest.election.issues
    short = issues and (len(names) <= 2 or len("".join(names)) <= 120)
    on = ", ".join(names) if short else f"{len(names)} issue{'s' * (len(names) > 1)}"
    ties = "a tie is no win" if contest.unique else "a tie counts as a win"
    return "; ".join(filter(None, [f"{voters:,} voter{'s' * (voters > 1)} on {on}", subject, ties]))


def verdict_table(result: Result, *, reasons: bool = True, method: str | None = None) -> Table:
    """With the `method` that was asked for, it says who was decided by another."""
    contest, verdicts, rule = result.contest, result.verdicts, result.contest.rule
    scores = [(verdict.min_score, verdict.max_score) for verdict in verdicts]
    centres: Sequence[Fraction | None] = result.at_centres.scores if result.at_centres else [None] * len(verdicts)
    with_margins = result.with_margins and rule.has_margins
    margins = [verdict.best_margin or (None, None) for verdict in verdicts] if with_margins else []
    shown = [*centres, *(end for ends in scores + margins for end in ends)]
    # Whole scores stay whole, though an average of them in a reason need not be.
    whole = Rounding.of(shown) == Rounding(places=0, rounded=False)
    number = Rounding.of(shown if whole or not reasons else shown + _numbers_in_reasons(result))
    in_reasons = readable if whole else number

    columns = [
        Column("Candidate", contest.election.names),
        Column("Score" if rule.adds_points else "First preferences", [number.span(*ends) for ends in scores], True),
        Column("At centres", list(map(number, centres)), True),
    ]
    if margins:
        columns.append(Column("Best margin", [number.span(*ends) for ends in margins], True))
    if rule.has_final:
        columns.append(Column("Final", [_YES_NO[verdict.can_reach_final] for verdict in verdicts]))
    words = [headline(result, v) + (f": {reason(result, v, in_reasons)}" if reasons else "") for v in verdicts]
    columns.append(Column("Verdict", words))
    is_open = any("?" in cell for column in columns[1:-1] for cell in column.cells)
    notes = [no_winner_note(result), _method_note(result, method), number.note]
    notes.append("A question mark is what the limit on time or memory left open." * is_open)
    return Table("Who can win", setting(contest, result.rule), columns, notes)


def _numbers_in_reasons(result: Result) -> list[Fraction | None]:
    used: list[Fraction | None] = []

    def collect(number: Fraction | int) -> str:
        used.append(Fraction(number))
        return ""

    for verdict in result.verdicts:
        reason(result, verdict, collect)
    return used


def no_winner_note(result: Result) -> str:
    if result.no_winner is None:
        return ""
    return {
        True: "In some completions nobody wins.",
        False: "Every completion has a winner.",
        None: "Whether every completion has a winner is undecided.",
    }[result.no_winner.possible]


def _method_note(result: Result, asked: str | None) -> str:
    others: dict[str, list[str]] = {}
    for verdict in result.verdicts:
        if asked and verdict.decided_by and verdict.decided_by != asked:
            others.setdefault(verdict.decided_by, []).append(verdict.name)
    return " ".join(f"Decided by {used}, not by {asked}: {listed(names, 200)}." for used, names in others.items())


def _comparison(comparison: Comparison) -> Table:
    results, contest = comparison.results, comparison.results[0].contest
    columns = [Column("Candidate", contest.election.names)]
    columns += [Column(result.rule, [headline(result, verdict) for verdict in result.verdicts]) for result in results]
    subject = f"{len(results)} rule{'s' * (len(results) > 1)}"
    return Table("Who can win under each rule", setting(contest, subject), columns)


def _chances(found: Chances, reasons: bool) -> Table:
    result, percent = found.result, analyses.percents(found)
    remarks = [analyses.chance_remark(found, verdict.name) * reasons for verdict in result.verdicts]
    exact = [": ".join(filter(None, [headline(result, v), r])) for v, r in zip(result.verdicts, remarks, strict=True)]
    columns = [
        Column("Candidate", found.contest.election.names),
        Column("Chance", ["unknown" if c.chance is None else percent(c.chance) for c in found.candidates], True),
        Column("95% interval", [" to ".join(map(percent, c.interval)) for c in found.candidates], True),
        Column("Exact verdict", exact),
    ]
    subject = f"{result.rule}; {found.samples:,} samples, seed {found.seed}"
    notes = [analyses.assumption(found.swing), analyses.sampling_error(found.resample), analyses.ties_remark(found)]
    return Table("Chances of winning", setting(found.contest, subject), columns, notes)


def _thresholds(found: Thresholds, reasons: bool) -> Table:
    def cells(ends: list[Fraction | None]) -> list[str]:
        pairs = zip(ends, found.candidates, strict=True)
        return [to_text(end) if end is not None else "-" if bracket.decided else "?" for end, bracket in pairs]

    columns = [
        Column("Candidate", found.contest.election.names),
        Column("Cannot win at", cells([bracket.impossible_at for bracket in found.candidates]), True),
        Column("Can win at", cells([bracket.possible_at for bracket in found.candidates]), True),
    ]
    dashes = f"A dash marks one who wins with all voters on their centres, or cannot win at {to_text(found.up_to)}."
    if reasons:
        columns.append(Column("In words", [analyses.threshold_sentence(found, b) for b in found.candidates]))
    notes = [analyses.WIDENING, dashes * (not reasons and any("-" in column.cells for column in columns[1:]))]
    if not reasons and (tying := [bracket.name for bracket in found.candidates if bracket.only_ties]):
        notes.append(f"At first these can only tie: {', '.join(tying)}.")
    rule = found.contest.rule.name
    return Table("The widening at which each can win", setting(found.contest, rule), columns, notes)


def _map(found: PositionMap) -> Table:
    """Runs of grid points with one verdict: along the line, or along each row of the plane."""
    number, rule = Rounding.of(x for axis in found.axes for x in axis), found.contest.rule.name
    issues = found.issues

    def runs(points: Sequence[MapPoint]) -> list[tuple[str, Fraction, Fraction]]:
        groups = [list(run) for _, run in groupby(points, lambda point: point.shade)]
        return [(analyses.WORDS[run[0].shade], run[0].position[0], run[-1].position[0]) for run in groups]

    if len(found.axes) == 1:
        words, starts, ends = zip(*runs(found.points), strict=True)
        columns = [Column("From", list(map(number, starts)), True), Column("To", list(map(number, ends)), True)]
        columns.append(Column("Verdict", words))
    else:
        heights = found.axes[1]
        rows = [runs(found.points[row :: len(heights)]) for row in range(len(heights))]
        columns = [Column(issues[1], list(map(number, heights)), True)]
        for word in analyses.WORDS.values():
            cells = ["; ".join(number.span(low, high) for said, low, high in row if said == word) for row in rows]
            columns += [Column(word.capitalize(), cells)] * any(cells)
    across = f"The cells give positions on {issues[0]}." * (len(issues) == 2)
    notes = [across, analyses.map_summary(found), analyses.map_caveat(found.axes), number.note]
    title = f"Where {found.candidate} could stand and win"
    return Table(title, setting(found.contest, f"{rule}; moving {found.candidate}"), columns, notes)
