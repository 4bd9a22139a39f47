"""Comparing the results of a long table with Python's, a whole column at a time.

A row for each result would make up a third of a large record, and nobody would read it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import groupby
from typing import Any

from eqbook import sheet_names
from eqbook.layout.model import DATE, GENERAL, Block, Fill, Formula, Look, Quantity, Role, Table
from eqbook.layout.placing import Run
from eqbook.methods.shared.formulas.sections import equations
from eqbook.record.agreement import AGREEMENT

AGREES, DIFFERS = "OK", "DIFFERS"
VERDICT = Look(role=Role.RESULT, alarm=DIFFERS, width=10)
TABLE = "result columns"
_MOST_LISTED = 400
_TEXT = (
    f"A table of over {_MOST_LISTED} rows is compared a column at a time. A result agrees if it is "
    f"within {AGREEMENT:g} of its scale from Python's value. Those bounds stand on the sheet "
    f"{sheet_names.VERIFICATION}, and are not printed."
)


@dataclass(frozen=True)
class LongColumn:
    """One column of results in a long table."""

    runs: Sequence[Run]
    quantity: Quantity

    @property
    def table(self) -> str:
        return self.runs[0].block

    @cached_property
    def values(self) -> list[Any]:
        return [value for run in self.runs for value in run.values]

    @cached_property
    def bounds(self) -> dict[Quantity, list[Any]]:
        """Python's values minus and plus the tolerance. A text or date is its own bound."""
        name, label = self.quantity.name, f"{self.quantity.label} on {self.runs[0].sheet}"
        column = partial(Quantity, computed=True, look=Look(GENERAL, role=Role.CODE))
        if float not in set(map(type, self.values)) or tuple(self.runs[0].formats) == (DATE,):
            return {column(name, label): self.values}
        pairs = list(
            zip(self.values, (scale for run in self.runs for scale in run.scales), strict=True)
        )
        return {
            column(f"{name}_{word}", f"{label}, {word}"): [
                value if isinstance(value, str) else value + share * (max(abs(value), scale) or 1)
                for value, scale in pairs
            ]
            for word, share in (("least", -AGREEMENT), ("most", AGREEMENT))
        }

    @property
    def count_agreeing(self) -> Fill:
        """The formula that counts the results within their bounds.

        It works for a text too, which lies between itself and itself.
        """
        live = f"{{{self.table}.{self.quantity.name}:all}}"
        least, *most = (f"{{python {self.table}.{bound.name}:all}}" for bound in self.bounds)
        within = f"({live} >= {least}) * ({live} <= {most[0]})" if most else f"--({live} = {least})"
        return Fill(f"IFERROR(SUMPRODUCT({within}), 0)")


def divide(results: Sequence[Run]) -> tuple[list[Run], list[LongColumn]]:
    """Split the results into those that are compared one by one, and the long columns."""
    listed: list[Run] = []
    long: list[LongColumn] = []
    for _, column in groupby(results, lambda run: (run.block, run.quantity and run.quantity.name)):
        runs = list(column)
        if sum(len(run.values) for run in runs) > _MOST_LISTED and runs[0].quantity:
            long.append(LongColumn(runs, runs[0].quantity))
        else:
            listed += runs
    return listed, long


def comparison(long: Sequence[LongColumn]) -> list[Block]:
    """Declare the table on Reconciliation that has a row for each long column."""
    counts = [len(column.values) for column in long]
    values = {
        "method": [column.runs[0].method for column in long],
        "sheet": [column.runs[0].sheet for column in long],
        "label": [column.quantity.heading for column in long],
        "count": counts,
        "agreeing": counts,
        "verdict": [AGREES] * len(long),
    }
    fills = [column.count_agreeing for column in long]
    verdict = f'IF({{agreeing}} = {{count}}, "{AGREES}", "{DIFFERS}")'
    columns = [
        Quantity("method", "Method", look=Look(width=20)),
        Quantity("sheet", "Sheet", look=Look(width=26)),
        Quantity("label", "Quantity", look=Look(width=34)),
        Quantity("count", "Results", look=Look("0", role=Role.LINK, width=16)),
        Formula("agreeing", "That agree", "", fills, look=Look("0", width=16)),
        Formula("verdict", "Verdict", "", verdict, look=VERDICT),
    ]
    return [*equations(_TEXT), Table(TABLE, values, columns)]


def bounds(long: Sequence[LongColumn]) -> list[Table]:
    """Declare the tables of bounds, which stand on the sheet Verification."""
    tables: dict[str, dict[Quantity, list[Any]]] = {}
    for column in long:
        tables.setdefault(column.table, {}).update(column.bounds)
    return [
        Table(
            f"python {name}",
            {quantity.name: cells for quantity, cells in columns.items()},
            list(columns),
        )
        for name, columns in tables.items()
    ]
