"""Checking that no row or column was made too small, and that the view hides nothing."""

from collections.abc import Iterator

from openpyxl.utils import quote_sheetname as quote

from eqbook.audit.appearance import format_1
from eqbook.audit.hazards import consecutive_ranges
from eqbook.layout import measure
from eqbook.problems import Finding, Note
from eqbook.record.seal import SealedSheet
from eqbook.xlsx.addresses import column_letters, position
from eqbook.xlsx.styles import OFF, ON, attributes
from eqbook.xlsx.workbook import Worksheet

_KEPT = 0.93
"""A program rounds a size to whole pixels of its screen."""
_WIDEST = 2.0
_VIEWS = {
    "showZeros": (OFF, "hide its zeros"),
    "showFormulas": (ON, "show formulas in place of values"),
    "rightToLeft": (ON, "run from right to left"),
}


def changes(sheet: Worksheet, issued: SealedSheet) -> Iterator[Finding]:
    """Yield the columns and rows whose size was changed enough to matter."""
    name, widths = quote(sheet.name), _widths(issued)
    narrow = (at for at, width in enumerate(widths) if sheet.width(at) < _KEPT * width)
    for first, last in consecutive_ranges(set(narrow) - sheet.hidden_columns):
        where = f"{name}!{column_letters(first)}:{column_letters(last)}"
        yield Finding("hidden-column", where, "Narrower than issued, which can cut off text.")
    low = (
        row for row, height in _heights(sheet, issued).items() if sheet.height(row) < _KEPT * height
    )
    for first, last in consecutive_ranges(set(low) - sheet.hidden_rows):
        yield Finding(
            "hidden-row",
            f"{name}!{first + 1}:{last + 1}",
            "Less tall than issued, which can cut off text.",
        )
    if sum(map(sheet.width, range(len(widths)))) > _WIDEST * (
        sum(widths) if issued.page else 30 * len(widths)
    ):
        yield Note("added", name, "Its columns are so much wider that it prints small.")
    yield from _views(sheet)


def _widths(issued: SealedSheet) -> list[float]:
    """Return the issued width of each column."""
    if issued.page:
        return list(issued.page["widths"])
    return [format_1.NARROWEST_COLUMN] * max(run.column + run.span for run in issued.runs)


def _heights(sheet: Worksheet, issued: SealedSheet) -> dict[int, float]:
    """Return the issued height of each row in use. For format 1, that is what its texts need."""
    rows = set().union(*(range(run.row, run.row + run.count) for run in issued.runs))
    if issued.page:
        unusual = {
            row: height
            for height, rows_of_height in issued.page["heights"]
            for row in rows_of_height
        }
        return {row: unusual.get(row, issued.page["usual_height"]) for row in rows}
    heights = dict.fromkeys(rows, measure.ROW_HEIGHT)
    for run in (run for run in issued.runs if run.role != "code"):
        room = sum(map(sheet.width, range(run.column, run.column + run.span)))
        for row, value in enumerate(run.values, run.row):
            if isinstance(value, str):
                heights[row] = max(heights[row], measure.height(value, room))
    return heights


def _views(sheet: Worksheet) -> Iterator[Finding]:
    """Yield each view option that hides or changes what the sheet shows."""
    where = quote(sheet.name)
    for view in sheet.outline.iterfind("{*}sheetViews/*"):
        for option, (values, what) in _VIEWS.items():
            if view.get(option) in values:
                yield Finding("hidden-cell", where, f"The sheet is set to {what}.")
        pane, (row, column) = attributes(view, "pane"), position(view.get("topLeftCell", "A1"))
        is_out_of_reach = (row and float(pane.get("ySplit", 0))) or (
            column and float(pane.get("xSplit", 0))
        )
        if is_out_of_reach and pane.get("state", "").startswith("frozen"):
            yield Finding(
                "hidden-cell",
                where,
                "Its panes are frozen so that some cells cannot be scrolled into view.",
            )
    if attributes(sheet.outline, "sheetPr").get("transitionEvaluation") in ON:
        yield Finding("option-changed", where, "The sheet is set to calculate as Lotus 1-2-3 does.")
