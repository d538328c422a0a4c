"""Colours that readers with colour blindness can tell apart, on a light or a dark background."""

from __future__ import annotations

from pwcore.result import Status

# Six of Okabe and Ito's colours, then six of Paul Tol's. Names always stand beside them, since they repeat after 12.
_CANDIDATES = (
    *("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"),
    *("#999933", "#aa4499", "#44aa99", "#cc6677", "#6699cc", "#997700"),
)
NEUTRAL = "#8a919e"

STATUS_COLOURS: dict[Status, str] = {
    "necessary": "#0072b2",
    "possible": "#56b4e9",
    "impossible": NEUTRAL,
    "undecided": "#e69f00",
}
STATUS_MARKS: dict[Status, str] = {"necessary": "★", "possible": "●", "impossible": "✕", "undecided": "?"}
STATUS_WORDS: dict[Status, str] = {
    "necessary": "must win",
    "possible": "can win",
    "impossible": "cannot win",
    "undecided": "undecided",
}


def colour(index: int) -> str:
    """The colour of the candidate at this place in file order."""
    return _CANDIDATES[index % len(_CANDIDATES)]


def translucent(solid: str, alpha: float) -> str:
    """A palette colour that lets the background through.

    >>> translucent("#0072b2", 0.5)
    'rgba(0,114,178,0.5)'
    """
    red, green, blue = bytes.fromhex(solid[1:])
    return f"rgba({red},{green},{blue},{alpha})"
