"""What a reader of the verdicts should know, and what takes some work of its own to find out."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from pwcore.analysis.fit.shares import uncovered
from pwcore.analysis.never_first import never_first
from pwcore.analysis.tiebreaks import changed_by_reversal
from pwcore.clock import Clock, Deferred, share_time
from pwcore.contest import Contest
from pwcore.result import Result
from pwcore.wording.fit import misfit_warning
from pwcore.wording.phrases import listed

_SECONDS = 5.0  # for all of them
_STATUS_WORDS = {"necessary": "must win", "possible": "can win", "impossible": "cannot win"}


def cautions(result: Result, clock: Clock | None = None) -> list[str]:
    """A sentence for each caution that is proved in time. Without a clock, it is timed as a verdict's ranges are."""
    if clock is None:
        return Deferred(partial(cautions, result), _SECONDS)() or []
    contest = result.contest
    return _in_time([partial(_misfit, contest), partial(_never_first, contest), partial(_reversal, result)], clock)


def misfit(contest: Contest, clock: Clock) -> list[str]:
    """The first caution alone, which holds for every analysis: that the reported votes contradict the model."""
    return _in_time([partial(_misfit, contest)], clock)


def _in_time(checks: list[Callable[[Clock], str]], clock: Clock) -> list[str]:
    lines = dict.fromkeys(checks, "")

    def attempt(check: Callable[[Clock], str], turn: Clock) -> bool:
        lines[check] = check(turn)
        return True

    share_time(checks, attempt, clock.within(_SECONDS), lambda _: "Checking the assumptions")
    return list(filter(None, lines.values()))


def _misfit(contest: Contest, clock: Clock) -> str:
    missed = uncovered(contest.election, contest.order, clock)
    return f"{misfit_warning(missed)} See pwcore fit." if missed else ""


def _never_first(contest: Contest, clock: Clock) -> str:
    if not (names := never_first(contest, clock)):
        return ""
    verb = "is" if len(names) == 1 else "are"
    return f"{listed(names, 12)} {verb} nobody's first choice, anywhere in the range that the election covers."


def _reversal(result: Result, clock: Clock) -> str:
    changed = changed_by_reversal(result, clock) if result.contest.rule.has_final else []
    if not changed:
        return ""
    then = []
    for verdict in changed:
        no_longer_certain = verdict.possible and result[verdict.name].necessary
        then.append(f"{verdict.name} {'can also lose' if no_longer_certain else _STATUS_WORDS[verdict.status]}")
    return f"The tie-break order matters. With it reversed, {listed(then, len(then))}."
