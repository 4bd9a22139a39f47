"""The columns and pieces of formula that several methods have."""

from collections.abc import Iterable, Sequence
from typing import Any

from eqbook.layout.model import FROM_PYTHON, NOT_APPLICABLE, Formula, Look, Quantity, Role, Table
from eqbook.methods.shared.formulas.sections import Constant

DASH, EMPTY = f'"{NOT_APPLICABLE}"', '""'
WHOLE = Look("0")
ABSOLUTE_ZERO = 273.0
"""The scale of round-off in a temperature in °C, which is a difference from one in K."""

LONG_TEXT = Look(width=33, span=3)
"""It spans several columns, so that it widens none for the other tables on its sheet."""

TOLERANCE = Constant(
    "Tolerance", 1e-9, "A value meets a limit when it falls short by no more than this share."
)


def rows_of(name: str, label: str, columns: Iterable[Quantity | None], method: str = "") -> Table:
    """Declare a table that starts with each row's number and name. None in `columns` is skipped."""
    keys = (link("number", "No.", width=6.5), Quantity("item", label, look=Look(width=23)))
    return Table(name, FROM_PYTHON, [*keys, *filter(None, columns)], method)


def link(name: str, label: str, width: float = 9) -> Quantity:
    """Declare a column of row numbers, which are fixed when the record is issued.

    Python looks up the names, because a spreadsheet's look-ups ignore case and read * and ? as
    wildcards.
    """
    return Quantity(name, label, look=Look("0", role=Role.LINK, width=width))


def celsius(name: str, label: str, text: str, digits: str = "0.00", **options: Any) -> Formula:
    """Declare a formula that gives a temperature in °C."""
    return Formula(name, label, "°C", text, look=Look(digits), scale=ABSOLUTE_ZERO, **options)


def reaches(value: str, limit: str) -> str:
    """Return the test that a value meets a limit of 0 or more, allowing for round-off."""
    return f"{value} >= {limit} * (1 - {{Tolerance}})"


def accelerated(slope: str, service: str, aging: str) -> str:
    """Return the formula for the acceleration factor, from the names of its operands."""
    return f"EXP({{{slope}}} * (1 / {{{service}}} - 1 / {{{aging}}}))"


def if_any(function: str, operand: str) -> str:
    """Return MIN or MAX of some cells, or a dash if none of them holds a number."""
    return f"IF(COUNT({{{operand}}}) > 0, {function}({{{operand}}}), {DASH})"


def number_or_dash(operand: str) -> str:
    """Return a formula that copies a number, and gives a dash for a blank cell."""
    return f"IF(ISNUMBER({operand}), {operand}, {DASH})"


def first_of(choices: Sequence[tuple[str, str]], otherwise: str | None) -> str:
    """Return a formula that takes the first choice whose operand is a number.

    Each choice is an operand and a formula. Without `otherwise`, the last choice is taken untested.
    """
    text = otherwise or choices[-1][1]
    for operand, chosen in reversed(choices if otherwise else choices[:-1]):
        text = f"IF(ISNUMBER({operand}), {chosen}, {text})"
    return text
