"""Comparing a record's cells, sheets and defined names with its seal."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import repeat
from typing import Any

from eqbook.layout.model import FINGERPRINT
from eqbook.problems import Finding, Note
from eqbook.record.seal import Seal, SealedRun, SealedSheet
from eqbook.sheet_names import LISTING, VERIFICATION
from eqbook.xlsx.addresses import Position, corners, located, quote
from eqbook.xlsx.cells import Cell
from eqbook.xlsx.formulas import filler, normal_form
from eqbook.xlsx.values import Value, show
from eqbook.xlsx.workbook import Workbook, Worksheet

_EMPTY = Cell(None, None, 0)
_DIGITS_KEPT, _DECIMALS_KEPT = 1e-14, 1e-20
_OF_A_CUSTOM_VIEW = re.compile(r"Z_[0-9A-F_]+\.wvu\.")
ListingRow = tuple[str, Position, int, str, Value]
"""A row of the formula listing: sheet, first cell, count of rows, formula and value."""


@dataclass(frozen=True)
class Alteration:
    """A cell that is not as issued."""

    code: str
    sheet: str
    place: Position
    label: str
    issued: Cell
    now: Cell
    is_input: bool = False

    @property
    def may_be_read(self) -> bool:
        """Whether the change could alter how the record is read as an input.

        That is so for an input cell, and for any text or new cell, which could pass for a header or
        a row.
        """
        return self.is_input or (
            self.issued.formula is None and not isinstance(self.issued.value, int | float)
        )

    @property
    def where(self) -> str:
        return located(self.sheet, *self.place)

    @property
    def message(self) -> str:
        return (
            f"{self.label} was issued as {describe(self.issued)} and is now {describe(self.now)}."
        )


def describe(cell: Cell) -> str:
    """Return a cell's value, or its formula and value, for a message."""
    if cell.formula is None:
        return show(cell.value)
    return f"={cell.formula}" + ("" if cell.value is None else f" (giving {show(cell.value, 7)})")


def altered_sheets(book: Workbook, seal: Seal) -> Iterator[Finding]:
    """Yield a finding for each sheet that was removed, added or moved."""
    issued = [sheet.name for sheet in seal.sheets]
    for name in issued:
        if name not in book.sheets:
            yield Finding("sheet-removed", quote(name), "This sheet was removed or renamed.")
    for name in book.sheets:
        if name not in issued:
            yield Finding("sheet-added", quote(name), "This sheet was added or renamed.")
    if set(issued) == set(book.sheets) and issued != list(book.sheets):
        yield Finding("sheet-moved", "workbook", "The sheets are not in the order issued.")


def altered_names(book: Workbook, seal: Seal) -> Iterator[Finding]:
    """Yield each defined name that was changed or added. A harmless new name is only a note."""
    found = {key: target for key, target in book.names.items() if not key[1].startswith("_xl")}
    for name, issued in seal.names.items():
        now = found.pop(("", name), None)
        if now is None or normal_form(now) != normal_form(issued):
            change = "is gone" if now is None else f"now points at {now}"
            yield Finding(
                "name-changed", name, f"The name {name} was issued as {issued} and {change}."
            )
    for (sheet, name), target in found.items():
        scope = f" on {quote(sheet)}" if sheet else ""
        message = f"The name {name} was added{scope}, as {target}."
        if name.casefold() in map(str.casefold, seal.names):
            yield Finding("name-added", name, message)
        elif not _OF_A_CUSTOM_VIEW.match(name):
            yield Note("added", "workbook", f"{message} No issued formula uses it.")


def listing_rows(book: Workbook) -> Iterator[ListingRow]:
    lines = [
        {column: cell.value for column, cell in line.items()}
        for _, line in book.sheets[LISTING].rows()
    ]
    wanted = ("Sheet", "Cells", "Formula", "Value")
    top = next((at for at, line in enumerate(lines) if set(wanted) <= set(line.values())), None)
    for line in () if top is None else lines[top + 1 :]:
        row = {heading: line.get(column) for column, heading in lines[top or 0].items()}
        if row["Cells"] is None:
            continue
        first, (last, _) = corners(str(row["Cells"]))
        yield str(row["Sheet"]), first, last - first[0] + 1, str(row["Formula"]), row["Value"]


def unlisted_formulas(listing: Iterable[ListingRow], seal: Seal) -> Iterator[Finding]:
    """Yield a finding for each cell whose formula in the listing is not the one in the seal."""
    listed = {
        (sheet, *first, count, formula[1:])
        for sheet, first, count, formula, _ in listing
        if formula.startswith("=")
    }
    sealed = {
        (sheet, run.row, run.column, run.count, run.formula)
        for sheet, run in seal.runs()
        if run.formula
    }
    differing = _cell_by_cell(listed - sealed) ^ _cell_by_cell(sealed - listed)
    for where in sorted({located(sheet, row, column) for sheet, row, column, _ in differing}):
        yield Finding(
            "listing-differs", where, "This formula differs from the one in the formula listing."
        )


def _cell_by_cell(runs: set[tuple[str, int, int, int, str]]) -> set[tuple[str, int, int, str]]:
    """Expand runs of formulas into the formula of each cell."""
    return {
        (sheet, row + offset, column, filler(formula)(offset, 0))
        for sheet, row, column, count, formula in runs
        for offset in range(count)
    }


def altered_cells(sheet: Worksheet, issued: SealedSheet, seal: Seal) -> Iterator[Alteration]:
    """Yield each cell of a sheet that is not as issued, and each cell that was added."""
    for run in issued.runs:
        yield from _altered_in(sheet, run, seal)
    unexplained = sheet.cells.keys() - (seal.own_cells if sheet.name == VERIFICATION else set())
    for run in issued.runs:
        unexplained.difference_update(zip(range(run.row, run.row + run.count), repeat(run.column)))
    for place in sorted(unexplained):
        yield Alteration("cell-added", sheet.name, place, "This cell", _EMPTY, sheet.cells[place])


def _altered_in(sheet: Worksheet, run: SealedRun, seal: Seal) -> Iterator[Alteration]:
    """Yield each cell of one run that is not as issued."""
    fill = filler(run.formula) if run.formula else None
    for offset, found in enumerate(sheet.column(run.row, run.column, run.count)):
        now, formula = found or _EMPTY, fill(offset, 0) if fill else None
        if formula and formula == now.formula:
            continue
        value = run.values[offset] if run.values else None
        if isinstance(value, str):
            value = value.replace(FINGERPRINT, seal.fingerprint) or None
        if not _is_as_issued(now, value, formula, run):
            place, label = (run.row + offset, run.column), _label(run, offset)
            issued, is_input = Cell(value, formula, 0), run.role == "input"
            yield Alteration(_code(run, now), sheet.name, place, label, issued, now, is_input)


def _is_as_issued(now: Cell, value: Any, formula: str | None, run: SealedRun) -> bool:
    """Whether a cell has its issued formula or value. An empty sign-off cell may be filled in."""
    if formula is not None or now.formula is not None:
        return bool(formula and now.formula and normal_form(formula) == normal_form(now.formula))
    if value is None:
        return now.value is None or run.role == "signature"
    if isinstance(value, str):
        return now.value == value
    if type(now.value) is not float:
        return False
    return math.isclose(now.value, value, rel_tol=_DIGITS_KEPT) or is_cut_short(now.value, value)


def is_cut_short(saved: Any, value: Any) -> bool:
    """Whether two numbers differ only because an .ods file keeps no more than 20 decimals."""
    are_numbers = isinstance(saved, float) and isinstance(value, float)
    return are_numbers and abs(saved - value) <= min(_DECIMALS_KEPT, 1e-3 * abs(value))


def _code(run: SealedRun, now: Cell) -> str:
    """Return the finding's code for a changed cell."""
    if run.formula:
        return "formula-changed" if now.formula is not None else "formula-replaced"
    if run.role == "input":
        return "setting-changed" if run.defined_name else "input-changed"
    return "text-changed" if isinstance(run.values[0], str) else "value-changed"


def _label(run: SealedRun, offset: int) -> str:
    """Return the words that name a cell in a message, with its unit and its item."""
    label = f"{run.label} ({run.unit})" if run.unit else run.label or "This cell"
    return f"{label} of {run.items[offset]}" if run.items else label
