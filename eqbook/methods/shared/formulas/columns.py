"""The columns and pieces of formula that several methods have."""

from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd

from eqbook.layout.model import NOT_APPLICABLE, Formula, Look, Quantity, Role, Table
from eqbook.methods.shared.equations import LIMIT_TOLERANCE
from eqbook.methods.shared.formulas.proofs import Proof
from eqbook.methods.shared.formulas.sections import SHORT_TABLE, Constant

DASH = f'"{NOT_APPLICABLE}"'
WHOLE = Look("0")
ABSOLUTE_ZERO = 273.0
"""The scale of round-off in a temperature in °C, which is a difference from one in K."""

TOLERANCE = Constant(
    "Tolerance",
    LIMIT_TOLERANCE,
    "A value meets a limit when it falls short by no more than this share.",
)


def rows_of(
    name: str, rows: pd.DataFrame, label: str, columns: Iterable[Quantity | None], method: str = ""
) -> Table:
    """A table whose rows are numbered, for links to point at, and named."""
    keys = (link("number", "No.", width=6.5), Quantity("item", label, look=Look(width=23)))
    present = list(filter(None, columns))
    proved = {each.name: each.expected for each in present if isinstance(each, Proof)}
    return Table(name, rows.assign(number=rows.index + 1, **proved), [*keys, *present], method)


def link(name: str, label: str, width: float = 9) -> Quantity:
    """A row number, fixed when the record is issued. Names are looked up in Python, because a
    spreadsheet's own look-ups ignore case and read * and ? as wildcards."""
    return Quantity(name, label, look=Look("0", role=Role.LINK, width=width))


def run_of(rows: pd.DataFrame) -> range:
    """Where some rows that stand together are in their table, for a chart to draw them."""
    return range(rows.index[0], rows.index[-1] + 1)


def long_text(rows: pd.DataFrame) -> Look:
    """Where tables share a sheet, it spans columns, so as not to widen one for them all."""
    return Look(width=33, span=3 if len(rows) <= SHORT_TABLE else 1)


def celsius(name: str, label: str, text: str, digits: str = "0.00", **options: Any) -> Formula:
    return Formula(name, label, "°C", text, look=Look(digits), scale=ABSOLUTE_ZERO, **options)


def reaches(value: str, limit: str) -> str:
    """The test that a value meets a limit that is not negative, round-off forgiven."""
    return f"{value} >= {limit} * (1 - {{Tolerance}})"


def accelerated(slope: str, service: str, aging: str) -> str:
    """The acceleration factor, from the names of its operands."""
    return f"EXP({{{slope}}} * (1 / {{{service}}} - 1 / {{{aging}}}))"


def if_any(function: str, operand: str) -> str:
    """MIN or MAX of some cells, which would be 0 where none holds a number."""
    return f"IF(COUNT({{{operand}}}) > 0, {function}({{{operand}}}), {DASH})"


def first_of(choices: Sequence[tuple[str, str]], otherwise: str | None) -> str:
    """The first formula whose operand is a number. Without `otherwise`, the last is not tested."""
    text = otherwise or choices[-1][1]
    for operand, chosen in reversed(choices if otherwise else choices[:-1]):
        text = f"IF(ISNUMBER({operand}), {chosen}, {text})"
    return text
