"""Turning one cell into a step: its equation, the numbers put in, and its result."""

from collections.abc import Callable
from functools import partial
from typing import Any

from eqbook.layout.numbers import rounded, shown
from eqbook.record.agreement import AGREEMENT
from eqbook.report.blocks import Step
from eqbook.report.cells import SealedCell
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


def repeated(cell: SealedCell, place: str) -> Step:
    """Return the step for a result that is only copied from `place`."""
    step = _bare(cell)
    step.source = "fixed at issue" if place == cell.where else f"from {place}"
    step.is_result = cell.run.role in ("result", "fitted") or bool(cell.run.items)
    step.symbol = symbol(cell.run.symbol) if cell.run.symbol and cell.is_number else []
    return step


def worked(cell: SealedCell, reducer: Reducer, name: Operand) -> Step:
    """Return the step that shows how a cell's formula gives its value."""
    step, reduced = _bare(cell), reducer.reduce(cell)
    step.source = (
        "" if cell.run.source in _NO_CITATION else cell.run.source.replace("Eq. ", "Eq.\u00a0")
    )
    expression = reduced.expression
    if (
        reduced.is_fixed
        and is_comparison(reduced.because)
        and not _picks_the_least(reduced.because)
    ):
        step.condition = joined(
            (_condition(clause, reducer, name) for clause in _clauses(reduced.because)), " and "
        )
    elif cell.is_number and not reduced.is_fixed:
        step.equation = write(expression, name, stack=True)
        if is_arithmetic(expression) and not isinstance(expression, Total):
            step.numbers = _with_numbers(
                expression, reducer, lambda found: _gives(found, cell), stack=True
            )
    return step


def _bare(cell: SealedCell) -> Step:
    """Return a step that has only the cell's label and value."""
    value = shown(cell.value, cell.run.format_at(cell.offset))
    return Step(cell.label, value_of(cell, RESULT_DIGITS), cell.where, value, cell.unit)


def _picks_the_least(comparison: Call) -> bool:
    """Whether a value is compared with the least of several, of which it is one."""
    first, *others = comparison.arguments
    return any(
        isinstance(other, Call) and other.name == "MIN" and first in other.arguments
        for other in others
    )


def _clauses(condition: Call) -> tuple[Expression, ...]:
    """Split a condition at AND."""
    return condition.arguments if condition.name == "AND" else (condition,)


def _condition(comparison: Call, reducer: Reducer, name: Operand) -> Pieces:
    """Write a comparison in symbols, and then with its numbers in brackets."""
    numbers = _with_numbers(comparison, reducer, lambda found: found is True, stack=False)
    return [*write(comparison, name), " (", *numbers, ")"]


def _gives(found: Any, cell: SealedCell) -> bool:
    """Whether a value from rounded numbers equals the cell's printed result."""
    if type(found) is not float:
        return False
    if not (result := shown_number(cell, RESULT_DIGITS)):
        return abs(found) <= AGREEMENT * cell.run.scale_at(cell.offset)
    return rounded(found, RESULT_DIGITS) == result


def _with_numbers(
    expression: Expression, reducer: Reducer, is_enough: Callable[[Any], bool], *, stack: bool
) -> Pieces:
    """Write an expression with its numbers, to the fewest digits that give the printed result."""

    def value(cell: SealedCell | Total, digits: int) -> float:
        """Return an operand rounded to these digits."""
        return (
            shown_number(cell, digits)
            if isinstance(cell, SealedCell)
            else _rounded_total(cell, digits)
        )

    def operand(part: SealedCell | Total) -> Pieces:
        """Write one operand as a number with its unit."""
        if isinstance(part, SealedCell):
            return value_of(part, digits)
        is_plain = isinstance(part.pattern, Range) and part.name not in ("COUNT", "SUMSQ")
        return number(_rounded_total(part, digits), part.pattern.cells[0].unit if is_plain else "")

    for digits in range(RESULT_DIGITS, _MOST_DIGITS + 1):
        if is_enough(reducer.evaluate(expression, partial(value, digits=digits))):
            break
    return write(expression, operand, stack=stack)


def _rounded_total(total: Total, digits: int) -> float:
    """Round a Total's value. If its terms cancel to round-off, it is 0."""
    scales = (area.cells[0].run.scale_at(0) for area in parts(total.pattern, Range))
    size = AGREEMENT * max(scales, default=0)
    return (
        0.0
        if abs(total.value) <= size ** (2 if total.name == "SUMSQ" else 1)
        else rounded(total.value, digits)
    )
