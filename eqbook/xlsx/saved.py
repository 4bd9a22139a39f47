"""Reading the values saved in a workbook, which Protected View and pandas show."""

import io
from datetime import date
from typing import Any

from python_calamine import CalamineWorkbook

from eqbook.xlsx.values import Value, to_serial


class SavedValues:
    """A workbook's saved values, read by calamine. It holds one sheet in memory at a time."""

    def __init__(self, data: bytes) -> None:
        self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        self._sheet = ""
        self._lines: list[list[Any]] = []

    def column(self, sheet: str, row: int, column: int, count: int) -> list[Value]:
        """Return the saved values of some cells down a column."""
        if sheet != self._sheet:
            self._sheet, self._lines = sheet, []
            if sheet in self._book.sheet_names:
                cells = self._book.get_sheet_by_name(sheet, load_merged_cells=False)
                self._lines = cells.to_python(skip_empty_area=False)
        found = [
            line[column] if column < len(line) else "" for line in self._lines[row : row + count]
        ]
        found += [""] * (count - len(found))
        return [value if type(value) is float else _value(value) for value in found]


def _value(value: Any) -> Value:
    """Convert calamine's value to ours."""
    if isinstance(value, date):
        return to_serial(value)
    if isinstance(value, bool | str):
        return None if value == "" else value
    return float(value) if isinstance(value, int) else str(value)
