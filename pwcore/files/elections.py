"""Election files, read and written."""

from __future__ import annotations

import csv
import io
import os
import sys
from collections.abc import Callable, Iterable
from fractions import Fraction
from pathlib import Path
from typing import IO, Any

from pwcore.election import Candidate, Election, Voter
from pwcore.errors import InputError
from pwcore.exact import Scaled, to_text
from pwcore.files.writing import text_cell, unguard, write_file


def read_election(
    source: Any,
    *,
    issues: Iterable[str] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    on_note: Callable[[str], None] | None = None,
) -> Election:
    """Read an election from a path, `-` for standard input, a file object or a DataFrame."""
    if hasattr(source, "to_csv"):
        data = source.to_csv(index=False)
    elif hasattr(source, "read"):
        data = source.read()
    else:
        try:
            data = sys.stdin.buffer.read() if source == "-" else Path(source).read_bytes()
        except OSError as fault:
            raise InputError(f"Cannot read {source}: {fault.strerror}.") from None
    text = data if isinstance(data, str) else data.decode(encoding or "utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(text, newline="")))
    if not rows or "type" not in rows[0]:
        raise InputError("The file has no column 'type'. Add one that says candidate or voter.")
    names = list(issues or [column[:-4] for column in rows[0] if column.endswith("_min")])
    candidates = [
        Candidate(unguard(row["name"]), [row.get(issue) or row[f"{issue}_min"] for issue in names])
        for row in rows
        if row["type"] == "candidate"
    ]
    voters = [
        Voter(
            [(row[f"{issue}_min"] or row[issue], row[f"{issue}_max"] or row[issue]) for issue in names],
            weight=row.get("weight") or 1,
            count=row.get("count") or 1,
            radius=row.get("radius") or None,
            name=unguard(row.get("name", "")),
        )
        for row in rows
        if row["type"] == "voter"
    ]
    return Election(candidates, voters, names)


def election_csv(election: Election) -> str:
    """The election as a file that reads back the same, digit for digit and name for name."""
    voters, standing = election.voters, election.candidates
    above, below = [""] * len(standing), [""] * len(voters)
    columns = [
        ["type", *["candidate"] * len(standing), *["voter"] * len(voters)],
        ["name", *map(text_cell, election.names), *([text_cell(name) for name in voters.names] or below)],
        ["weight", *above, *_texts(voters.weights)],
        ["count", *above, *map(str, voters.counts.tolist())],
    ]
    if voters.has_radius.any():
        radii = zip(_texts(voters.radii), voters.has_radius.tolist(), strict=True)
        columns.append(["radius", *above, *(text * given for text, given in radii)])
    for k, issue in enumerate(election.issues):
        points = [to_text(candidate.position[k]) for candidate in standing]
        columns.append([text_cell(issue), *points, *below])
        for end, values in (("min", voters.low), ("max", voters.high)):
            columns.append([text_cell(f"{issue}_{end}"), *above, *_texts(values.take((slice(None), k)))])
    return "\n".join(map(",".join, zip(*columns, strict=True))) + "\n"


def _texts(values: Scaled) -> list[str]:
    units = values.units.tolist()
    written = {unit: to_text(Fraction(unit, values.scale)) for unit in set(units)}
    return [written[unit] for unit in units]


def write_election(election: Election, target: str | os.PathLike[str] | IO[str] | IO[bytes]) -> None:
    """Write an election as CSV to a path or an open file. A failed write leaves an earlier file intact."""
    text = election_csv(election)
    if isinstance(target, str | os.PathLike):
        write_file(target, text)
        return
    stream: Any = target
    stream.write(text if hasattr(stream, "encoding") else text.encode())
