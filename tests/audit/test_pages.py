"""`verify` and `diff` on a report."""

import json
import shutil
from pathlib import Path

import pypdf
import pytest
from pypdf import annotations
from pypdf.generic import ArrayObject, DictionaryObject, NameObject, NumberObject, TextStringObject

import eqbook
from tests.helpers import codes, edited, run, run_json


@pytest.fixture(scope="session")
def report(record_of):
    record = record_of("heat-rise")
    return eqbook.write_report(record, record.with_suffix(".pdf"))


def changed(report, change):
    writer = pypdf.PdfWriter(clone_from=report)
    change(writer)
    writer.write("changed.pdf")
    return run_json("verify", "changed.pdf")["records"][0]


def reattach(writer, name, content):
    next(
        attachment for attachment in writer.attachment_list if attachment.name == name
    ).content = content


def from_another_release(writer):
    manifest = {"typesetter": "eqbook 0.0.9", "paper": "a4", "items": [], "later": 1}
    reattach(writer, "eqbook-report.json", json.dumps(manifest).encode())


def blot(writer):
    contents = writer.pages[0].get_contents()
    contents.set_data(contents.get_data() + b" 1 g 100 600 200 30 re f")
    writer.pages[0].replace_contents(contents)


def swap_fonts(writer):
    fonts = writer.pages[0]["/Resources"]["/Font"]
    first, second, *_ = fonts
    fonts[first], fonts[second] = fonts.raw_get(second), fonts.raw_get(first)


def crop(writer):
    writer.pages[0].cropbox.top = 500


def sign(writer):
    signature = DictionaryObject({NameObject("/Name"): TextStringObject("QA office")})
    names = {"/Subtype": "/Widget", "/FT": "/Sig"}
    widget = {NameObject(key): NameObject(value) for key, value in names.items()}
    widget |= {NameObject("/V"): signature, NameObject("/Rect"): ArrayObject([NumberObject(0)] * 4)}
    writer.add_annotation(0, DictionaryObject(widget))


def test_a_report_verifies_also_when_another_program_has_saved_it(report):
    assert eqbook.verify(report) == []
    found = changed(report, lambda _: None)
    assert (found["ok"], found["pages_checked"], found["notes"]) == (True, True, [])


@pytest.mark.parametrize(
    ("change", "where"),
    [
        (lambda writer: writer.remove_page(2), "page 3"),
        (lambda writer: writer.insert_blank_page(index=1), "page 2"),
        (blot, "page 1"),
        (swap_fonts, "page 1"),
        (crop, "page 1"),
        (lambda writer: writer.pages[3].rotate(180), "page 4"),
    ],
)
def test_a_removed_or_edited_page_fails(report, change, where):
    findings = changed(report, change)["findings"]
    assert (findings[0]["code"], findings[0]["where"]) == ("page-differs", where)


def test_a_comment_and_a_signature_pass_and_are_mentioned(report):
    def review(writer):
        writer.add_annotation(1, annotations.Text(rect=(9, 9, 30, 30), text="See oven log"))
        writer.add_annotation(0, annotations.FreeText(rect=(9, 9, 90, 30), text="qualified"))
        sign(writer)

    found = changed(report, review)
    notes = " ".join(found["notes"])
    assert found["ok"]
    assert 'Page 2 has a comment (Text): "See oven log"' in notes
    assert '"qualified". It is drawn over the page' in notes
    assert 'Page 1 has a signature of "QA office"' in notes


def test_the_record_inside_is_checked(report, record_of):
    def lengthen(book):
        book["Qualified life"]["E3"] = 7200

    altered = edited(record_of("heat-rise"), lengthen).read_bytes()
    found = changed(report, lambda writer: reattach(writer, "record.xlsx", altered))
    assert "input-changed" in {finding["code"] for finding in found["findings"]}
    other = record_of("dc170").read_bytes()
    assert not changed(report, lambda writer: reattach(writer, "record.xlsx", other))["ok"]


def test_another_release_s_pages_are_said_to_be_unchecked_but_are_counted(report):
    found = changed(report, from_another_release)
    assert (found["ok"], found["pages_checked"]) == (True, False)
    assert "PAGES NOT CHECKED" in run("verify", "changed.pdf").stdout
    assert not changed(
        report, lambda writer: (from_another_release(writer), writer.remove_page(3))
    )["ok"]


def test_a_folder_s_reports_are_checked_and_its_other_pdfs_are_not(report):
    Path("archive").mkdir()
    shutil.copy(report, "archive/a.pdf")
    Path("archive/cut-report.pdf").write_bytes(report.read_bytes()[:9000])
    letter = pypdf.PdfWriter()
    letter.add_blank_page(100, 100)
    letter.write("archive/letter.pdf")
    found = {
        Path(record["record"]).name: record["ok"]
        for record in run_json("verify", "archive")["records"]
    }
    assert found == {"a.pdf": True, "cut-report.pdf": False}
    assert codes(eqbook.verify("archive/letter.pdf")) == {"unreadable"}


def test_diff_and_explain_take_a_report(report, record_of):
    assert run_json("diff", report, record_of("heat-rise"))["changes"] == []
    assert run("diff", report, record_of("dc170")).exit_code == 1
    assert "24.24" in run("explain", report, "Always energized").stdout
