"""Writing the rows of long tables a column at a time.

XlsxWriter looks at every formula and cell on its own, which takes most of a minute for a whole
plant. This module and `strings` reach into its private parts, so its version is bounded. If they
change, cells go missing and reconciliation refuses the record.
"""

import io
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from html import escape as escape_html
from itertools import chain, repeat
from typing import Any
from zipfile import ZipFile

from xlsxwriter.worksheet import Worksheet

from eqbook.layout.placing import Page, Run
from eqbook.layout.strings import literal
from eqbook.xlsx.addresses import column_letters
from eqbook.xlsx.formulas import filler, is_shareable

LONG_TABLE = 200
_ROWS_AT_A_TIME = 2000
_MARK = "<!--long table-->"
"""Where a sheet's rows are still to come. No text can pass for it, since its < is escaped."""


escape = partial(escape_html, quote=False)  # That of xml.sax would load urllib.


def first_bulk_row(page: Page) -> int | None:
    """Return the row from which a page can be written in bulk, or None.

    That is where a long table starts, if only plain cells follow it.
    """
    first = next((table.header + 1 for table in page.tables if table.count > LONG_TABLE), None)
    if first is None or page.charts:
        return None
    return (
        None if any(run.span > 1 or run.jumps for run in page.runs if run.row >= first) else first
    )


class BulkWorksheet(Worksheet):  # type: ignore[misc]
    """A worksheet that can end with rows that were never given to XlsxWriter cell by cell."""

    dim_rowmax: int
    dim_colmax: int

    def __init__(self) -> None:
        super().__init__()
        self._bulk: list[tuple[Run, dict[str, int], list[Any]]] = []
        self._heights: dict[int, float] = {}

    def append_runs(
        self,
        runs: Sequence[Run],
        heights: dict[int, float],
        palette: Callable[[Run], dict[str, Any]],
    ) -> None:
        """Add runs that lie below all other cells. `palette` gives a run's formats by digit."""
        self._heights = heights
        index = self.str_table._get_shared_string_index
        for run in sorted(runs, key=lambda run: run.column):
            styles = {digit: look._get_xf_index() for digit, look in palette(run).items()}
            values = run.values
            if (
                not run.formula
            ):  # A shared string's number stands in a tuple, to tell it from a value.
                values = [(index(value),) if type(value) is str else value for value in values]
            self._bulk.append((run, styles, values))

    def _bulk_rows(self) -> range:
        """Return the rows that are streamed, and not written by XlsxWriter."""
        runs = [run for run, _, _ in self._bulk]
        return (
            range(min(run.row for run in runs), max(run.row + len(run.values) for run in runs))
            if runs
            else range(0)
        )

    def _write_dimension(self) -> None:
        """Write the sheet's extent, including the streamed rows."""
        last_row = self.dim_rowmax
        if self._bulk:
            self.dim_rowmax = self._bulk_rows()[-1]
            self.dim_colmax = max(self.dim_colmax, self._bulk[-1][0].column)
        super()._write_dimension()
        self.dim_rowmax = last_row

    def _write_rows(self) -> None:
        """Write the ordinary rows, and a mark where the streamed rows belong."""
        super()._write_rows()
        if self._bulk:
            self.fh.write(_MARK)

    def pieces(self) -> Iterator[bytes]:
        """Yield the XML of the appended rows, a few thousand at a time."""
        rows = self._bulk_rows()
        for start in rows[::_ROWS_AT_A_TIME]:
            yield "".join(
                self._rows(range(start, min(start + _ROWS_AT_A_TIME, rows.stop)))
            ).encode()

    def _rows(self, rows: range) -> Iterator[str]:
        """Yield the XML of some streamed rows."""
        lines: list[list[str]] = [[] for _ in rows]
        for number, (run, styles, values) in enumerate(self._bulk):
            first, stop = max(rows.start, run.row), min(rows.stop, run.row + len(values))
            if first < stop:
                cells = _cells(run, number, styles, values, slice(first - run.row, stop - run.row))
                for line, cell in zip(lines[first - rows.start :], cells, strict=False):
                    line.append(cell)
        for row, line in zip(rows, lines, strict=True):
            height = self._heights.get(row, self.default_row_height)
            yield f'<row r="{row + 1}" ht="{height:g}" customHeight="1">{"".join(line)}</row>'


def with_bulk_rows(outline: bytes, sheets: Sequence[BulkWorksheet]) -> bytes:
    """Return XlsxWriter's file with the appended rows in it.

    One piece is compressed on the second core while the next is made.
    """
    long = {f"xl/worksheets/sheet{sheet.index + 1}.xml": sheet for sheet in sheets if sheet._bulk}
    if not long:
        return outline
    buffer = io.BytesIO()
    with ZipFile(io.BytesIO(outline)) as source, ZipFile(buffer, "w") as archive:
        for entry in source.infolist():
            content = source.read(entry)
            if entry.filename not in long:
                archive.writestr(entry, content)
                continue
            head, tail = content.split(_MARK.encode())
            with archive.open(entry, "w") as stream, ThreadPoolExecutor(1) as compressor:
                written = compressor.submit(stream.write, head)
                for piece in chain(long[entry.filename].pieces(), [tail]):
                    written.result()
                    written = compressor.submit(stream.write, piece)
                written.result()
    return buffer.getvalue()


def _cells(
    run: Run, number: int, styles: dict[str, int], values: list[Any], part: slice
) -> list[str]:
    """Return the XML of a part of a run's cells."""
    letters = column_letters(run.column)
    looks = map(styles.__getitem__, run.choices[part]) if run.choices else repeat(styles["0"])
    cells = zip(
        range(run.row + part.start + 1, run.row + part.stop + 1), looks, values[part], strict=False
    )
    if not run.formula:
        return [
            f'<c r="{letters}{row}" s="{look}"/>'
            if value is None
            else f'<c r="{letters}{row}" s="{look}" t="s"><v>{value[0]}</v></c>'
            if type(value) is tuple
            else f'<c r="{letters}{row}" s="{look}"><v>{value:.16G}</v></c>'
            for row, look, value in cells
        ]
    return [
        f'<c r="{letters}{row}" s="{look}" t="str">{formula}<v>{escape(literal(value))}</v></c>'
        if type(value) is str
        else f'<c r="{letters}{row}" s="{look}">{formula}<v>{value:.16G}</v></c>'
        for (row, look, value), formula in zip(cells, _formulas(run, number, part), strict=True)
    ]


def _formulas(run: Run, number: int, part: slice) -> list[str]:
    """Return the XML of a part of a run's formulas. They are shared where Excel allows that."""
    if len(run.values) == 1 or not is_shareable(run.formula):
        fill = filler(run.formula, escape)
        return [f"<f>{fill(offset, 0)}</f>" for offset in range(part.start, part.stop)]
    formulas = [f'<f t="shared" si="{number}"/>'] * (part.stop - part.start)
    if part.start == 0:
        formulas[0] = f'<f t="shared" ref="{run.cells}" si="{number}">{escape(run.formula)}</f>'
    return formulas
