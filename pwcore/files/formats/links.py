"""Share links: an election and its settings as URL-safe text.

Format 1 is `1.` and then zlib-packed JSON in URL-safe base64. Links that are out there must keep working.
Its `colours` came later, and is left out where no candidate has one. A reader that does not know it passes over it.
"""

from __future__ import annotations

import base64
import json
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeVar

from pwcore.election import Candidate, Voter, clean_name
from pwcore.errors import MAX_CANDIDATES, MAX_ISSUES, MAX_LINK_BYTES, InputError
from pwcore.numeric.exact import to_fraction, to_text

T = TypeVar("T")

_FORMAT = "1"
_SHORTEST_VOTER = len('["","1","1",null,["0","0"]]')
_TOO_LARGE = "The link is past the limit of 1 MB, once unpacked. Share the election as a file."
_DAMAGED = "The link is damaged or cut short. Ask for it again, and copy all of it."


@dataclass(frozen=True)
class Setup:
    """What the explorer shows. It may be a draft, with fewer than two candidates or no voters."""

    candidates: Sequence[Candidate] = ()
    voters: Sequence[Voter] = ()
    issues: Sequence[str] = ("x", "y")
    rule: str = "plurality"
    tiebreak: Sequence[str] = ()
    unique: bool = False
    radius: Fraction | None = None
    withdrawn: Sequence[str] = ()


def encode_link(setup: Setup) -> str:
    """Text for a URL, which `decode_link` reads back as the same setup."""
    if len(setup.voters) * _SHORTEST_VOTER > MAX_LINK_BYTES:
        raise InputError(_TOO_LARGE)
    content: dict[str, Any] = {
        "issues": list(setup.issues),
        "candidates": [[candidate.name, *map(to_text, candidate.position)] for candidate in setup.candidates],
        "voters": [_voter_entry(voter) for voter in setup.voters],
        "rule": setup.rule,
        "tiebreak": list(setup.tiebreak),
        "unique": setup.unique,
        "radius": None if setup.radius is None else to_text(to_fraction(setup.radius)),
        "withdrawn": list(setup.withdrawn),
    }
    if any(candidate.colour for candidate in setup.candidates):
        content["colours"] = [candidate.colour or "" for candidate in setup.candidates]
    data = json.dumps(content, separators=(",", ":")).encode()
    if len(data) > MAX_LINK_BYTES:
        raise InputError(_TOO_LARGE)
    return f"{_FORMAT}.{base64.urlsafe_b64encode(zlib.compress(data, 9)).decode().rstrip('=')}"


def _voter_entry(voter: Voter) -> list[Any]:
    radius = None if voter.radius is None else to_text(voter.radius)
    ranges = [[to_text(low), to_text(high)] for low, high in voter.box]
    return [voter.name, to_text(voter.weight), str(voter.count), radius, *ranges]


def decode_link(text: str) -> Setup:
    """The setup in a link. Its sequences are tuples."""
    version, _, packed = text.strip().partition(".")
    if version != _FORMAT:
        newer = packed and version.isascii() and version.isdigit()
        raise InputError("The link was made by a newer pwcore. Upgrade to open it." if newer else _DAMAGED)
    try:
        setup = _setup(json.loads(_unpack(packed)))
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, RecursionError, zlib.error):
        raise InputError(_DAMAGED) from None
    _check(setup)
    return setup


def _unpack(packed: str) -> bytes:
    if len(packed) > 2 * MAX_LINK_BYTES:
        raise InputError(_TOO_LARGE)
    unpacker = zlib.decompressobj()
    data = unpacker.decompress(base64.urlsafe_b64decode(packed + "=="), MAX_LINK_BYTES + 1)
    if len(data) > MAX_LINK_BYTES:
        raise InputError(_TOO_LARGE)
    if not unpacker.eof:
        raise InputError(_DAMAGED)
    return data


def _a(kind: type[T], value: Any) -> T:
    if not isinstance(value, kind):
        raise InputError(_DAMAGED)
    return value


def _texts(value: Any) -> list[str]:
    return [_a(str, item).encode().decode() for item in _a(list, value)]  # half a character cannot be shown


def _setup(content: Any) -> Setup:
    if len(content["candidates"]) > MAX_CANDIDATES:
        raise InputError(f"The link is past the limit of {MAX_CANDIDATES} candidates. Remove some.")
    if len(content["issues"]) > MAX_ISSUES:
        raise InputError(f"The link is past the limit of {MAX_ISSUES} issues. Choose fewer.")
    entries = list(map(_texts, _a(list, content["candidates"])))
    colours = _texts(content.get("colours", [""] * len(entries)))
    return Setup(
        candidates=tuple(Candidate(name, at, colour) for (name, *at), colour in zip(entries, colours, strict=True)),
        voters=tuple(map(_voter, _a(list, content["voters"]))),
        issues=tuple(map(clean_name, _texts(content["issues"]))),
        rule=_texts([content["rule"]])[0],
        tiebreak=tuple(map(clean_name, _texts(content["tiebreak"]))),
        unique=_a(bool, content["unique"]),
        radius=None if content["radius"] is None else to_fraction(_a(str, content["radius"])),
        withdrawn=tuple(map(clean_name, _texts(content["withdrawn"]))),
    )


def _voter(entry: Any) -> Voter:
    name, weight, count = _texts(entry[:3])
    radius = None if entry[3] is None else _a(str, entry[3])
    return Voter(map(_texts, entry[4:]), weight=weight, count=count, radius=radius, name=name)


def _check(setup: Setup) -> None:
    names, dimensions = [candidate.name for candidate in setup.candidates], len(setup.issues)
    sound = (
        0 < dimensions == len(set(setup.issues) - {""})
        and len(set(names)) == len(names)
        and all(len(candidate.position) == dimensions for candidate in setup.candidates)
        and all(len(voter.box) == dimensions for voter in setup.voters)
        and all(len(set(some) & set(names)) == len(some) for some in (setup.tiebreak, setup.withdrawn))
        and (setup.radius or 0) >= 0
    )
    if not sound:
        raise InputError(_DAMAGED)
