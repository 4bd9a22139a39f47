"""The listing of a home-made workbook."""

import math
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

from tests.helpers import run, run_json, saved


@pytest.fixture
def home_made():
    with xlsxwriter.Workbook("home.xlsx") as book:
        sheet = book.add_worksheet("Calc")
        sheet.write_row("A1", ["Celsius", "Kelvin", "Inverse"])
        for row in range(2, 9):
            sheet.write(f"A{row}", 10 * row)
            sheet.write_formula(f"B{row}", f"=A{row}+273", None, 10 * row + 273)
            sheet.write_formula(f"C{row}", f"=1/B{row}", None, 1 / (10 * row + 273))
        sheet.write("C5", 0.0031)
        sheet.write_formula("C7", "=1/B7", None, 0.5)
        sheet.write_formula("B9", "=SUM(B2:B8)", None, 2261)
        sheet.write_formula("E1", "=1/0", None, "#DIV/0!")
        sheet.write_formula("F2", "=HOMEMADE(A2)", None, 5)
        sheet.write_formula("G3", "=F2*2", None, 10)
        sheet.write_formula("H4", "=[1]Other!A1", None, 1)
        sheet.write_formula("I5", "=ROUND(A2,3)*24", None, 480)
        sheet.set_row(2, None, None, {"hidden": True})
        book.add_worksheet("Secret").hide()
    return Path("home.xlsx")


def test_a_filled_column_is_one_row(home_made):
    formulas = {listed["cells"]: listed for listed in run_json("listing", home_made)["formulas"]}
    assert [formulas["B2:B8"][key] for key in ("sheet", "quantity", "formula", "words")] == [
        "Calc",
        "Kelvin",
        "=A2+273",
        "[Celsius]+273",
    ]
    assert {"C2:C4", "C6:C8", "B9"} <= formulas.keys()


def test_it_flags_what_is_wrong_and_nothing_else(home_made):
    before = home_made.read_bytes()
    assert {
        (finding["code"], finding["where"])
        for finding in run_json("listing", home_made)["findings"]
    } == {
        ("buried-constant", "'Calc'!B2:B8"),
        ("pattern-break", "'Calc'!C5"),
        ("saved-value", "'Calc'!C7"),
        ("error-value", "'Calc'!E1"),
        ("not-checked", "'Calc'!F2"),
        ("not-checked", "'Calc'!H4"),
        ("external-link", "'Calc'!H4"),
        ("hidden-row", "'Calc'!3:3"),
        ("hidden-sheet", "'Secret'"),
    }
    assert run("listing", home_made, "-o", "listing.xlsx").exit_code == 0
    assert openpyxl.load_workbook("listing.xlsx")["Formula listing"]["D5"].data_type == "s"
    assert run("listing", home_made, "-o", home_made, "--force").exit_code == 2
    assert home_made.read_bytes() == before


def test_an_old_format_is_listed_through_libreoffice(office, home_made):
    found = run_json("listing", saved(office([home_made.read_bytes()], "xls")[0], "home.xls"))
    assert "=A2+273" in [listed["formula"] for listed in found["formulas"]]
    assert found["findings"][0]["code"] == "not-checked"


def test_a_value_alone_in_its_row_is_named_from_its_left(record_of):
    formulas = run_json("listing", record_of("dc170"))["formulas"]
    energy = next(
        listed for listed in formulas if (listed["sheet"], listed["cells"]) == ("DC-170", "C29")
    )
    assert (energy["quantity"], energy["words"]) == (
        "Activation energy",
        "[Slope]*Boltzmann_constant",
    )


def test_our_own_record_has_no_stale_value_or_broken_pattern(record_of):
    found = run_json("listing", record_of("dc170"))["findings"]
    assert [finding for finding in found if finding["code"] != "buried-constant"] == []


def findings_of(fill):
    with xlsxwriter.Workbook("book.xlsx") as book:
        fill(book.add_worksheet("S"))
    return [tuple(finding.values()) for finding in run_json("listing", "book.xlsx")["findings"]]


def test_references_to_a_table_are_evaluated():
    def fill(sheet):
        sheet.add_table("A1:B4", {"name": "T", "columns": [{"header": "a"}, {"header": "b c"}]})
        for row, value in ((2, 4), (3, 6), (4, 9)):
            sheet.write(f"A{row}", row)
            sheet.write_formula(f"B{row}", "=T[[#This Row],[a]]*2", None, value)
        sheet.write_formula("D1", "=SUM(T[a])+SUM(T[[a]:[b c]])+ROWS(T[#All])+ROWS(T[])", None, 43)
        sheet.write_formula("E7", "=SUM(T[gone])", None, 1)

    assert sorted(finding[:2] for finding in findings_of(fill)) == [
        ("not-checked", "'S'!E7"),
        ("saved-value", "'S'!B4"),
    ]


def test_what_engineers_do_every_day_is_no_finding():
    def fill(sheet):
        sheet.write_row("A1", [1e5 / 3, 33333.33333, 30])
        sheet.write_formula("A2", "=A1-B1", None, 1e5 / 3 - 33333.33333 + 7e-12)
        sheet.write_formula("C3", "=C1*180/PI()", None, math.degrees(30))
        sheet.write_formula("E1", "=-0.19", None, -0.19)
        for row, truth in enumerate([True, True, False, True, True], 1):
            sheet.write_formula(f"G{row}", f"={truth}()".upper(), None, truth)

    assert findings_of(fill) == []


def test_a_stale_residual_is_still_found_and_repeats_are_one_finding():
    def fill(sheet):
        sheet.write_row("A1", [5.0, 4.999])
        sheet.write_formula("A2", "=A1-B1", None, 1e-6)
        for row in range(1, 226):
            sheet.write_formula(f"D{row}", f"=1/F{row}", None, "#DIV/0!")

    errors, stale = findings_of(fill)
    assert errors[2].endswith("Likewise 224 more: D2:D225.")
    assert stale[:2] == ("saved-value", "'S'!A2")
