"""What a method shows besides its calculation: its part of the summary, and its charts.

Python's values may choose what is shown here, because no result depends on it.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from eqbook.layout.model import Chart, Quantity, Sheet, Table
from eqbook.layout.numbers import years
from eqbook.methods.shared.formulas.columns import rows_of
from eqbook.methods.shared.words import NONE
from eqbook.result_names import SUPERSEDED_BY


@dataclass(frozen=True)
class Digest:
    """What the summary shows of a table of results. `sentence` puts one row into words.

    The rows come from the table named `table`, or from single cells whose tables `scopes` names.
    Those of `columns` that are in the record and have a value are shown. `life` is the one to sort
    by.
    """

    title: str
    table: str
    rows: pd.DataFrame
    columns: Sequence[str]
    sentence: Callable[[Mapping[Any, Any]], str]
    life: str | None = None
    scopes: Sequence[str] = ()


@dataclass(frozen=True)
class Display:
    """`sheets` are whole sheets of charts, and `charts` fill the places that the formulas keep."""

    digests: Sequence[Digest] = ()
    sheets: Sequence[Sheet] = ()
    charts: Mapping[str, Chart] = field(default_factory=dict)


def drawn_rows(name: str, rows: pd.DataFrame, label: str, columns: Iterable[Quantity]) -> Table:
    """Declare a table of the points that a chart draws."""
    return replace(rows_of(name, label, columns), values=rows.assign(number=rows.index + 1))


def row_range(rows: pd.DataFrame) -> range:
    """Return the positions of some adjacent rows in their table, for a chart's series."""
    return range(rows.index[0], rows.index[-1] + 1)


def requirement_phrase(row: Mapping[str, Any]) -> str:
    """Return the end of a member's sentence: its requirement, and what fails.

    It never says "qualified", which only the whole equipment can be.
    """
    required = row["required_years"]
    why = "between replacements" if pd.notna(row.get("replaced_every")) else "required"
    words = f"; {years(required)} {why}" if pd.notna(required) else ""
    if row["reason"] != NONE:
        words += f". It falls short: {row['reason']}"
    if pd.notna(row.get(SUPERSEDED_BY)):
        words += f". This is superseded by {row[SUPERSEDED_BY]}"
    return words
