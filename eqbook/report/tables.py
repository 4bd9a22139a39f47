"""Tables that fit a page: one that is too wide is shown a few columns at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from eqbook.report.blocks import Table
from eqbook.report.cells import Cell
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
class Strip:
    """One column."""

    header: Pieces
    cells: list[Pieces]
    is_numeric: bool = False

    @cached_property
    def longest(self) -> int:
        return max(len(plain(each)) for each in self.cells[:_SAMPLE])

    @property
    def width(self) -> float:
        longest = self.longest
        word = max(map(len, plain(self.header).split()), default=0)
        return (
            max(
                min(longest + 2 * self.is_numeric, _WRAPS_AT), word + 1, len(plain(self.header)) / 3
            )
            + _PADDING
        )


def strip_of(
    cells: Sequence[Cell | None], digits: int = TABLE_DIGITS, *, with_symbol: bool = True
) -> Strip:
    """Headed by the label of its cells, their symbol and their unit."""
    present = list(filter(None, cells))
    first = present[0]
    text = first.run.symbol if with_symbol else ""
    below = [symbol(text) if text else [], [f"({first.unit})"] if first.unit else []]
    below = joined(filter(None, below), "\u00a0")
    header = [without_symbol(first.label, text), *(["\n", *below] if below else [])]
    values = [value_of(each, digits, with_unit=False) if each else [] for each in cells]
    return Strip(header, values, any(each.is_number for each in present))


def fitted(keys: Sequence[Strip], strips: Sequence[Strip], caption: Pieces) -> Iterator[Table]:
    """Each part repeats the `keys`."""
    room, total = _PAGE - sum(each.width for each in keys), sum(each.width for each in strips)
    share = total / max(-(-total // room), 1)
    parts: list[list[Strip]] = [[]]
    for each in strips:
        used = sum(other.width for other in parts[-1])
        if parts[-1] and (used + each.width > room or used >= share):
            parts.append([])
        parts[-1].append(each)
    for index, part in enumerate(parts):
        columns = [*keys, *part]
        yield Table(
            [each.header for each in columns],
            [list(row) for row in zip(*(each.cells for each in columns), strict=True)],
            [] if index else caption,
            _shares(columns),
            [each.is_numeric for each in columns],
        )


def _shares(columns: Sequence[Strip]) -> list[float]:
    """Of the page's width. What is spare goes to the texts that would wrap."""
    wanted = [max(each.longest - _WRAPS_AT, 0) for each in columns]
    spare = max(_PAGE - sum(each.width for each in columns), 0)
    granted = min(spare / (sum(wanted) or 1), 1)
    return [
        (each.width + granted * more) / _PAGE for each, more in zip(columns, wanted, strict=True)
    ]


def last_that_fit(keys: Sequence[Strip], strips: Sequence[Strip]) -> list[Strip]:
    room, kept = _PAGE - sum(each.width for each in keys), list(strips[-_MOST_OF_A_LONG_TABLE:])
    while len(kept) > 1 and sum(each.width for each in kept) > room:
        del kept[0]
    return kept


def of_texts(header: Sequence[str], rows: Sequence[Sequence[Any]], *widths: float) -> Table:
    """Each cell is pieces, or anything that `str` spells. Without a header it is a form."""
    cells = [
        [each if isinstance(each, list) else [str(each or "")] for each in row] for row in rows
    ]
    style = "ruled" if header else "form"
    return Table([[each] for each in header], cells, widths=list(widths), style=style)
