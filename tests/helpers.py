"""Making inputs and altering workbooks, with other libraries than those under test."""

import io
import json
import re
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from click.testing import CliRunner

import eqbook
from eqbook.cli import app

ROOT = Path(__file__).resolve().parent.parent
PACKAGE = Path(eqbook.__file__).parent
FROZEN = ROOT / "tests" / "frozen"
K = 8.617e-5
AGING = ["Material", "Temperature (°C)", "Time (h)"]
POINTS = [(105, 62000), (125, 35000), (150, 15800), (170, 8700), (190, 4800), (210, 2500)]
DC_170 = [AGING, *(["DC-170", *point] for point in POINTS)]
LIFE = [
    "Item",
    "Activation energy (eV)",
    "Service temperature (°C)",
    "Aging temperature (°C)",
    "Aging time (h)",
    "Required life (yr)",
]
LIBRARY = [
    "Material",
    "Activation energy (eV)",
    "Slope (K)",
    "Intercept",
    "Dose limit (rad)",
    "Source",
]
PARTS = [
    "Component",
    "Part",
    "Material",
    "Service temperature (°C)",
    "Normal dose rate (rad/yr)",
    "Accident dose (rad)",
]
STEPS = ["Profile", "Temperature (°C)", "Duration (h)"]
CURVES = ["Profile", "Elapsed time (h)", "Temperature (°C)"]
HISTORY = ["History", "Temperature (°C)", "Duration (h)", "Activation energy (eV)"]


def write_book(sheets, path="input.xlsx"):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return Path(path)


def write_text(text, name="aging.csv", encoding="utf-8"):
    Path(name).write_bytes(text.encode(encoding))
    return Path(name)


def frames(sheets):
    return {
        name: pd.DataFrame(
            [dict(zip(header, row, strict=False)) for row in rows], columns=header, dtype=object
        )
        for name, (header, *rows) in sheets.items()
    }


def calculate(*inputs, **options):
    """A dict stands for a workbook's sheets, as lists of rows."""
    return eqbook.calculate(
        *(write_book(given) if isinstance(given, dict) else given for given in inputs), **options
    )


def values(calculation, method=None):
    rows = calculation.results.itertuples()
    return {(row.item, row.quantity): row.value for row in rows if method in (None, row.method)}


def reconciled(sheets, method=None, **options):
    """The results and the warnings' codes, once the formulas have agreed."""
    calculation = calculate(sheets, **options)
    calculation.write("record.xlsx", force=True)
    return values(calculation, method), codes(calculation.warnings)


def about(value, tolerance=1e-9):
    """A number to within a tolerance, and anything else exactly."""
    return (
        pytest.approx(value, rel=tolerance, abs=tolerance)
        if isinstance(value, int | float)
        else value
    )


def codes(findings):
    return {finding.code for finding in findings}


def refusal(*inputs, **options):
    with pytest.raises(eqbook.InputError) as caught:
        calculate(*inputs, **options)
    return str(caught.value)


def run(*arguments):
    return CliRunner().invoke(
        app, [str(argument) for argument in arguments], catch_exceptions=False
    )


def run_json(*arguments):
    return json.loads(run(*arguments, "--json").stdout)


def parts_of(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def sheet_part(parts, name):
    names = re.findall(r'<sheet [^>]*?name="([^"]*)"', parts["xl/workbook.xml"].decode())
    return f"xl/worksheets/sheet{names.index(name) + 1}.xml"


def substituted(data, part, pattern, replacement):
    """A workbook with one match replaced in one part's XML. A sheet's name stands for its part."""
    parts = parts_of(data)
    part = part if part in parts else sheet_part(parts, part)
    text, count = re.subn(pattern, replacement, parts[part].decode(), count=1)
    assert count == 1
    return zipped(parts | {part: text.encode()})


def edited(path, change, name="edited.xlsx"):
    book = openpyxl.load_workbook(path)
    change(book)
    book.save(name)
    return Path(name)


def saved(data, name="saved.xlsx"):
    Path(name).write_bytes(data)
    return Path(name)


def beside(sheet, label):
    """The first formula to the right of a label, or else the next cell."""
    cell = next(cell for row in sheet.iter_rows() for cell in row if cell.value == label)
    others = (cell.offset(0, step) for step in range(1, 4))
    free = [other for other in others if not isinstance(other, openpyxl.cell.MergedCell)]
    return next((other for other in free if str(other.value).startswith("=")), free[0])
