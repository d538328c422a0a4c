"""Election files, read and written."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import IO, Any

import numpy as np

from pwcore.election import Candidate, Election, Voters, clean_name
from pwcore.errors import MAX_CANDIDATES, MAX_COUNT, MAX_NAME_LENGTH, MAX_VOTER_ROWS, InputError
from pwcore.files.formats.colour_column import colour_column, colour_header, read_colours
from pwcore.files.formats.election_columns import KEYWORDS, Issue, find_issues, is_index, keyword_column, like_ends
from pwcore.files.formats.issue_columns import check_numbers, has_numbers, issue_ends, scan_issue
from pwcore.files.tables.cells import Cells
from pwcore.files.tables.decimal_marks import NumberColumn, Role, resolve_decimal_marks
from pwcore.files.tables.numbers import BAD, NA_WORD, ParsedNumbers, exact, scan
from pwcore.files.tables.reading import Source, ignore, read_table
from pwcore.files.tables.table import Column, Faults, Notes, Table, header_name, key, listed, shown
from pwcore.files.writing import guard, text_cell, unguard, write_file
from pwcore.numeric.exact import Bools, Scaled, magnitude, times, to_text, with_room

_TYPES = {"candidate": 1, "candidates": 1, "voter": 2, "voters": 2}
_AMOUNTS: dict[str, Role] = {"weight": "weight", "count": "count", "radius": "position"}


@dataclass(frozen=True)
class _Rows:
    candidates: Bools
    voters: Bools


def read_election(
    source: Source,
    *,
    issues: Iterable[str] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    on_note: Notes | None = None,
) -> Election:
    """Read an election from a path, `-` for standard input, a file object or a DataFrame.

    `issues` chooses the issues outright. `encoding`, `sheet` and `decimal` ("point" or "comma") settle what the file
    does not tell. `on_note` is called with a sentence for each thing that was guessed or left out.
    """
    note = on_note or ignore
    table = read_table(source, ("type", "name"), encoding=encoding, sheet=sheet, decimal=decimal, note=note)
    table = table.without(table.empty_rows())
    faults = Faults(table)
    rows = _row_types(table, faults, note)
    names = _names(table, rows, faults)
    coloured = colour_column(table, np.flatnonzero(rows.candidates))
    colours = read_colours(coloured, np.flatnonzero(rows.candidates), note)
    table = replace(table, columns=[column for column in table.columns if column is not coloured])
    chosen = None if issues is None else [issues] if isinstance(issues, str) else list(issues)
    found = find_issues(table, chosen, lambda column: _places_candidates(column, rows))
    for used in (column for issue in found for column in issue.columns):
        table.calculated(used)
    amounts = {word: column for word in _AMOUNTS if (column := keyword_column(table, word))}
    _note_columns(table, found, chosen is not None, note)

    scans = [scan_issue(issue, rows.candidates | rows.voters, faults) for issue in found]
    parsed = [_scan_amount(column, _AMOUNTS[word], rows, faults) for word, column in amounts.items()]
    settled = iter(
        resolve_decimal_marks(table, parsed + [side for each in scans for side in each.parsed], faults, note)
    )
    values = {word: next(settled) for word in amounts}
    ends = [
        issue_ends(each, [next(settled) for _ in each.parsed], rows.candidates, rows.voters, faults) for each in scans
    ]
    for word, column in amounts.items():
        _check_amount(word, column, values[word], faults)
    faults.check()

    try:
        points = exact([point.take(rows.candidates) for point, _, _ in ends])
        candidates = [Candidate(name, points.point(row), colours[row]) for row, name in enumerate(names[0])]
        boxes = [end[side].take(rows.voters) for side in (1, 2) for end in ends]
        voters = _voters(boxes, {word: numbers.take(rows.voters) for word, numbers in values.items()}, names[1])
        return Election(candidates, voters, [issue.name for issue in found])
    except InputError as fault:
        raise InputError(f"{table.source}: {fault}") from None


def _row_types(table: Table, faults: Faults, note: Notes) -> _Rows:
    column = keyword_column(table, "type") or table.column(
        "type", "Add one that says candidate or voter in each row. A survey's answers go through `pwcore survey` first."
    )
    cells = column.words()
    texts, codes = cells.distinct()
    types = np.array([_TYPES.get(key(text), 0) for text in texts], dtype=np.uint8)[codes]
    unknown = types == 0
    first = table.columns[0].cells
    commented = unknown & (first.sizes > 0) & (first.data[first.starts] == ord("#")) & (column is table.columns[0])
    if commented.any():
        note(f"Skipped {commented.sum():,} commented out, from row {table.rows[commented.argmax()]}.")
    faults.add_where(
        unknown & ~commented,
        column,
        lambda row: (
            f"{shown(cells[row]) if cells[row].strip() else 'a blank'} is no type. "
            "Write candidate or voter, or delete the row."
        ),
    )
    rows = _Rows(types == 1, types == 2)
    for which, limit, what in (
        (rows.candidates, MAX_CANDIDATES, "candidates"),
        (rows.voters, MAX_VOTER_ROWS, "voter rows"),
    ):
        if which.sum() > limit:
            row = table.rows[np.flatnonzero(which)[limit]]
            raise InputError(
                f"{table.source}, row {row}, column 'type': past the limit of {limit:,} {what}. Remove some."
            )
    if rows.candidates.sum() < 2 or not rows.voters.any():
        faults.check()
        lack, word = "there are no voters", "voter"
        if rows.candidates.sum() < 2:
            lack, word = f"an election needs at least two candidates, and this has {rows.candidates.sum()}", "candidate"
        raise InputError(f"{table.source}, column {shown(column.name)}: {lack}. Add rows of the type {word}.")
    return rows


def _names(table: Table, rows: _Rows, faults: Faults) -> tuple[list[str], Sequence[str]]:
    """The names of the candidates, and of the voters if any has one."""
    column = keyword_column(table, "name") or table.column("name", "Add one with each candidate's name.")
    cells = column.words()
    candidates = candidate_names(table, column, np.flatnonzero(rows.candidates).tolist(), faults)
    named = rows.voters & (cells.sizes > 0)
    for row in np.flatnonzero(named & (cells.sizes > MAX_NAME_LENGTH)).tolist():
        if _name(cells, row, column, faults) is None:
            return candidates, ()
    if not named.any():
        return candidates, ()
    texts = map(str.strip, cells.take(rows.voters).texts())
    voters = tuple(text if text.isascii() and text[:1] != "'" else clean_name(unguard(text)) for text in texts)
    return candidates, voters if any(voters) else ()


def _name(cells: Cells, row: int, column: Column, faults: Faults) -> str | None:
    try:
        return clean_name(unguard(cells[row].strip()))
    except InputError as fault:
        faults.add(row, column, str(fault))
        return None


def candidate_names(
    table: Table, column: Column, rows: Iterable[int], faults: Faults, remedy: str = "Rename one."
) -> list[str]:
    """The names in these rows, which must be there and differ."""
    cells = column.words()
    seen: dict[str, int] = {}
    for row in rows:
        name = _name(cells, row, column, faults)
        if name == "":
            faults.add(row, column, "the candidate has no name. Give it one.")
        elif name is not None and seen.setdefault(name, row) != row:
            earlier = table.rows[seen[name]]
            faults.add(row, column, f"two candidates are named {shown(name)}, here and in row {earlier}. {remedy}")
    return list(seen)


def _places_candidates(column: Column, rows: _Rows) -> bool:
    """A formula that was never calculated counts, so that it is refused and not passed over."""
    cells = column.values().take(rows.candidates)
    return has_numbers(cells) or (column.uncalculated and any(text.startswith("=") for text in cells.texts()))


def _note_columns(table: Table, issues: list[Issue], chosen: bool, note: Notes) -> None:
    used = {column for issue in issues for column in issue.columns}
    unused = [
        column.name or f"unnamed, number {place}"
        for place, column in enumerate(table.columns, 1)
        if column not in used and key(column.name) not in KEYWORDS and (column.name or not column.cells.blank().all())
    ]
    if unused and not chosen:
        note(f"Ignored the column{'s' * (len(unused) > 1)} {listed(unused)}. --issues chooses the issues outright.")
    if not chosen and (lookalikes := like_ends(table, issues)):
        note(
            f"The column{'s' * (len(lookalikes) > 1)} {listed(lookalikes)} {'were' if len(lookalikes) > 1 else 'was'} "
            "not read as ends of ranges. Name the two ends of an issue X as X_min and X_max."
        )
    if table.saved_weight and key(table.saved_weight) != "weight":
        note(f"The file was saved as weighted by {shown(table.saved_weight)}. To use that, name the column weight.")
    for issue in issues:
        if issue.point and not issue.low and not chosen and len(table) > 3:
            start = [text.strip() for text in issue.point.cells.take(slice(20)).texts()]
            if any(start == [str(first + row) for row in range(len(start))] for first in (0, 1)):
                note(
                    f"The issue {shown(issue.name)} looks like a row number. If it is one, leave it out with --issues."
                )


def _scan_amount(column: Column, role: Role, rows: _Rows, faults: Faults) -> NumberColumn:
    """A weight, count or radius. Only voters have one."""
    cells = column.values()
    numbers = scan(cells.only(rows.voters))
    # R writes NA for every blank, which shows in the candidates' rows. Elsewhere NA is a value that got lost.
    blanks_are_words = (scan(cells.take(rows.candidates)).kind == NA_WORD).all()
    check_numbers(column, (numbers.kind == BAD) | ((numbers.kind == NA_WORD) & ~blanks_are_words), faults)
    return NumberColumn(column, role, numbers)


def _check_amount(word: str, column: Column, numbers: ParsedNumbers, faults: Faults) -> None:
    if word == "weight":
        wrong, remedy = numbers.numerator <= 0, "Make it greater than 0, or delete the row."
    elif word == "radius":
        wrong, remedy = numbers.numerator < 0, "Make it 0 or more."
    else:
        counts = exact([numbers])
        units = with_room(counts.units[:, 0], max(magnitude(counts.units), counts.scale))
        wrong = (units % counts.scale != 0) | (units <= 0) | (units > MAX_COUNT * counts.scale)
        remedy = "Use a whole number from 1 to the limit of 10^12 (1,000,000,000,000)."
    faults.add_where(wrong & numbers.given, column, lambda row: f"the {word} is {shown(column.cells[row])}. {remedy}")


def _voters(ends: list[ParsedNumbers], amounts: dict[str, ParsedNumbers], names: Sequence[str]) -> Voters:
    """`ends` holds all low ends, then all high ends."""
    boxes = exact(ends)
    size, dimensions = len(boxes.units), len(ends) // 2
    low, high = (Scaled(half.copy(), boxes.scale) for half in np.split(boxes.units, [dimensions], axis=1))

    def amount(word: str, default: int) -> Scaled:
        if word not in amounts:
            return Scaled(np.full(size, default))
        values = exact([amounts[word]]).take((slice(None), 0))
        blank = ~amounts[word].given
        filled = values.units + times(blank.astype(np.int64), default * values.scale) if blank.any() else values.units
        return Scaled(filled, values.scale)

    has_radius = amounts["radius"].given if "radius" in amounts else np.zeros(size, dtype=bool)
    counts = amount("count", 1).units.astype(np.int64)
    return Voters(low, high, amount("weight", 1), counts, amount("radius", 0), has_radius, names)


def election_csv(election: Election) -> str:
    """The election as a file that reads back the same, digit for digit and name for name."""
    voters, candidates = election.voters, election.candidates
    above, below = [""] * len(candidates), [""] * len(voters)
    columns = [
        ["type", *["candidate"] * len(candidates), *["voter"] * len(voters)],
        ["name", *map(text_cell, election.names), *([text_cell(name) for name in voters.names] or below)],
        ["weight", *above, *_texts(voters.weights)],
        ["count", *above, *map(str, voters.counts.tolist())],
    ]
    if voters.has_radius.any():
        radii = zip(_texts(voters.radii), voters.has_radius.tolist(), strict=True)
        columns.append(["radius", *above, *(text * given for text, given in radii)])
    for k, issue in enumerate(election.issues):
        points = [to_text(candidate.position[k]) for candidate in candidates]
        apart = _can_head_a_column(issue)
        if apart:
            columns.append([_header(issue), *points, *below])
        for end, values in (("min", voters.low), ("max", voters.high)):
            ends = _texts(values.take((slice(None), k)))
            columns.append([_header(f"{issue}_{end}"), *(above if apart else points), *ends])
    if any(candidate.colour for candidate in candidates):
        columns.append([colour_header(election.issues), *(candidate.colour or "" for candidate in candidates), *below])
    return "\n".join(map(",".join, zip(*columns, strict=True))) + "\n"


def _can_head_a_column(issue: str) -> bool:
    """An issue called weight, id or x_min is written as its min and max columns alone."""
    word = key(issue)
    return not (word in KEYWORDS or is_index(issue) or "min" in word or "max" in word)


def _header(name: str) -> str:
    """A name whose ends the reader would trim goes in single quotes, which it trims instead."""
    return text_cell(name if header_name(guard(name)) == name else f"'{name}'")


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
    try:
        stream.write(text if hasattr(stream, "encoding") else text.encode())
    except UnicodeEncodeError as fault:
        letters = ascii(fault.object[fault.start : fault.end])
        raise InputError(f"{letters} cannot be written in {fault.encoding}. Open the file as UTF-8.") from None
