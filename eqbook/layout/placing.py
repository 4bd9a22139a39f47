"""The layout pass: giving every declared cell its place on a page."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import accumulate
from typing import Any

import numpy as np

from eqbook.layout import measure, model
from eqbook.layout.model import GENERAL, NOT_APPLICABLE, Fill, Formula, Input, Quantity, Role
from eqbook.layout.numbers import choose_formats
from eqbook.problems import suggest
from eqbook.xlsx.addresses import area, located
from eqbook.xlsx.values import to_serial

CHART_HEIGHT = 270.0
_USUAL_WIDTH = 12.0
_LEAST_PAGE_WIDTH = {True: 90.0, False: 120.0}
_WIDEST_PAGE, _FULL_SIZE_PAGE = 205.0, 125.0
"""The widths of columns that fill a landscape page in 6-point type, and in full size."""
_LINK_SPAN, _NUMBER_WIDTH = 2, 8


class DeclarationError(Exception):
    """A programming mistake in the declaration of a sheet."""


@dataclass
class Run:
    """Cells down one column that are alike: all constants, or one formula filled down."""

    sheet: str
    row: int
    column: int
    values: list[Any]
    role: Role
    span: int = 1
    formats: Sequence[str] = (GENERAL,)
    choices: str = ""
    scale: float | list[float] = 0.0
    quantity: Quantity | None = None
    block: str = ""
    offset: int = 0
    fill: Fill | None = None
    jumps: Sequence[str] = ()
    align: str = ""
    is_auxiliary: bool = False
    is_single: bool = False
    is_exhibit: bool = False
    symbol: str = ""
    method: str = ""
    topic: str = ""
    items: Sequence[str] = ()
    formula: str = ""
    words: str = ""

    def format_at(self, offset: int) -> str:
        return self.formats[int(self.choices[offset]) if self.choices else 0]

    @property
    def scales(self) -> list[float]:
        return self.scale if isinstance(self.scale, list) else [self.scale] * len(self.values)

    @property
    def cells(self) -> str:
        return area((self.row, self.column), (self.row + len(self.values) - 1, self.column))


@dataclass
class Placed:
    """Where a quantity stands, for formulas to refer to."""

    sheet: str
    row: int
    column: int
    quantity: Quantity
    values: list[Any]
    scale: float | list[float]
    single: bool


@dataclass
class PlacedTable:
    table: model.Table
    header: int
    count: int
    last_column: int


@dataclass
class Page:
    """One sheet, laid out."""

    sheet: model.Sheet
    widths: list[float]
    runs: list[Run] = field(default_factory=list)
    placed: dict[tuple[str, str], Placed] = field(default_factory=dict)
    tables: list[PlacedTable] = field(default_factory=list)
    charts: list[tuple[int, model.Chart]] = field(default_factory=list)
    heights: dict[int, float] = field(default_factory=dict)
    sections: list[int] = field(default_factory=list)
    rows: int = 0
    printed_rows: int | None = None

    @property
    def name(self) -> str:
        return self.sheet.name

    @property
    def pages_across(self) -> int:
        """Over how many sheets of paper its columns are printed."""
        return 2 if sum(self.widths) > _WIDEST_PAGE and not self.sheet.portrait else 1

    @property
    def repeated_columns(self) -> int:
        """How many columns name a row on each printed page: its name, after any number."""
        if self.pages_across == 1:
            return 0
        return 2 if self.widths[0] <= _NUMBER_WIDTH else 1

    @property
    def main_table(self) -> PlacedTable | None:
        """The table that ends the printed sheet, and so may run over many pages."""
        end = self.printed_rows or self.rows
        last = next((t for t in self.tables if t.header < end <= t.header + t.count + 2), None)
        if last and last.table.continues:
            first = next(table for table in reversed(self.tables) if not table.table.continues)
            return replace(first, count=last.header + last.count - first.header)
        return last

    def height(self, first: int, stop: int) -> float:
        """Return the height of some rows in points."""
        return sum(self.heights.get(row, measure.ROW_HEIGHT) for row in range(first, stop))


def lay_out(sheet: model.Sheet) -> Page:
    """Give every block of a sheet its rows and columns."""
    page = Page(sheet, list(sheet.widths) or _widths(sheet))
    # A paragraph must not run on to the second sheet of paper.
    on_the_first = sum(edge <= _FULL_SIZE_PAGE for edge in accumulate(page.widths))
    _Placer(page, on_the_first if page.pages_across > 1 else len(page.widths)).place(sheet.blocks)
    return page


def _widths(sheet: model.Sheet) -> list[float]:
    """Return column widths that suit every table on the sheet, and that together fill a page."""
    widths: dict[int, float] = {}
    for table in (block for block in sheet.blocks if isinstance(block, model.Table)):
        looks = [column.look for column in table.columns]
        spread = [look.width / look.span for look in looks for _ in range(look.span)]
        for column, width in enumerate(spread):
            widths[column] = max(widths.get(column, 0), width)
    spare = _LEAST_PAGE_WIDTH[sheet.portrait] - sum(widths.values())
    return [*widths.values(), *[_USUAL_WIDTH] * max(int(spare // _USUAL_WIDTH), 0)]


def _plain(values: Any, blank: str | None) -> list[Any]:
    """Return the values as Python's own types, with `blank` for each missing one."""
    items = values.tolist() if hasattr(values, "tolist") else values
    if getattr(values, "dtype", np.dtype(object)) == np.dtype(object):
        items = [item.item() if isinstance(item, np.generic) else item for item in items]
    return [blank if item is None or item != item else item for item in items]


class _Placer:
    """Places blocks on a page, one under another, within the given number of columns."""

    def __init__(self, page: Page, columns: int) -> None:
        self.page, self.columns = page, columns
        self._links: list[tuple[int, model.Links]] = []

    def place(self, blocks: Sequence[model.Block]) -> None:
        """Put the blocks on the page, one below the other."""
        previous = None
        for block in blocks:
            if previous and _needs_gap(previous, block):
                self.page.heights[self.page.rows] = 11.25
                self.page.rows += 1
            if isinstance(block, model.Heading) or (
                isinstance(block, model.Table | model.Chart)
                and not isinstance(previous, model.Heading | model.Text | None)
            ):
                self.page.sections.append(self.page.rows)
            first = len(self.page.runs)
            self._block(block)
            for run in self.page.runs[first:] if isinstance(block, model.Text | model.Form) else ():
                run.topic = getattr(block, "topic", "")
            previous = block
        for row, links in self._links:
            self._link(row, links)

    def _link(self, row: int, links: model.Links) -> None:
        """Fill in a row of links, now that the headings have their places."""
        rows = {run.values[0]: run.row for run in self.page.runs if run.role is Role.HEADING}
        targets = [(sheet, located(sheet, 0, 0)) for sheet in links.sheets]
        targets += (
            (text, located(self.page.name, rows[heading], 0))
            for heading, text in links.headings.items()
            if heading in rows
        )
        for at, (text, target) in enumerate(targets):
            run = Run(self.page.name, row, 1 + at * _LINK_SPAN, [text], Role.LABEL, _LINK_SPAN)
            run.jumps = [target]
            self._add(run)

    def _block(self, block: model.Block) -> None:
        """Place one block of any kind."""
        match block:
            case model.Heading() | model.Text():
                # The text starts after the repeated columns, or a second page would show its start.
                start = self.page.repeated_columns
                self._constant(start, block.text, block.role, max(self.columns - start, 1))
                self.page.rows += 1
            case model.Table():
                self._table(block)
            case model.Cells():
                self._cells(block)
            case model.Line():
                self._line(block)
            case model.Form():
                self._form(block)
            case model.Links():
                self._links.append((self.page.rows, block))
                self._row([(block.label, Role.LABEL, 1)])
            case model.Chart():
                self._chart(block)
            case model.EndOfPrint():
                self.page.printed_rows = self.page.rows

    def _form(self, form: model.Form) -> None:
        """Place a form's rows, and note where the values of a named one stand."""
        page = self.page
        for row in form.rows:
            if form.name:
                (label, _, column), (value, *_) = row
                quantity = Quantity(label.replace(" ", "_"), label)
                placed = Placed(page.name, page.rows, column, quantity, [value], 0.0, True)
                page.placed[form.name, quantity.name] = placed
            self._row(row)

    def _row(self, cells: Sequence[tuple[Any, Role, int]]) -> None:
        """Place a row of fixed values."""
        column = 0
        for value, role, span in cells:
            self._constant(column, value, role, span)
            column += span
        self.page.rows += 1

    def _constant(self, column: int, value: Any, role: Role, span: int) -> Run:
        """Place one fixed value."""
        page = self.page
        run = Run(page.name, page.rows, column, [value], role, span)
        if isinstance(value, date):
            run.values, run.formats = [to_serial(value)], [model.DATE]
        self._add(run)
        return run

    def _add(self, run: Run) -> None:
        """Add a run to the page, and make its rows tall enough for its texts."""
        self.page.runs.append(run)
        heights = self.page.heights
        width = sum(self.page.widths[run.column : run.column + run.span])
        size = {Role.TITLE: 1.6, Role.HEADING: 1.25, Role.SIGNATURE: 1.7}.get(run.role, 1)
        width -= 1.3 if run.role in _INDENTED else 0
        room = width / (size * (1.08 if run.role in _BOLD else 1))
        if run.role is Role.CODE or (str not in set(map(type, run.values)) and size == 1):
            return
        for row, value in enumerate(run.values, run.row):
            needed = size * measure.height(value if type(value) is str else "", room)
            if needed > heights.get(row, measure.ROW_HEIGHT):
                heights[row] = min(needed, measure.TALLEST_ROW)

    def _table(self, table: model.Table) -> None:
        """Place a table's header and its columns."""
        page, column = self.page, 0
        for quantity in () if table.continues else table.columns:
            is_optional = isinstance(quantity, Input) and quantity.optional
            role = Role.OPTIONAL_HEADER if is_optional else Role.HEADER
            self._constant(column, quantity.heading, role, quantity.look.span)
            column += quantity.look.span
        if not table.continues:
            page.rows += 1
        header, column, count = page.rows - 1, 0, 0
        for quantity in table.columns:
            count = self._quantity(table, quantity, column, single=False)
            column += quantity.look.span
        page.tables.append(PlacedTable(table, header, count, column - 1))
        page.rows += count

    def _cells(self, block: model.Cells) -> None:
        """Place single cells, each in its own row with its label, unit and source."""
        for quantity in block.cells:
            self._constant(0, quantity.label, Role.LABEL, block.column)
            self._quantity(block, quantity, block.column, single=True)
            after = block.column + quantity.look.span
            is_cited = isinstance(quantity, Formula) and quantity.source
            source = f"({quantity.source})" if is_cited else quantity.source
            note = f"{quantity.unit}   {source}".strip()
            if note and after < self.columns:
                self._constant(after, note, Role.NOTE, self.columns - after)
            self.page.rows += 1

    def _line(self, line: model.Line) -> None:
        """Place a label and some single cells in one row."""
        self._constant(0, line.label, Role.LABEL, min(line.cells))
        for column, quantity in line.cells.items():
            self._quantity(line, quantity, column, single=True)
        self.page.rows += 1

    def _chart(self, chart: model.Chart) -> None:
        """Reserve rows for a chart, and place the blocks that stand beside it."""
        page, top = self.page, self.page.rows
        page.charts.append((top, chart))
        sections = len(page.sections)
        _Placer(page, chart.column).place(chart.beside)
        del page.sections[sections:]
        while page.height(top, page.rows) < CHART_HEIGHT + 3:
            page.rows += 1

    def _quantity(
        self,
        block: model.Table | model.Cells | model.Line,
        quantity: Quantity,
        column: int,
        *,
        single: bool,
    ) -> int:
        """Place one column or cell, and return how many rows it takes."""
        page = self.page

        def fetch(name: str, blank: str | None = None) -> list[Any]:
            """Return Python's values for a name, and fail if it has none."""
            if name not in block.values:
                raise DeclarationError(
                    f'{page.name}: Python has no "{name}" for the table "{block.name}".'
                    f"{suggest(name, block.values)}"
                )
            return _plain([block.values[name]] if single else block.values[name], blank)

        has_dash = isinstance(quantity, Formula) or quantity.role in (Role.LINK, Role.FITTED)
        values = fetch(quantity.name, NOT_APPLICABLE if has_dash else None)
        values += [None] * getattr(block, "spare_rows", 0)
        declared = quantity.scale if isinstance(quantity, Formula) else 0.0
        scale: float | list[float]
        if declared == model.COLUMN:
            scale = max(map(abs, values))
        else:
            scale = (
                [abs(size or 0.0) for size in fetch(declared)]
                if isinstance(declared, str)
                else declared
            )
        page.placed.setdefault(
            (block.name, quantity.name),
            Placed(page.name, page.rows, column, quantity, values, scale, single),
        )
        formats, choices = choose_formats(values, quantity.look.digits, scale)
        if model.DATE in formats:
            values = [to_serial(value) if isinstance(value, date) else value for value in values]
        jumps = fetch(quantity.look.jumps) if quantity.look.jumps else []
        items = fetch("item") if quantity.reported else []
        align = ("center" if set(map(type, values)) == {str} else "right") if has_dash else ""
        start, symbols = 0, page.sheet.symbols
        for fill in _fills(quantity, len(values)):
            rows = slice(start, start + fill.count if fill else None)
            self._add(
                Run(
                    page.name,
                    page.rows + start,
                    column,
                    values[rows],
                    quantity.role,
                    quantity.look.span,
                    formats,
                    choices[rows],
                    scale[rows] if isinstance(scale, list) else scale,
                    quantity,
                    block.name,
                    start,
                    fill,
                    jumps[rows],
                    align=align,
                    is_single=single,
                    is_exhibit=quantity.name in getattr(block, "exhibit", ()),
                    symbol=symbols.get(
                        f"{block.name}.{quantity.name}", symbols.get(quantity.name, "")
                    ),
                    is_auxiliary=quantity.auxiliary
                    or page.sheet.kind is not model.Kind.CALCULATION,
                    method=getattr(block, "method", ""),
                    topic=getattr(block, "topic", ""),
                    items=items[rows],
                )
            )
            start = rows.stop
        return len(values)


_INDENTED = {Role.NOTE, Role.EQUATION}
_BOLD = {Role.HEADER, Role.OPTIONAL_HEADER, Role.RESULT, Role.FITTED, Role.STATUS}


def _fills(quantity: Quantity, count: int) -> Sequence[Fill | None]:
    """Return the formulas that fill a quantity's rows, or [None] if it holds constants."""
    if not isinstance(quantity, Formula):
        return [None]
    if isinstance(quantity.text, str):
        return [Fill(quantity.text, count, quantity.first)]
    if sum(fill.count for fill in quantity.text) != count:
        raise DeclarationError(f"the formulas of {quantity.name} do not cover its {count} rows")
    return [fill for fill in quantity.text if fill.count]


def _needs_gap(previous: model.Block, block: model.Block) -> bool:
    """Return whether an empty row belongs between two blocks."""
    if isinstance(block, model.Line | model.Links | model.EndOfPrint) or isinstance(
        previous, model.Heading
    ):
        return False
    return not (isinstance(previous, model.Text) and isinstance(block, model.Text))
