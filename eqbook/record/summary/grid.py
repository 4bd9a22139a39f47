"""The columns that all of the summary's blocks share."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import cycle, islice
from typing import Any

from eqbook.layout.model import Quantity, Role

WIDTHS = (22, *(10.5,) * 11, 5)
ACROSS = len(WIDTHS)


def labelled(label: str, text: Any, role: Role = Role.LABEL) -> list[tuple[Any, Role, int]]:
    """Return a row of a form: a label, and a text across the rest of the sheet."""
    return [(label, Role.LABEL, 1), (text, role, ACROSS - 1)]


def fit_across(
    columns: Sequence[Quantity], room: int, stretching: Collection[str]
) -> Iterator[list[Quantity]]:
    """Split a table's columns into parts that each span exactly `room` columns of the sheet.

    In each part, the columns that are named in `stretching` share what is spare.
    """
    parts: list[list[Quantity]] = [[]]
    for column in columns:
        if _span(parts[-1]) + column.look.span > room:
            parts.append([])
        parts[-1].append(column)
    for part in parts:
        wide = [column for column in reversed(part) if column.name in stretching] or part[-1:]
        spare = Counter(column.name for column in islice(cycle(wide), room - _span(part)))
        yield [
            replace(column, look=replace(column.look, span=column.look.span + spare[column.name]))
            for column in part
        ]


def _span(columns: Sequence[Quantity]) -> int:
    """Return how many of the sheet's columns these quantities cover."""
    return sum(column.look.span for column in columns)
