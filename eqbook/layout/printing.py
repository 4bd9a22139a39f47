"""Page set-up, so that a sheet prints readably on both A4 and Letter paper."""

from itertools import pairwise
from typing import Any

from eqbook.layout import measure
from eqbook.layout.placing import Page

# In points, inside the margins: the wider paper's width and the shorter paper's height.
_PRINTABLE = {True: (540.0, 680.0), False: (770.0, 485.0)}
_ROW_HEADINGS = 26.0
_FROZEN_HEIGHT = 170.0
_FILTERED_ROWS = 12
_LEAST_FILLED = 0.4
"""A table is cut in two rather than leave the page before it emptier than this."""
_SIZE = "&8 "
_LONGEST_HEADING = 50
_MARGINS = {"left": 0.5, "right": 0.5, "top": 0.7, "bottom": 0.7}


def header(left: str, right: str) -> str:
    """Return a page header, with the sheet's name in the middle. A user's "&" stays text."""
    left, right = (_shortened(text).replace("&", "&&") for text in (left, right))
    # XlsxWriter reads "&[Page]" and its like as codes, even after a doubled ampersand.
    return f"&L{_SIZE}{left}&C{_SIZE}&A&R{_SIZE}{right}".replace("&[", "& [").replace("&G", "& G")


def _shortened(text: str) -> str:
    """Shorten a long text at the end of a word, and add "…".

    >>> _shortened("What is left of a qualified life, over dated periods of service")
    'What is left of a qualified life, over dated…'
    >>> _shortened("x" * 50) == "x" * 50, _shortened("x" * 51) == "x" * 49 + "…"
    (True, True)
    """
    if len(text) <= _LONGEST_HEADING:
        return text
    words = text[:_LONGEST_HEADING].rpartition(" ")[0]
    return (words if len(words) > _LONGEST_HEADING / 2 else text[: _LONGEST_HEADING - 1]) + "…"


def footer(left: str) -> str:
    """Return Excel's code for a footer with this text and the page number."""
    return f"&L{_SIZE}{left}&R{_SIZE}Page &P of &N"


def set_up(worksheet: Any, page: Page) -> None:
    """Set a worksheet's page, breaks, repeated row, frozen panes and filter."""
    if not page.sheet.portrait:
        worksheet.set_landscape()
    worksheet.set_margins(**_MARGINS)
    worksheet.fit_to_pages(page.pages_across, 0)
    worksheet.print_row_col_headers()
    worksheet.hide_gridlines(2)
    worksheet.set_h_pagebreaks(_breaks(page))
    if page.printed_rows:
        worksheet.print_area(0, 0, page.printed_rows - 1, len(page.widths) - 1)
    table = page.main_table
    worksheet.repeat_rows(_repeated(page))
    if names := page.repeated_columns:
        worksheet.repeat_columns(0, names - 1)
        worksheet.print_across()
    if table:
        rows = table.header + 1 if page.height(0, table.header + 1) <= _FROZEN_HEIGHT else 0
        if rows or table.table.name_columns:
            worksheet.freeze_panes(rows, table.table.name_columns or int(table.table.is_list))
    if (
        table
        and (table.table.is_list or table.count >= _FILTERED_ROWS)
        and not table.table.spare_rows
    ):
        worksheet.autofilter(table.header, 0, table.header + table.count, table.last_column)


def describe(page: Page) -> dict[str, Any]:
    """Describe the sizes and page set-up for the seal. Rows of the usual height are left out."""
    rows: dict[float, list[int]] = {}
    for row, height in sorted(page.heights.items()):
        rows.setdefault(round(height, 2), []).append(row)
    return {
        "widths": page.widths,
        "usual_height": measure.ROW_HEIGHT,
        "heights": list(rows.items()),
        "portrait": page.sheet.portrait,
        "margins": _MARGINS,
        "repeated_row": _repeated(page),
        "pages_across": page.pages_across,
        "repeated_columns": page.repeated_columns,
    }


def _repeated(page: Page) -> int:
    """Return the row that is repeated at the top of each printed page."""
    return page.main_table.header if page.main_table else 0


def _breaks(page: Page) -> list[int]:
    """Return the rows at which to start a new page, so that a short section is not cut in two."""
    width, height = _PRINTABLE[page.sheet.portrait]
    needed = sum(map(measure.points, page.widths)) + _ROW_HEADINGS
    room = height * max(needed / width / page.pages_across, 1) - 2.5 * measure.ROW_HEIGHT
    end = page.printed_rows or page.rows
    breaks, used = [], 0.0
    for first, stop in pairwise(sorted({0, end, *(row for row in page.sections if row < end)})):
        size = page.height(first, min(stop, first + 200))
        has_chart = any(first <= row < stop for row, _ in page.charts)
        # The first table, such as the conclusions, starts on the first page even if it is cut.
        is_first = any(first <= table.header < stop for table in page.tables[:1])
        is_filled = used > room * _LEAST_FILLED and not is_first
        is_kept_whole = size <= room and (has_chart or is_filled)
        if used and used + (size if is_kept_whole else room / 4) > room:
            breaks.append(first)
            used = 0.0
        used += size
    return breaks
