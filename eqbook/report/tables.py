"""Fitting tables to the page. A table that is too wide is split into several."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from eqbook.report.blocks import PrintedTable
from eqbook.report.cells import SealedCell
from eqbook.report.notation import (
    TABLE_DIGITS,
    Pieces,
    joined,
    plain,
    symbol,
    value_of,
    without_symbol,
)

_PAGE, _PADDING, _WRAPS_AT, _SAMPLE = 128, 2, 26, 200
"""In characters."""
_MOST_OF_A_LONG_TABLE = 5


@dataclass
class TableColumn:
    """One column of a printed table."""

    header: Pieces
    cells: list[Pieces]
    is_numeric: bool = False

    @cached_property
    def longest(self) -> int:
        """Return the length of the longest text among the first cells."""
        return max(len(plain(pieces)) for pieces in self.cells[:_SAMPLE])

    @property
    def width(self) -> float:
        """The width that it needs, in characters."""
        longest = self.longest
        word = max(map(len, plain(self.header).split()), default=0)
        return (
            max(
                min(longest + 2 * self.is_numeric, _WRAPS_AT), word + 1, len(plain(self.header)) / 3
            )
            + _PADDING
        )


def column_of(
    cells: Sequence[SealedCell | None], digits: int = TABLE_DIGITS, *, with_symbol: bool = True
) -> TableColumn:
    """Return a table column for some cells, headed by their label, symbol and unit."""
    present = list(filter(None, cells))
    first = present[0]
    text = first.run.symbol if with_symbol else ""
    below = [symbol(text) if text else [], [f"({first.unit})"] if first.unit else []]
    below = joined(filter(None, below), "\u00a0")
    header = [without_symbol(first.label, text), *(["\n", *below] if below else [])]
    values = [value_of(cell, digits, with_unit=False) if cell else [] for cell in cells]
    return TableColumn(header, values, any(cell.is_number for cell in present))


def fit_to_page(
    keys: Sequence[TableColumn], strips: Sequence[TableColumn], caption: Pieces
) -> Iterator[PrintedTable]:
    """Split columns into as many tables as the page's width needs. Each repeats the `keys`."""
    room, total = _PAGE - sum(key.width for key in keys), sum(strip.width for strip in strips)
    share = total / max(-(-total // room), 1)
    parts: list[list[TableColumn]] = [[]]
    for strip in strips:
        used = sum(other.width for other in parts[-1])
        if parts[-1] and (used + strip.width > room or used >= share):
            parts.append([])
        parts[-1].append(strip)
    for index, part in enumerate(parts):
        columns = [*keys, *part]
        yield PrintedTable(
            [column.header for column in columns],
            [list(row) for row in zip(*(column.cells for column in columns), strict=True)],
            _continued(caption) if index else caption,
            _shares(columns),
            [column.is_numeric for column in columns],
        )


def _continued(caption: Pieces) -> Pieces:
    """Return the caption of a table's further columns, from the name that starts its own."""
    return [{"bold": [f"{plain(caption[:1]).rstrip('. ')}, continued."]}] if caption else []


def _shares(columns: Sequence[TableColumn]) -> list[float]:
    """Return each column's share of the page's width. Spare room goes to texts that would wrap."""
    wanted = [max(column.longest - _WRAPS_AT, 0) for column in columns]
    spare = max(_PAGE - sum(column.width for column in columns), 0)
    granted = min(spare / (sum(wanted) or 1), 1)
    return [
        (column.width + granted * more) / _PAGE
        for column, more in zip(columns, wanted, strict=True)
    ]


def last_that_fit(keys: Sequence[TableColumn], strips: Sequence[TableColumn]) -> list[TableColumn]:
    """Return the last few columns, as many as fit on one page beside the keys."""
    room, kept = _PAGE - sum(key.width for key in keys), list(strips[-_MOST_OF_A_LONG_TABLE:])
    while len(kept) > 1 and sum(column.width for column in kept) > room:
        del kept[0]
    return kept


def text_table(
    header: Sequence[str], rows: Sequence[Sequence[Any]], *widths: float
) -> PrintedTable:
    """Return a table of texts or pieces. Without a header it is shown as a form."""
    cells = [
        [pieces if isinstance(pieces, list) else [str(pieces or "")] for pieces in row]
        for row in rows
    ]
    style = "ruled" if header else "form"
    return PrintedTable([[heading] for heading in header], cells, widths=list(widths), style=style)
