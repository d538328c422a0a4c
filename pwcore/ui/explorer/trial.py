"""Moved to `pwcore.ui.trial`."""

from pwcore.ui.trial import boxes_of, can_try

__all__ = ["boxes_of", "can_try"]
