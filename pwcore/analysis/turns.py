"""Use `Clock.step`."""

from pwcore.clock import Clock

step_clock = Clock.step
