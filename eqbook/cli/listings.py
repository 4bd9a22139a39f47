"""`eqbook listing`."""

from pathlib import Path
from typing import Any

from eqbook import sheet_names
from eqbook.audit.foreign import list_workbook
from eqbook.audit.foreign.listed import Listed
from eqbook.cli.terminal import say, say_json, showing_progress
from eqbook.files import check_destination, read_file, save, sha256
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
from eqbook.problems import Finding, InputError, counted
from eqbook.xlsx import libreoffice
from eqbook.xlsx.addresses import quote
from eqbook.xlsx.package import COMPOUND_SIGNATURE, Package, damaged, refuse_if_encrypted
from eqbook.xlsx.values import ErrorValue, show
from eqbook.xlsx.workbook import Workbook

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


def listing(path: Path, output: Path | None, *, force: bool, as_json: bool) -> None:
    if output:
        check_destination(output, [path], ".xlsx")
    with showing_progress():
        book, notes = _open(path)
        with book.package.reading():
            listed, findings = list_workbook(book)
        findings = [*notes, *findings]
        rows = [_row(each) for each in listed]
        if output:
            save(output, _workbook(path, rows, findings), force=force)
    if as_json:
        say_json({"formulas": rows, "findings": [vars(each) for each in findings]})
        return
    for each in () if output else listed:
        label = f"{each.quantity}  " if each.quantity else ""
        say(f"{quote(each.sheet)}!{each.cells}  {label}{each.formula}  gives {show(each.value)}")
    say(
        f"{counted(len(listed), 'formula')} on {counted(len(book.sheets), 'sheet')}, "
        f"{counted(len(findings), 'finding')}."
    )
    for finding in findings:
        say(f"{finding.where}: {finding.message} [{finding.code}]", indent=2)
    if output:
        say(f"Written: {output}")


def _open(path: Path) -> tuple[Workbook, list[Finding]]:
    """A workbook in another format is listed from a copy that LibreOffice converts."""
    data = read_file(path)
    refuse_if_encrypted(data, path.name)
    if not data.startswith(COMPOUND_SIGNATURE):
        package = Package(data, path.name)
        if not package.parts & {"content.xml", "xl/workbook.bin"}:
            return Workbook(package), []
    if not libreoffice.find():
        raise InputError(
            f"{path.name}: only .xlsx and .xlsm can be listed without LibreOffice. Save a copy as "
            ".xlsx."
        )
    (converted,) = libreoffice.convert([data])
    if not converted:
        raise damaged(path.name)
    message = (
        "Not checked: saved values and macros, since LibreOffice converted the file. Save it as "
        ".xlsx to have them checked."
    )
    return Workbook(Package(converted, path.name)), [Finding("not-checked", "workbook", message)]


def _row(listed: Listed) -> dict[str, Any]:
    row = {column.name: getattr(listed, column.name) for column in _FORMULA_COLUMNS}
    return row | {
        "value": str(listed.value) if isinstance(listed.value, ErrorValue | bool) else listed.value
    }


def _workbook(path: Path, rows: list[dict[str, Any]], findings: list[Finding]) -> bytes:
    def sheet(name: str, columns: tuple[Quantity, ...], rows: list[dict[str, Any]]) -> Sheet:
        values = {each.name: [_cut(row[each.name]) for row in rows] for each in columns}
        about = Text(
            f"{path.name}, SHA-256 {sha256(path)}. A range holds one formula, filled from its "
            "first cell. Names are guessed from the nearest labels."
        )
        blocks: list[Block] = [
            Heading(name, Role.TITLE),
            about,
            Table(name, values, columns) if rows else Text("None."),
        ]
        return Sheet(name, blocks, widths=[each.look.width for each in columns])

    sheets = [
        sheet(sheet_names.LISTING, _FORMULA_COLUMNS, rows),
        sheet("Findings", _FINDING_COLUMNS, [vars(each) for each in findings]),
    ]
    return write_sheets(sheets, path.name)


def _cut(value: Any) -> Any:
    return value[:32_000] if isinstance(value, str) else value
