"""Files saved by earlier releases. Never regenerate them: add new ones beside them."""

import hashlib
import json

import pypdf
import pytest

import eqbook
from eqbook.version import FORMAT_VERSION
from tests.helpers import FROZEN, about, codes, edited, run_json, values

FINGERPRINTS = json.loads((FROZEN / "fingerprints.json").read_text("utf-8"))


def test_every_format_has_samples():
    assert {name.partition("/")[0] for name in FINGERPRINTS} == {
        f"format-{n + 1}" for n in range(FORMAT_VERSION)
    }


def test_no_frozen_file_was_rewritten_added_or_lost():
    lines = (FROZEN / "SHA256SUMS").read_text("ascii").splitlines()
    assert {
        path.relative_to(FROZEN).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest()
        for path in FROZEN.glob("format-*/**/*")
        if path.is_file()
    } == {name: checksum for checksum, name in map(str.split, lines)}


@pytest.mark.parametrize("name", [name for name in FINGERPRINTS if name.endswith(".xlsx")])
def test_a_frozen_record_verifies_and_an_altered_copy_does_not(name):
    assert eqbook.verify(FROZEN / name, fingerprint=FINGERPRINTS[name]) == []
    altered = edited(FROZEN / name, lambda book: book["Summary"].__setitem__("A1", "Changed"))
    assert [finding.where for finding in eqbook.verify(altered)] == ["'Summary'!A1"]


@pytest.mark.parametrize("path", sorted(FROZEN.rglob("*-input.xlsx")), ids=lambda path: path.name)
def test_a_frozen_template_opens_whole(path):
    record = path.with_name(path.name.replace("-input", "-record"))
    calculation = eqbook.calculate(path)
    assert values(calculation) == {
        key: about(value) for key, value in values(eqbook.calculate(record)).items()
    }
    assert not [warning for warning in calculation.warnings if warning.code.startswith("unused")]


@pytest.mark.parametrize("name", [name for name in FINGERPRINTS if name.endswith(".pdf")])
def test_a_frozen_report_verifies_and_one_that_lacks_a_page_does_not(name):
    assert eqbook.verify(FROZEN / name, fingerprint=FINGERPRINTS[name]) == []
    report = pypdf.PdfWriter(clone_from=FROZEN / name)
    report.remove_page(2)
    report.write("short.pdf")
    assert codes(eqbook.verify("short.pdf")) - {"signature-broken"} == {"page-differs"}


def test_a_frozen_report_can_be_explained():
    assert "5556" in str(eqbook.explain(FROZEN / "format-2/dc170-report.pdf", "DC-170", "slope"))


def test_the_report_with_no_number_has_invisible_characters_in_its_foot():
    """That is what makes this sample worth keeping."""
    report = pypdf.PdfReader(FROZEN / "format-2/release-0.2.0/invented-unnumbered-report.pdf")
    assert "-\u200b" in report.pages[1].extract_text().splitlines()[-1]


def test_a_frozen_report_keeps_its_pages_checked_and_its_signature_intact():
    (found,) = run_json("verify", FROZEN / "format-3/invented-signed-extract.pdf", "--strict")[
        "records"
    ]
    assert (found["ok"], found["pages_checked"], found["extract"]) == (True, True, ["SV-22"])
    assert [signature["intact"] for signature in found["signatures"]] == [True]
