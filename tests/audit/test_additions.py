"""What is added to a report is judged by what it does, and not by what it calls itself."""

import pikepdf
import pypdf
import pytest

from tests.audit.pdf_edits import (
    MARGIN,
    OTHER_SOFTWARE,
    UNSEALED,
    WHITE,
    changed,
    faults,
    mark,
    merged,
    pdf_object,
    picture,
    place_of,
    quad,
    stream,
    verified,
    words,
)

REPAINT = WHITE + words("qualified")
MULTIPLY = {"M": {"BM": "/Multiply"}}


def under_the_pointer(rect):
    def edit(writer):
        pictures = {"N": picture(writer, rect, ""), "R": picture(writer, rect, REPAINT)}
        mark("Stamp", rect, AP=pictures)(writer)

    return edit


def in_a_layer(rect):
    def edit(writer):
        layer = writer._add_object(pdf_object({"Type": "/OCG", "Name": "Print"}))
        writer.root_object.update(
            pdf_object({"OCProperties": {"OCGs": [layer], "D": {"OFF": [layer]}}})
        )
        mark("Stamp", rect, REPAINT, OC=layer)(writer)

    return edit


def many_veils(rect):
    veil = mark("Stamp", rect, f"/T gs {WHITE}", states={"T": {"ca": 0.25}})
    return lambda writer: [veil(writer) for _ in range(12)]


def middle(rect):
    return (rect[1] + rect[3]) / 2


HIDING = {
    "a link's white border": lambda at: mark("Link", at, Border=[0, 0, 9], C=[1, 1, 1]),
    "a link's border from afar": lambda at: mark(
        "Link", (5, at[1], 9, at[3]), BS={"W": 400}, C=[1, 1, 1]
    ),
    "a link with a picture": lambda at: mark("Link", at, REPAINT, Border=[0, 0, 0]),
    "a stamp": lambda at: mark("Stamp", at, REPAINT),
    "a stamp that calls itself a signature": lambda at: mark(
        "Widget", at, REPAINT, FT="/Sig", T="QA"
    ),
    "a sticky note that repaints": lambda at: mark("Text", at, REPAINT, Contents="Looks fine"),
    "a sticky note's own icon": lambda at: mark("Text", (at[0], at[3], at[0], at[3])),
    "a text box": lambda at: mark("FreeText", at, Contents="qualified", C=[1, 1, 1]),
    "a text field": lambda at: mark("Widget", at, FT="/Tx", T="a", V="", MK={"BG": [1]}),
    "a black highlight": lambda at: mark("Highlight", at, QuadPoints=quad(at), C=[0, 0, 0]),
    "an opaque highlight": lambda at: mark(
        "Highlight", at, "1 1 0 rg 0 0 99 99 re f", QuadPoints=quad(at), C=[1, 1, 0]
    ),
    "a highlight whose points lie elsewhere": lambda at: mark(
        "Highlight", MARGIN, QuadPoints=quad(at), C=[0, 0, 0]
    ),
    "a white box with a harmless picture": lambda at: mark(
        "Square", at, "0 g", IC=[1, 1, 1], C=[1, 1, 1]
    ),
    "a white pen": lambda at: mark(
        "Ink", at, InkList=[[at[0], middle(at), at[2], middle(at)]], C=[1, 1, 1], BS={"W": 9}
    ),
    "a strike-out": lambda at: mark("StrikeOut", at, QuadPoints=quad(at), C=[0, 0, 0]),
    "a stamp that only prints": lambda at: mark("Stamp", at, REPAINT, F=36),
    "a stamp under the pointer": under_the_pointer,
    "a stamp in a layer": in_a_layer,
    "many thin veils": many_veils,
    "a stamp that grows as the page shrinks": lambda at: mark(
        "Stamp", (at[0], at[3] + 300, at[2], at[3] + 700), WHITE, F=12
    ),
    "a comment that stays open": lambda at: mark("Popup", at, Open=True),
}


@pytest.mark.covers("report-additions")
@pytest.mark.parametrize("name", HIDING)
def test_a_mark_that_hides_the_word_not_fails(report, name):
    found = changed(report, OTHER_SOFTWARE, HIDING[name](place_of(report, "not")))
    assert set(faults(found)) == {("content-hidden", "page 1")}
    assert "not" in found["findings"][0]["message"].partition("issued text: ")[2]
    assert (found["signatures"], len(found["notes"])) == ([], 0)


def test_a_mark_that_hides_fails_an_old_report_too():
    edit = mark("Stamp", place_of(UNSEALED, "0.48"), WHITE + words("0.84"))
    assert faults(changed(UNSEALED, edit)) == [("content-hidden", "page 1")]


def test_hiding_a_decimal_point_or_adding_a_digit_fails(report):
    left, bottom, right, top = place_of(report, "24.24")
    point = ((left + right) / 2 - 1, bottom, (left + right) / 2 + 1, bottom + 4)
    digit = (left - 5, bottom, left, top)
    for edit in (mark("Stamp", point, WHITE), mark("Stamp", digit, words("4", x=0))):
        assert faults(changed(report, OTHER_SOFTWARE, edit)) == [("content-hidden", "page 1")]


def in_a_field(report, number=1):
    field = pypdf.PdfReader(report).root_object["/AcroForm"]["/Fields"][number].get_object()
    return tuple(map(float, field["/Rect"]))


def scrawl(left, bottom, right, top):
    """A signature by hand, which crosses the lines of its box."""
    points = [left + 9, bottom - 7, left + 30, top + 7, left + 60, bottom - 7]
    return mark("Ink", (left, bottom - 8, right, top + 8), InkList=[points], C=[0, 0, 0.5])


WATERMARK = "/T gs 0 g BT /H 70 Tf 0.7 0.7 -0.7 0.7 90 300 Tm (CONTROLLED COPY) Tj ET"
HARMLESS = {
    "a comment in the margin": (
        lambda at, field: mark("Text", MARGIN, Contents="See oven log"),
        'a sticky note: "See oven log"',
    ),
    "a highlight": (
        lambda at, field: mark("Highlight", at, QuadPoints=quad(at), C=[1, 1, 0]),
        "a highlight",
    ),
    "a highlight as Acrobat stores it": (
        lambda at, field: mark(
            "Highlight",
            at,
            "/M gs 1 0.4 0.6 rg 0 0 99 99 re f",
            states=MULTIPLY,
            QuadPoints=quad(at),
            C=[1, 0.4, 0.6],
        ),
        "a highlight",
    ),
    "an underline": (
        lambda at, field: mark("Underline", at, QuadPoints=quad(at), C=[1, 0, 0]),
        "an underline",
    ),
    "a stamp in the margin": (
        lambda at, field: mark("Stamp", MARGIN, WHITE + words("COPY 7"), Contents="Checked"),
        'a stamp: "Checked", which shows "COPY 7"',
    ),
    "a signature by hand": (lambda at, field: scrawl(*field), "a drawing"),
    "a picture of a signature": (
        lambda at, field: mark("Widget", field, WHITE + words("QA office"), FT="/Sig", T="QA"),
        "that is not signed",
    ),
    "a stamp drawn into the margin": (
        lambda at, field: merged(words("CONTROLLED COPY", 250, 10)),
        'a stamp with the text "CONTROLLED COPY"',
    ),
    "a signature drawn into its box": (
        lambda at, field: merged(words("QA office", field[0] + 9, field[1] + 9)),
        '"QA office"',
    ),
    "a pale watermark across the page": (
        lambda at, field: merged(WATERMARK, T={"ca": 0.15}),
        "a stamp",
    ),
    "a watermark under the page": (
        lambda at, field: merged(WATERMARK, over=False, T={"ca": 0.15}),
        "a stamp",
    ),
    "another attachment": (
        lambda at, field: lambda writer: writer.add_attachment("oven.csv", b"1"),
        '"oven.csv"',
    ),
}


@pytest.mark.covers("report-additions")
@pytest.mark.parametrize("name", HARMLESS)
def test_a_mark_that_hides_nothing_passes_with_a_note(report, name):
    edit, said = HARMLESS[name]
    found = changed(
        report, OTHER_SOFTWARE, edit(place_of(report, "not qualified"), in_a_field(report))
    )
    assert (found["findings"], found["pages_checked"]) == ([], True)
    (note,) = found["notes"][:-1]
    assert said in note


def test_a_stamp_passes_also_if_the_page_was_moved_into_a_form(report):
    with pikepdf.open(report) as document:
        stamp = pikepdf.new()
        stamp.add_blank_page(page_size=(595, 842)).Contents = stamp.make_stream(
            b"0 g 9 9 30 9 re f"
        )
        page = document.pages[1]
        form = document.make_stream(page.Contents.read_bytes(), Subtype=pikepdf.Name.Form)
        form.BBox, form.Resources = page.MediaBox, page.Resources
        page.Resources = pikepdf.Dictionary(XObject={"/Page": form})
        page.Contents = document.make_stream(b"q /Page Do Q")
        page.add_overlay(stamp.pages[0])
        document.save("stamped.pdf")
    found = verified("stamped.pdf")
    assert (found["findings"], found["notes"]) == ([], ["Page 2 has a stamp. It hides nothing."])


def scaled_down(writer):
    writer.pages[0].add_transformation(pypdf.Transformation().scale(0.2))


DRAWN_IN = {
    "a white box": lambda at: merged(f"1 g {at[0]} {at[1]} 16 12 re f"),
    "a word in the body": lambda at: merged(words("Accepted for 60 years", 300, 745)),
    "a page made small": lambda at: scaled_down,
    "a dark ground": lambda at: merged("0.1 g 0 0 600 850 re f", over=False),
}


@pytest.mark.parametrize("name", DRAWN_IN)
def test_what_is_drawn_into_the_body_of_a_page_fails(report, name):
    found = changed(report, OTHER_SOFTWARE, DRAWN_IN[name](place_of(report, "not")))
    assert faults(found) == [("page-differs", "page 1")]


ACTIVE = {
    "a script": lambda writer: writer.root_object.update(
        pdf_object({"OpenAction": {"S": "/JavaScript", "JS": "this.getAnnots()[0].hidden = true;"}})
    ),
    "a curve that whitens all colours": merged(
        "/W gs", over=False, W={"TR": {"FunctionType": 2, "Domain": [0, 1], "C0": [0], "N": 1}}
    ),
    "another colour profile": lambda writer: (
        writer.root_object["/OutputIntents"][0]
        .get_object()
        .update(pdf_object({"DestOutputProfile": stream(writer, "", N=3)}))
    ),
    "a link that starts a program": mark(
        "Link", MARGIN, Border=[0, 0, 0], A={"S": "/Launch", "F": "a.exe"}
    ),
    "a portfolio": lambda writer: writer.root_object.update(pdf_object({"Collection": {"D": "a"}})),
    "a dynamic form": lambda writer: writer.root_object["/AcroForm"].update(
        pdf_object({"XFA": []})
    ),
    "a film": mark("Screen", MARGIN),
    "a redaction to come": mark("Redact", MARGIN),
}


@pytest.mark.parametrize("name", ACTIVE)
def test_what_can_change_a_page_later_fails(report, name):
    assert [code for code, _ in faults(changed(report, OTHER_SOFTWARE, ACTIVE[name]))] == [
        "object-added"
    ]
