"""Opening a spreadsheet of another format through LibreOffice, with the values that it holds.

LibreOffice calculates some cells as it converts. It makes an error of each function that only a
macro defines. So the formulas are taken from its copy, and their values from the file itself.
"""

from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path

from eqbook.audit.foreign import NOT_CHECKED
from eqbook.inputs.formats import lotus, workbook_grids
from eqbook.inputs.formats.grid import Grid, Percent, Raw, Unusable
from eqbook.problems import Finding, InputError
from eqbook.xlsx import libreoffice
from eqbook.xlsx.formulas import sheet_of
from eqbook.xlsx.package import COMPOUND_SIGNATURE, Package
from eqbook.xlsx.values import ErrorValue, Value, to_serial
from eqbook.xlsx.workbook import Workbook, Worksheet

_CONVERTED = (
    "Not checked: macros. LibreOffice converted the file, so the formulas are as it spells them."
)
_IN_THE_COPY = "Not checked: LibreOffice's copy has an error here, which the file itself may not."


def needs_converting(data: bytes, name: str) -> bool:
    if data.startswith(COMPOUND_SIGNATURE) or lotus.SIGNATURE.match(data):
        return True
    return bool(Package(data, name).parts & {"content.xml", "xl/workbook.bin"})


class Converted:
    """A converted workbook. `in_doubt` are the sheets whose own error values cannot be seen."""

    def __init__(self, path: Path, data: bytes) -> None:
        self.book = Workbook(Package(libreoffice.as_xlsx(data, path.name), path.name))
        self.in_doubt = set(self.book.sheets)
        grids = _own_grids(path, data)
        if len(grids) != len(self.book.sheets):  # As where a sheet holds only a chart.
            by_name = {grid.origin.sheet: grid for grid in grids}
            pairs = [
                (by_name[name], it) for name, it in self.book.sheets.items() if name in by_name
            ]
        else:
            pairs = list(zip(grids, self.book.sheets.values(), strict=True))
        for grid, sheet in pairs:
            _take_values(grid, sheet)
            if grid.knows_formats:
                self.in_doubt.remove(sheet.name)

    def own_findings(self, findings: list[Finding]) -> Iterator[Finding]:
        """Yield the findings, with no claim of an error value that the conversion may have made."""
        yield Finding(NOT_CHECKED, "workbook", _CONVERTED)
        for finding in findings:
            if (
                finding.code == "error-value"
                and sheet_of(finding.where.rpartition("!")[0]) in self.in_doubt
            ):
                _, likewise, others = finding.message.partition(" Likewise")
                yield Finding(NOT_CHECKED, finding.where, _IN_THE_COPY + likewise + others)
            else:
                yield finding


def _own_grids(path: Path, data: bytes) -> list[Grid]:
    """Read the file without LibreOffice, if that can be done."""
    try:
        return [] if lotus.SIGNATURE.match(data) else workbook_grids(path) or []
    except InputError:
        return []


def _take_values(grid: Grid, sheet: Worksheet) -> None:
    """Give each formula of a converted sheet the value that the file has saved for it."""
    lines = dict(grid.rows())
    for (row, column), cell in sheet.cells.items():
        raw = lines.get(row, {}).get(column)
        is_error = isinstance(cell.value, ErrorValue)
        is_exact = isinstance(raw, float | Percent | Unusable)  # Texts and dates were tidied.
        if (
            cell.formula is not None
            and (is_exact or is_error)
            and (raw is not None or grid.knows_formats)
        ):
            sheet.cells[row, column] = cell._replace(value=_value(raw, sheet.book.from_1904))


def _value(raw: Raw | None, from_1904: bool) -> Value:
    match raw:
        case Unusable():
            return ErrorValue(raw.error_code) if raw.error_code else None
        case Percent():
            return raw.fraction
        case datetime() | timedelta():
            return to_serial(raw, from_1904=from_1904)
        case None:
            return ""
    return raw
