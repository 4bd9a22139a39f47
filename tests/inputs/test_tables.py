"""A table as people type and save it gives the result of the clean one, or a clear refusal."""

import re
import struct
from datetime import date, timedelta
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from pytest import approx

import eqbook
from eqbook.examples import EXAMPLES
from tests.helpers import (
    AGING,
    DC_170,
    FROZEN,
    LIFE,
    POINTS,
    about,
    calculate,
    codes,
    edited,
    parts_of,
    refusal,
    run,
    saved,
    substituted,
    values,
    write_book,
    write_text,
    zipped,
)

# By least squares in 40-digit arithmetic, with the offsets 273.15 and 273.
SLOPE, INTERCEPT, BORNTS_SLOPE = 5559.939, -3.554714, 5555.995
SERVICE = [*LIFE, "Heat rise (°C)", "Energized (%)", "Installed"]


def lines(header, row):
    return (
        "\n".join(
            [
                header,
                *(
                    row.format(t=t, h=h, k=f"{h:,}", e=f"{h:,}".replace(",", "."))
                    for t, h in POINTS
                ),
            ]
        )
        + "\n"
    )


CSV = lines(",".join(AGING), "DC-170,{t},{h}")


def assert_clean(calculation, material="DC-170"):
    found = values(calculation)
    assert [found[material, name] for name in ("points", "slope", "intercept")] == approx(
        [6, SLOPE, INTERCEPT], rel=2e-7
    )


@pytest.mark.parametrize(
    "text",
    [
        CSV.replace("\n", "\r\n"),
        CSV.replace("\n", "\r"),
        CSV.replace("(h)", "（h）").replace("105", "１０５"),
        "sep=;\n" + CSV.replace(",", ";"),
        "Thermal aging, 1989\n\n"
        + CSV.replace("DC-170,150", "\n,,\nDC-170,150")
        + "\nSource: the maker, page 4\n",
        CSV.replace("DC-170,150", "# second oven\n" + ",".join(AGING) + "\nDC-170,150"),
        lines(" LIFE (HRS) \t material\tTemp., deg C", "{h} \t DC-170\t{t}"),
        lines("Material,Aging,Time to\n,Temp (°C),failure (h)", "DC-170,{t},{h}"),
        lines("material,temp_C,hours", "DC-170,{t},{h}"),
        lines("Material,Temperature,Time\n,°C,h", "DC-170,{t},{h}"),
        lines("Material,Temperature,Time", "DC-170,{t} °C,{h} h"),
        lines("Material;Temperature [°C];Time [h]", "DC-170;{t},0;{e}"),
        lines(",".join(AGING), 'DC-170,{t}.0,"{k}"'),
        lines(",".join(AGING), "DC-170,+{t},{h:.4E}"),
        lines(",".join(AGING), "DC-170,{t},{h}:00"),
        lines(
            "Material    Temperature (°C)    Time (h)\n--------    ----------------    --------",
            "DC-170      {t:>16}    {h:>8}",
        )
        .replace("DC-170   ", "         ")
        .replace("--\n         ", "--\nDC-170   "),
        lines("Material Temp (C) Time (h)", "DC-170 {t} {h}"),
        lines("MATERIAL: DC-170\nREF: the maker\nTEMP (C),TIME (H)", "{t},{h}")
        + "\nX-X BAR,Y-Y BAR\n3.11E-04,1.612\n",
        lines(",".join(AGING) + "\nDC-170,,", ",{t},{h}"),
    ],
)
def test_text_as_typed(text):
    assert_clean(calculate(write_text(text)))


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("utf-8-sig", "É"),
        ("utf-16", "É"),
        ("utf-16-le", "É"),
        ("cp1252", "Élastomère"),
        ("cp949", "네오프렌 가스켓 고무"),
        ("cp1251", "Резина силиконовая"),
        ("gbk", "EPR"),
        ("gbk", "硅橡胶"),
        ("cp932", "ゴム"),
    ],
)
def test_encodings(encoding, name):
    assert_clean(calculate(write_text(CSV.replace("DC-170", name), encoding=encoding)), name)


def test_content_counts_and_not_the_extension():
    assert_clean(calculate(write_text(CSV, "really text.xlsx")))
    assert_clean(calculate(write_book({"Any": DC_170}).rename("really a workbook.csv")))


def test_a_bare_table_is_named_after_its_sheet_or_file():
    assert_clean(calculate({"EPR": [AGING[1:], *POINTS]}), "EPR")
    assert_clean(
        calculate(write_text(lines("Temperature (°C),Time (h)", "{t},{h}"), "XLPE.csv")), "XLPE"
    )


@pytest.mark.slow
@pytest.mark.parametrize("target", ["xls", "ods", "xlsx"])
def test_every_table_survives_another_format(office, target):
    def add_traps(book):
        sheet = book["Qualified life"]
        sheet["H6"], sheet["H6"].number_format = 0.3, "0%"
        sheet["E6"] = timedelta(hours=6000)
        sheet.row_dimensions[6].hidden = True
        book["Parts"].merge_cells("F6:F8")
        book["Aging data"]["C6"] = "=31000*2"

    clean = saved(EXAMPLES["solenoid-valve"].to_bytes())
    trapped = edited(clean, add_traps)
    failed = edited(clean, lambda book: book["Parts"].__setitem__("G6", "=1/0"), "failed.xlsx")
    converted, broken = office([trapped.read_bytes(), failed.read_bytes()], target)
    found = calculate(saved(converted, f"input.{target}"))
    assert values(found) == {key: about(value) for key, value in values(calculate(clean)).items()}
    assert "hidden-rows" in codes(found.warnings)
    assert "Parts!G6" in refusal(saved(broken, f"broken.{target}"))


def test_strict_ooxml_with_a_formula():
    parts = parts_of(write_book({"S": [*DC_170[:-1], ["DC-170", 210, "=50*50"]]}).read_bytes())
    for usual, strict in (
        ("spreadsheetml/2006/main", "spreadsheetml/main"),
        ("officeDocument/2006/relationships", "officeDocument/relationships"),
    ):
        parts = {
            name: data.replace(
                f"schemas.openxmlformats.org/{usual}".encode(),
                f"purl.oclc.org/ooxml/{strict}".encode(),
            )
            for name, data in parts.items()
        }
    assert_clean(calculate(saved(zipped(parts))))


def test_xlsb():
    """The workbook is put together by hand from the records of [MS-XLSB]."""

    def record(kind, body=b""):
        return (
            (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7]))
            + bytes([len(body)])
            + body
        )

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    def cell(column, value):
        start = struct.pack("<II", column, 0)
        return (
            record(6, start + text(value))
            if isinstance(value, str)
            else record(5, start + struct.pack("<d", value))
        )

    rows = b"".join(
        record(0, struct.pack("<I", row) + bytes(13)) + b"".join(map(cell, range(3), line))
        for row, line in enumerate(DC_170)
    )
    link = (
        '<Relationships><Relationship Id="rId1" '
        'Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/{}" '
        'Target="{}"/></Relationships>'
    )
    parts = {
        "_rels/.rels": link.format("officeDocument", "xl/workbook.bin"),
        "xl/workbook.bin": record(131)
        + record(143)
        + record(156, struct.pack("<II", 0, 1) + text("rId1") + text("S"))
        + record(144)
        + record(157, bytes(26))
        + record(132),
        "xl/_rels/workbook.bin.rels": link.format("worksheet", "worksheets/sheet1.bin"),
        "xl/worksheets/sheet1.bin": record(129)
        + record(148, struct.pack("<4I", 0, 6, 0, 2))
        + record(145)
        + rows
        + record(146)
        + record(130),
    }
    calculation = calculate(saved(zipped(parts), "aging.xlsb"))
    assert_clean(calculation)
    assert "limited-format" in codes(calculation.warnings)


def test_a_wrong_dimension_and_formatting_far_down_lose_nothing():
    data = substituted(
        write_book({"S": DC_170}).read_bytes(),
        "S",
        '<dimension ref="[^"]*"',
        '<dimension ref="A1:B2"',
    )
    padding = "".join(f'<row r="{row}"><c r="A{row}" s="0"/></row>' for row in range(8, 90_000))
    data = substituted(
        data,
        "S",
        r'<row r="7"(.*)</sheetData>',
        lambda last: (
            padding + re.sub(r'(?<=[ABC"])7"', '90000"', f'<row r="7"{last[1]}') + "</sheetData>"
        ),
    )
    assert_clean(calculate(saved(data)))


@pytest.mark.parametrize(
    "typed",
    [
        "2010-03-15",
        "15.03.2010",
        "3/15/10",
        "15 March 2010",
        "Mar 15th, 2010",
        "15-Mar-10",
        "2010년 3월 15일",
        40252,
        date(2010, 3, 15),
    ],
)
def test_dates(typed):
    path = write_book({"S": [SERVICE, ["A", 1, 50, 50, 240, None, None, None, typed]]})
    if isinstance(typed, date):
        path = edited(path, lambda book: setattr(book, "epoch", CALENDAR_MAC_1904))
    assert values(calculate(path))["A", "replace_by"] == "2010-03-25"


def test_the_order_of_day_and_month_comes_from_the_file_or_the_user():
    unsure = [SERVICE, ["A", 1, 50, 50, 24, None, None, None, "01/02/2010"]]
    assert "--date-order" in refusal({"S": unsure})
    assert values(calculate({"S": unsure}, date_order="mdy"))["A", "replace_by"] == "2010-01-03"
    assert (
        values(calculate({"S": [*unsure, ["B", 1, 50, 50, 24, None, None, None, "25/02/2010"]]}))[
            "A", "replace_by"
        ]
        == "2010-02-02"
    )


def test_thousands_are_assumed_only_in_times_and_doses_and_with_a_warning():
    path = write_text(lines(",".join(AGING), 'DC-170,{t},"{k}"'))
    assert_clean(calculate(path))
    assert "number-format" in codes(calculate(path).warnings)
    assert values(calculate(path, decimal="comma"))["DC-170", "intercept"] == approx(
        INTERCEPT - 6.907755
    )
    assert "--decimal" in refusal({"S": [LIFE, ["A", "1,097", 50]]})


def test_a_profile_named_plant_is_no_record_sheet():
    steps = write_text("Profile,Temperature (°C),Duration (h)\nPlant,100,5\nTest,120,5\n")
    header = [
        "Item",
        "Ea (eV)",
        "Plant profile",
        "Test profile",
        "Mission (h)",
        "Reference temp (C)",
    ]
    found = values(calculate({"S": [header, ["A", 1, "Plant", "Test", 5, 50]]}, steps))
    assert found["A", "temperature_margin"] == approx(20)


def test_a_dated_sheet_is_no_log_and_a_total_is_warned():
    revisions = [["Date", "Pages"], [date(2020, 1, 2), 12], [date(2021, 3, 4), 15]]
    calculation = calculate({"S": [LIFE, ["A", 1, 50], ["Total", 1, 50]], "Revisions": revisions})
    assert codes(calculation.warnings) == {"unused-sheet", "total-row", "no-source"}


def test_any_sentence_is_an_assumption():
    sentences = ["Material: silicone throughout.", "Note the oven was new.", "40 years is enough."]
    calculate({"S": DC_170, "Assumptions": [["Assumption"], *zip(sentences)]}).write("record.xlsx")
    assert [cell.value for cell in openpyxl.load_workbook("record.xlsx")["Assumptions"]["A"]][
        1:
    ] == sentences


@pytest.mark.parametrize("name", ["Switch", "Limit switch on valve 7"])
@pytest.mark.parametrize("delimiter", ",;")
def test_a_faulty_header_is_not_split_at_its_spaces_into_another_table(name, delimiter):
    header = "Item,Activation energy (eV),Service history,Aging temperature (°C),Aging time (h)"
    faulty = write_text(f"{header}\n{name},1,50,125,1000\n".replace(",", delimiter), "life.csv")
    assert 'no column "Service temperature' in refusal(faulty, {"Aging data": DC_170})


RELAY, SWITCH = ["Relay", 1, 50, 125, 1000, 40], ["Switch", 1, 90, 125, 100, 40]
NEEDS = ["Component", "Requirement", "Specified", "Demonstrated", "Met"]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([SWITCH, LIFE, RELAY], "under no header: 1."),
        ([RELAY, SWITCH, LIFE], "under no header: 1, 2."),
        ([LIFE, RELAY, ["Material: EPDM"], SWITCH], "under no header: 4."),
        ([["Relay", "Spray", "24 h", "none", "no"], NEEDS], "under no header: 1."),
        ([[*LIFE[:2], "Room", *LIFE[3:]], SWITCH, [], LIFE, RELAY], "it has no column"),
    ],
)
def test_no_row_of_data_is_left_out_in_silence(rows, words):
    assert words in refusal({"Sheet1": rows, "Sheet2": [LIFE, ["Coil", *RELAY[1:]]]})


@pytest.mark.parametrize(
    "above",
    [
        ["Revision", 3],
        ["Name", "In eV", "The room", "The oven", "Hours", "Years"],
        ["Revision", 3, "Prepared", date(2024, 3, 1)],
    ],
)
def test_a_title_block_is_no_row_of_data(above):
    assert codes(calculate({"Sheet1": [above, LIFE, RELAY]}).warnings) == {"no-source"}


@pytest.mark.parametrize(
    "rows", [[LIFE, RELAY, [None] * 7 + SWITCH], [["Plant", "Unit 2", "Revision", 3], LIFE, RELAY]]
)
def test_a_row_that_only_might_be_data_is_warned(rows):
    assert codes(calculate({"Sheet1": rows}).warnings) == {"unused-rows", "no-source"}


def test_a_file_that_gives_nothing_among_others_is_warned():
    found = calculate(write_text(",".join(LIFE), "life.csv"), {"Aging data": DC_170})
    assert [it.where for it in found.warnings if it.code == "unused-sheet"] == ["life.csv"]


def test_a_record_that_lost_a_file_is_told_so():
    record = FROZEN / "format-3/release-0.5.0/invented-lost-table-record.xlsx"
    assert eqbook.verify(record) == []
    assert codes(eqbook.verify(record, current=True)) == {"lost-table"}


def test_what_is_not_used_is_warned():
    rows = [[*AGING, "Sorce"], *([*row, "x"] for row in DC_170[1:])]
    calculation = calculate({"S": rows, "Notes": [["Call the vendor"]]})
    assert {"unused-column", "unused-sheet"} <= codes(calculation.warnings)
    assert 'Did you mean "Source"' in " ".join(warning.message for warning in calculation.warnings)


def test_one_run_names_every_bad_cell():
    bad = [
        [105, -35000],
        ["hot", 1],
        [125, True],
        [125, "#N/A"],
        [125, ">5000"],
        [125, None],
        [-300, 1],
        [125, "=1/0"],
        [125, "=TODAY()"],
        [125, date(2020, 1, 2)],
        [125, "3 shifts"],
    ]
    message = refusal(
        {
            "Aging data": [AGING, *(["A", *row] for row in bad), ["A"]],
            "Settings": [["Kelvin ofset", 273], ["Safety factor", 0]],
        }
    )
    for place in ("C2", "B3", "C4", "C5", "C6", "C7", "B8", "C9", "C10", "C11", "C12", "B13"):
        assert f"input.xlsx, Aging data!{place}: " in message
    for words in (
        "Time is -35000, but must be above 0.",
        "column headed Failed",
        'Did you mean "Kelvin offset"',
        "Settings!B2",
    ):
        assert words in message


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CSV.replace(" (°C)", ""), "--temperature-unit"),
        (CSV.replace(" (h)", ""), "--time-unit"),
        (CSV.replace("(h)", "(shifts)"), '"shifts" is not a unit'),
        (CSV.replace("Time (h)", "Tme (h)"), 'no column "Time (h)"'),
        (CSV.replace("105,", "105,5,"), "more cells than the header"),
        (CSV.replace("DC-170,125", '"DC-170,125'), "quotation mark"),
        (CSV.replace("Material", "Stuff").replace("DC-170,1", "EPR,1"), "may name the rows"),
        (lines("Material,Temperature (°C),Time (h),Time (h)", "A,{t},{h},5"), "two columns"),
        ("Material,Dose limit (mrad),Intercept\nA,5,1\n", '"mrad" is not a unit'),
    ],
)
def test_what_is_ambiguous_is_refused(text, words):
    assert words in refusal(write_text(text))


def test_options_give_the_units_that_columns_lack():
    assert_clean(
        calculate(
            write_text(lines("Material,Temperature,Time", "DC-170,{t},{h}")),
            temperature_unit="C",
            time_unit="hours",
        )
    )


def test_a_formula_gives_its_true_value_and_a_stale_one_is_refused():
    data = write_book({"S": [*DC_170[:-1], ["DC-170", 210, "=50*50"]]}).read_bytes()
    assert_clean(calculate(saved(substituted(data, "S", r"</f><v ?/?>(</v>)?", "</f><v>0</v>"))))
    assert "S!C7" in refusal(saved(substituted(data, "S", r"</f><v ?/?>(</v>)?", "</f><v>7</v>")))


def test_files_merge_and_the_record_says_where_each_row_came_from():
    first = write_text("\n".join(CSV.splitlines()[:4]))
    second = write_book(
        {
            "Oven": [
                ["Material", "Temperature (°F)", "Time (h)"],
                *(["DC-170", t * 1.8 + 32, h] for t, h in POINTS[3:]),
            ]
        }
    )
    calculation = calculate(first, second)
    assert_clean(calculation)
    origins = [
        cell.value
        for cell in openpyxl.load_workbook(calculation.write("record.xlsx").path)["Aging data"]["D"]
    ]
    assert (origins[1], origins[4]) == (
        "aging.csv, A2:C2",
        "input.xlsx, Oven!A2:C2; Temperature given as 338 °F",
    )


def test_dataframes():
    frame = pd.DataFrame(DC_170[1:], columns=AGING)
    assert_clean(eqbook.calculate(frame))
    assert_clean(eqbook.calculate(frame.set_index("Material")))
    assert_clean(eqbook.calculate({"EPR": frame[AGING[1:]]}), "EPR")


def test_long_lives_in_seconds_are_not_unix_times():
    found = values(
        calculate({"S": [["Temperature (°C)", "Time (s)"], [60, 2e9], [70, 1.2e9], [80, 7e8]]})
    )
    assert found["S", "points"] == 3


def test_emily_has_no_ten_point_limit_and_implies_its_offsets():
    twice = "".join(f"{t}., {h / 1000}D3\n" for t, h in POINTS * 2)
    path = write_text(f"1\nDC-170\n12\n2\n{twice}2\nIN F\n2\n1\n212 1000\n302 100\n0\n", "INP.DAT")
    found = values(calculate(path))
    assert (found["DC-170", "points"], found["DC-170", "slope"]) == (12, approx(BORNTS_SLOPE))
    assert found["IN F", "slope"] == approx(2.302585093 / (1.8 / 672 - 1.8 / 762))
    assert values(calculate(path, kelvin_offset=273.15))["DC-170", "slope"] == approx(SLOPE)
    assert (
        "Slope = [Sum of products Sxy] / [Sum of squares Sxx] = 5556.00 K"
        in run("calc", path, "--steps").stdout
    )
    assert "line 17" in refusal(
        write_text(Path(path).read_text().replace("\n12\n", "\n13\n"), "INP.DAT")
    )


def test_a_file_whose_name_has_no_letter_or_digit_is_read():
    rows = "".join(f"DC-170,{celsius},{hours}\n" for celsius, hours in POINTS)
    path = write_text(f"Material,Temperature (°C),Time (h)\n{rows}", "_.csv")
    found = values(eqbook.calculate(path, kelvin_offset=273))
    assert found["DC-170", "slope"] == approx(5556.00, abs=0.005)
