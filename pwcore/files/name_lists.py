"""Several names in one option or field: separated by commas, and quoted as in CSV where one holds a comma."""

from __future__ import annotations

import csv
from collections.abc import Iterable

from pwcore.errors import InputError


def split_names(text: str) -> list[str]:
    """The names in a list.

    >>> split_names('Lee, "Smith, Jo"')
    ['Lee', 'Smith, Jo']
    """
    try:
        return [name.strip() for name in next(csv.reader([text], skipinitialspace=True), []) if name.strip()]
    except csv.Error:
        raise InputError(f"In {text[:60]!r}: quote a name that holds a comma or a line break, as in CSV.") from None


def join_names(names: Iterable[str]) -> str:
    """The list that `split_names` reads back."""
    return ",".join('"' + name.replace('"', '""') + '"' if set(name) & set(',"\r\n') else name for name in names)
