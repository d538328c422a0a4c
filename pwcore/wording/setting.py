"""What an answer rests on: the voters, how they choose, the rule and the ties."""

from __future__ import annotations

from collections.abc import Sequence

from pwcore.contest import Contest
from pwcore.election import Election
from pwcore.rules import FAMILIES
from pwcore.wording.phrases import counted

_MOST_ISSUE_LETTERS = 120


def setting(contest: Contest, subject: str = "", issues: bool = True) -> str:
    """The line above a table or under a figure. `subject` is what was asked, such as the rule."""
    ties = "a tie is no win" if contest.unique else "a tie counts as a win"
    parts = [electorate(contest.election, issues), subject, ties, tiebreak(contest.election, contest.order)]
    return "; ".join(filter(None, parts))


def electorate(election: Election, issues: bool = True) -> str:
    """The voters and their issues. With `issues` these are named, unless their names would fill lines."""
    names = election.issues
    named = issues and (len(names) <= 2 or len("".join(names)) <= _MOST_ISSUE_LETTERS)
    return f"{counted(election.voters.total, 'voter')} on {', '.join(names) if named else counted(len(names), 'issue')}"


def tiebreak(election: Election, order: Sequence[int]) -> str:
    """The tie-break order as far as it differs from the file's, or nothing."""
    moved = next(front for front in range(len(order)) if list(order[front:]) == sorted(order[front:]))
    if not moved:
        return ""
    return f"tie-break order: {', '.join(election.names[index] for index in order[:moved])}, then as listed"


def made_from(source: str) -> str:
    return f"Made with pwcore from {source}." if source else ""


def rule_title(name: str) -> str:
    """A rule as the app's menu names it.

    >>> rule_title("two-round"), rule_title("k-approval:2")
    ('Two rounds', 'K-approval (2)')
    """
    kind, _, numbers = name.partition(":")
    title = FAMILIES[kind].title if kind in FAMILIES else kind
    return f"{title} ({numbers})" if numbers else title
