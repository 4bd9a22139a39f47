"""The working as text, step by step, in the manner of EMILY's OUT.DAT."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from eqbook.layout.model import Kind, Role
from eqbook.layout.placing import Page, Run


def working(pages: Sequence[Page]) -> Iterator[str]:
    """Yield the lines that show each step of the calculation, with its formula and value."""
    for page in (page for page in pages if page.sheet.kind is Kind.CALCULATION):
        steps = (run for run in page.runs if run.quantity or run.role in (Role.TITLE, Role.HEADING))
        table_rows = {table.header + 1 for table in page.tables}
        for top, group in groupby(steps, key=lambda run: run.row - run.offset):
            runs = list(group)
            yield from _table(runs) if top in table_rows else map(_line, runs)
        yield ""


def _line(run: Run) -> str:
    """Return the line that `--steps` prints for a heading or a single cell."""
    if not run.quantity:
        return f"\n{run.values[0]}"
    formula = f" = {run.words}" if run.words and len(run.words) < 90 else ""
    return f"  {run.quantity.label}{formula} = {_text(run.values[0])} {run.quantity.unit}".rstrip()


def _table(runs: list[Run]) -> Iterator[str]:
    """Yield the lines of one table, with its columns aligned."""
    columns: dict[int, list[str]] = {}
    for run in runs:
        assert run.quantity
        columns.setdefault(run.column, [run.quantity.heading]).extend(map(_text, run.values))
    widths = [max(map(len, column)) for column in columns.values()]
    yield ""
    for cells in zip(*columns.values(), strict=True):
        yield "  " + "  ".join(cell.rjust(width) for cell, width in zip(cells, widths, strict=True))
    yield ""


def _text(value: Any) -> str:
    """Return a value as `--steps` prints it."""
    if isinstance(value, float):
        return f"{value:.2f}" if 1000 <= abs(value) < 1e9 and value % 1 else f"{value:.6g}"
    return "" if value is None else str(value)
