"""Printing an accident's tables as the user knows them: by time, and in the units typed."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from eqbook.inputs.notation.units import ABSOLUTE, UNITS, convert
from eqbook.layout.numbers import rounded
from eqbook.methods.profiles.table import PROFILES
from eqbook.problems import drop_noise
from eqbook.report.cells import Row, SealedCell
from eqbook.report.expressions import Reducer
from eqbook.report.notation import TABLE_DIGITS, Pieces, number, plain, without_round_off
from eqbook.report.rows import RowReader
from eqbook.report.tables import TableColumn, column_of

OF_ACCIDENTS = {"steps", "accident terms", "plant terms", "test terms", "moments"}
_MOMENTS, _STEPS = "moments", "steps"
_KINDS = {"K": "temperature", "h": "time", "bar": "pressure"}
_ELAPSED = {(_MOMENTS, "hours"), (_STEPS, "start")}
_Cells = list[SealedCell | None]


def for_an_accident(
    rows: Sequence[Row],
    keys: Sequence[TableColumn],
    columns: Mapping[object, TableColumn],
    cells: Mapping[object, _Cells],
    reducer: Reducer,
) -> tuple[list[TableColumn], list[TableColumn]]:
    """Return a table's keys and other columns. The time comes first, and no moment twice."""
    reader, columns, cells = RowReader(reducer, lambda row: ""), dict(columns), dict(cells)
    if rows[0][0] == _STEPS and (_STEPS, "start") not in cells:
        cells[_STEPS, "start"] = [reducer.record.in_row(row)["start"] for row in rows]
        columns[_STEPS, "start"] = column_of(cells[_STEPS, "start"])
    typed = {_first(its).unit for its in cells.values() if _first(its).run.role == "input"}
    for name, its_cells in cells.items():
        columns[name] = _as_typed(columns[name], its_cells, typed, reader)
    ordered = [columns[name] for name in sorted(columns, key=lambda name: _place(cells.get(name)))]
    if times := cells.get((_MOMENTS, "hours")):
        kept = _once_each(times, ordered)
        return [_only(key, kept) for key in keys], [_only(column, kept) for column in ordered]
    return list(keys), ordered


def _first(cells: _Cells) -> SealedCell:
    return next(filter(None, cells))


def _place(cells: _Cells | None) -> tuple[bool, bool]:
    """Return a key that puts what was typed first, and then the elapsed time."""
    if not cells:
        return True, True
    return _first(cells).run.role != "input", _first(cells).quantity not in _ELAPSED


def _as_typed(
    column: TableColumn, cells: _Cells, shown: set[str], reader: RowReader
) -> TableColumn:
    """Give a column in the unit typed, and in brackets in the unit that its equation takes.

    That is not needed where the table has the typed column itself, whose unit is among `shown`.
    """
    first = _first(cells)
    kind = _KINDS.get(first.unit, "")
    if not kind or not first.formula or (kind == "time" and first.quantity not in _ELAPSED):
        return column
    inputs = (typed for cell in filter(None, cells) for typed in reader.inputs_of(cell))
    units = (typed.unit for typed in inputs if typed.run.table in PROFILES)
    unit = next((unit for unit in units if unit in UNITS[kind]), first.unit)
    unit = ABSOLUTE.get(unit, unit)
    if first.run.name.endswith("_excess") and kind == "temperature":
        kind, unit = "difference", unit if unit == "°F" else first.unit
    if unit in (first.unit, *shown):
        return column

    def both(cell: SealedCell | None, printed: Pieces) -> Pieces:
        if not (cell and cell.is_number):
            return printed
        value = convert(without_round_off(cell), kind, first.unit, unit, reader)
        return [
            *number(rounded(round(value, 8), TABLE_DIGITS)),
            {"faint": ["\u00a0(", *printed, ")"]},
        ]

    header = [*column.header[:-1], f"in\u00a0{unit}\u00a0({first.unit})"]
    return TableColumn(header, list(map(both, cells, column.cells)), is_numeric=True)


def _once_each(times: _Cells, columns: Sequence[TableColumn]) -> list[int]:
    """Return the rows in order of time, without those that would print like an earlier one."""
    firsts: dict[tuple[str, ...], int] = {}
    hours = {at: drop_noise(cell.value) for at, cell in enumerate(times) if cell}
    for at in sorted(range(len(times)), key=lambda at: hours.get(at, 0)):
        firsts.setdefault(tuple(plain(column.cells[at]) for column in columns), at)
    return list(firsts.values())


def _only(column: TableColumn, rows: Sequence[int]) -> TableColumn:
    return replace(column, cells=[column.cells[at] for at in rows])
