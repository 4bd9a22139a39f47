"""The formula listing of a file, and the workbook that holds that listing."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from eqbook import sheet_names
from eqbook.audit.archived import Archived
from eqbook.audit.foreign import list_workbook
from eqbook.audit.foreign.conversion import Converted, needs_converting
from eqbook.audit.foreign.listed import Listed
from eqbook.files import sha256
from eqbook.layout.model import (
    GENERAL,
    TEXT,
    Block,
    Heading,
    Look,
    Quantity,
    Role,
    Sheet,
    Table,
    Text,
)
from eqbook.layout.writer import write_sheets
from eqbook.problems import Finding, counted
from eqbook.xlsx.package import Package, refuse_if_encrypted
from eqbook.xlsx.values import ErrorValue
from eqbook.xlsx.workbook import Workbook

_MOST_IN_A_CELL = 32_000
_FORMULA_COLUMNS = (
    Quantity("sheet", "Sheet", look=Look(width=16)),
    Quantity("cells", "Cells", look=Look(width=12)),
    Quantity("quantity", "Quantity", look=Look(width=22)),
    Quantity("formula", "Formula", look=Look(TEXT, width=46)),
    Quantity("words", "In words", look=Look(TEXT, width=46)),
    Quantity("value", "Value", look=Look(GENERAL, width=16)),
)
_FINDING_COLUMNS = (
    Quantity("code", "Kind", look=Look(width=18)),
    Quantity("where", "Where", look=Look(width=28)),
    Quantity("message", "Finding", look=Look(width=90)),
)


@dataclass(frozen=True)
class Listing:
    """A file's formulas and findings. `sheets` is the number of its sheets."""

    name: str
    sha256: str
    sheets: int
    formulas: list[Listed]
    findings: list[Finding]

    @property
    def tally(self) -> str:
        """Return a sentence that counts the formulas, the sheets and the findings."""
        return (
            f"{counted(len(self.formulas), 'formula')} on {counted(self.sheets, 'sheet')}, "
            f"{counted(len(self.findings), 'finding')}."
        )

    def rows(self) -> list[dict[str, Any]]:
        return list(map(_row, self.formulas))

    def to_bytes(self) -> bytes:
        sheets = [
            self._sheet(sheet_names.LISTING, _FORMULA_COLUMNS, self.rows()),
            self._sheet("Findings", _FINDING_COLUMNS, list(map(vars, self.findings))),
        ]
        return write_sheets(sheets, self.name)

    def _sheet(self, name: str, columns: tuple[Quantity, ...], rows: list[dict[str, Any]]) -> Sheet:
        """Return one sheet of the listing's workbook."""
        values = {column.name: [_cut(row[column.name]) for row in rows] for column in columns}
        about = Text(
            f"{self.name}, SHA-256 {self.sha256}. Where one formula fills a range, the formula of "
            "its first cell is shown. Names are guessed from the nearest labels."
        )
        body = Table(name, values, columns) if rows else Text("None.")
        blocks: list[Block] = [Heading(name, Role.TITLE), about, body]
        return Sheet(name, blocks, widths=[column.look.width for column in columns])


def list_file(path: Path) -> Listing:
    """Return the formula listing of a workbook."""
    data = Archived(path).data  # For a report, that is the record inside it.
    refuse_if_encrypted(data, path.name)
    converted = Converted(path, data) if needs_converting(data, path.name) else None
    book = converted.book if converted else Workbook(Package(data, path.name))
    with book.package.reading():
        formulas, findings = list_workbook(book)
    findings = list(converted.own_findings(findings)) if converted else findings
    return Listing(path.name, sha256(path), len(book.sheets), formulas, findings)


def _row(listed: Listed) -> dict[str, Any]:
    """Return one listed formula as a row for JSON and for the workbook."""
    row = {column.name: getattr(listed, column.name) for column in _FORMULA_COLUMNS}
    return row | {
        "value": str(listed.value) if isinstance(listed.value, ErrorValue | bool) else listed.value
    }


def _cut(value: Any) -> Any:
    """Shorten a text to what an Excel cell can hold."""
    return value[:_MOST_IN_A_CELL] if isinstance(value, str) else value
