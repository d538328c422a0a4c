"""Checks on the analyses' options."""

from __future__ import annotations

import numbers
from fractions import Fraction

from pwcore.errors import InputError
from pwcore.numeric.exact import Number, to_fraction


def whole_number(value: object, option: str, least: int, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or not least <= int(value) <= most:
        raise InputError(f"{option} is {value!r}. Give a whole number from {least} to {most:,}.")
    return int(value)


def exact_number(value: Number, option: str) -> Fraction:
    try:
        return to_fraction(value)
    except InputError as fault:
        raise InputError(f"{option}: {fault}") from None
