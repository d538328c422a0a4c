"""An election together with everything else that decides its winners."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from pwcore.election import Election
from pwcore.errors import InputError
from pwcore.numeric.exact import Number
from pwcore.rules import Rule, parse_rule


@dataclass(frozen=True)
class Contest:
    election: Election
    rule: Rule
    order: tuple[int, ...]  # all candidates' indices; of two equally distant ones, the earlier here is preferred
    unique: bool  # whether a tie for first place is no win

    @staticmethod
    def of(
        election: Election,
        rule: str | Iterable[Number] = "plurality",
        *,
        tiebreak: Iterable[str] = (),
        unique: bool = False,
        radius: Number | None = None,
    ) -> Contest:
        """Check the options against the election."""
        if not isinstance(election, Election):
            raise InputError("This is not an Election. Build one, or get one from read_election(file).")
        if unique not in (True, False):
            raise InputError(f"The option `unique` is {unique!r}. Give True or False.")
        fitted = parse_rule(rule, len(election.candidates))
        if radius is not None:
            election = election.with_radius(radius)
        if fitted.needs_radius and not election.voters.has_radius.all():
            row = int(election.voters.has_radius.argmin())
            raise InputError(
                f"{fitted.name.capitalize()} needs a radius for every voter, and column 'radius' has none for voter "
                f"row {row + 1} ({election.voters.label(row)!r}). Fill it in, or give one for all blanks with --radius."
            )
        return Contest(election, fitted, _order(election, tiebreak), bool(unique))


def _order(election: Election, tiebreak: Iterable[str]) -> tuple[int, ...]:
    names = [tiebreak] if isinstance(tiebreak, str) else list(() if tiebreak is None else tiebreak)
    try:
        front = [election.index(name) for name in names]
    except InputError as fault:
        raise InputError(f"In the tie-break order (--tiebreak): {fault}") from None
    for name, index in zip(names, front, strict=True):
        if front.count(index) > 1:
            raise InputError(f"The tie-break order (--tiebreak) names {name!r} twice. Name it once.")
    return (*front, *(index for index in range(len(election.candidates)) if index not in front))
