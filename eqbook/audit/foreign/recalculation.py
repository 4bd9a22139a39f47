"""Checking that a workbook's saved values are what its formulas give."""

import math
from collections.abc import Iterator
from itertools import islice, product
from typing import Any

from eqbook.audit.foreign.listed import Listed
from eqbook.problems import Finding, short_list
from eqbook.record.agreement import disagreeing
from eqbook.xlsx.addresses import Position, address, corners, located
from eqbook.xlsx.cells import Cell
from eqbook.xlsx.engine import Engine, EngineError, obstacle, parse
from eqbook.xlsx.formulas import Call, Reference, sheet_of
from eqbook.xlsx.rewriting import Rewrites, rewritten
from eqbook.xlsx.tables import Tables, UnresolvedError
from eqbook.xlsx.values import ErrorValue, Value, show_computed
from eqbook.xlsx.workbook import Workbook, Worksheet

_ROUND_OFF, _RESIDUE, _DEEPEST = 1e-3, 1e-12, 12


def _cells(book: Workbook, listed: Listed) -> Iterator[tuple[Position, Cell]]:
    """Yield each cell of a listed range, with its position."""
    for column in range(listed.first[1], listed.last[1] + 1):
        for row in range(listed.first[0], listed.last[0] + 1):
            yield (row, column), book.sheets[listed.sheet].cells[row, column]


def recalculate(book: Workbook, listed: list[Listed]) -> Iterator[Finding]:
    """Yield each saved value that is stale or cannot be checked.

    A formula that the engine cannot evaluate keeps its saved value, so that the formulas which read
    it are still checked.
    """
    if not listed:
        return
    is_unsaved = all(formula.value is None for formula in listed)
    if is_unsaved:
        message = "Not checked against saved values: the file has none. Open it and save it again."
        yield Finding("not-checked", "workbook", message)
    obstacles, rewrites = _prepare(book, listed)
    for formula, reason in obstacles.items():
        yield Finding("not-checked", formula.where, f"Not checked: {reason}.")
    try:
        engine = Engine(rewritten(book, rewrites), from_1904=book.from_1904)
        for formula in (formula for formula in listed if formula not in obstacles):
            found = _against_saved(formula, book, engine)
            yield from (one for one in found if not (is_unsaved and one.code == "not-checked"))
    except EngineError as error:
        yield Finding(
            "not-checked",
            "workbook",
            f"Not checked: the engine cannot evaluate this workbook ({error}).",
        )


def _prepare(book: Workbook, listed: list[Listed]) -> tuple[dict[Listed, str], Rewrites]:
    """Return why some formulas cannot be evaluated, and the cells to change for the engine.

    Those formulas give way to their saved values. References to Excel tables, which the engine
    does not know, give way to addresses.
    """
    tables, obstacles = Tables(book), {}
    rewrites: dict[str, dict[Position, Cell]] = {name: {} for name in book.sheets}
    for entry in listed:
        reason = obstacle(entry.formula)
        try:
            rewrites[entry.sheet] |= {} if reason else _with_addresses(book, entry, tables)
        except UnresolvedError as error:
            reason = f"{error} names no cells of a table in this workbook"
        if reason:
            obstacles[entry] = reason
            rewrites[entry.sheet] |= {
                at: it._replace(formula=None) for at, it in _cells(book, entry)
            }
    return obstacles, rewrites


def _with_addresses(book: Workbook, entry: Listed, tables: Tables) -> dict[Position, Cell]:
    """Return a range's cells with addresses for their references to tables, if they have any."""
    if tables.resolved(entry.formula, entry.sheet, entry.first) == entry.formula:
        return {}
    return {
        place: cell._replace(formula=tables.resolved(cell.formula or "", entry.sheet, place))
        for place, cell in _cells(book, entry)
    }


def _against_saved(listed: Listed, book: Workbook, engine: Engine) -> Iterator[Finding]:
    """Yield the findings for one range of formulas."""
    cells = dict(_cells(book, listed))
    places, saved = list(cells), [cell.value for cell in cells.values()]
    (top, left), (bottom, right) = listed.first, listed.last
    now = [
        value
        for column in range(left, right + 1)
        for value in engine.column(listed.sheet, top, column, bottom - top + 1)
    ]
    largest = max((abs(value) for value in now if isinstance(value, float)), default=0)
    unsaved, unknown = [], []
    for index in disagreeing(saved, now, largest * _ROUND_OFF):
        where = located(listed.sheet, *places[index])
        if saved[index] == now[index] or (saved[index] in ("", None) and now[index] in ("", None)):
            continue
        if saved[index] is None and isinstance(now[index], ErrorValue):
            yield Finding(
                "error-value", where, f"It has no saved value, and the engine gives {now[index]}."
            )
        elif now[index] is None or isinstance(now[index], ErrorValue):
            unknown.append(address(*places[index]))
        elif saved[index] is None:
            unsaved.append(address(*places[index]))
        elif not _differ_by_round_off(book.sheets[listed.sheet], cells[places[index]], now[index]):
            yield Finding(
                "saved-value",
                where,
                f"It is saved as {show_computed(saved[index])}, but its formula gives "
                f"{show_computed(now[index])}.",
            )
    for cells_left, reason in (
        (unknown, "the engine gives no value for"),
        (unsaved, "no value is saved in"),
    ):
        if cells_left:
            yield Finding(
                "not-checked", listed.where, f"Not checked: {reason} {short_list(cells_left)}."
            )


def _differ_by_round_off(sheet: Worksheet, cell: Cell, now: Value) -> bool:
    """Whether a difference is only round-off, measured against the terms that cancel in it.

    Goal Seek leaves such tiny residuals.
    """
    if not (isinstance(cell.value, float) and isinstance(now, float)):
        return False
    return abs(cell.value - now) <= _RESIDUE * _size_of_a_cell(sheet, cell, 0)


def _size_of_a_cell(sheet: Worksheet, cell: Cell | None, depth: int) -> float:
    """Estimate the size of the largest term that goes into a cell's value."""
    size = abs(cell.value) if cell and isinstance(cell.value, float) else 0.0
    if not (cell and cell.formula) or depth > _DEEPEST:
        return size
    try:
        return max(size, _size(sheet, parse(cell.formula), depth + 1))
    except (EngineError, LookupError, ValueError):
        return size


def _size(sheet: Worksheet, tree: Any, depth: int) -> float:
    """Estimate the size of the largest term of a parsed formula. A function counts as 1."""
    match tree:
        case float():
            return abs(tree)
        case Reference(text):
            name, _, cells = sheet.book.names.get(("", text), text).rpartition("!")
            source, (first, last) = sheet.book.sheets[sheet_of(name) or sheet.name], corners(cells)
            places = product(range(first[0], last[0] + 1), range(first[1], last[1] + 1))
            deeper = depth + (2 if first == last else _DEEPEST)
            return max(
                _size_of_a_cell(source, source.cells.get(place), deeper)
                for place in islice(places, 1000)
            )
        case Call("+" | "-" | "negate" | "ABS" | "SUM", terms):
            return max(_size(sheet, term, depth) for term in terms)
        case Call("*", factors):
            return math.prod(_size(sheet, factor, depth) for factor in factors)
        case Call("/", (top, bottom)):
            return _size(sheet, top, depth) / (_size(sheet, bottom, _DEEPEST + 1) or math.inf)
        case Call("^", (base, float() as power)) if 0 < power < 10:
            return float(min(_size(sheet, base, depth), 1e30) ** power)
    return 1.0 if isinstance(tree, Call) else 0.0
