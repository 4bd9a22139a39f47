"""The sheet Formula listing, which is enough to check the calculation on paper."""

from collections.abc import Iterator, Sequence
from typing import Any

from eqbook import sheet_names
from eqbook.layout.model import (
    DATE,
    GENERAL,
    TEXT,
    Heading,
    Kind,
    Look,
    Quantity,
    Role,
    Sheet,
    Table,
    Text,
)
from eqbook.layout.placing import Page, Run
from eqbook.layout.references import References
from eqbook.xlsx.addresses import address, area, located
from eqbook.xlsx.formulas import filler
from eqbook.xlsx.values import from_serial

PURPOSE = "Every formula, defined name and input"
_TEXT = (
    "The formulas of the calculation come first. Where one formula is filled down a range, the "
    "formula and value of its first cell are given. [Slope, at Record no.] means the slope in the "
    "row whose No. is given under Record no."
)
_COLUMNS = (
    Quantity("kind", "Kind", look=Look(width=8)),
    Quantity("sheet", "Sheet", look=Look(width=15)),
    Quantity("cells", "Cells", look=Look(width=11, jumps="jump")),
    Quantity("quantity", "Quantity", look=Look(width=19)),
    Quantity("formula", "Formula", look=Look(TEXT, width=40)),
    Quantity("words", "In words", look=Look(TEXT, width=42)),
    Quantity("value", "Value", computed=True, look=Look(GENERAL, width=13)),
    Quantity("unit", "Unit", look=Look(width=7)),
    Quantity("source", "Source", look=Look(width=16)),
)
_KEYS = (*(column.name for column in _COLUMNS), "jump")


def sheet(
    pages: Sequence[Page], inputs: Sequence[Page], references: References, *, full: bool
) -> Sheet:
    """Declare the listing: the calculation's formulas, the other formulas, and then the inputs."""
    runs = [run for page in pages for run in sorted(page.runs, key=_place) if run.formula]
    main, others = (
        [row for run in runs if run.is_auxiliary == wanted for row in _formulas(run, full)]
        for wanted in (False, True)
    )
    given = [*_names(references), *(row for page in inputs for row in _inputs(page))]
    blocks = (
        Heading(sheet_names.LISTING, Role.TITLE),
        Text(_TEXT),
        _table("listing", main),
        Heading("Formulas that serve only the summary, the charts and the live checks"),
        _table("other formulas", others, continues=True),
        Heading("Defined names, and the inputs as issued"),
        _table("names and inputs", given, continues=True),
    )
    return Sheet(sheet_names.LISTING, blocks, PURPOSE, kind=Kind.CHECK)


def _place(run: Run) -> tuple[int, int]:
    """Return the first cell of the column that a run is part of."""
    return run.row - run.offset, run.column


def _table(name: str, rows: Sequence[tuple[Any, ...]], *, continues: bool = False) -> Table:
    """Return rows of the listing as a table."""
    values = dict(zip(_KEYS, map(list, zip(*rows, strict=True)), strict=True))
    return Table(name, values, _COLUMNS, continues=continues)


def _formulas(run: Run, full: bool) -> Iterator[tuple[Any, ...]]:
    """Yield the listing's row for a run, or with `full`, a row for each of its cells."""
    assert run.quantity
    fill = filler(run.formula)
    for offset in range(len(run.values) if full else 1):
        cells = address(run.row + offset, run.column) if full else run.cells
        yield (
            "formula", run.sheet, cells, run.quantity.label, f"={fill(offset, 0)}", run.words,
            _value(run, offset), run.quantity.unit, run.quantity.source,
            located(run.sheet, run.row + offset, run.column),
        )  # fmt: skip


def _value(run: Run, offset: int) -> Any:
    """Return a cell's value for the listing, with a date as a date."""
    value = run.values[offset]
    is_date = run.format_at(offset) == DATE and isinstance(value, float)
    return from_serial(value).date() if is_date else value


def _names(references: References) -> Iterator[tuple[Any, ...]]:
    """Yield a row of the listing for each defined name."""
    for name, placed in references.defined.items():
        place = (placed.row, placed.column)
        yield (
            "name", placed.sheet, address(*place), placed.quantity.label, name,
            "Defined name", placed.values[0], None, None,
            located(placed.sheet, *place),
        )  # fmt: skip


def _inputs(page: Page) -> Iterator[tuple[Any, ...]]:
    """Yield a row of the listing for each row of an input table."""
    (placed,) = page.tables
    name, *others, _ = placed.table.columns
    values = placed.table.values
    for offset in range(placed.count):
        cells = ((quantity, values[quantity.name][offset]) for quantity in others)
        words = "; ".join(
            f"{quantity.label} {value:.15g} {quantity.unit}".rstrip()
            if type(value) is float
            else f"{quantity.label}: {value}"
            for quantity, value in cells
            if value is not None and quantity.name != "source"
        )
        row = placed.header + 1 + offset
        source = values["source"][offset] if "source" in values else None
        yield (
            "input", page.name, area((row, 0), (row, len(others))),
            _brief(values[name.name][offset]), None, words, None, None, _brief(source),
            located(page.name, row, 0),
        )  # fmt: skip


def _brief(text: str | None) -> str | None:
    """Shorten a text to 200 characters."""
    return f"{text[:197]}..." if text and len(text) > 200 else text
