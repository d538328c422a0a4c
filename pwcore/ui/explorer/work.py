"""Moved to `pwcore.ui.tasks`."""

from pwcore.ui.tasks import Run as Work

__all__ = ["Work"]
