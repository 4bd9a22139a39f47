"""Grids from Excel's binary workbooks: .xls and .xlsb."""

import io
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from functools import partial
from typing import Any

from eqbook.inputs.formats.grid import Extras, Grid, Raw, Row, error_value, formatted, line_of
from eqbook.inputs.model import Origin
from eqbook.problems import InputError
from eqbook.xlsx.package import Package, damaged, encrypted


def xls_grids(data: bytes, name: str) -> list[Grid]:
    """Read an .xls file with xlrd, which shows error values, per cent cells and hidden rows."""
    import xlrd

    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except Exception as error:  # A broken file can make xlrd raise almost anything.
        if "encrypted" in str(error):
            raise encrypted(name) from None
        if "Can't find workbook" in str(error):
            raise InputError(f"{name}: this is not a workbook. Save the table as .xlsx.") from None
        raise damaged(name) from None

    def raw(cell: Any) -> Raw | None:
        """Return the value of one cell of an .xls file."""
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return error_value(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            return str(cell.value)
        code = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
        usual = "yyyy-mm-dd" if cell.ctype == xlrd.XL_CELL_DATE else "General"
        return formatted(float(cell.value), code or usual, from_1904=bool(book.datemode))

    def rows(sheet: Any) -> Iterator[Row]:
        """Yield the rows of an .xls sheet that are not empty, with their numbers."""
        lines = (line_of(enumerate(map(raw, cells))) for cells in sheet.get_rows())
        return ((row, line) for row, line in enumerate(lines) if line)

    def extras(sheet: Any) -> Extras:
        """Return the hidden rows and the merged cells of an .xls sheet."""
        return Extras(
            {row for row, details in sheet.rowinfo_map.items() if details.hidden},
            [
                ((top, left), (under - 1, right - 1))
                for top, under, left, right in sheet.merged_cells
            ],
        )

    return [
        Grid(
            Origin(name, sheet.name),
            partial(rows, sheet),
            partial(extras, sheet),
            how="Excel 97-2003 workbook",
            hidden=bool(sheet.visibility),
        )
        for sheet in book.sheets()
    ]


def xlsb_grids(package: Package) -> list[Grid]:
    """Return a grid of cells for each sheet of an .xlsb file."""
    from python_calamine import CalamineWorkbook

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(package.data))
        sheets = [
            book.get_sheet_by_name(name, load_merged_cells=False) for name in book.sheet_names
        ]
    except Exception:
        raise damaged(package.name) from None

    def rows(sheet: Any) -> Iterator[Row]:
        """Yield the rows of an .xlsb sheet that are not empty, with their numbers."""
        lines = sheet.to_python(skip_empty_area=False)
        tidied = (line_of(enumerate(map(plain_cell, line))) for line in lines)
        return ((row, line) for row, line in enumerate(tidied) if line)

    return [
        Grid(
            Origin(package.name, sheet.name),
            partial(rows, sheet),
            how="Excel binary workbook",
            knows_formats=False,
        )
        for sheet in sheets
    ]


def plain_cell(value: object) -> Raw:
    """Convert a Python value to a raw cell."""
    match value:
        case bool() | str() | datetime() | timedelta():
            return value
        case date():
            return datetime(value.year, value.month, value.day)
        case time():
            return datetime.combine(date.min, value) - datetime.min
        case int() | float():
            return float(value)
    return str(value)
