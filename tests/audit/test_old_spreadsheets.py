"""Lotus 1-2-3 and .xls files, and large workbooks, all written here byte by byte or by script."""

import io
import math
import struct

import openpyxl
import pytest
import xlsxwriter
from pytest import approx

from eqbook.xlsx import libreoffice
from tests.audit import xls
from tests.audit.xls import record
from tests.helpers import AGING, POINTS, calculate, run, run_json, saved, values

ROWS = [["Material", "Temperature (C)", "Time (h)"], *(["DC-170", *point] for point in POINTS)]
VERSIONS = {"wks": 0x0404, "wk1": 0x0406, "wk3": 0x1000, "123": 0x1003}


def cell(version, row, column, value):
    is_early = version < 0x1000
    place = (
        struct.pack("<BHH", 255, column, row) if is_early else struct.pack("<HBB", row, 0, column)
    )
    if isinstance(value, str):
        return record(0x0F if is_early else 0x16, place + f"'{value}\0".encode("cp437"))
    if version == 0x1000:
        fraction, exponent = math.frexp(value)
        return record(0x17, place + struct.pack("<QH", int(fraction * 2**64), exponent + 16382))
    return record(0x0E if is_early else 0x27, place + struct.pack("<d", value))


def lotus(suffix, rows, more=b""):
    version = VERSIONS[suffix]
    start = struct.pack("<H", version)
    if version >= 0x1000:
        start += struct.pack("<HHBBHBB", 4, 0, 0, 0, len(rows), 0, 2) + bytes(4) + b"\1" + bytes(9)
    cells = (
        cell(version, r, c, value) for r, row in enumerate(rows) for c, value in enumerate(row)
    )
    return saved(record(0, start) + b"".join(cells) + more + record(1), f"aging.{suffix}")


def kelvin(saved_value):
    """The formula +$B$2+273, in the cell D2 of a .wk1 file."""
    code = struct.pack("<BHHBdBB", 1, 1, 1, 0, 273, 9, 3)
    return record(0x10, struct.pack("<BHHdH", 255, 3, 1, saved_value, len(code)) + code)


@pytest.mark.parametrize("suffix", VERSIONS)
def test_a_lotus_sheet_gives_bornts_slope(office, suffix):
    rows = [AGING, *ROWS[1:]] if suffix == "wk1" else ROWS
    found = values(calculate(lotus(suffix, rows), kelvin_offset=273))
    assert found["DC-170", "slope"] == approx(5556.00, abs=0.005)


def test_a_lotus_sheet_is_listed_with_its_stale_value(office):
    found = run_json("listing", lotus("wk1", ROWS, kelvin(999)))
    assert [(row["cells"], row["formula"]) for row in found["formulas"]] == [("D2", "=$B$2+273")]
    stale = [row["message"] for row in found["findings"] if row["code"] == "saved-value"]
    assert stale == ["It is saved as 999, but its formula gives 378."]


@pytest.mark.parametrize("command", ["calc", "listing"])
def test_without_libreoffice_it_says_what_to_install(monkeypatch, command):
    monkeypatch.setattr(libreoffice, "find", lambda: None)
    outcome = run(command, lotus("wk1", ROWS))
    assert outcome.exit_code == 2
    assert "aging.wk1: this format needs LibreOffice" in outcome.stderr


def test_an_error_that_only_the_conversion_makes_is_not_reported(office):
    cells = []
    for row in range(115):
        saved_value = xls.DIVISION_BY_ZERO if row == 7 else row + 42
        call = xls.macro_call(xls.reference(row, 0))
        cells += [xls.number(row, 0, row + 0.5), xls.formula(row, 1, call, saved_value)]
    cells.append(xls.formula(115, 2, xls.reference(0, 1) + xls.integer(2) + xls.TIMES, 84))
    data = xls.workbook("MYFUNC", cells)
    copy = openpyxl.load_workbook(io.BytesIO(libreoffice.as_xlsx(data, "a.xls")), data_only=True)
    assert [cell.value for cell in copy["S"][1]][:2] == [0.5, "#NAME?"]
    found = run_json("listing", saved(data, "macros.xls"))
    assert [row["value"] for row in found["formulas"]] == [42, 84]
    assert [(row["code"], row["where"]) for row in found["findings"]] == [
        ("not-checked", "workbook"), ("error-value", "'S'!B8"), ("not-checked", "'S'!B1:B115"),
    ]  # fmt: skip


def test_a_hundred_cells_that_are_not_checked_for_one_cause_are_one_finding():
    with xlsxwriter.Workbook("macros.xlsx") as book:
        for number in range(100):
            book.add_worksheet().write_formula(0, 0, f"=MACRO_{number % 7}(B1)", None, 1)
    (finding,) = run_json("listing", "macros.xlsx")["findings"]
    assert "Likewise 99 more" in finding["message"]
    assert all(f"MACRO_{number}()" in finding["message"] for number in range(7))


def test_a_stale_value_is_found_among_the_references_to_a_table():
    with xlsxwriter.Workbook("table.xlsx") as book:
        sheet = book.add_worksheet("S")
        columns = [{"header": "a"}, {"header": "share", "formula": "=[@a]/SUM([a])"}]
        sheet.add_table(0, 0, 4, 1, {"columns": columns, "data": [[1], [2], [3], [4]]})
        for row, value in enumerate((0.1, 0.2, 0.35, 0.4), 1):
            sheet.write_formula(row, 1, "=Table1[[#This Row],a]/SUM(Table1[a])", None, value)
    found = run_json("listing", "table.xlsx")["findings"]
    assert [(row["code"], row["where"]) for row in found] == [("saved-value", "'S'!B4")]
