"""What a reader sees is sealed too, and what office life adds is only noted."""

import random
import re
import subprocess
from copy import copy
from datetime import date

import numpy as np
import pypdf
import pytest
from matplotlib import image
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment
from openpyxl.drawing.image import Image
from openpyxl.formatting.formatting import ConditionalFormattingList
from openpyxl.styles import Alignment, Border, GradientFill, PatternFill, Side
from openpyxl.styles.colors import Color
from openpyxl.worksheet.formula import ArrayFormula

import eqbook
from eqbook.xlsx.libreoffice import PDF_A
from tests.helpers import (
    ROOT,
    beside,
    codes,
    edited,
    parts_of,
    run,
    saved,
    sheet_part,
    substituted,
    zipped,
)

OLD = ROOT / "tests/frozen/format-1"
LABEL = '_x000D_&amp;1#&amp;"Calibri"&amp;10&amp;K000000 Internal'


@pytest.fixture(params=[1, 2], ids="format {}".format)
def valve(request, record_of):
    return OLD / "solenoid-valve-record.xlsx" if request.param == 1 else record_of("solenoid-valve")


def energy(book):
    return book["DC-170"]["C29"]


def restyle(cell, part, **changes):
    style = copy(getattr(cell, part))
    for name, value in changes.items():
        setattr(style, name, value)
    setattr(cell, part, style)


def white_word(book):
    first, _, rest = book["Summary"]["A1"].value.partition(" ")
    book["Summary"]["A1"] = CellRichText(
        TextBlock(InlineFont(sz=1, color="FFFFFF"), first), f" {rest}"
    )


def profile_chart(book):
    charts = (chart for sheet in book for chart in sheet._charts)
    return next(chart for chart in charts if chart.series[0].tx.v == "Plant")


def swap_legends(book):
    first, second = profile_chart(book).series[:2]
    first.tx, second.tx = second.tx, first.tx


def swap_axis_titles(book):
    chart = book["DC-170"]._charts[0]
    chart.x_axis.title, chart.y_axis.title = chart.y_axis.title, chart.x_axis.title


def remove_alarms(book):
    book["Summary"].conditional_formatting = ConditionalFormattingList()


def picture_at(cell):
    def add(book):
        image.imsave("picture.png", np.ones((30, 60)))
        book["DC-170"].add_image(Image("picture.png"), cell)

    return add


TRICKS = {
    "a word in white": (white_word, "hidden-cell"),
    "another alignment": (
        lambda book: restyle(energy(book), "alignment", vertical="top"),
        "format-changed",
    ),
    "no wrapping": (
        lambda book: restyle(energy(book), "alignment", wrap_text=False),
        "format-changed",
    ),
    "a low row": (
        lambda book: setattr(book["DC-170"].row_dimensions[29], "height", 4),
        "hidden-row",
    ),
    "a narrow column": (
        lambda book: setattr(book["Parts"].column_dimensions["A"], "width", 1),
        "hidden-column",
    ),
    "no alarm": (remove_alarms, "format-changed"),
    "a quoted point": (
        lambda book: setattr(energy(book), "number_format", '0"."0000'),
        "format-changed",
    ),
    "a Thai year": (
        lambda book: setattr(
            book["Qualified life"]["I2"], "number_format", "[$-107041E]yyyy-mm-dd"
        ),
        "format-changed",
    ),
    "a black gradient": (
        lambda book: setattr(energy(book), "fill", GradientFill(stop=("000000", "000000"))),
        "hidden-cell",
    ),
    "struck through": (lambda book: restyle(energy(book), "font", strike=True), "format-changed"),
    "a symbol font": (
        lambda book: restyle(energy(book), "font", name="Wingdings"),
        "format-changed",
    ),
    "a white footer": (
        lambda book: setattr(book["Summary"].oddFooter.left, "color", "FFFFFF"),
        "page-changed",
    ),
    "a longer number": (
        lambda book: setattr(
            book["Summary"].oddHeader.left, "text", book["Summary"].oddHeader.left.text + "0"
        ),
        "page-changed",
    ),
    "legends swapped": (swap_legends, "chart-changed"),
    "axis titles swapped": (swap_axis_titles, "chart-changed"),
    "a stretched chart": (
        lambda book: setattr(book["DC-170"]._charts[0].anchor._from, "col", 0),
        "chart-changed",
    ),
    "an axis turned": (
        lambda book: setattr(book["DC-170"]._charts[0].y_axis.scaling, "orientation", "maxMin"),
        "chart-changed",
    ),
    "an array formula": (
        lambda book: setattr(energy(book), "value", ArrayFormula("C29:C30", energy(book).value)),
        "formula-changed",
    ),
    "other print titles": (
        lambda book: setattr(book["DC-170"], "print_title_rows", "28:29"),
        "page-changed",
    ),
    "all on one page": (
        lambda book: setattr(book["Formula listing"].page_setup, "fitToHeight", 1),
        "page-changed",
    ),
    "parted cells": (
        lambda book: book["Summary"].unmerge_cells(
            str(min(book["Summary"].merged_cells.ranges, key=lambda cells: cells.min_row))
        ),
        "cells-merged",
    ),
    "a picture over a cell": (picture_at("C29"), "object-added"),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", TRICKS)
def test_a_trick_is_caught(valve, name):
    trick, code = TRICKS[name]
    assert code in codes(eqbook.verify(edited(valve, trick)))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("part", "pattern", "replacement"),
    [
        ("xl/theme/theme1.xml", r"<a:dk1>.*?</a:dk1>", '<a:dk1><a:srgbClr val="FFFFFF"/></a:dk1>'),
        ("xl/styles.xml", r'<sz val="11"/>', '<sz val="2"/>'),
        ("xl/styles.xml", r"(<dxf><font><b/><color rgb=.)FF9C0006", r"\1FF006100"),
        ("Summary", "<sheetView ", '<sheetView showFormulas="1" '),
        ("Summary", "</worksheet>", "<oleObjects/></worksheet>"),
    ],
)
def test_a_trick_in_the_xml_is_caught(valve, part, pattern, replacement):
    assert eqbook.verify(saved(substituted(valve.read_bytes(), part, pattern, replacement)))


def test_equal_indexed_colours_are_caught(valve):
    def hide(book):
        book._colors = ["00D3E6CE"] * 64
        restyle(energy(book), "font", color=Color(indexed=8))

    assert "hidden-cell" in codes(eqbook.verify(edited(valve, hide)))


def with_parts(data, sheet, kind, target, content):
    parts = parts_of(data)
    listing = sheet_part(parts, sheet).replace("worksheets/", "worksheets/_rels/") + ".rels"
    link = (
        f'<Relationship Id="rId99" Target="../{target}" Type="http://schemas.openxmlformats.org/'
        f'officeDocument/2006/relationships/{kind}"/></Relationships>'
    )
    parts[listing] = parts[listing].replace(b"</Relationships>", link.encode())
    return zipped(parts | {f"xl/{target}": content})


def with_a_custom_view(data):
    view = (
        '<customWorkbookView name="Mine" guid="{0A1B2C3D-0000-0000-0000-000000000000}" '
        'activeSheetId="1"/>'
    )
    name = (
        '<definedName name="Z_0A1B2C3D_0000_0000_0000_000000000000_.wvu.PrintTitles" '
        'localSheetId="0" hidden="1">Summary!$1:$1</definedName>'
    )
    data = substituted(data, "xl/workbook.xml", "</definedNames>", f"{name}</definedNames>")
    return substituted(
        data,
        "xl/workbook.xml",
        "</workbook>",
        f"<customWorkbookViews>{view}</customWorkbookViews></workbook>",
    )


def by_openpyxl(change):
    return lambda data: edited(saved(data), change).read_bytes()


OFFICE_LIFE = {
    "a comment": (
        by_openpyxl(lambda book: setattr(energy(book), "comment", Comment("Seen", "QA"))),
        """'DC-170'!C29: A comment was added: "Seen\"""",
    ),
    "a label in the footer": (
        lambda data: substituted(
            data, "Summary", "&amp;R&amp;8 Page", f"&amp;C{LABEL}&amp;R&amp;8 Page"
        ),
        """'Summary': "Internal" was added to the page footer""",
    ),
    "a label under the header": (
        lambda data: substituted(data, "Summary", "</oddHeader>", f"{LABEL}</oddHeader>"),
        '"Internal" was added to the page header',
    ),
    "a custom property": (
        lambda data: with_parts(data, "DC-170", "customProperty", "customProperty1.bin", b"x"),
        "An add-in",
    ),
    "a custom view": (with_a_custom_view, 'The custom view "Mine"'),
    "a picture beside the cells": (by_openpyxl(picture_at("I27")), "It covers nothing"),
    "a short date": (
        by_openpyxl(
            lambda book: setattr(book["Qualified life"]["I2"], "number_format", "mm-dd-yy")
        ),
        "",
    ),
    "a wider column": (
        by_openpyxl(lambda book: setattr(book["Parts"].column_dimensions["A"], "width", 40)),
        "",
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", OFFICE_LIFE)
def test_an_addition_passes_with_a_note(valve, name):
    add, words = OFFICE_LIFE[name]
    outcome = run("verify", saved(add(valve.read_bytes()), "added.xlsx"))
    assert outcome.exit_code == 0, outcome.stdout
    assert words in outcome.stdout


def test_a_comment_that_stays_open_covers_cells(record_of):
    data = OFFICE_LIFE["a comment"][0](record_of("dc170").read_bytes())
    part = next(name for name in parts_of(data) if name.endswith(".vml"))
    data = substituted(data, part, "visibility:hidden", "visibility:visible")
    assert codes(eqbook.verify(saved(data))) == {"object-added"}


@pytest.mark.slow
def test_a_trip_through_ods_passes_and_prints(office, record_of):
    paths = [OLD / "class-b-record.xlsx", *map(record_of, ("solenoid-valve", "adhesive-bond"))]
    for data in office(office([path.read_bytes() for path in paths], "ods")):
        assert eqbook.verify(saved(data)) == []
    assert (
        run("pdf", saved(OFFICE_LIFE["a comment"][0](record_of("dc170").read_bytes()))).exit_code
        == 0
    )


@pytest.mark.slow
def test_the_sign_off_is_shown_and_compared(valve):
    def sign(book):
        beside(book["Summary"], "Checked by").value = "QA 1"
        beside(book["Record"], "Checked by").value = "QA 2"
        beside(book["Record"], "Approved on").value = date(2026, 1, 5)
        beside(book["Summary"], "Signature").value = "Erratum: qualified"
        restyle(beside(book["Summary"], "Signature"), "font", b=True)

    signed = edited(valve, sign)
    for outcome in (run("verify", signed), run("diff", valve, signed)):
        assert outcome.exit_code == 0
        assert 'Prepared, signature: "Erratum: qualified" (entered later' in outcome.stdout
        assert 'Approved on: "2026-01-05"' in outcome.stdout
        assert 'SIGN-OFF DIFFERS: Checked by is "QA 1"' in outcome.stdout


def at_random(chance):
    """One change of style or geometry on the first sheet."""

    def change(book):
        sheet = book["Summary"]
        cell = chance.choice([cell for row in sheet["A1:M14"] for cell in row if cell.value])
        colour = chance.choice(["000000", "FFFFFF", "D3E6CE", "FF0000"])
        size = chance.choice([0.3, 0.6, 0.96, 1.5])
        row, column = sheet.row_dimensions[cell.row], sheet.column_dimensions["A"]
        thick = Side("thick", color=colour)
        chance.choice(
            [
                lambda: restyle(cell, "font", color=colour),
                lambda: restyle(cell, "font", sz=cell.font.sz * size),
                lambda: restyle(cell, "font", vertAlign="superscript"),
                lambda: setattr(
                    cell, "fill", PatternFill(chance.choice(["solid", "darkGrid"]), colour)
                ),
                lambda: setattr(cell, "border", Border(*[thick] * 5, diagonalUp=size < 0.9)),
                lambda: setattr(
                    cell, "alignment", Alignment("fill", textRotation=chance.choice([0, 90]))
                ),
                lambda: restyle(cell, "protection", locked=False),
                lambda: setattr(cell, "number_format", chance.choice([";;;", "General", "0%"])),
                lambda: setattr(row, "height", (row.height or 14.25) * size),
                lambda: setattr(column, "width", column.width * size),
                lambda: setattr(sheet.page_margins, "left", 0.5 * size**4),
                lambda: setattr(sheet.sheet_view, "zoomScale", int(100 * size)),
            ]
        )()

    return change


def readable(pdf):
    """The words on the first sheet's pages, and how much dark ink the first page has."""
    pages = (page.extract_text() for page in pypdf.PdfReader(saved(pdf, "page.pdf")).pages[:2])
    subprocess.run(
        ["pdftoppm", "-png", "-gray", "-r", "70", "-singlefile", "page.pdf", "page"], check=True
    )
    title = next(text for text in pages if "calculation record" in text)
    return set(re.findall(r"[\w.]+", title.partition("Warnings")[0])), (
        image.imread("page.png") < 0.6
    ).mean()


@pytest.mark.slow
def test_what_passes_in_silence_reads_as_issued(office, record_of):
    record, chance, passing = record_of("heat-rise"), random.Random(17), []
    for _ in range(60):
        path = edited(record, at_random(chance))
        passing += [path.read_bytes()] * (eqbook.verify(path) == [])
    assert 10 < len(passing) < 40
    (words, ink), *others = map(readable, office([record.read_bytes(), *passing], PDF_A))
    assert [
        (words - own, round(own_ink / ink, 2))
        for own, own_ink in others
        if words - own or own_ink < 0.7 * ink
    ] == []
