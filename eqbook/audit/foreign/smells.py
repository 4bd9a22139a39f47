"""Finding what a reviewer should check: broken patterns, errors, and buried constants."""

import re
from collections.abc import Iterator
from functools import cache

from eqbook.audit.foreign.listed import Listed
from eqbook.problems import Finding, short_list
from eqbook.xlsx.addresses import Position, located
from eqbook.xlsx.formulas import functions, is_external, tokens
from eqbook.xlsx.values import ErrorValue, show
from eqbook.xlsx.workbook import Worksheet

_UNIVERSAL = {0, 0.5, 1, 2, 10, 12, 24, 32, 60, 100, 1000, 3600, 1e6, 1.8}
_COUNTING = re.compile("(?:ROUND|FIXED|[VH]LOOKUP|LEFT|RIGHT|MID|SMALL|LARGE|SUBTOTAL|INDEX)", re.I)


def pattern_breaks(sheet: Worksheet, forms: dict[Position, str]) -> Iterator[Finding]:
    """Yield each cell that differs from the formula which fills the column around it."""
    for (row, column), cell in sheet.cells.items():
        here = forms.get((row, column))
        if here is None and not isinstance(cell.value, float):
            continue
        above, below = (
            [forms.get((row + sign * step, column)) for step in (1, 2)] for sign in (-1, 1)
        )
        above, below = (
            [form if form and _reads_cells(form) else None for form in side]
            for side in (above, below)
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


@cache
def _reads_cells(formula: str) -> bool:
    """Whether a formula reads any cell. One such as =-0.19 is only a way to type a constant."""
    return any(kind in ("cell", "lines", "name", "bracket") for kind, _ in tokens(formula))


def _is_near_miss(here: str | None, usual: str, sign: int) -> bool:
    """Whether an odd cell at a column's end is a fault. A total or a starting value is not."""
    if here is None:
        return not (sign > 0 and "C[0]R[-1]" in usual)
    return ":" not in here and "C[0]R" not in here + usual


def cell_faults(sheet: Worksheet) -> Iterator[Finding]:
    """Yield each cell that holds an error value, or whose format hides its value."""
    for place, cell in sheet.cells.items():
        style = sheet.book.style(cell)
        if isinstance(cell.value, ErrorValue):
            yield Finding(
                "error-value",
                located(sheet.name, *place),
                f"It holds the error value {cell.value}.",
            )
        elif not style.look.legible or not style.number_format.strip(';" '):
            yield Finding(
                "hidden-cell", located(sheet.name, *place), f"Its format hides {show(cell.value)}."
            )


def formula_faults(listed: Listed) -> Iterator[Finding]:
    """Yield a finding if a formula has a constant in it, or reads another workbook."""
    if constants := dict.fromkeys(_buried_constants(listed.formula)):
        yield Finding(
            "buried-constant",
            listed.where,
            f"The constant {short_list(constants)} is typed inside the formula {listed.formula}. "
            "Put it in a cell with a label.",
        )
    if is_external(listed.formula):
        yield Finding("external-link", listed.where, f"{listed.formula} reads another workbook.")


def _buried_constants(formula: str) -> Iterator[str]:
    """Yield the numbers in a formula, apart from universal ones and counts of digits or columns."""
    calls, previous = [""], ""
    allowed = _UNIVERSAL | ({90, 180, 360} if "PI" in functions(formula) else set())
    for kind, text in tokens(formula) if _reads_cells(formula) else ():
        if text.endswith("(") and kind != "text":
            calls.append(text)
        elif text == ")" and len(calls) > 1:
            calls.pop()
        is_count = (
            previous in (",", "^")
            and text.isdigit()
            and (previous == "^" or _COUNTING.match(calls[-1]))
        )
        if kind == "number" and float(text) not in allowed and not is_count:
            yield text
        previous = previous if kind == "space" else text
