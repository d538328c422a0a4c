"""What the explorer is looking at. Unlike the election, this is not undone."""

from __future__ import annotations

from dataclasses import dataclass

from pwcore.files.formats.links import Setup
from pwcore.ui.explorer.trial import Trial

PAGE_ROWS = 25  # voters on one page of the table


@dataclass(frozen=True)
class View:
    candidate: str | None = None  # the selected candidate, or
    voter: int | None = None  # the selected voter's row
    losing: bool = False  # whether to show a completion that the candidate loses
    example: str | None = None  # with nothing selected, the completion on show: "centres" or "no winner"
    round: int = 0  # of a runoff's count
    tab: str = "verdicts"
    page: int = 0  # of the table of voters
    axes: tuple[int, int] = (0, 1)  # the two issues shown, where there are more
    tried: Trial | None = None  # while the user tries a completion
    seconds: float = 10.0  # after which the verdicts are left undecided
    hidden: bool = False  # whether the answers are kept from sight, for a class to guess

    def afresh(self) -> View:
        """The view of another election. Hidden answers stay hidden."""
        return View(hidden=self.hidden)

    def shown_issues(self, issues: int) -> tuple[int, ...]:
        return (0,) if issues == 1 else self.axes if max(self.axes) < issues else (0, 1)


def candidate_names(setup: Setup) -> list[str]:
    return [candidate.name for candidate in setup.candidates]
