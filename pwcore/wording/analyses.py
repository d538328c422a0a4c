"""The analyses' answers in words, the same in the terminal and on the pages."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from functools import partial

from pwcore.analysis.chances import Chances
from pwcore.analysis.map import Axes, PositionMap, Shade
from pwcore.analysis.threshold import Threshold, Thresholds
from pwcore.numeric.exact import to_text
from pwcore.wording.verdicts import readable

WORDS: dict[Shade, str] = {
    "necessary": "must win",
    "possible": "can win",
    "tie": "can only tie",
    "impossible": "cannot win",
    "undecided": "undecided",
}
CAN_AND_MUST = "Can win: with the voters on some points of their boxes. Must win: wherever they are."
WIDENING = (
    "Widening by w moves both ends of every voter's ranges out by w. "
    "A negative w moves them in, no further than the centre."
)


def assumption(swing: bool) -> str:
    if swing:
        return (
            "This assumes that all voters lean the same way: in each sample they stand at the same relative place "
            "in their boxes, and every such place is equally likely."
        )
    return (
        "This assumes that each voter is equally likely to be anywhere in its box, independently of the others, "
        "which makes large electorates look more certain than they are."
    )


def sampling_error(resample: bool) -> str:
    if resample:
        return (
            "Each sample first draws as many respondents as there are, with replacement. That covers the error of a "
            "simple random sample, but not bias, clusters, strata or error in the candidates' positions."
        )
    return "The respondents are taken as the whole electorate, so a survey's sampling error is not covered."


def percent(share: float, places: int = 1) -> str:
    """With more decimals only where it would look like none or all.

    >>> percent(0.25), percent(0.0004), percent(0.9996), percent(0), percent(1)
    ('25.0%', '0.04%', '99.96%', '0%', '100%')
    """
    edge = min(share, 1 - share)
    return f"{share:.{max(places, -math.floor(math.log10(edge * 100) + 1e-6)) if edge else 0}%}"


def percents(found: Chances) -> Callable[[float], str]:
    """Writes the shares of one table alike, with enough decimals to tell all different chances apart."""
    chances, places = {chance.chance or 0.0 for chance in found.candidates} | {0.0, 1.0}, 1
    while len({f"{share:.{places}%}" for share in chances}) < len(chances):
        places += 1
    return partial(percent, places=places)


def chance_remark(chances: Chances, name: str) -> str:
    """Where the samples alone would mislead, what the exact verdict adds."""
    verdict, wins = chances.result[name], chances[name].wins
    if chances.samples and verdict.possible and not wins:
        return "possible, though never sampled"
    if chances.samples and verdict.necessary is False and wins == chances.samples:
        return "won every sample, yet can lose"
    if verdict.possible is False and wins:
        return "wins only among other respondents"
    if verdict.necessary and wins < chances.samples:
        return "loses only among other respondents"
    return ""


def ties_remark(chances: Chances) -> str:
    """Why the chances do not add up to 100%, if they do not."""
    remarks = []
    if chances.unwon:
        remarks.append(f"There is no winner in {chances.unwon:,} of the samples.")
    if sum(chance.wins for chance in chances.candidates) + chances.unwon > chances.samples:
        remarks.append("All who tie for first place win that sample, so the chances can add up to more than 100%.")
    return " ".join(remarks)


def shortfall(chances: Chances) -> str:
    """What the time limit did to the samples, if anything."""
    if chances.samples == chances.samples_asked:
        return ""
    if chances.samples:
        return f"The time limit allowed {chances.samples:,} of the {chances.samples_asked:,} samples."
    return "The time limit is too short for even one sample." + (not chances.swing) * (
        " A swing draws once for all voters, and is quicker where counts are large."
    )


def threshold_sentence(thresholds: Thresholds, bracket: Threshold) -> str:
    below, above = bracket.impossible_at, bracket.possible_at
    if not bracket.decided:
        known = [f"cannot win at {to_text(below)}"] if below is not None else []
        known += [f"can win at {to_text(above)}"] if above is not None else []
        return "Undecided at the time limit" + (": " + " and ".join(known) if known else "") + "."
    if below is None:
        return f"{'Ties' if bracket.only_ties else 'Wins'} even with all voters on their centres."
    if above is None:
        return f"Cannot win, even with ranges wider by {to_text(thresholds.up_to)} at each end."
    if above > 0:
        return f"Cannot win now. Can{' tie' * bracket.only_ties} with ranges wider by {to_text(above)} at each end."
    now = "only tie" if bracket.only_ties else "win"
    return f"Can {now} now. Cannot with ranges narrower by {to_text(-below)} at each end."


def map_summary(found: PositionMap) -> str:
    """Where the candidate stands, and how many grid points have each verdict."""
    election, counts = found.contest.election, Counter(point.shade for point in found.points)
    own = election.candidates[election.index(found.candidate)].position
    position = ", ".join(readable(own[election.issues.index(issue)]) for issue in found.issues)
    points = ", ".join(f"{word} at {counts[status]:,}" for status, word in WORDS.items() if counts[status])
    stays = " It stays put on the other issues." * (len(found.axes) < len(own))
    return f"{found.candidate} now stands at {position}.{stays} Grid points: {points}."


def map_caveat(axes: Axes) -> str:
    size = " by ".join(f"{len(axis):,}" for axis in axes)
    return f"This is a grid of {size} exact verdicts. It proves nothing about the positions between its points."
