"""Verification catches every alteration, and raises no false alarm."""

import base64
import re
import shutil
import zlib
from datetime import date
from pathlib import Path

import openpyxl
import pytest
from openpyxl.formatting.rule import CellIsRule
from openpyxl.styles import Font
from openpyxl.workbook.defined_name import DefinedName

import eqbook
from eqbook.examples import EXAMPLES
from eqbook.methods.activation_energy.calculation import fitting as activation_energy
from eqbook.version import FORMAT_VERSION
from tests.helpers import (
    AGING,
    beside,
    calculate,
    codes,
    edited,
    parts_of,
    run,
    run_json,
    saved,
    sheet_part,
    substituted,
    write_book,
    write_text,
    zipped,
)

SHARES = 8


def put(sheet, address, value):
    return lambda book: book[sheet].__setitem__(address, value)


def set_on(find, **attributes):
    def change(book):
        for name, value in attributes.items():
            setattr(find(book), name, value)

    return change


@pytest.fixture
def record(record_of):
    return record_of("dc170")


@pytest.mark.slow
def test_saves_by_libreoffice_and_openpyxl_pass(office, record_of):
    paths = [record_of(name) for name in EXAMPLES]
    for path, data in zip(paths, office([path.read_bytes() for path in paths]), strict=True):
        assert eqbook.verify(saved(data)) == []
        assert eqbook.verify(edited(path, lambda book: None)) == []
    assert "no saved values" in run("verify", "edited.xlsx").stdout


def test_signing_and_column_widths_keep_the_fingerprint(record):
    def sign(book):
        for sheet in (book["Summary"], book["Record"]):
            beside(sheet, "Checked by").value = "QA"
            beside(sheet, "Approved on").value = date(2026, 1, 5)
        book["DC-170"].column_dimensions["A"].width = 30

    (issued,) = run_json("verify", record)["records"]
    typed = issued["fingerprint"].lower().replace("-", " ")
    assert eqbook.verify(edited(record, sign), fingerprint=typed) == []


def test_shared_formulas_as_excel_saves_them_pass(record):
    data = substituted(
        record.read_bytes(),
        "DC-170",
        "<f>1/C10</f>",
        '<f t="shared" ref="D10:D15" si="0">1/C10</f>',
    )
    for row in range(11, 16):
        data = substituted(data, "DC-170", f"<f>1/C{row}</f>", '<f t="shared" si="0"/>')
    assert eqbook.verify(saved(data)) == []


@pytest.mark.slow
@pytest.mark.parametrize("share", range(SHARES))
@pytest.mark.covers("verify")
def test_changing_any_cell_is_caught_and_named(share):
    calculate({"Aging data": [AGING, ["M", 100, 900], ["M", 150, 90]]}).write("small.xlsx")
    parts = parts_of(Path("small.xlsx").read_bytes())
    book = openpyxl.load_workbook("small.xlsx")
    cells = [
        cell
        for sheet in book
        for row in sheet.iter_rows()
        for cell in row
        if cell.value is not None
    ]
    assert len(cells) > 700
    for cell in cells[share::SHARES]:
        part = sheet_part(parts, cell.parent.title)
        new = (
            f"><v>{cell.value * 1.0001 + 1e-9}</v>"
            if cell.data_type == "n"
            else ' t="inlineStr"><is><t>Changed</t></is>'
        )
        text = re.sub(
            rf'(<c r="{cell.coordinate}" s="\d+")[^>]*>.*?</c>',
            rf"\1{new}</c>",
            parts[part].decode(),
            count=1,
        )
        findings = eqbook.verify(saved(zipped(parts | {part: text})))
        assert f"'{cell.parent.title}'!{cell.coordinate}" in [
            finding.where for finding in findings
        ] or codes(findings) == {"seal-damaged"}


def test_a_finding_gives_both_values_and_what_moves(record):
    def alter(book):
        book["Aging data"]["C2"] = 82000
        book["Summary"]["A1"] = "Another title"

    text, number = eqbook.verify(edited(record, alter))
    assert text.message.endswith("It changes no result.")
    assert number.where == "'Aging data'!C2"
    assert (
        'was issued as 62000 and is now 82000. It changes "Slope" of DC-170 from 5555.995 to'
        in number.message
    )


@pytest.mark.parametrize(
    ("change", "code"),
    [
        (put("DC-170", "C28", 5555.99546653), "formula-replaced"),
        (put("DC-170", "C28", "=$D$26/$B$26*1"), "formula-changed"),
        (put("Settings", "B4", 273.15), "setting-changed"),
        (put("Aging data", "C2", "=62000"), "input-changed"),
        (put("Aging data", "C2", None), "input-changed"),
        (put("Aging data", "B8", 230), "cell-added"),
        (put("Record", "B5", "Another plant"), "input-changed"),
        (put("Record", "B10", "=1+1"), "value-changed"),
        (
            set_on(lambda book: book.defined_names["Kelvin_offset"], attr_text="Settings!$B$7"),
            "name-changed",
        ),
        (
            lambda book: book["DC-170"].defined_names.add(
                DefinedName("Kelvin_offset", attr_text="300")
            ),
            "name-added",
        ),
        (set_on(lambda book: book["Aging data"].row_dimensions[3], hidden=True), "hidden-row"),
        (set_on(lambda book: book["Aging data"].row_dimensions[3], height=0.5), "hidden-row"),
        (
            set_on(lambda book: book["Aging data"].column_dimensions["D"], hidden=True),
            "hidden-column",
        ),
        (
            set_on(lambda book: book["Aging data"].column_dimensions["D"], width=0.1),
            "hidden-column",
        ),
        (set_on(lambda book: book["Assumptions"], sheet_state="veryHidden"), "hidden-sheet"),
        (set_on(lambda book: book["DC-170"]["C29"], number_format='"0.84"'), "format-changed"),
        (set_on(lambda book: book["DC-170"]["D10"], font=Font(color="FFFFFF")), "hidden-cell"),
        (
            lambda book: book["DC-170"].conditional_formatting.add(
                "C29", CellIsRule("greaterThan", ["0"], font=Font(color="FFFFFF"))
            ),
            "format-changed",
        ),
        (lambda book: book["Aging data"].merge_cells("F1:G1"), "cells-merged"),
        (lambda book: book.create_sheet("Notes"), "sheet-added"),
        (lambda book: book.remove(book["Assumptions"]), "sheet-removed"),
        (lambda book: book.remove(book["Verification"]), "seal-damaged"),
        (lambda book: book.move_sheet("Settings", 1), "sheet-moved"),
        (lambda book: book["DC-170"]._charts.clear(), "chart-changed"),
        (
            set_on(
                lambda book: book["DC-170"]._charts[0].series[1].yVal.numRef,
                f="'DC-170'!$A$38:$A$43",
            ),
            "chart-changed",
        ),
        (
            set_on(lambda book: book["Summary"].oddFooter.left, text="Fingerprint 0000"),
            "page-changed",
        ),
        (set_on(lambda book: book["Summary"], print_area="A1:C5"), "page-changed"),
        (set_on(lambda book: book.calculation, calcMode="manual"), "option-changed"),
        (set_on(lambda book: book.calculation, fullPrecision=False), "option-changed"),
    ],
)
@pytest.mark.covers("verify")
def test_alterations(record, change, code):
    assert code in codes(eqbook.verify(edited(record, change)))


@pytest.mark.parametrize(
    ("part", "code"),
    [("xl/vbaProject.bin", "macro"), ("xl/externalLinks/externalLink1.xml", "external-link")],
)
def test_macros_and_links(record, part, code):
    assert codes(eqbook.verify(saved(zipped(parts_of(record.read_bytes()) | {part: b"<a/>"})))) == {
        code
    }


@pytest.mark.parametrize("replacement", ["<v>0.84</v>", ""])
def test_a_falsified_saved_value(record, replacement):
    (finding,) = eqbook.verify(
        saved(substituted(record.read_bytes(), "DC-170", r"<v>0\.47876\d*</v>", replacement))
    )
    assert (finding.code, finding.where) == ("saved-value", "'DC-170'!C29")


def test_a_forged_seal_is_caught_by_the_listing_and_the_fingerprint(record):
    def forge(book):
        book["DC-170"]["C28"] = "=$D$26/$B$26*1"
        cell = book["Verification"].cell(book["Verification"].max_row, 1)
        while not cell.offset(-1, 0).value.startswith("eqbook seal"):
            cell = cell.offset(-1, 0)
        pieces = [
            cell.offset(step, 0) for step in range(book["Verification"].max_row - cell.row + 1)
        ]
        text = zlib.decompress(base64.b64decode("".join(piece.value for piece in pieces)))
        for piece in pieces:
            piece.value = None
        forged = text.replace(b'"$D$26/$B$26"', b'"$D$26/$B$26*1"')
        cell.value = base64.b64encode(zlib.compress(forged)).decode()

    def fingerprint(path):
        return run_json("verify", path)["records"][0]["fingerprint"]

    issued, forged = fingerprint(record), fingerprint(path := edited(record, forge))
    parts = parts_of(path.read_bytes()).items()
    path = saved(
        zipped({name: xml.replace(issued.encode(), forged.encode()) for name, xml in parts})
    )
    assert [
        (finding.code, finding.where) for finding in eqbook.verify(path, fingerprint=issued)
    ] == [("fingerprint", "workbook"), ("listing-differs", "'DC-170'!C28")]


def test_todays_python_is_asked(record, monkeypatch):
    monkeypatch.setattr(activation_energy, "arrhenius_fit", lambda *_: (5000.0, -3.0))
    assert codes(eqbook.verify(record)) == {"python-differs"}


def test_a_newer_format_never_passes(record):
    newer = substituted(
        record.read_bytes(),
        "xl/sharedStrings.xml",
        f"eqbook seal, format {FORMAT_VERSION}",
        "eqbook seal, format 99",
    )
    assert codes(eqbook.verify(saved(newer))) == {"newer-format"}


def test_a_source_is_tied_by_its_hash(record):
    assert eqbook.verify(record, sources=[record.with_name("dc170.xlsx")]) == []
    assert codes(eqbook.verify(record, sources=[write_text("other")])) == {"source-differs"}


def test_one_bad_file_does_not_stop_a_folder(record):
    Path("archive/old").mkdir(parents=True)
    for number in range(12):
        shutil.copy(record, f"archive/old/{number}.xlsx")
    saved(record.read_bytes()[:3000], "archive/cut.xlsx")
    saved(b"lock", "archive/~$open.xlsx")
    write_book({"Sheet": [[1]]}, "archive/other.xlsx")
    outcome = run("verify", "archive")
    assert outcome.exit_code == 1
    assert "12 verified, 2 failed" in outcome.stdout
    assert "[unreadable]" in outcome.stdout
    assert "[not-a-record]" in outcome.stdout


def test_nothing_to_verify_is_bad_usage():
    assert run("verify", ".").exit_code == run("verify", "missing.xlsx").exit_code == 2


def test_libreoffice_as_second_engine(office, record, monkeypatch):
    assert eqbook.verify(record, engine="libreoffice") == []
    other = substituted(record.read_bytes(), "DC-170", r"<v>0\.47876\d*</v>", "<v>0.5</v>")
    monkeypatch.setattr("eqbook.xlsx.libreoffice.convert", lambda workbooks: [other])
    assert codes(eqbook.verify(record, engine="libreoffice")) == {"engines-differ"}
