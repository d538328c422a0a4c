"""The pages' colours, marks and words: the same as in saved figures."""

from __future__ import annotations

from pwcore.figures.colours import NEUTRAL, STATUS_COLOURS, colour, colours, translucent
from pwcore.result import Status
from pwcore.wording.analyses import WORDS as STATUS_WORDS

__all__ = ["NEUTRAL", "STATUS_COLOURS", "STATUS_MARKS", "STATUS_WORDS", "colour", "colours", "translucent"]

STATUS_MARKS: dict[Status, str] = {"necessary": "★", "possible": "●", "impossible": "✕", "undecided": "?"}
