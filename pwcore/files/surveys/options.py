"""How a survey's answers become an election: the choices, checked once, and the command that makes them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeVar

from pwcore.errors import MAX_CANDIDATES, MAX_ISSUES, InputError
from pwcore.files.name_lists import join_names
from pwcore.files.tables.spelling import read_number
from pwcore.files.tables.table import Table, shown
from pwcore.numeric.exact import Number, to_fraction, to_text

T = TypeVar("T")
Scale = tuple[Fraction, Fraction]


@dataclass(frozen=True)
class SurveyOptions:
    """The options of `pwcore survey`. Scales, margins and margin columns come once, or once per issue."""

    self_columns: Sequence[str]
    scales: Sequence[Scale]
    margins: Sequence[Fraction] = ()
    placements: Sequence[tuple[str, Sequence[str]]] = ()  # each candidate's name, and its column for each issue
    party_column: str | None = None
    parties: Sequence[str] = ()
    candidate_table: Table | None = None
    missing: Sequence[str] = ()
    missing_on: Sequence[tuple[str, Sequence[str]]] = ()  # further codes for one issue, which is named by its column
    weight: str | None = None
    dont_know: str = "drop"
    radius: Fraction | None = None
    where: Sequence[tuple[str, str]] = ()
    margin_columns: Sequence[str] = ()
    margin_factor: Fraction = Fraction(1)
    margin_for: Mapping[str, Fraction] = field(default_factory=dict)  # from an answer in a margin column

    def __post_init__(self) -> None:
        issues = len(self.self_columns)
        _require(issues > 0, "Name the column with the respondents' own positions, with --self.")
        _require(issues <= MAX_ISSUES, f"The --self columns are past the limit of {MAX_ISSUES} issues. Choose fewer.")
        _require(bool(self.scales), "Give the ends of the scale, such as --scale 0:10.")
        _require(bool(self.margins or self.margin_columns), "Say how far an answer may be off, such as --margin 0.5.")
        for flag, values in (("scale", self.scales), ("margin", self.margins), ("margin-column", self.margin_columns)):
            _require(len(values) in (0, 1, issues), f"Give --{flag} once, or once for each --self column.")
        for low, high in self.scales:
            _require(low < high, f"The scale {to_text(low)}:{to_text(high)} does not rise. Give --scale LO:HI.")
        widths = [*self.margins, *self.margin_for.values(), self.margin_factor]
        _require(min(widths) >= 0, "A margin is negative. Make it 0 or more.")
        _require((self.radius or 0) >= 0, "The radius is negative. Make --radius 0 or more.")
        _require(self.dont_know in ("drop", "anywhere"), "Give --dont-know drop or --dont-know anywhere.")
        _require(
            bool(self.margin_columns) or (self.margin_factor == 1 and not self.margin_for),
            "--margin-factor and --margin-for apply to a column. Name it with --margin-column.",
        )
        self._check_candidates()

    def _check_candidates(self) -> None:
        _require(bool(self.party_column) == bool(self.parties), "--party-column and --party go together. Give both.")
        _require(
            bool(self.placements) + bool(self.parties) + (self.candidate_table is not None) == 1,
            "Place the candidates in one of three ways: --candidate, --party-column with --party, or --candidates.",
        )
        many = len(self.placements) + len(self.parties)
        _require(many <= MAX_CANDIDATES, f"The candidates are past the limit of {MAX_CANDIDATES}. Choose fewer.")
        for name, columns in self.placements:
            _require(
                len(columns) == len(self.self_columns),
                f"--candidate {shown(name)} names {len(columns)} column(s) for {len(self.self_columns)} issue(s). "
                "Give one for each --self column, in their order, and quote one that holds a comma.",
            )


def _require(condition: bool, message: str) -> None:
    if not condition:
        raise InputError(message)


def for_issue(values: Sequence[T], issue: int) -> T | None:
    """The value of an option that is given once, or once per issue."""
    return values[issue % len(values)] if values else None


def option_number(flag: str, value: Number) -> Fraction:
    """A number given with an option, with a decimal point or a decimal comma."""
    try:
        return read_number(value).value if isinstance(value, str) else to_fraction(value)
    except InputError as fault:
        raise InputError(f"{flag}: {fault}") from None


def parse_scale(scale: str | Sequence[Number]) -> Scale:
    """From `LO:HI`, or from a pair of numbers."""
    ends = scale.split(":") if isinstance(scale, str) else list(scale)
    if len(ends) != 2:
        raise InputError(f"--scale: {scale!r} is no scale. Give its two ends, as in 0:10.")
    return option_number("--scale", ends[0]), option_number("--scale", ends[1])


def command_words(options: SurveyOptions, file: str, reading: Mapping[str, str | None]) -> list[str]:
    """The arguments of the `pwcore survey` command with these options. `reading` holds options like `sheet`."""
    flags: list[tuple[str, str | None]] = [
        *(("self", column) for column in options.self_columns),
        *(("scale", f"{to_text(low)}:{to_text(high)}") for low, high in options.scales),
        *(("margin", to_text(margin)) for margin in options.margins),
        *(("margin-column", column) for column in options.margin_columns),
        ("margin-factor", to_text(options.margin_factor) if options.margin_factor != 1 else None),
        *(("margin-for", f"{answer}={to_text(margin)}") for answer, margin in options.margin_for.items()),
        *(("candidate", f"{name}={join_names(columns)}") for name, columns in options.placements),
        ("party-column", options.party_column),
        *(("party", party) for party in options.parties),
        ("candidates", None if options.candidate_table is None else options.candidate_table.source),
        ("missing", join_names(options.missing) or None),
        *(("missing-on", f"{column}={join_names(codes)}") for column, codes in options.missing_on),
        ("dont-know", None if options.dont_know == "drop" else options.dont_know),
        ("weight", options.weight),
        *(("where", f"{column}={value}") for column, value in options.where),
        ("radius", None if options.radius is None else to_text(options.radius)),
        *reading.items(),
    ]
    words = ["survey", f"./{file}" if file.startswith("-") else file]
    for flag, value in flags:
        if value is not None:
            words += [f"--{flag}={value}"] if value.startswith("-") else [f"--{flag}", value]
    return words
