"""What the files of SPSS, Stata, SAS and R share: labelled columns, dates as numbers, and text of doubtful encoding.

Their readers hand on text as bytes. All of it is then decoded in one way, since a file may declare one encoding and
hold another.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from pwcore.files.tables.cells import Cells
from pwcore.files.tables.decoding import text_decoder
from pwcore.files.tables.request import Request
from pwcore.files.tables.table import Column, header_name
from pwcore.files.tables.typed_cells import cell_text
from pwcore.numeric.exact import Indices

Text = str | bytes  # bytes are yet to be decoded
DAY = 86_400


@dataclass(frozen=True)
class RawColumn:
    name: Text
    values: Sequence[Text]  # each once
    places: Indices  # each row's place in `values`
    numeric: bool
    label: Text = ""
    value_labels: Mapping[Text, Text] = field(default_factory=dict)
    declared_missing: Sequence[Text] = ()
    levels: Sequence[Text] = ()

    def texts(self) -> Iterator[Text]:
        yield from (self.name, self.label, *self.value_labels, *self.value_labels.values())
        yield from () if self.numeric else self.values


def decoded_columns(columns: Sequence[RawColumn], declared: str | None, request: Request) -> list[Column]:
    """`declared` is the encoding that the file claims, if any."""
    undecoded = (text for column in columns for text in column.texts() if isinstance(text, bytes))
    decode = text_decoder(undecoded, declared, request)
    return [_decoded(column, lambda text: decode(text) if isinstance(text, bytes) else text) for column in columns]


def _decoded(raw: RawColumn, decode: Callable[[Text], str]) -> Column:
    return Column(
        name=header_name(decode(raw.name)),
        cells=Cells.of(list(map(decode, raw.values)), [raw.numeric] * len(raw.values)).take(raw.places),
        label=decode(raw.label).strip(),
        value_labels={decode(code): decode(label) for code, label in raw.value_labels.items()},
        declared_missing=frozenset(map(decode, raw.declared_missing)),
        levels=tuple(map(decode, raw.levels)),
    )


def date_text(number: float, epoch: datetime, unit_seconds: float) -> str:
    """A date is shown as one, so that it cannot pass for a position. One outside the calendar stays a number.

    >>> date_text(21000, datetime(1960, 1, 1), DAY), date_text(99999999, datetime(1960, 1, 1), DAY)
    ('2017-06-30', '99999999')
    """
    try:
        return cell_text(epoch + timedelta(seconds=number * unit_seconds))
    except (OverflowError, ValueError):
        return cell_text(number)
