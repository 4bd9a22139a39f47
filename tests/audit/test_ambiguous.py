"""A workbook that programs read differently fails, whichever reading eqbook itself would take."""

from xml.etree.ElementTree import fromstring

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.xml.constants import SHEET_MAIN_NS

import eqbook
from eqbook.xlsx import workbook
from eqbook.xlsx.ambiguity import RowChecker
from tests.helpers import codes, saved, substituted

SHEET, CELL = "Qualified life", r'(<c r="E2"[^>]*>)(<v>720</v>)</c>'
EDITS = {
    "a second value": (SHEET, CELL, r"\1\2<v>7200</v></c>"),
    "a value and an inline text": (SHEET, CELL, r"\1\2<is><t>7200</t></is></c>"),
    "an element in a value": (SHEET, CELL, r"\1<v>720<x/>0</v></c>"),
    "a cell twice": (SHEET, CELL, r"\1<v>7200</v></c>\1\2</c>"),
    "a cell again, empty": (SHEET, CELL, r'\1\2</c><c r="E2"/>'),
    "a cell in another row": (SHEET, r'(<c r="E3")', r'<c r="E2"><v>720</v></c>\1'),
    "a cell of another namespace": (SHEET, CELL, r'<z:c xmlns:z="urn:z" r="E2">\2</z:c>'),
    "a row twice": (SHEET, r"</sheetData>", r'<row r="2"><c r="E2"/></row></sheetData>'),
    "a second list of rows": (
        SHEET,
        r"</sheetData>",
        r'</sheetData><sheetData><row r="9"/></sheetData>',
    ),
    "a second formula": ("Equipment", r"(</f>)(<v>not qualified</v>)", r'\1<f>"qualified"</f>\2'),
    "a second saved verdict": (
        "Equipment",
        r"<v>not qualified</v>",
        r"<v>not qualified</v><v>qualified</v>",
    ),
    "a text in two forms": (
        "xl/sharedStrings.xml",
        r"<t>Always energized</t>",
        r"\g<0><t>Never</t>",
    ),
    "a font with two colours": (
        "xl/styles.xml",
        r"(<color [^>]*/>)(<name)",
        r'\1<color rgb="FFFFFFFF"/>\2',
    ),
    "a name twice": (
        "xl/workbook.xml",
        r'<definedName name="Kelvin_offset">',
        r'<definedName name="KELVIN_OFFSET">9</definedName>\g<0>',
    ),
    "a part under two targets": (
        "xl/_rels/workbook.xml.rels",
        r'<Relationship Id="rId1"([^>]*)sheet1.xml"/>',
        r'<Relationship Id="rId1"\1sheet2.xml"/>\g<0>',
    ),
}


@pytest.mark.covers("verify")
@pytest.mark.parametrize("name", EDITS)
@pytest.mark.parametrize("large", [2**19, 0], ids=["small", "read as large"])
def test_what_stands_twice_fails(record_of, monkeypatch, name, large):
    monkeypatch.setattr(workbook, "LARGE_SHEET", large)
    edited = substituted(record_of("heat-rise").read_bytes(), *EDITS[name])
    assert "ambiguous" in codes(eqbook.verify(saved(edited)))


@pytest.mark.parametrize("place", ["<cols>", "</cols>"])
def test_of_two_widths_of_a_column_the_smaller_counts(record_of, place):
    narrow = '<col min="5" max="5" width="3" customWidth="1"/>'
    both = place + narrow if place == "<cols>" else narrow + place
    edited = substituted(record_of("heat-rise").read_bytes(), SHEET, place, both)
    assert codes(eqbook.verify(saved(edited))) == {"hidden-column"}


ROWS = st.lists(
    st.tuples(
        st.sampled_from(["A{}", "B{}", "B1{}", "B{}1", "{}", "B7", ""]),
        st.sampled_from(["", ' t="inlineStr"']),
        st.sampled_from(["", "<v/>", "<f/><v/>", "<v/><v/>", "<f><v/></f>", "<is><t/></is>"]),
    ),
    max_size=2,
)


@settings(max_examples=300)
@given(st.lists(ROWS, min_size=2, max_size=12))
def test_a_row_is_judged_alike_whatever_rows_came_before(rows):
    checker, alone = RowChecker(), []
    for number, cells in enumerate(rows):
        xml = "".join(f'<c r="{r.format(number + 1)}"{t}>{inner}</c>' for r, t, inner in cells)
        row, fresh = fromstring(f'<row xmlns="{SHEET_MAIN_NS}">{xml}</row>'), RowChecker()
        checker.check(row, number)
        fresh.check(row, number)
        alone += fresh.faults
    assert checker.faults == alone
