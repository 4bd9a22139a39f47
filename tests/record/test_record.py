"""What a record is like, as other programs read it."""

import io
import re
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from openpyxl.formula.translate import Translator
from openpyxl.utils import rows_from_range
from pytest import approx

import eqbook
from eqbook.examples import EXAMPLES
from eqbook.record.reconciliation_sheet import AS_ISSUED, CHANGED
from eqbook.xlsx.engine import Engine
from tests.helpers import (
    AGING,
    DC_170,
    LIBRARY,
    LIFE,
    PARTS,
    STEPS,
    about,
    beside,
    calculate,
    codes,
    edited,
    parts_of,
    refusal,
    saved,
    substituted,
    values,
)

FUNCTIONS_OF_EXCEL_2007 = (
    "ABS AND AVERAGE AVERAGEIF CHOOSE COLUMNS COUNT COUNTA COUNTIF EXP FDIST IF IFERROR INDEX INT "
    "ISNUMBER LN MATCH MAX MIN N NORMSDIST NOT PI ROUND ROWS SLOPE SQRT SUM SUMPRODUCT SUMSQ TINV "
    "NORMSINV SMALL SUMIF COUNTIFS EXACT ISTEXT LEFT LEN LOWER OR"
)
ODD_NAMES = [
    "=1+1",
    "O'Ring & Co [2]/*?",
    "T1",
    "Summary",
    "History",
    "네오프렌",
    "x" * 40 + "A",
    "x" * 40 + "B",
    "epr",
    "EPR",
    "{a} &P &[Page] _x0041_ <b>",
    "'quoted'",
    "TRUE",
]


def cells_of(source, *, saved_values=False):
    book = openpyxl.load_workbook(source, data_only=saved_values)
    cells = (cell for sheet in book for row in sheet.iter_rows() for cell in row)
    return {
        (cell.parent.title, cell.coordinate): cell.value
        for cell in cells
        if saved_values or cell.data_type == "f"
    }


def listing_of(path):
    return pd.read_excel(path, "Formula listing", header=3, engine="openpyxl")


def listed_formulas(path):
    found = {}
    for row in listing_of(path).query("Kind == 'formula'").itertuples():
        cells = [address for line in rows_from_range(row.Cells) for address in line]
        found |= {
            (row.Sheet, address): Translator(row.Formula, cells[0]).translate_formula(address)
            for address in cells
        }
    return found


def live(path, sheet, label):
    cell = beside(openpyxl.load_workbook(path)[sheet], label)
    return Engine(path.read_bytes()).value(sheet, cell.row - 1, cell.column - 1)


def plant(parts):
    rows = (
        [f"V{n // 2}", f"P{n}", "M", 30 + n % 50, 1e4, 1e6, "LOCA", 5, 40, f"{2000 + n % 20}-01-15"]
        for n in range(parts)
    )
    return {
        "Materials": [LIBRARY, ["M", 0.9, None, -17, 5e7, "x"], ["M", 1.2, None, -27, 5e7, "x"]],
        "Accident steps": [STEPS, ["LOCA", 140, 1], ["LOCA", 90, 2]],
        "Parts": [
            [*PARTS, "Accident profile", "Mission time (h)", "Required life (yr)", "Installed"],
            *rows,
        ],
    }


@pytest.mark.slow
@pytest.mark.parametrize("name", EXAMPLES)
def test_the_listing_gives_exactly_the_formulas(record_of, name):
    assert listed_formulas(record_of(name)) == cells_of(record_of(name))


def test_the_full_listing_has_a_row_per_cell():
    written = calculate({"Aging data": DC_170}).write("full.xlsx", full_listing=True)
    assert (
        (listing_of(written.path)["Kind"] == "formula").sum()
        == written.reconciliation.cells
        == len(cells_of(written.path))
    )
    assert listed_formulas(written.path) == cells_of(written.path)
    assert eqbook.verify(written.path) == []


def test_the_listing_has_words_names_and_inputs(record_of):
    listing = listing_of(record_of("dc170")).set_index("Quantity")
    slope = listing.loc["Slope"].iloc[0]
    assert slope["In words"] == "[Sum of products Sxy] / [Sum of squares Sxx]"
    assert (round(slope["Value"], 2), slope["Unit"], slope["Source"]) == (
        5556.00,
        "K",
        "Bornt, Figure 1",
    )
    assert listing.loc["Kelvin offset", ["Formula", "Value"]].tolist() == ["Kelvin_offset", 273]
    assert "Temperature 105 °C; Time 62000 h" in set(listing["In words"])


@pytest.mark.slow
@pytest.mark.parametrize("name", EXAMPLES)
def test_nothing_that_excel_would_repair_or_not_know(record_of, name):
    book = openpyxl.load_workbook(record_of(name))
    formulas = cells_of(record_of(name)).values()
    used = {
        function
        for formula in formulas
        for function in re.findall(r"([A-Z.]+)\(", re.sub("\"[^\"]*\"|'[^']*'", "", formula))
    }
    assert used <= set(FUNCTIONS_OF_EXCEL_2007.split())
    assert (
        max(len(text) for formula in formulas for text in re.findall('"([^"]*)"', formula)) <= 255
    )
    assert max(map(len, formulas)) <= 8192
    assert not [
        defined for defined in book.defined_names if re.fullmatch(r"[A-Za-z]{1,3}\d+|[RC]", defined)
    ]
    for sheet in book:
        assert sheet.sheet_state == "visible"
        assert sheet.print_options.headings
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        assert "&P of &N" in sheet.oddFooter.right.text
        assert all(
            cell.protection.locked and sheet.protection.sheet
            for row in sheet.iter_rows()
            for cell in row
            if cell.data_type == "f"
        )


@pytest.mark.slow
def test_libreoffice_agrees_with_every_saved_value(office, record_of):
    paths = [*map(record_of, EXAMPLES), calculate(plant(60)).write("plant.xlsx").path]
    for path, data in zip(paths, office([path.read_bytes() for path in paths]), strict=True):
        issued = cells_of(path, saved_values=True)
        fresh = cells_of(io.BytesIO(data), saved_values=True)
        formulas = cells_of(path)
        numbers = [key for key in formulas if isinstance(issued[key], int | float)]
        assert [fresh[key] for key in numbers] == approx(
            [issued[key] for key in numbers], rel=1e-9, abs=1e-9
        )
        assert all(fresh[key] == issued[key] for key in formulas.keys() - set(numbers))


def test_both_engines_recalculate_and_do_not_copy(office, record_of):
    falsified = substituted(
        record_of("dc170").read_bytes(), "DC-170", r"<v>5555\.99\d*</v>", "<v>1</v>"
    )
    assert live(saved(falsified), "DC-170", "Slope") == approx(5556, abs=0.005)
    assert cells_of(io.BytesIO(office([falsified])[0]), saved_values=True)[
        "DC-170", "C28"
    ] == approx(5556, abs=0.005)


@pytest.mark.slow
def test_one_oven_time_moves_everything_downstream(office, record_of):
    def shorten(book):
        book["Aging data"]["C2"] = 30000

    path = edited(record_of("solenoid-valve"), shorten)
    fresh = cells_of(io.BytesIO(office([path.read_bytes()])[0]), saved_values=True)
    before, after = eqbook.calculate(record_of("solenoid-valve")), eqbook.calculate(path)
    for row in after.results.itertuples():
        sheet, address = row.cell.split("!")
        value = fresh[sheet.strip("'"), address]
        assert (value.date().isoformat() if hasattr(value, "date") else value) == about(row.value)
    old, new = values(before, "qualified-life"), values(after, "qualified-life")
    assert all(
        old["Coil potting", name] != new["Coil potting", name]
        for name in ("activation_energy", "service_temperature", "qualified_life", "verdict")
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sheet", "address", "value", "status"),
    [
        ("Aging data", "C2", 62001, CHANGED),
        ("Aging data", "C2", "text", CHANGED),
        ("Aging data", "C2", None, CHANGED),
        ("Aging data", "D2", "Another source", CHANGED),
        ("Aging data", "B8", 230, CHANGED),
        ("Aging data", "B900", 230, CHANGED),
        ("Settings", "B4", 273.15, CHANGED),
        ("Record", "B10", "Signed", AS_ISSUED),
    ],
)
def test_the_summary_says_when_the_record_has_changed(record_of, sheet, address, value, status):
    path = edited(record_of("dc170"), lambda book: book[sheet].__setitem__(address, value))
    assert live(path, "Summary", "Live check") == status


def test_an_edit_breaks_the_proof_of_a_likelihood_fit(record_of):
    assert live(record_of("class-b"), "Class B", "The optimum is") == "proved"
    path = edited(record_of("class-b"), lambda book: book["Aging data"].__setitem__("C2", 1765))
    assert "rerun eqbook" in live(path, "Class B", "The optimum is")


@pytest.mark.slow
@pytest.mark.parametrize("name", EXAMPLES)
def test_a_record_is_an_input(record_of, name):
    again = eqbook.calculate(record_of(name))
    first = eqbook.calculate(record_of(name).with_name(f"{name}.xlsx"))
    assert again.results.equals(first.results)
    assert codes(again.warnings) == codes(first.warnings)


def test_a_setting_added_under_a_records_constants_counts(record_of):
    path = edited(record_of("neoprene"), lambda book: book["Settings"].append(["Safety factor", 1]))
    assert "differs" in refusal(path)
    path = edited(record_of("dc170"), lambda book: book["Settings"].append(["Safty factor", 1]))
    assert 'Did you mean "Safety factor"' in refusal(path)


def test_a_check_is_not_carried_into_the_next_revision():
    calculate(
        {"Aging data": DC_170, "Record": [["Checked by", "QA"], ["Prepared by", "EQ"]]}
    ).write("first.xlsx")
    again = eqbook.calculate("first.xlsx")
    sheet = openpyxl.load_workbook(again.write("second.xlsx").path)["Summary"]
    assert (beside(sheet, "Prepared by").value, beside(sheet, "Checked by").value) == ("EQ", None)
    assert "sign-off-cleared" in codes(again.warnings)


@pytest.mark.slow
def test_a_users_text_stays_text(office):
    rows = [[name, *point] for name in ODD_NAMES for point in ((120, 4830), (160, 425))]
    frame = pd.DataFrame(rows, columns=AGING)
    title = pd.DataFrame(
        {"Field": ["Title", "Calculation number"], "Value": ["R&D &G &[Page] =A1", "9" + "&" * 60]}
    )
    calculation = eqbook.calculate({"Aging data": frame, "Record": title})
    path = calculation.write("odd.xlsx").path
    assert list(dict.fromkeys(calculation.results["item"])) == ODD_NAMES
    book = openpyxl.load_workbook(path)
    assert max(map(len, book.sheetnames)) <= 31
    assert book["Aging data"]["A2"].data_type == "s"
    assert b"R&amp;&amp;D" in parts_of(path.read_bytes())["xl/worksheets/sheet1.xml"]
    assert eqbook.verify(path) == []
    assert eqbook.verify(saved(office([path.read_bytes()])[0])) == []


def test_the_summary_shows_fahrenheit_where_it_was_typed():
    calculate({"Qualified life": [[*LIFE[:2], "Service temperature (°F)"], ["A", 1, 122]]}).write(
        "record.xlsx"
    )
    rows = list(openpyxl.load_workbook("record.xlsx", data_only=True)["Summary"].values)
    header = next(
        number for number, row in enumerate(rows) if "Effective service temperature (°F)" in row
    )
    assert rows[header + 1][2:4] == approx((50, 122))


@pytest.mark.slow
def test_a_large_record_stays_reviewable():
    small, large = (calculate(plant(parts)).write(f"{parts}.xlsx").path for parts in (50, 220))
    assert (listing_of(large)["Kind"] == "formula").sum() <= (
        listing_of(small)["Kind"] == "formula"
    ).sum()
    assert len(parts_of(large.read_bytes())) == len(parts_of(small.read_bytes()))
    book = openpyxl.load_workbook(large)
    failing = (calculate(plant(220)).results["value"] == "not qualified").sum()
    assert book["Summary"].max_row < 130 + failing
    assert book["Summary"]["A11"].value.startswith("Of 110 pieces of equipment: not qualified 28;")
    assert book["Design life"].auto_filter.ref
    assert book["Design life"].print_title_rows
    assert listed_formulas(large) == cells_of(large)
    assert eqbook.verify(large) == []


@pytest.mark.parametrize("name", ["dc170", "equipment-list"])
def test_the_summarys_contents_are_on_its_first_screen_and_so_are_its_conclusions(record_of, name):
    book = openpyxl.load_workbook(record_of(name))
    summary = book["Summary"]
    rows = {row[0].value: row for row in summary.iter_rows(max_row=16)}
    assert rows.keys() & {"Conclusions", "Results, as issued"}
    cells = (
        cell for label in ("Contents", "Inputs", "Calculations", "Checks") for cell in rows[label]
    )
    links = {cell.value: cell.hyperlink.location.split("!") for cell in cells if cell.hyperlink}
    assert {"Sign-off", "All sheets", "Reconciliation", "Formula listing"} <= links.keys()
    for text, (sheet, cell) in links.items():
        found = summary[cell].value if sheet == "'Summary'" else sheet.strip("'")
        assert found == ("All sheets" if text.endswith(" more") else text)
    more = sum(int(text.split()[1]) for text in links if text.endswith(" more"))
    assert (more > 0) == (not links.keys() >= {*book.sheetnames} - {"Summary"})
    assert min(page_break.id for page_break in summary.row_breaks.brk) > 20


def test_a_wide_sheet_prints_on_two_pages_that_both_name_the_rows(record_of):
    record = record_of("equipment-list")
    book = openpyxl.load_workbook(record)
    for sheet in book:
        widths = ((d.max - d.min + 1) * d.width for d in sheet.column_dimensions.values())
        assert sum(widths) / (sheet.page_setup.fitToWidth or 1) < 220, sheet.title
    assert book["Conclusions"].print_title_cols == "$A:$A"
    # A text that starts in a repeated column would be printed again, and be cut off.
    for sheet in (sheet for sheet in book if sheet.print_title_cols):
        last = openpyxl.utils.column_index_from_string(sheet.print_title_cols[-1])
        assert not [cells for cells in sheet.merged_cells if cells.min_col <= last < cells.max_col]
    assert book["Listed rows"].print_title_cols == "$A:$B"
    book["Conclusions"].page_setup.fitToWidth = 1
    book["Listed rows"].print_title_cols = "A:A"
    book.save("changed.xlsx")
    changed = [
        found.where for found in eqbook.verify("changed.xlsx") if found.code == "page-changed"
    ]
    assert changed == ["'Conclusions'", "'Listed rows'"]


def test_charts_are_native_and_labelled(record_of):
    (chart,) = openpyxl.load_workbook(record_of("dc170"))["DC-170"]._charts
    assert [series.tx.v for series in chart.series] == [
        "Fitted line",
        "Failures",
        "Lower confidence limit",
    ]
    assert chart.series[1].yVal.numRef.f == "'DC-170'!$E$10:$E$15"
    assert chart.x_axis.title
    assert chart.y_axis.title


@pytest.mark.parametrize("limit", ["LARGEST_UNPACKED", "LARGEST_WHOLE_PART"])
def test_a_record_that_could_not_be_opened_again_is_not_written(monkeypatch, limit):
    monkeypatch.setattr(f"eqbook.record.assembly.{limit}", 10_000)
    with pytest.raises(eqbook.InputError, match="Split the calculation"):
        calculate({"Aging data": DC_170}).write("record.xlsx")
    assert not Path("record.xlsx").exists()
