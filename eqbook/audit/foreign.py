"""The formula listing of any workbook, with what a reviewer should look at."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import takewhile

from eqbook.audit.hazards import hazards
from eqbook.problems import Finding, some
from eqbook.record.agreement import disagreeing
from eqbook.xlsx.addresses import Position, address, area, located, position, quote
from eqbook.xlsx.cells import Cell
from eqbook.xlsx.engine import Engine, EngineError, obstacle
from eqbook.xlsx.formulas import is_external, normal_form, sheet_of, tokens
from eqbook.xlsx.values import ErrorValue, Value, show, show_computed
from eqbook.xlsx.workbook import Workbook, Worksheet

_UNIVERSAL = {0, 0.5, 1, 2, 10, 12, 24, 32, 60, 100, 1000, 3600, 1e6, 1.8}
_COUNTING = re.compile("(?:ROUND|FIXED|[VH]LOOKUP|LEFT|RIGHT|MID|SMALL|LARGE|SUBTOTAL|INDEX)", re.I)
_LABEL_REACH = 200
_ROUND_OFF = 1e-3


@dataclass(frozen=True)
class Listed:
    """A formula, and the cells that it fills."""

    sheet: str
    first: Position
    last: Position
    quantity: str
    formula: str
    words: str
    value: Value

    @property
    def cells(self) -> str:
        return area(self.first, self.last)

    @property
    def where(self) -> str:
        return f"{quote(self.sheet)}!{self.cells}"


def list_workbook(book: Workbook) -> tuple[list[Listed], list[Finding]]:
    listed: list[Listed] = []
    findings = list(hazards(book))
    for sheet in book.sheets.values():
        forms = {
            place: normal_form(cell.formula, place)
            for place, cell in sheet.cells.items()
            if cell.formula is not None
        }
        listed += (_listed(sheet, first, last) for first, last in _filled_ranges(forms))
        findings += _pattern_breaks(sheet, forms)
        findings += _cell_faults(sheet)
    for each in listed:
        findings += _formula_faults(each)
    return listed, [*findings, *_recalculate(book, listed)]


def _filled_ranges(forms: dict[Position, str]) -> list[tuple[Position, Position]]:
    """Runs down a column, joined with like runs to their right."""
    ranges: dict[tuple[int, int, int, str], tuple[Position, Position]] = {}
    for row, column in sorted(forms, key=lambda place: place[::-1]):
        form, last = forms[row, column], row
        if forms.get((row - 1, column)) == form:
            continue
        while forms.get((last + 1, column)) == form:
            last += 1
        first, _ = ranges.pop((row, last, column - 1, form), ((row, column), None))
        ranges[row, last, column, form] = first, (last, column)
    return sorted(ranges.values())


def _listed(sheet: Worksheet, first: Position, last: Position) -> Listed:
    cell = sheet.cells[first]
    formula = cell.formula or ""
    label = _label(sheet, first)
    return Listed(sheet.name, first, last, label, f"={formula}", _words(sheet, formula), cell.value)


def _label(sheet: Worksheet, place: Position) -> str:
    """The text to the left of a value that stands alone in its row, or else its column's head."""
    row, column = place
    cells = sheet.cells
    left = (cells.get((row, column - step)) for step in range(1, 4))
    beside = _text(next(filter(None, left), None))
    right = cells.get((row, column + 1))
    if beside and (right is None or _text(right)):
        return beside
    above = takewhile(bool, (cells.get((row - step, column)) for step in range(1, _LABEL_REACH)))
    return next(filter(None, map(_text, above)), beside)


def _text(cell: Cell | None) -> str:
    is_text = cell is not None and cell.formula is None and isinstance(cell.value, str)
    return str(cell.value).strip(" =:")[:60] if cell and is_text else ""


def _words(sheet: Worksheet, formula: str) -> str:
    pieces: list[str] = []
    source: Worksheet | None = sheet
    for kind, text in tokens(formula):
        if kind == "sheet":
            source = sheet.book.sheets.get(sheet_of(text))
        elif kind == "cell" and source:
            label = _label(source, position(text))
            text = f"[{label}]" if label else text
        if kind not in ("sheet", "cell") and text != ":":
            source = sheet
        pieces.append(text)
    return re.sub(r"(\[[^\]]*\]):\1", r"all \1", "".join(pieces))


def _pattern_breaks(sheet: Worksheet, forms: dict[Position, str]) -> Iterator[Finding]:
    """A cell unlike the two on either side, or a constant that starts or ends a filled column."""
    for (row, column), cell in sheet.cells.items():
        here = forms.get((row, column))
        if here is None and not isinstance(cell.value, float):
            continue
        above, below = (
            [forms.get((row + sign * step, column)) for step in (1, 2)] for sign in (-1, 1)
        )
        is_between = above[0] is not None and above[0] == below[0] != here
        is_at_end = any(
            side[0] is not None
            and side[0] == side[1] != here
            and _is_near_miss(here, side[0], sign)
            for side, other, sign in ((above, below, -1), (below, above, 1))
            if other[0] is None
        )
        if is_between or is_at_end:
            found = show(cell.value) if here is None else f"={cell.formula}"
            yield Finding(
                "pattern-break",
                located(sheet.name, row, column),
                f"It holds {found}, unlike the formula that fills its column.",
            )


def _is_near_miss(here: str | None, usual: str, sign: int) -> bool:
    """At a column's end, a total is no break, nor is the seed of a running formula."""
    if here is None:
        return not (sign > 0 and "C[0]R[-1]" in usual)
    return ":" not in here and "C[0]R" not in here + usual


def _cell_faults(sheet: Worksheet) -> Iterator[Finding]:
    for place, cell in sheet.cells.items():
        style = sheet.book.style(cell)
        if isinstance(cell.value, ErrorValue):
            yield Finding(
                "error-value",
                located(sheet.name, *place),
                f"It holds the error value {cell.value}.",
            )
        elif not style.legible or not style.number_format.strip(';" '):
            yield Finding(
                "hidden-cell", located(sheet.name, *place), f"Its format hides {show(cell.value)}."
            )


def _formula_faults(listed: Listed) -> Iterator[Finding]:
    if constants := dict.fromkeys(_buried_constants(listed.formula)):
        yield Finding(
            "buried-constant",
            listed.where,
            f"{some(constants)} stands inside {listed.formula}. A constant belongs in a labelled "
            "cell.",
        )
    if is_external(listed.formula):
        yield Finding("external-link", listed.where, f"{listed.formula} reads another workbook.")


def _buried_constants(formula: str) -> Iterator[str]:
    calls, previous = [""], ""
    for kind, text in tokens(formula):
        if text.endswith("(") and kind != "text":
            calls.append(text)
        elif text == ")" and len(calls) > 1:
            calls.pop()
        is_count = (
            previous in (",", "^")
            and text.isdigit()
            and (previous == "^" or _COUNTING.match(calls[-1]))
        )
        if kind == "number" and float(text) not in _UNIVERSAL and not is_count:
            yield text
        previous = previous if kind == "space" else text


def _cells(book: Workbook, listed: Listed) -> Iterator[tuple[Position, Cell]]:
    for column in range(listed.first[1], listed.last[1] + 1):
        for row in range(listed.first[0], listed.last[0] + 1):
            yield (row, column), book.sheets[listed.sheet].cells[row, column]


def _recalculate(book: Workbook, listed: list[Listed]) -> Iterator[Finding]:
    """What the engine cannot evaluate keeps its saved value, so that the rest is still checked."""
    if not listed:
        return
    is_unsaved = all(each.value is None for each in listed)
    if is_unsaved:
        message = "Not checked against saved values: the file has none. Open it and save it again."
        yield Finding("not-checked", "workbook", message)
    obstacles = {each: obstacle(each.formula) for each in listed}
    try:
        engine = Engine(book.package.data, from_1904=book.from_1904)
        for each in (each for each in listed if obstacles[each]):
            yield Finding("not-checked", each.where, f"Not checked: {obstacles[each]}.")
            for place, cell in _cells(book, each):
                with suppress(EngineError):
                    engine.enter(each.sheet, *place, cell.value, None)
        for each in (each for each in listed if not obstacles[each]):
            found = _against_saved(each, dict(_cells(book, each)), engine)
            yield from (one for one in found if not (is_unsaved and one.code == "not-checked"))
    except EngineError as error:
        yield Finding(
            "not-checked",
            "workbook",
            f"Not checked: the engine cannot evaluate this workbook ({error}).",
        )


def _against_saved(
    listed: Listed, cells: dict[Position, Cell], engine: Engine
) -> Iterator[Finding]:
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
        elif not _are_residues(saved[index], now[index]):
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
            yield Finding("not-checked", listed.where, f"Not checked: {reason} {some(cells_left)}.")


def _are_residues(saved: Value, now: Value) -> bool:
    """Excel and LibreOffice snap a tiny difference to 0, and the engine does not."""
    return (
        isinstance(saved, float)
        and isinstance(now, float)
        and saved * now == 0
        and abs(saved + now) < 1e-14
    )
