"""Describing how a table was read: what each column was read as, and what it holds."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from eqbook.inputs.formats.grid import tidy
from eqbook.inputs.model import NOT_READ, ColumnAccount, Entry, SheetAccount
from eqbook.inputs.tables.cells import as_text
from eqbook.inputs.tables.finding import FoundTable
from eqbook.problems import short_list
from eqbook.xlsx.addresses import column_letters
from eqbook.xlsx.values import show


def account_of(
    table: FoundTable, entries: Sequence[Entry], units: Mapping[str, str]
) -> SheetAccount:
    """Return what each column of a table was read as, and why."""
    claimed = {column.index: column.field for column in table.header.columns.values()}
    filled = {index for _, line in table.rows for index in line}

    def column(index: int) -> ColumnAccount:
        """Return what one column was read as."""
        place = column_letters(index), as_text(table.line.get(index, ""))[:80]
        if not (field := claimed.get(index)):
            return ColumnAccount(
                *place, NOT_READ, table.evidence.get(index, "no column has that name")
            )
        values = [
            entry.values[field.key] for entry in entries if entry.values.get(field.key) is not None
        ]
        typed = (entry.units[field.key] for entry in entries if field.key in entry.units)
        unit = units.get(field.key) or next(typed, "")
        return ColumnAccount(
            *place, field.label, table.evidence.get(index, "its header"), unit, _range(values)
        )

    sheet, columns = tidy(table.grid.origin.sheet), list(map(column, sorted(filled)))
    return SheetAccount(sheet, table.header.schema.name, len(table.rows), columns)


def _range(values: list[Any]) -> str:
    """Return the lowest and highest number, and the first few names, as text."""
    names = list(dict.fromkeys(value[:30] for value in values if isinstance(value, str)))
    ordered = [value for value in values if not isinstance(value, str)]
    ends = dict.fromkeys([min(ordered), max(ordered)] if ordered else [])
    texts = (str(end) if isinstance(end, date) else show(end) for end in ends)
    return "; ".join(filter(None, (" to ".join(texts), short_list(names, 3))))
