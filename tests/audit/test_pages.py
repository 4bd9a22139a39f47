"""A report's seal, its pages, and what `verify` says of it."""

import io
import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path

import pikepdf
import pypdf
import pytest

import eqbook
from eqbook.pdf.file import Pdf
from eqbook.pdf.pages import Digester, drawing_of
from tests.audit.pdf_edits import (
    OTHER_SOFTWARE,
    UNSEALED,
    attachment,
    changed,
    faults,
    in_manifest,
    pdf_object,
    stream,
    verified,
)
from tests.helpers import FROZEN, PACKAGE, codes, edited, run, run_json, saved, values


def rewritten(change, page=0):
    def edit(writer):
        contents = writer.pages[page].get_contents()
        contents.set_data(change(contents.get_data()))
        writer.pages[page].replace_contents(contents)

    return edit


IN_GREEN = rewritten(lambda content: re.sub(rb"1 0\.78\d* 0\.80\d* scn", b"0.7 1 0.7 scn", content))


def swap_fonts(writer):
    fonts = writer.pages[0]["/Resources"]["/Font"]
    first, second, *_ = fonts
    fonts[first], fonts[second] = fonts.raw_get(second), fonts.raw_get(first)


def crop(writer):
    writer.pages[0].cropbox.top = 500


def test_a_report_verifies_also_when_another_program_has_saved_it(report):
    assert eqbook.verify(report, strict=True) == []
    found = changed(report)
    assert (found["ok"], found["pages_checked"], found["notes"]) == (True, True, [])
    with pikepdf.open(report) as document:
        document.save(
            "linear.pdf", linearize=True, object_stream_mode=pikepdf.ObjectStreamMode.generate
        )
    assert eqbook.verify("linear.pdf", strict=True) == []


@pytest.mark.covers("report-seal")
@pytest.mark.parametrize(
    ("edit", "where", "said"),
    [
        (lambda writer: writer.remove_page(2), "page 3", "removed"),
        (lambda writer: writer.insert_blank_page(index=1), "page 2", "inserted"),
        (IN_GREEN, "page 1", "not as it was issued"),
        (swap_fonts, "page 1", "not as it was issued"),
        (crop, "page 1", "not as it was issued"),
        (lambda writer: writer.pages[3].rotate(180), "page 4", "not as it was issued"),
    ],
)
def test_the_seal_alone_shows_a_removed_or_edited_page(report, edit, where, said):
    (finding,) = changed(report, OTHER_SOFTWARE, edit)["findings"]
    assert (finding["code"], finding["where"]) == ("page-differs", where)
    assert said in finding["message"]


@pytest.mark.parametrize("is_sealed", [True, False])
def test_an_appended_page_is_named_as_appended(report, is_sealed):
    path = report if is_sealed else UNSEALED
    (finding,) = changed(path, lambda writer: writer.add_blank_page())["findings"]
    assert finding["where"] == f"page {len(pypdf.PdfReader(path).pages) + 1}"
    assert "appended" in finding["message"]


@pytest.mark.slow
@pytest.mark.covers("report-seal")
def test_the_pages_are_checked_after_a_source_file_and_matplotlib_have_changed(report):
    shutil.copytree(PACKAGE, "later/eqbook")
    with Path("later/eqbook/report/document.py").open("a", encoding="utf-8") as source:
        source.write('_HOW_TO_READ = "A later release words this in another way."\n')
    Path("later/matplotlib-99.0.dist-info").mkdir()
    Path("later/matplotlib-99.0.dist-info/METADATA").write_text("Name: matplotlib\nVersion: 99.0\n")
    changed(report, IN_GREEN)
    command = [
        sys.executable,
        "-m",
        "eqbook",
        "verify",
        "--json",
        "--strict",
        report,
        "changed.pdf",
    ]
    outcome = subprocess.run(
        command, env=os.environ | {"PYTHONPATH": "later"}, capture_output=True, check=False
    )
    intact, repainted = json.loads(outcome.stdout)["records"]
    assert (intact["ok"], intact["pages_checked"]) == (True, True)
    assert f"matplotlib {version('matplotlib')}" in intact["notes"][0]
    assert faults(repainted) == [("page-differs", "page 1")]


def test_a_rewritten_seal_is_found_by_typesetting_again(report):
    changed(report, IN_GREEN, name="green.pdf")
    digester, green = Digester(), Pdf(Path("green.pdf").read_bytes(), "")
    resealed = in_manifest(
        pages=[asdict(digester.digest(drawing_of(page))) for page in green.pages]
    )
    assert faults(changed("green.pdf", resealed)) == [("page-differs", "page 1")]
    # Other software cannot tell. It says so, and gives the record's own conclusions.
    found = changed("green.pdf", resealed, OTHER_SOFTWARE)
    assert "see that page 1 has the conclusions" in found["notes"][0]
    assert found["conclusions"][0]["conclusion"] == "not qualified"


def test_a_report_of_a_new_record_must_have_a_seal(report):
    found = changed(report, OTHER_SOFTWARE, in_manifest(pages=None, attachments=None))
    assert (faults(found), found["pages_checked"]) == ([("seal-missing", "report")], False)


def test_a_new_report_of_an_old_record_has_a_seal():
    found = verified(eqbook.write_report(FROZEN / "format-2/dc170-record.xlsx"), "--strict")
    assert (found["ok"], found["pages_checked"]) == (True, True)


def test_an_old_report_passes_but_is_counted_apart_and_fails_if_strict(report):
    outcome = run("verify", UNSEALED, report)
    assert outcome.exit_code == 0 and "PAGES NOT CHECKED" in outcome.stdout
    assert outcome.stdout.endswith("1 verified, 1 with pages not checked, 0 failed.\n")
    assert run("verify", UNSEALED, "--strict").exit_code == 1
    assert codes(eqbook.verify(UNSEALED, strict=True)) == {"pages-not-checked"}


def test_the_page_shows_an_old_report_apart(server, report):
    files = {"new.pdf": report.read_bytes(), "old.pdf": UNSEALED.read_bytes()}
    text = server.outcome(server.upload("/verify", files)).text
    assert "1 verified, 1 with pages not checked, 0 failed" in text
    assert re.findall(r"<h2>(.*?)</h2>|<h3>(\S+):", text)[:4] == [
        ("The record is as issued, but the pages were not checked", ""),
        ("", "old.pdf"),
        ("Verified", ""),
        ("", "new.pdf"),
    ]


def test_the_record_inside_is_checked(report, record_of):
    def reattach(content):
        return lambda writer: setattr(attachment(writer, "record.xlsx"), "content", content)

    altered = edited(
        record_of("heat-rise"), lambda book: book["Qualified life"].__setitem__("E3", 7200)
    )
    found = changed(report, reattach(altered.read_bytes()))
    assert {"input-changed", "attachment-changed"} <= {code for code, _ in faults(found)}
    other = reattach(record_of("solenoid-valve").read_bytes())
    assert not changed(report, other, OTHER_SOFTWARE, in_manifest(attachments={}))["ok"]


@pytest.mark.parametrize(
    ("name", "number", "first"),
    [
        ("format-1/neoprene-record.xlsx", "EXAMPLE-5", None),
        (
            "format-2/licence-renewal-record.xlsx",
            "EXAMPLE-11",
            ("SV-204", "not qualified", "2034-10-31"),
        ),
        ("format-2/dc170-report.pdf", "EXAMPLE-1", None),
    ],
)
def test_verify_gives_the_number_revision_and_conclusions_of_old_records(name, number, first):
    found = verified(FROZEN / name)
    assert (found["number"], found["revision"]) == (number, "0")
    assert bool(found["conclusions"]) == ("dc170" not in name)
    if first:
        assert (
            tuple(map(found["conclusions"][0].get, ("equipment", "conclusion", "replace_by")))
            == first
        )


def test_verify_states_the_conclusions_from_the_record_and_not_from_the_pages(report):
    changed(report, IN_GREEN)
    assert "\n  Always energized: not qualified. Life: 24.24 years." in run("verify", report).stdout
    assert "As issued: Always energized: not qualified." in run("verify", "changed.pdf").stdout


def test_an_extract_says_that_it_is_one_and_of_what(record_of):
    extract = eqbook.write_report(record_of("heat-rise"), "one.pdf", items=["Rise left out"])
    said = " ".join(run("verify", extract).stdout.split())
    assert "EXTRACT" in said and "an extract, for Rise left out alone" in said
    assert verified(extract)["extract"] == ["Rise left out"]


def redraw(writer):
    for page in writer.pages:
        contents = page.get_contents()
        contents.operations = contents.operations  # So pypdf writes them in its own way.
        page.replace_contents(contents)


def test_a_file_that_another_program_has_redrawn_says_so(report):
    (finding,) = changed(report, redraw)["findings"]
    assert finding["code"] == "redrawn" and "has redrawn every page" in finding["message"]
    printed = pypdf.PdfWriter()
    printed.add_page(pypdf.PdfReader(report).pages[0])
    Path("archive").mkdir()
    printed.write("archive/copy.pdf")
    assert "printed or redrawn" in verified("archive")["findings"][0]["message"]


@pytest.mark.parametrize("algorithm", ["RC4-128", "AES-256"])
def test_a_pdf_that_is_only_locked_against_editing_opens(report, algorithm):
    def lock(password):
        return lambda writer: writer.encrypt(
            password, "invented", permissions_flag=4, algorithm=algorithm
        )

    assert changed(report, lock(""))["ok"]
    assert "needs a password" in changed(report, lock("invented too"))["findings"][0]["message"]


def test_a_shortened_fingerprint_is_called_too_short(report):
    (finding,) = eqbook.verify(report, fingerprint=verified(report)["fingerprint"][:9])
    assert (
        "too short: it has 8 of 32" in finding.message and "not the record" not in finding.message
    )


def plain_bytes(report):
    """A report's bytes, with the objects of its structure uncompressed."""
    buffer = io.BytesIO()
    pypdf.PdfWriter(clone_from=report).write(buffer)
    return buffer.getvalue()


def in_place(data, pattern, replacement):
    """Replace the first match by a text of the same length, so that no offset moves."""
    found = re.search(pattern, data)
    return data[: found.start()] + replacement.ljust(len(found[0])) + data[found.end() :]


def with_spare_key(writer):
    writer.pages[0].update(pdf_object({"ID": "x" * 30}))


def test_a_key_that_stands_twice_fails(report):
    changed(report, with_spare_key)
    data = in_place(Path("changed.pdf").read_bytes(), rb"/ID \(x+\)", b"/Contents []")
    found = verified(saved(data, "twice.pdf"))
    assert faults(found) == [("ambiguous", "workbook")]
    assert "duplicated key /Contents" in found["findings"][0]["message"]


def two_streams(writer):
    attachment(writer, "record.xlsx").pdf_object["/EF"].update(
        pdf_object({"UF": stream(writer, "Another")})
    )


AMBIGUOUS = {
    "a wrong count of pages": lambda writer: writer.root_object["/Pages"].update(
        pdf_object({"Count": 2})
    ),
    "an attachment with two streams": two_streams,
    "a second attachment of that name": lambda writer: writer.add_attachment(
        "C:\\Record.XLSX", b"Another"
    ),
    "a page twice": lambda writer: writer.root_object["/Pages"]["/Kids"].append(
        writer.pages[0].indirect_reference
    ),
}


@pytest.mark.parametrize("name", AMBIGUOUS)
@pytest.mark.parametrize("is_sealed", [True, False])
def test_a_pdf_that_programs_read_differently_fails(report, name, is_sealed):
    assert faults(changed(report if is_sealed else UNSEALED, AMBIGUOUS[name])) == [
        ("ambiguous", "workbook")
    ]


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data + b"9 0 obj <</Type /Page>> endobj",
        lambda data: data.replace(b"\n1 0 obj", b"\n% Moved\n1 0 obj", 1),
        lambda data: data[:9000],
    ],
    ids=["an object after the end", "wrong offsets", "cut off"],
)
def test_a_pdf_that_would_need_repair_fails(report, damage):
    assert codes(eqbook.verify(saved(damage(plain_bytes(report)), "a.pdf"))) <= {
        "ambiguous",
        "unreadable",
    }
    assert run("verify", "a.pdf").exit_code == 1


def test_a_folder_s_reports_are_checked_and_its_other_pdfs_are_not(report):
    Path("archive").mkdir()
    shutil.copy(report, "archive/a.pdf")
    Path("archive/cut-report.pdf").write_bytes(report.read_bytes()[:9000])
    changed(report, AMBIGUOUS["a wrong count of pages"], name="archive/b.pdf")
    letter = pypdf.PdfWriter()
    letter.add_blank_page(100, 100)
    letter.write("archive/letter.pdf")
    found = {
        Path(record["record"]).name: record["ok"]
        for record in run_json("verify", "archive")["records"]
    }
    assert found == {"a.pdf": True, "b.pdf": False, "cut-report.pdf": False}
    assert codes(eqbook.verify("archive/letter.pdf")) == {"unreadable"}


def test_every_command_takes_a_report(report, record_of, server):
    record = record_of("heat-rise")
    assert run_json("diff", report, record)["changes"] == []
    assert run("diff", report, record_of("dc170")).exit_code == 1
    assert "24.24" in run("explain", report, "Always energized").stdout
    assert values(eqbook.calculate(report)) == values(eqbook.calculate(record))
    assert run("calc", report, "-o", "next.xlsx").exit_code == 0
    assert run_json("listing", report)["formulas"] == run_json("listing", record)["formulas"]
    page = server.outcome(server.upload("/calculate", {"a.pdf": report.read_bytes()}))
    assert "Download the record" in page.text
