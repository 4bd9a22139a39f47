"""One cell as a step: its equation, the numbers put in, and its result."""

from collections.abc import Callable
from functools import partial
from typing import Any

from eqbook.layout.numbers import rounded, shown
from eqbook.record.agreement import AGREEMENT
from eqbook.report.blocks import Step
from eqbook.report.cells import Cell
from eqbook.report.expressions import (
    Expression,
    Range,
    Reducer,
    Total,
    is_arithmetic,
    is_comparison,
    parts,
)
from eqbook.report.notation import (
    RESULT_DIGITS,
    Operand,
    Pieces,
    joined,
    number,
    shown_number,
    symbol,
    value_of,
    write,
)
from eqbook.xlsx.formulas import Call

_MOST_DIGITS = 12
_NO_CITATION = ("Unit conversion", "As typed, or linked", "Input")


def repeated(cell: Cell, place: str) -> Step:
    """A result that is only taken from elsewhere."""
    step = _bare(cell)
    step.source = "fixed at issue" if place == cell.where else f"from {place}"
    step.is_result = cell.run.role in ("result", "fitted") or bool(cell.run.items)
    step.symbol = symbol(cell.run.symbol) if cell.run.symbol and cell.is_number else []
    return step


def worked(cell: Cell, reducer: Reducer, name: Operand) -> Step:
    step, reduced = _bare(cell), reducer.reduce(cell)
    step.source = (
        "" if cell.run.source in _NO_CITATION else cell.run.source.replace("Eq. ", "Eq.\u00a0")
    )
    expression = reduced.expression
    if reduced.is_fixed and is_comparison(reduced.because):
        step.condition = joined(
            (_condition(each, reducer, name) for each in _clauses(reduced.because)), " and "
        )
    elif cell.is_number and not reduced.is_fixed:
        step.equation = write(expression, name, stack=True)
        if is_arithmetic(expression) and not isinstance(expression, Total):
            step.numbers = _with_numbers(
                expression, reducer, lambda found: _gives(found, cell), stack=True
            )
    return step


def _bare(cell: Cell) -> Step:
    value = shown(cell.value, cell.run.format_at(cell.offset))
    return Step(cell.label, value_of(cell, RESULT_DIGITS), cell.where, value, cell.unit)


def _clauses(condition: Call) -> tuple[Expression, ...]:
    return condition.arguments if condition.name == "AND" else (condition,)


def _condition(comparison: Call, reducer: Reducer, name: Operand) -> Pieces:
    numbers = _with_numbers(comparison, reducer, lambda found: found is True, stack=False)
    return [*write(comparison, name), " (", *numbers, ")"]


def _gives(found: Any, cell: Cell) -> bool:
    if type(found) is not float:
        return False
    if not (result := shown_number(cell, RESULT_DIGITS)):
        return abs(found) <= AGREEMENT * cell.run.scale_at(cell.offset)
    return rounded(found, RESULT_DIGITS) == result


def _with_numbers(
    expression: Expression, reducer: Reducer, is_enough: Callable[[Any], bool], *, stack: bool
) -> Pieces:
    """With the fewest digits that give the printed result."""

    def value(each: Cell | Total, digits: int) -> float:
        return shown_number(each, digits) if isinstance(each, Cell) else _of_total(each, digits)

    def operand(each: Cell | Total) -> Pieces:
        if isinstance(each, Cell):
            return value_of(each, digits)
        is_plain = isinstance(each.pattern, Range) and each.name not in ("COUNT", "SUMSQ")
        return number(_of_total(each, digits), each.pattern.cells[0].unit if is_plain else "")

    for digits in range(RESULT_DIGITS, _MOST_DIGITS + 1):
        if is_enough(reducer.evaluate(expression, partial(value, digits=digits))):
            break
    return write(expression, operand, stack=stack)


def _of_total(total: Total, digits: int) -> float:
    """Terms that cancel leave only round-off."""
    scales = (each.cells[0].run.scale_at(0) for each in parts(total.pattern, Range))
    size = AGREEMENT * max(scales, default=0)
    return (
        0.0
        if abs(total.value) <= size ** (2 if total.name == "SUMSQ" else 1)
        else rounded(total.value, digits)
    )
