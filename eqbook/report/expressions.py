"""Simplifying a cell's formula to the part that decides its value.

An IF is replaced by the branch that was taken, an INDEX by the cell that it finds, and a sum or
minimum over a range by a Total. The allowance for round-off is left out.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

from eqbook.report.cells import SealedCell, SealedRecord
from eqbook.xlsx.engine import Calculator, parse
from eqbook.xlsx.formulas import Call, Reference

Expression = Any
"""A Call, Cell, Range or Total, or a plain value."""

OPPOSITES = {"=": "<>", "<>": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
_TOTALS = {"SUM", "SUMSQ", "SUMPRODUCT", "MIN", "MAX", "AVERAGE", "COUNT"}
_LOGIC = {"ISNUMBER", "COUNT", "COUNTA", "NOT", "OR", "&"}
_ROUND_OFF = object()


@dataclass(frozen=True)
class Range:
    cells: tuple[SealedCell, ...]

    @property
    def is_column(self) -> bool:
        return len({cell.run.column for cell in self.cells}) == 1


@dataclass(frozen=True, eq=False)
class Total:
    """A sum, minimum or the like over many rows. `pattern` is one term, with Ranges in it."""

    name: str
    pattern: Expression
    rows: list[int]
    value: float

    @property
    def counts_nothing(self) -> bool:
        """Whether it is a count of faults that found none, and so needs no table."""
        is_tally = isinstance(self.pattern, Range) and self.pattern.cells[0].is_row_number
        return is_tally and self.name == "SUM" and not self.value

    def term(self, row: int) -> Expression:
        """Return the term of one row."""
        return rebuilt(
            self.pattern, lambda part: part.cells[row] if isinstance(part, Range) else part
        )


@dataclass(frozen=True)
class Reduced:
    """A simplified formula. `because` is the last IF condition, stated so that it is true."""

    expression: Expression
    because: Expression = None

    @property
    def is_fixed(self) -> bool:
        """Whether the formula came down to a constant."""
        return not isinstance(self.expression, Call | SealedCell | Total)

    @property
    def stands_for_a_blank(self) -> bool:
        """Whether it is a constant for which no value is the reason, as with no heat rise."""
        return self.is_fixed and not any(cell.applies for cell in parts(self.because, SealedCell))


def rebuilt(expression: Expression, change: Callable[[Expression], Expression]) -> Expression:
    """Apply `change` to every part of an expression, from the inside out."""
    if isinstance(expression, Call):
        expression = Call(
            expression.name, tuple(rebuilt(argument, change) for argument in expression.arguments)
        )
    return change(expression)


def parts(expression: Expression, kind: Any) -> Iterator[Any]:
    """Yield the parts of an expression that are of the given type."""
    if isinstance(expression, kind):
        yield expression
    for argument in expression.arguments if isinstance(expression, Call) else ():
        yield from parts(argument, kind)


class Reducer:
    """Simplifies the formulas of a record's cells, and remembers each result."""

    def __init__(self, record: SealedRecord) -> None:
        self.record, self._calculator = record, Calculator()
        self.reduce, self._as_written = cache(self._reduce), cache(self._branch_taken)

    def evaluate(
        self, expression: Expression, value: Callable[[Any], Any] = lambda cell: cell.value
    ) -> Any:
        """Evaluate an expression. `value` gives the number to use for each cell or Total."""
        values: list[Any] = []

        def text(part: Expression) -> str:
            """Return a part as formula text, with its values moved into numbered cells."""
            if isinstance(part, Range):
                values.extend(map(value, part.cells))
                return f"A{len(values) - len(part.cells) + 1}:A{len(values)}"
            if not isinstance(part, Call):
                values.append(value(part) if isinstance(part, SealedCell | Total) else part)
                return f"A{len(values)}"
            name, inner = part.name, list(map(text, part.arguments))
            if name == "COLUMNS":  # Here a row stands on end.
                return f"ROWS({inner[0]})"
            if name[0].isalpha():
                return f"({'-' if name == 'negate' else name}({','.join(inner)}))"
            return f"({name.join(inner)})"

        return self._calculator.evaluate(text(expression), values)

    def _reduce(self, cell: SealedCell) -> Reduced:
        """Simplify a cell's formula. A running total becomes the sum of all its terms."""
        terms, current = [], cell
        while link := self._added_to_the_row_above(current):
            current, term = link
            terms.append(term)
        match self._as_written(current).expression if terms else None:
            case Call("+", (SealedCell(value=0.0), SealedCell() as first)) | (
                SealedCell() as first
            ):
                cells = Range((first, *reversed(terms)))
                return Reduced(Total("SUM", cells, list(range(len(cells.cells))), cell.value))
        return self._as_written(cell)

    def _added_to_the_row_above(self, cell: SealedCell) -> tuple[SealedCell, SealedCell] | None:
        """If a cell is the cell above it plus one term, return those two."""
        match self._as_written(cell).expression:
            case Call("+", (SealedCell() as before, SealedCell() as term)):
                above = self._as_written(before).expression
                is_above = isinstance(above, SealedCell) and above.quantity == cell.quantity
                return (above, term) if is_above else None
        return None

    def _branch_taken(self, cell: SealedCell) -> Reduced:
        """Reduce a formula to the branch that its conditions choose, and keep the last of them."""
        if not cell.formula:
            return Reduced(cell.value)
        conditions: list[Expression] = []
        expression = self._resolve(parse(cell.formula), cell.column.sheet, conditions)
        because = self._tidy(conditions[-1]) if conditions else None
        is_bookkeeping = _reads_only_links(because) or self._compares_one_cell(because)
        expression = self._tidy(self._with_blanks_put_in(expression))
        return Reduced(expression, None if is_bookkeeping else because)

    def _source(self, part: Expression) -> Expression:
        """Follow a chain of copies back, but not up a column, which may be thousands long."""
        while isinstance(part, SealedCell) and isinstance(
            copied := self._as_written(part).expression, SealedCell
        ):
            if copied.run.table == part.run.table and copied.row != part.row:
                break
            part = copied
        return part

    def _compares_one_cell(self, condition: Expression) -> bool:
        """Whether a condition only compares a value with a copy of itself."""
        if not (isinstance(condition, Call) and condition.name in OPPOSITES):
            return False
        first, second = map(self._source, condition.arguments)
        return isinstance(first, SealedCell) and first == second

    def _with_blanks_put_in(self, expression: Expression) -> Expression:
        """Put in the 0 or 1 that stands for a blank input, so that its term drops out."""

        def number_or_cell(part: Expression) -> Expression:
            if not (isinstance(part, SealedCell) and part.is_number and part.value in (0, 1)):
                return part
            source = self._source(part)
            if part.run.items or part.is_row_number or not source.formula or source.run.items:
                return part
            return part.value if self._as_written(source).stands_for_a_blank else part

        return rebuilt(expression, number_or_cell) if isinstance(expression, Call) else expression

    def _resolve(self, tree: Expression, sheet: str, conditions: list[Expression]) -> Expression:
        """Replace references with cells, and each choice with its outcome.

        The conditions that were met on the way are added to `conditions`.
        """

        def inner(part: Expression) -> Expression:
            """Resolve the references in one argument."""
            return self._resolve(part, sheet, [])

        match tree:
            case Reference(text):
                cells = self.record.cells(*self.record.area(text, sheet))
                return Range(tuple(cells)) if ":" in text else cells[0]
            case Call("IF", (test, yes, no)):
                is_true = self.evaluate(condition := inner(test))
                conditions.append(condition if is_true else _negated(condition))
                return self._resolve(yes if is_true else no, sheet, conditions)
            case Call("CHOOSE", (which, *choices)):
                return self._resolve(choices[int(self.evaluate(inner(which))) - 1], sheet, [])
            case Call("IFERROR", (sound, _)):
                return self._resolve(sound, sheet, conditions)
            case Call("INDEX", (Reference(text), which)):
                area_sheet, rows, columns = self.record.area(text, sheet)
                return self.record.at(
                    area_sheet, rows[int(self.evaluate(inner(which))) - 1], columns[0]
                )
            case Call(":", ends):
                first, last = (inner(end) for end in ends)
                return inner(Reference(f"{first.where}:{last.where.rpartition('!')[2]}"))
            case Call(name, arguments):
                return Call(name, tuple(map(inner, arguments)))
        return tree

    def _tidy(self, expression: Expression) -> Expression:
        """Simplify an expression for display, without changing its value."""
        simple = rebuilt(rebuilt(expression, _without_round_off), _simplified)
        return rebuilt(simple, self._totalled)

    def _totalled(self, call: Expression) -> Expression:
        """Turn a function over a column into a Total of the rows that count in it."""
        if not (isinstance(call, Call) and call.name in _TOTALS):
            return call
        ranges = list(parts(call, Range))
        if call.name != "SUMPRODUCT" and not (
            ranges == list(call.arguments) and len(ranges) == 1 and ranges[0].is_column
        ):
            return _without_non_numbers(call)
        if not ranges:
            return _product(list(call.arguments))
        factors = [factor for argument in call.arguments for factor in _factors(argument)]
        masks = [factor for factor in factors if isinstance(factor, Call) and factor.name == "="]
        pattern = _product([factor for factor in factors if factor not in masks] or [1.0])
        rows = [
            row
            for row in range(len(ranges[0].cells))
            if all(area.cells[row].is_number for area in parts(pattern, Range))
            and all(_is_equal(mask, row) for mask in masks)
        ]
        total = Total(call.name, pattern, rows, self.evaluate(call))
        return (
            total.term(rows[0]) if len(rows) == 1 and call.name not in ("SUMSQ", "COUNT") else total
        )


def _reads_only_links(condition: Expression) -> bool:
    """Whether a condition only compares row numbers, or counts them."""
    totals: list[Total] = list(parts(condition, Total))
    counted = (
        cell for total in totals for area in parts(total.pattern, Range) for cell in area.cells
    )
    return (
        not any(parts(condition, Range))
        and all(total.name == "COUNT" for total in totals)
        and all(cell.is_row_number for cell in (*parts(condition, SealedCell), *counted))
    )


def _negated(condition: Expression) -> Expression:
    if isinstance(condition, Call) and condition.name in OPPOSITES:
        return Call(OPPOSITES[condition.name], condition.arguments)
    return Call("NOT", (condition,))


def _without_round_off(part: Expression) -> Expression:
    """Remove the Tolerance, and the terms that exist only for it, from one part of a formula."""
    if isinstance(part, SealedCell) and part.run.defined_name == "Tolerance":
        return _ROUND_OFF
    if not (isinstance(part, Call) and any(argument is _ROUND_OFF for argument in part.arguments)):
        return part
    if part.name in ("*", "negate"):
        return _ROUND_OFF
    if part.name in ("+", "-"):
        return next(argument for argument in part.arguments if argument is not _ROUND_OFF)
    return Call(
        part.name, tuple(0.0 if argument is _ROUND_OFF else argument for argument in part.arguments)
    )


def _simplified(part: Expression) -> Expression:
    """Remove "× 1", "+ 0", "0 ×" and N(), and write powers as a person would."""
    match part:
        case Call("*", (factor, 1.0) | (1.0, factor)) | Call("+", (factor, 0.0) | (0.0, factor)):
            return factor
        case Call("-", (term, 0.0)):
            return term
        case Call("-", (1.0, 1.0)) | Call("*", (0.0, _)):
            return 0.0
        case Call("*", (SealedCell() as first, second)) if first == second:
            return Call("^", (first, 2.0))
        case Call("^", (Call("EXP", (1.0,)), exponent)):
            return Call("EXP", (exponent,))
        case Call("N", (float() as value,)):
            return value
        case Call("N", (SealedCell() as cell,)):
            return cell if cell.is_number else 0.0
    return part


def _without_non_numbers(call: Call) -> Expression:
    """Drop the arguments that hold no number, as a spreadsheet's SUM and MIN do."""
    if call.name == "COUNT":
        return call
    spread = (
        one
        for argument in call.arguments
        for one in (argument.cells if isinstance(argument, Range) else [argument])
    )
    kept = tuple(cell for cell in spread if not isinstance(cell, SealedCell) or cell.is_number)
    return kept[0] if len(kept) == 1 and call.name != "SUMSQ" else Call(call.name, kept)


def _factors(expression: Expression) -> list[Expression]:
    """Return the factors of a product, however it is nested."""
    if isinstance(expression, Call) and expression.name == "*":
        return [factor for argument in expression.arguments for factor in _factors(argument)]
    return [expression]


def _product(factors: list[Expression]) -> Expression:
    """Return the product of some factors."""
    return Call("*", (_product(factors[:-1]), factors[-1])) if factors[1:] else factors[0]


def _is_equal(mask: Call, row: int) -> bool:
    """Whether a comparison such as `range = cell` is true in one row."""
    first, second = (
        argument.cells[row] if isinstance(argument, Range) else argument
        for argument in mask.arguments
    )
    return bool(getattr(first, "value", first) == getattr(second, "value", second))


def is_arithmetic(expression: Expression) -> bool:
    """Whether an expression has only numbers, so that a person could do it on a calculator."""
    if any(parts(expression, Range | str)) or not all(
        cell.is_number for cell in parts(expression, SealedCell)
    ):
        return False
    return not any(call.name in _LOGIC for call in parts(expression, Call))


def is_comparison(expression: Expression) -> bool:
    """Whether an expression compares numbers, or is an AND of such comparisons."""
    if isinstance(expression, Call) and expression.name == "AND":
        return all(map(is_comparison, expression.arguments))
    return (
        isinstance(expression, Call) and expression.name in OPPOSITES and is_arithmetic(expression)
    )
