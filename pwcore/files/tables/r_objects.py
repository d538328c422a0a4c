"""Looking into the objects that `rdata` parses from an R file. Nothing is evaluated: functions stay inert trees."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from rdata.parser import CharFlags, RObject
from rdata.parser import RObjectType as Type

from pwcore.files.tables.labelled import Text
from pwcore.files.tables.table import check_size
from pwcore.files.tables.typed_cells import cell_text

Vector = np.ma.MaskedArray[Any, Any] | list[Text | None]  # numbers, or texts; masked or None where R has NA


def entries(pairlist: RObject | None) -> Iterator[tuple[Text, RObject]]:
    """The names and values of a workspace, or of an object's attributes."""
    while pairlist is not None and pairlist.info.type is Type.LIST:
        yield _symbol(pairlist.tag) if pairlist.tag else "", pairlist.value[0]
        pairlist = pairlist.value[1]


def attributes(thing: RObject) -> dict[Text, RObject]:
    return dict(entries(thing.value[2] if thing.info.type is Type.ALTREP else thing.attributes))


def elements(thing: RObject) -> list[RObject] | None:
    """Those of a list. None if it is no list."""
    thing = _unwrapped(thing)
    return thing.value if thing.info.type is Type.VEC else None


def vector(thing: RObject) -> Vector | None:
    """None if it holds neither numbers nor texts."""
    thing = _unwrapped(thing)
    kind = thing.info.type
    if kind is Type.STR:
        return [_text(string) for string in thing.value]
    if kind in (Type.INT, Type.REAL, Type.LGL):
        return np.ma.MaskedArray(thing.value)
    return _expanded(thing) if kind is Type.ALTREP else None


def texts(thing: RObject | None) -> list[Text]:
    """An attribute such as names or levels, with blanks for NA."""
    values = None if thing is None else vector(thing)
    if values is None:
        return []
    return [value or "" for value in values] if isinstance(values, list) else list(map(cell_text, values.tolist()))


def numbers(thing: RObject | None) -> list[float]:
    values = None if thing is None else vector(thing)
    return [] if values is None or isinstance(values, list) else values.compressed().tolist()


def _text(string: RObject) -> Text | None:
    raw: bytes | None = string.value
    if raw is None:
        return None
    if raw.isascii() or string.info.gp & CharFlags.LATIN1:
        return raw.decode("cp1252", errors="replace")
    return raw


def _symbol(symbol: RObject) -> Text:
    return _text((symbol.referenced_object or symbol).value) or ""


def _altrep_class(thing: RObject) -> str:
    """R saves some vectors in an alternative representation: a wrapper, a sequence, or numbers to be shown as text."""
    return str(_symbol(thing.value[0].value[0])) if thing.info.type is Type.ALTREP else ""


def _unwrapped(thing: RObject) -> RObject:
    while _altrep_class(thing).startswith("wrap_"):
        thing = thing.value[1].value[0]
    return thing


def _expanded(thing: RObject) -> Vector | None:
    state, form = thing.value[1], _altrep_class(thing)
    if form in ("compact_intseq", "compact_realseq"):
        size, first, step = state.value
        check_size(int(size))  # three numbers can stand for billions
        return np.ma.MaskedArray(first + step * np.arange(int(size)))
    return [text or None for text in texts(state.value[0])] if form == "deferred_string" else None
