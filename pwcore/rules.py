"""Voting rules: from a rule's name to the points that each rank earns."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from pwcore.errors import InputError
from pwcore.numeric.exact import Number, Scaled, to_fraction, to_text

RULES = {
    "plurality": "1 point for the nearest candidate",
    "veto": "1 point for all but the farthest",
    "borda": "m-1 points for the nearest of m candidates, down to 0 for the farthest",
    "k-approval:K": "1 point for each of the K nearest",
    "truncated-borda:K": "K points for the nearest, down to 1 for the Kth",
    "eurovision": "12, 10, 8, 7, 6, 5, 4, 3, 2 and 1 points",
    "nba-mvp": "10, 7, 5, 3 and 1 points",
    "three-level:K,T": "2 points for the K nearest, 0 for the T farthest, 1 between",
    "scores:A,B,...": "your own points, from the nearest down",
    "approval": "1 point for every candidate within the voter's radius",
}
_FORMS = {form.partition(":")[0]: form for form in RULES}


@dataclass(frozen=True)
class Rule:
    """A rule fitted to a number of candidates."""

    name: str
    scores: tuple[Fraction, ...] | None  # points by rank; None under approval

    @property
    def points(self) -> Scaled:
        """The scores as whole numbers over one denominator. Under approval, those of approving and of not."""
        return Scaled.of(self.scores or (1, 0))


def parse_rule(rule: str | Iterable[Number], candidates: int) -> Rule:
    """The rule of this name, or with these scores.

    >>> [int(points) for points in parse_rule("truncated-borda:2", 4).scores]
    [2, 1, 0, 0]
    """
    text = (
        "scores:" + ",".join(map(str, rule)) if isinstance(rule, Iterable) and not isinstance(rule, str) else str(rule)
    )
    kind, _, tail = (part.strip() for part in text.lower().partition(":"))
    if kind not in _FORMS:
        raise InputError(f"The rule {text!r} is unknown. Choose from {', '.join(RULES)}.")
    try:
        values = [to_fraction(part) for part in tail.split(",")] if tail else []
        _check_values(kind, values)
        scores = None if kind == "approval" else _scores(kind, values, candidates)
    except InputError as fault:
        raise InputError(f"The rule {text!r}: {fault}") from None
    return Rule(kind + ":" * bool(values) + ",".join(map(to_text, values)), scores)


def _check_values(kind: str, values: list[Fraction]) -> None:
    form = _FORMS[kind]
    if kind == "scores":
        if not values or min(values) < 0:
            raise InputError("give scores of 0 or more, as in scores:5,3,1.")
        if any(first < second for first, second in pairwise(values)):
            raise InputError("the scores increase. List them from the highest to the lowest.")
    elif ":" not in form:
        if values:
            raise InputError(f"it takes no numbers. Write {form}.")
    elif len(values) != form.count(",") + 1 or any(
        value.denominator != 1 or value < (kind != "three-level") for value in values
    ):
        example = form.replace("K", "2").replace("T", "1")
        raise InputError(f"write it as {form} with whole numbers of ranks, as in {example}.")


def _scores(kind: str, values: list[Fraction], m: int) -> tuple[Fraction, ...]:
    k, t, *_ = [*(int(value) for value in values), 0, 0]
    if kind == "three-level" and k + t > m:
        raise InputError(f"K + T is more than the {m} candidates. Lower one of them.")
    listed: dict[str, Iterable[Fraction | int]] = {
        "plurality": [1],
        "veto": [1] * (m - 1),
        "borda": range(m - 1, 0, -1),
        "k-approval": [1] * min(k, m),
        "truncated-borda": range(k, max(k - m, 0), -1),
        "eurovision": [12, 10, 8, 7, 6, 5, 4, 3, 2, 1],
        "nba-mvp": [10, 7, 5, 3, 1],
        "three-level": [2 if rank < k else 1 for rank in range(m - t)],
        "scores": values,
    }
    scores = tuple(map(Fraction, [*listed[kind], *[0] * m][:m]))
    if scores[0] == scores[-1]:
        raise InputError(f"it gives all {m} ranks the same points. Choose a rule under which the last earns less.")
    return scores
