"""The election being worked on, with its undo and redo steps."""

from __future__ import annotations

import uuid
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

from pwcore.contest import Contest
from pwcore.election import Candidate, Election, Voters
from pwcore.errors import MAX_CANDIDATES, InputError
from pwcore.files.formats.elections import read_election
from pwcore.files.formats.links import Setup
from pwcore.files.samples import sample
from pwcore.rules import Rule, parse_rule

MAX_STEPS = 500
MAX_KEPT_CELLS = 2 * 10**7  # voters' coordinates in all steps together: about 0.6 GB
EDITED = " (edited)"


@dataclass(frozen=True, eq=False)
class TourStop:
    """Marks an election as one of the tour's."""

    step: int  # from 1
    own: History  # the user's, set aside until the tour is left


@dataclass(frozen=True)
class Document:
    """One state of the election, its rule and its options."""

    setup: Setup
    title: str
    sample: str | None = None  # the key of the sample that it came from
    edited: bool = False  # whether its candidates, voters or issues have changed since
    origin: str = field(default_factory=lambda: uuid.uuid4().hex)  # shared by all edits of one loaded election
    tour: TourStop | None = None

    @staticmethod
    def of(election: Election, title: str, rule: str = "plurality", sample: str | None = None) -> Document:
        return Document(Setup(election.candidates, election.voters, election.issues, rule), title, sample)

    @staticmethod
    def of_sample(key: str) -> Document:
        chosen = sample(key)
        return Document.of(read_election(chosen.path), chosen.title, chosen.rule, chosen.key)

    @staticmethod
    def blank(dimensions: int) -> Document:
        return Document(Setup((), (), ("x", "y")[:dimensions], "plurality"), "New election")

    def with_options(self, **options: str | bool | Fraction | tuple[str, ...] | None) -> Document:
        return replace(self, setup=replace(self.setup, **options))  # type: ignore[arg-type]

    def with_rule(self, rule: str) -> Document:
        """Under this rule. Approval brings a radius along for the voters who have none."""
        fitted = self._fit(rule)
        radius = self.setup.radius
        if fitted.needs_radius and radius is None and self.lacks_radius:
            radius = _likely_radius(self.setup)
        return self.with_options(rule=fitted.name, radius=radius)

    def _fit(self, rule: str) -> Rule:
        """A draft may yet get any number of candidates, so there only the rule's form is checked."""
        return parse_rule(rule, len(self.standing) if len(self.standing) > 1 else MAX_CANDIDATES)

    @property
    def needs_radius(self) -> bool:
        try:
            return self._fit(self.setup.rule).needs_radius
        except InputError:
            return False

    @property
    def full_title(self) -> str:
        return self.title + EDITED * self.edited

    @property
    def standing(self) -> list[Candidate]:
        """The candidates who have not withdrawn."""
        return [candidate for candidate in self.setup.candidates if candidate.name not in self.setup.withdrawn]

    @property
    def lacks_radius(self) -> bool:
        return self.voters is None or not self.voters.has_radius.all()

    @property
    def voters(self) -> Voters | None:
        """The voters as arrays, which is how a document holds them unless there are none."""
        return self.setup.voters if isinstance(self.setup.voters, Voters) else None

    @cached_property
    def contest(self) -> Contest | str:
        """What is to be decided, or a hint at what is still missing."""
        setup, standing = self.setup, self.standing
        if hint := _draft_hint(setup, len(standing)):
            return hint
        if self.needs_radius and setup.radius is None and self.lacks_radius:
            return "This rule needs a radius for every voter. Type one beside the rule for those who have none."
        try:
            return Contest.of(
                Election(standing, setup.voters, setup.issues),
                setup.rule,
                tiebreak=[name for name in setup.tiebreak if name not in setup.withdrawn],
                unique=setup.unique,
                radius=setup.radius,
            )
        except InputError as fault:
            return str(fault)


def _likely_radius(setup: Setup) -> Fraction:
    """Half of the candidates' spread, to one digit: a start from which approval has something to show."""
    columns = zip(*(candidate.position for candidate in setup.candidates), strict=True)
    spread = max((max(column) - min(column) for column in columns), default=Fraction(0))
    return Fraction(f"{float(spread / 2):.1g}") or Fraction(2)


def _draft_hint(setup: Setup, standing: int) -> str:
    steps = []
    if standing < 2:
        wanted = "one more candidate" if standing else "two candidates"
        steps.append(f"add or bring back {wanted}" if setup.withdrawn else f"add {wanted}")
    if not len(setup.voters):
        steps.append("drag on empty space to draw a voter")
    return f"To see who can win, {', and '.join(steps)}." if steps else ""


@dataclass(frozen=True)
class History:
    present: Document
    past: tuple[Document, ...] = ()  # the latest first
    future: tuple[Document, ...] = ()  # the next first

    def then(self, document: Document) -> History:
        """One more step, unless it changes nothing. Another election ends the tour, and follows the user's own."""
        if self.present.tour and not document.tour:
            return self.present.tour.own.then(document)
        if document.origin == self.present.origin and document.setup == self.present.setup:
            return self
        return History(document, _affordable((self.present, *self.past)))

    def undo(self) -> History:
        return History(self.past[0], self.past[1:], (self.present, *self.future)) if self.past else self

    def redo(self) -> History:
        return History(self.future[0], (self.present, *self.past), self.future[1:]) if self.future else self


def _affordable(past: tuple[Document, ...]) -> tuple[Document, ...]:
    """The latest steps that fit in memory, and always the last. Steps that share their voters pay for them once."""
    cells: dict[int, int] = {}
    total = 0
    for steps, document in enumerate(past[:MAX_STEPS]):
        voters = document.setup.voters
        if id(voters) not in cells:
            cells[id(voters)] = len(voters) * len(document.setup.issues)
            total += cells[id(voters)]
        if steps and total > MAX_KEPT_CELLS:
            return past[:steps]
    return past[:MAX_STEPS]
