"""A card for each segment of the line, with its ranking and its shape. HTML, so that the cards wrap on a phone."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from html import escape
from pathlib import Path

from pwcore.explain import readable
from pwcore.result import Segment

STYLE = Path(__file__).with_name("cards.css")


@dataclass(frozen=True)
class Card:
    number: int
    segment: Segment
    machines: Sequence[int]  # in each slot
    reached: bool  # whether the chosen voter can stand there


def reaches(segment: Segment, low: Fraction, high: Fraction) -> bool:
    """Whether the closed range has a point in the segment."""
    starts_in_time = segment.low is None or segment.low < high or (segment.includes_low and segment.low == high)
    ends_late_enough = segment.high is None or segment.high > low or (segment.includes_high and segment.high == low)
    return starts_in_time and ends_late_enough


def extent(segment: Segment) -> str:
    """
    >>> extent(Segment(Fraction(1), Fraction(5, 2), False, True, ()))
    '1 < x ≤ 2.5'
    """
    if segment.low is not None and segment.low == segment.high:
        return f"x = {readable(segment.low)}"
    left = "" if segment.low is None else f"{readable(segment.low)} {'≤' if segment.includes_low else '<'} "
    right = "" if segment.high is None else f" {'≤' if segment.includes_high else '<'} {readable(segment.high)}"
    return f"{left}x{right}" if left or right else "the whole line"


def cards_html(cards: Sequence[Card], slots: Sequence[tuple[str, str]]) -> str:
    """`slots` holds each candidate's name and colour, from left to right."""
    return f'<div class="pw-cards">{"".join(_card(card, slots) for card in cards)}</div>'


def _card(card: Card, slots: Sequence[tuple[str, str]]) -> str:
    colours, tallest = dict(slots), max(card.machines)
    columns = "".join(
        f'<div title="{escape(name)}">{need or ""}'
        f'<i style="height:{42 * need / tallest:.0f}px;background:{colour}"></i></div>'
        for (name, colour), need in zip(slots, card.machines, strict=True)
    )
    ranking = "".join(
        f'<li><i style="background:{colours[name]}"></i>{escape(name)}</li>' for name in card.segment.ranking[:6]
    )
    return (
        f'<div class="pw-card" data-reached="{str(card.reached).lower()}"><b>Segment {card.number}</b>'
        f'<small>{escape(extent(card.segment))}</small><div class="pw-shape">{columns}</div><ol>{ranking}</ol></div>'
    )
