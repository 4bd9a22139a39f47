"""Reading the rows of a saved record, with the inputs on which each value rests."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import groupby
from typing import Any

from eqbook.inputs.notation.units import ABSOLUTE, UNITS, convert
from eqbook.layout.numbers import shown
from eqbook.problems import short_list
from eqbook.report.cells import Row, SealedCell, SealedRecord
from eqbook.report.expressions import Range, Reducer, Total, parts
from eqbook.report.notation import without_round_off
from eqbook.result_names import ITEM

_MOST_SOURCES, _LONGEST_SOURCE, _MOST_ROWS_FOLLOWED = 2, 60, 500


class RowReader:
    """Finds rows and follows their formulas. `section_of` says where a row is worked."""

    def __init__(self, reducer: Reducer, section_of: Callable[[Row], str]) -> None:
        self.record: SealedRecord = reducer.record
        self.section_of, self._reduce = section_of, reducer.reduce
        self.inputs_of = cache(self._inputs_of)

    def __getitem__(self, defined_name: str) -> float:
        """Return a setting."""
        return float(self.record.cells(*self.record.area(defined_name, ""))[0].value)

    def _inputs_of(self, cell: SealedCell) -> tuple[SealedCell, ...]:
        """Return the cells of input tables that a cell's value is computed from."""
        if not cell.formula:
            is_typed = cell.run.role == "input" and not cell.run.single
            return (cell,) if is_typed and cell.run.table else ()
        read = _cells_in(self._reduce(cell).expression)
        return tuple(dict.fromkeys(typed for other in read for typed in self.inputs_of(other)))

    def described(self, cells: Iterable[SealedCell]) -> str:
        """Return the user's sources for some input cells, and their sheets and rows."""
        ordered = sorted(cells, key=lambda cell: (cell.column.sheet, cell.offset))
        sources = dict.fromkeys(filter(None, map(self.record.source_of, ordered)))
        texts = [
            source if len(source) <= _LONGEST_SOURCE else f"{source[: _LONGEST_SOURCE - 1]}…"
            for source in sources
        ]
        places = (
            f"{sheet}, {_rows({cell.run.row + cell.offset + 1 for cell in on_the_sheet})}"
            for sheet, on_the_sheet in groupby(ordered, key=lambda cell: cell.column.sheet)
        )
        return "; ".join(filter(None, (short_list(texts, _MOST_SOURCES), *places)))


def _cells_in(expression: Any) -> Iterator[SealedCell]:
    """Yield the cells that an expression reads. Of a maximum, that is the cell which gives it."""
    for part in parts(expression, SealedCell | Range | Total):
        if isinstance(part, Total):
            terms = [part.term(row) for row in part.rows]
            if part.name in ("MIN", "MAX"):
                terms = [term for term in terms if term.value == part.value] or terms
            yield from (cell for term in terms[:_MOST_ROWS_FOLLOWED] for cell in _cells_in(term))
        else:
            yield from part.cells if isinstance(part, Range) else [part]


def _rows(numbers: set[int]) -> str:
    """Return the words for some row numbers.

    >>> [_rows(rows).replace("\xa0", " ") for rows in ({4}, {2, 3, 4}, {2, 5})]
    ['row 4', 'rows 2 to 4', 'rows 2, 5']
    """
    first, last = min(numbers), max(numbers)
    if first == last:
        return f"row\xa0{first}"
    is_range = len(numbers) == last - first + 1
    return (
        f"rows\xa0{first}\xa0to\xa0{last}" if is_range else f"rows {short_list(sorted(numbers), 3)}"
    )


@dataclass(frozen=True)
class RecordRow:
    """One row of a record, as `methods.worksheet.model.SavedRow` describes it."""

    reader: RowReader
    row: Row

    @cached_property
    def _cells(self) -> dict[str, SealedCell]:
        cells = self.reader.record.in_row(self.row)
        return {name: cell for name, cell in cells.items() if cell.applies}

    def __getitem__(self, name: str) -> Any:
        if not (cell := self._cells.get(name)):
            return None
        value = without_round_off(cell) if cell.is_number else cell.value
        return shown(value, cell.run.format_at(cell.offset))

    @property
    def section(self) -> str:
        return self.reader.section_of(self.row)

    def at(self, table: str, number: float | None) -> "RecordRow | None":
        if number is None or table not in self.reader.record.tables:
            return None
        return RecordRow(self.reader, (table, int(number) - 1))

    def named(self, table: str, name: str | None) -> "RecordRow | None":
        names = [cell.value for cell in self.reader.record.table(table).get(ITEM, ())]
        return self.at(table, names.index(name) + 1) if name in names else None

    def between(self, table: str, first: str, last: str) -> list[Any]:
        if self[first] is None:
            return []
        return [self.at(table, number) for number in range(int(self[first]), int(self[last]) + 1)]

    def source(self, *names: str) -> str:
        return self.reader.described(cell for name in names for cell in self._inputs(name))

    def source_between(self, table: str, first: str, last: str, name: str) -> str:
        rows = self.between(table, first, last)
        return self.reader.described(cell for row in rows for cell in row._inputs(name))

    def as_typed(self, name: str, kind: str, value: float | None = None) -> tuple[float, str]:
        base = {"temperature": "K", "time": "h", "dose": "rad", "pressure": "bar"}[kind]
        units = (cell.unit for cell in self._inputs(name) if cell.unit in UNITS[kind])
        unit = next(units, "°C" if kind == "temperature" else base)
        unit = ABSOLUTE.get(unit, unit)
        if value is None:
            value, base = self[name], self._cells[name].unit
        return convert(value, kind, base, unit, self.reader), unit

    def setting(self, name: str) -> float:
        return self.reader[name] if name in self.reader.record.seal.names else 0.0

    def _inputs(self, name: str) -> tuple[SealedCell, ...]:
        return self.reader.inputs_of(self._cells[name]) if name in self._cells else ()
