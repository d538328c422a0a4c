"""The pages' colours and words: the same as in saved figures."""

from pwcore.figures.colours import NEUTRAL, STATUS_COLOURS, colour, colours, translucent
from pwcore.wording.analyses import WORDS as STATUS_WORDS

__all__ = ["NEUTRAL", "STATUS_COLOURS", "STATUS_WORDS", "colour", "colours", "translucent"]
