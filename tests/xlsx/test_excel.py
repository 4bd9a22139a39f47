"""What Excel does otherwise than LibreOffice, tested on the XML, and files as Excel saves them."""

import io
import re
from datetime import date, datetime, timedelta
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.formula.tokenizer import Token, Tokenizer
from openpyxl.formula.translate import Translator
from openpyxl.utils.datetime import to_excel
from pytest import approx

import eqbook
from eqbook.xlsx import scanner
from eqbook.xlsx import workbook as xlsx
from eqbook.xlsx.formulas import filler
from eqbook.xlsx.package import Package
from eqbook.xlsx.values import ErrorValue, format_kind
from tests.helpers import (
    AGING,
    DC_170,
    HISTORY,
    LIFE,
    POINTS,
    calculate,
    parts_of,
    run,
    run_json,
    saved,
    substituted,
    values,
    write_book,
    zipped,
)
from tests.inputs.test_logs import weighted
from tests.inputs.test_tables import assert_clean
from tests.record.test_record import plant

PLAIN_AREA = r"\$?[A-Z]+\$?\d+(:\$?[A-Z]+\$?\d+)?|\w+"
SHEET = "xl/worksheets/sheet1.xml"


def test_no_shared_formula_has_a_sheet_or_a_range_operator():
    items = [LIFE, *([f"I{n}", 0.8, 30 + n / 10, 121, 900, 40] for n in range(201))]
    calculate(plant(210) | {"Qualified life": items}).write("long.xlsx")
    text = b"".join(parts_of(Path("long.xlsx").read_bytes()).values()).decode()
    shared = re.findall(r'<f t="shared" ref[^>]*>([^<]*)</f>', text)
    assert len(shared) > 10
    for formula in shared:
        for token in Tokenizer(f"={formula.replace('&gt;', '>').replace('&lt;', '<')}").items:
            assert token.subtype != Token.RANGE or re.fullmatch(PLAIN_AREA, token.value)
            assert token.type != Token.FUNC or ":" not in token.value
    assert eqbook.verify("long.xlsx") == []


def with_format_id(rows, column, number):
    """A workbook that names a built-in format by its id alone, as Excel does."""
    book = openpyxl.load_workbook(write_book({"S": rows}))
    for cell in book["S"][column][1:]:
        cell.number_format = "0.00"
    book.save("input.xlsx")
    data = Path("input.xlsx").read_bytes()
    return saved(substituted(data, "xl/styles.xml", 'numFmtId="2"', f'numFmtId="{number}"'))


@pytest.mark.parametrize("number", [*range(1, 9), 11, 12, 23, *range(37, 45), 48, 59, 63, 163])
def test_a_built_in_number_format_is_no_date(number):
    assert_clean(eqbook.calculate(with_format_id(DC_170, "C", number)))


def test_a_log_in_a_built_in_format_keeps_its_hot_readings():
    start = datetime(2024, 3, 1)
    rows = [[start + timedelta(hours=hour), hot] for hour, hot in enumerate([20, 65, 65, 20])]
    path = with_format_id([["Time", "Temperature (°C)"], *rows], "B", 39)
    found = values(eqbook.calculate(path, activation_energy=0.8))
    assert found["saved", "weighted_temperature"] == approx(weighted([(20, 1), (65, 2)]))


@pytest.mark.parametrize(
    ("kind", "codes"),
    [
        ("duration", ["[m]", "[mm]", "[mm]:ss", "[s]", "[H]:MM", "mm:ss", "[Red]h:mm AM/PM"]),
        ("date", ["mmm", "m/d/yy h:mm", "[$-409]d-mmm;@", 'yyyy"h"']),
        ("number", ["General", '0 "days"', r"0\ \h", "0_m", "0*d", r"0\%", "[Magenta]0", "@"]),
    ],
)
def test_kinds_of_format(kind, codes):
    assert {code: format_kind(code) for code in codes} == dict.fromkeys(codes, kind)


def test_minutes_in_brackets_are_a_duration():
    book = openpyxl.load_workbook(write_book({"S": DC_170}))
    for cell in book["S"]["C"][1:]:
        cell.value, cell.number_format = cell.value / 24, "[mm]"
    book.save("input.xlsx")
    assert_clean(eqbook.calculate("input.xlsx"))


@pytest.mark.parametrize(
    ("rows", "options", "setting", "value"),
    [
        ([["Index time (h)", "2 yr"], ["Hours per year", 8766]], {}, "Index time (h)", 17532),
        (
            [["Pre-equivalent temperature 1 (K)", 323]],
            {"kelvin_offset": 273},
            "Pre-equivalent temperature 1 (°C)",
            50,
        ),
    ],
)
def test_a_setting_is_converted_with_the_other_settings(rows, options, setting, value):
    path = calculate({"Aging data": DC_170, "Settings": rows}, **options).write("record.xlsx").path
    assert (
        dict(row[:2] for row in openpyxl.load_workbook(path)["Settings"].values)[setting] == value
    )


@pytest.mark.parametrize("count", [1, 201])
def test_a_text_like_a_characters_code_stays_text(count):
    text, sheets = "_x0041_x0042_", plant(count)
    for row in sheets["Parts"][1:]:
        row[1] += text
    sheets["Materials"][1][-1] = text
    sheets["Temperature history"] = [HISTORY, [text, 40, 5, 0.8]]
    sheets["Record"] = [["Field", "Value"], ["Title", text]]
    tables = {name: pd.DataFrame(rows[1:], columns=rows[0]) for name, rows in sheets.items()}
    path = eqbook.calculate(tables).write("record.xlsx").path
    assert eqbook.verify(path) == []
    assert values(eqbook.calculate(path))["V0", "governing_part"].endswith(text)
    assert b"_x005F_x0041_x005F_x0042_</oddHeader>" in parts_of(path.read_bytes())[SHEET]


def test_what_excel_and_macos_keep_beside_a_workbook_is_passed_over(record_of):
    record = saved(record_of("dc170").read_bytes(), "a.xlsx")
    others = [saved(b"\x05Owner", "~$a.xlsx"), saved(b"\0\5\x16\7" + bytes(99), "._a.xlsx")]
    for named in ([*others, record], ["."]):
        assert [record["ok"] for record in run_json("verify", *named)["records"]] == [True]
    assert run("verify", *others).exit_code == 2
    assert run_json("calc", *others, record)["record"] == "a-record.xlsx"
    assert run("verify", saved(record.read_bytes()[:900], "._cut.xlsx"), record).exit_code == 1


def prefixed(text):
    return re.sub(r"<(/?)(?=\w)", r"<\1a-b:", text).replace("xmlns=", "xmlns:a-b=")


@pytest.mark.parametrize("is_large", [False, True])
@pytest.mark.parametrize(
    "respell",
    [
        prefixed,
        lambda text: text.replace(
            "<sheetData>", f"<sheetData {re.search('xmlns=.*?main.', text)[0]}>"
        ),
        lambda text: text.replace("<sheetData>", "<!-- <sheetData> --><sheetData >"),
        lambda text: re.sub(r' r="\w+"', "", text),
        lambda text: text.encode("utf-16"),
    ],
)
def test_any_spelling_of_a_sheets_xml(respell, is_large, monkeypatch):
    monkeypatch.setattr(xlsx, "LARGE_SHEET", 0 if is_large else 2**30)
    parts = parts_of(write_book({"S": DC_170}).read_bytes())
    assert_clean(eqbook.calculate(saved(zipped(parts | {SHEET: respell(parts[SHEET].decode())}))))


def test_a_sheet_of_an_unknown_namespace_is_not_taken_as_empty():
    data = write_book({"S": DC_170, "T": DC_170}).read_bytes()
    with pytest.raises(eqbook.InputError, match="damaged"):
        eqbook.calculate(saved(substituted(data, "T", "spreadsheetml/2006", "other")))


def test_parts_named_in_another_case():
    rows = [*DC_170[:-1], ["DC-170", 210, "=50*50"]]
    parts = parts_of(write_book({"S": rows}).read_bytes())
    assert_clean(eqbook.calculate(saved(zipped({name.title(): parts[name] for name in parts}))))


def test_a_duration_in_iso_form():
    book = openpyxl.Workbook(iso_dates=True)
    for row in (AGING, *(["DC-170", celsius, timedelta(hours=h)] for celsius, h in POINTS)):
        book.active.append(row)
    book.save("input.xlsx")
    data = Path("input.xlsx").read_bytes()
    iso = substituted(data, SHEET, r'(r="C7" s="1") t="n"><v>[^<]*', r'\1 t="d"><v>PT2500H0M0S')
    assert_clean(eqbook.calculate(saved(iso)))


def test_a_date_formula_in_a_1904_workbook():
    with xlsxwriter.Workbook("input.xlsx", {"date_1904": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, [*LIFE, "Installed"])
        sheet.write_row(1, 0, ["A", 1, 50, 50, 240, 1])
        days = (date(2020, 1, 2) - date(1904, 1, 1)).days
        sheet.write_formula("G2", "=DATE(2020,1,2)", book.add_format({"num_format": 14}), days)
    assert values(eqbook.calculate("input.xlsx"))["A", "replace_by"] == "2020-01-12"
    assert "saved-value" not in run("listing", "input.xlsx").stdout


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("<text:p>DC-170</text:p>", "<text:p>DC<text:span/>-<text:span>170</text:span></text:p>"),
        ("><text:p>DC-170</text:p>", ' office:string-value="DC-170"><text:p>Shown</text:p>'),
    ],
)
def test_the_text_of_an_ods_cell(office, old, new):
    parts = parts_of(office([write_book({"S": DC_170}).read_bytes()], "ods")[0])
    assert old in parts["content.xml"].decode()
    parts["content.xml"] = parts["content.xml"].decode().replace(old, new)
    assert_clean(eqbook.calculate(saved(zipped(parts), "input.ods")))


CELLS = st.one_of(
    st.none(),
    st.booleans(),
    st.integers(-(10**9), 10**9).map(lambda number: number / 64),
    st.text("a <&é한'", min_size=1, max_size=5),
    st.sampled_from(["#N/A", "=A1+$B$2", "=SUM('S'!A:A)&\"<\""]),
    st.datetimes(datetime(1950, 1, 1), datetime(2050, 1, 1)).map(
        lambda at: at.replace(microsecond=0)
    ),
)


@settings(max_examples=settings().max_examples * 4)
@given(st.lists(st.lists(CELLS, max_size=5), max_size=12), st.booleans(), st.integers(600, 3000))
def test_the_scanner_reads_what_openpyxl_loads(rows, iso_dates, chunk):
    book, buffer = openpyxl.Workbook(iso_dates=iso_dates), io.BytesIO()
    for row in (*rows, ["=B$1*C2"], ["=0"], [None, "=0"]):
        book.active.append(row)
    book.save(buffer)
    first = f'<f t="shared" si="0" ref="A{len(rows) + 1}:B{len(rows) + 3}">B$1*C2</f>'
    data = substituted(buffer.getvalue(), SHEET, r"<f>B\$1\*C2</f>", first)
    for _ in range(2):
        data = substituted(data, SHEET, "<f>0</f>", '<f t="shared" si="0"/>')
    loaded = openpyxl.load_workbook(io.BytesIO(data)).active
    convert = {"e": ErrorValue, "d": lambda moment: approx(to_excel(moment), abs=1e-8)}
    expected = {
        (cell.row - 1, cell.column - 1): convert.get(cell.data_type, lambda v: v)(cell.value)
        for row in loaded.iter_rows()
        for cell in row
        if cell.value is not None
    }
    for limit in (0, 2**30):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(xlsx, "LARGE_SHEET", limit)
            patch.setattr(scanner, "_CHUNK", chunk)
            cells = xlsx.Workbook(Package(data, "")).sheets["Sheet"].cells
        assert {
            place: cell.value if cell.formula is None else f"={cell.formula}"
            for place, cell in cells.items()
        } == expected


@given(
    st.lists(st.from_regex(r"\$?[A-F]\$?[1-3]", fullmatch=True), min_size=1, max_size=4),
    st.integers(0, 9),
    st.integers(0, 2),
)
def test_a_formula_is_filled_as_openpyxl_fills_it(cells, down, right):
    formula = f'Data!{"+".join(cells)}&"A1{{}}"'
    moved = Translator(f"={formula}", "A1").translate_formula(row_delta=down, col_delta=right)
    assert f"={filler(formula)(down, right)}" == moved
