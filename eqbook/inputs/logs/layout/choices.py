"""Settling which columns of a log are read: those that the user names, or else the likeliest."""

from collections.abc import Sequence

from eqbook.inputs.logs.layout.columns import LogColumn
from eqbook.inputs.logs.layout.finding import LogLayout
from eqbook.inputs.logs.layout.words import (
    CHOSEN,
    IGNORED,
    PASSED_OVER,
    ColumnRole,
    Meaning,
    pattern,
)
from eqbook.inputs.model import Options
from eqbook.inputs.tables.headers import columns_named

_NOT_CHOSEN = ColumnRole(Meaning.OTHER, "--column names another")
_VALUE = pattern(r"^_?(value|reading|wert|messwert|pv|val|average|avg|data|state|result)\b|value$")


def choose_columns(layout: LogLayout, options: Options, matched: set[str]) -> None:
    """Apply --column and --ignore-column, and keep only the best guesses at a temperature.

    The names that some column has are added to `matched`.
    """
    columns = list(layout.block.columns.values())
    free = [column for column in columns if column.meaning is not Meaning.TIME]
    ignored = _named(columns if len(layout.clocks) > 1 else free, options.ignore_columns, matched)
    for clock in layout.clocks:
        clock.is_ignored = not ignored.isdisjoint(clock.parts)
    chosen = _named(free, options.columns, matched)
    wanted = chosen or _likeliest([column for column in free if column.index not in ignored])
    for column in free:
        if column.index in ignored:
            column.role = IGNORED
        elif column.index in chosen:
            column.role = CHOSEN
        elif column in layout.candidates and column.index not in wanted:
            column.role = _NOT_CHOSEN if chosen else PASSED_OVER


def _named(columns: list[LogColumn], names: Sequence[str], matched: set[str]) -> set[int]:
    """Return the columns that an option's names mean, in the first row of the header that fits."""
    rows = range(max([1, *(len(column.texts) for column in columns)]))
    headers = [{it.index: "".join(it.texts[row : row + 1]) for it in columns} for row in rows]
    indices: set[int] = set()
    for name in names:
        if found := next(filter(None, (columns_named(name, row) for row in headers)), None):
            matched.add(name)
            indices.update(found)
    return indices


def _likeliest(columns: list[LogColumn]) -> set[int]:
    """Return the columns most likely to be temperatures, by the best kind of evidence present."""
    possible = [column for column in columns if column.meaning is Meaning.POSSIBLE]
    units = [column.index for column in columns if column.meaning is Meaning.UNIT]
    found = (
        [column for column in columns if column.meaning is Meaning.TEMPERATURE]
        or [column for column in possible if any(map(_VALUE.search, column.texts))]
        or [column for column in possible if column.index + 1 in units]
        or possible
    )
    return {column.index for column in found}
