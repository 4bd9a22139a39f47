"""What `verify` makes of its checks: the findings, notes and cautions for each kind of file."""

from pathlib import Path

import pytest

import eqbook
from eqbook.audit import verification
from eqbook.audit.sign_off import Signed
from eqbook.audit.sweep import Sweep
from eqbook.audit.verification import Request, Verification, verify_one
from eqbook.problems import Finding
from eqbook.xlsx import libreoffice
from tests.helpers import FROZEN, beside, codes, edited, saved, substituted, write_book

RECORD, REPORT = (FROZEN / "format-2" / name for name in ("dc170-record.xlsx", "dc170-report.pdf"))
CORRECTED = FROZEN / "format-1" / "invented-lax-record.xlsx"
FAULT = Finding("page-differs", "page 2", "It differs.")


def checked(path, **options):
    return verify_one(path, Request(**options))


def test_a_sound_record_has_its_identity_and_nothing_else():
    found = checked(RECORD)
    assert len(found.fingerprint) == 39
    assert found == Verification(RECORD, found.fingerprint, number="EXAMPLE-1", revision="0")
    assert (found.ok, found.cautions) == (True, [])


def test_what_was_found_is_listed_by_kind():
    correction = Finding("corrected", "'A'!B2", "It was wrong.")
    found = Verification(
        RECORD,
        findings=[
            FAULT,
            Finding("a", "workbook", "One."),
            Finding("b", "folder", "Two."),
            correction,
        ],
        notes=["A note.", "CORRECTED SINCE ISSUE: It was wrong."],
        corrections=[correction],
        sign_off=[Signed("Checked by", "QA", "'A'!B9", at_issue=True)],
    )
    assert (found.ok, found.cautions) == (False, [])
    assert {kind: lines for kind, lines in found.lines_by_kind().items() if lines} == {
        "Findings": ["page 2: It differs. [page-differs]", "One. [a]", "Two. [b]"],
        "Corrections": ["'A'!B2: It was wrong. [corrected]"],
        "Sign-off": ["Checked by: \"QA\" (as issued, in 'A'!B9)"],
        "Notes": ["A note."],
    }


def test_a_correction_is_a_caution_and_fails_only_if_current_results_are_asked_for():
    found = checked(CORRECTED)
    assert (found.findings, found.cautions) == ([], ["BUT CORRECTED SINCE"])
    notes = [f"CORRECTED SINCE ISSUE: {correction.message}" for correction in found.corrections]
    assert found.notes == notes
    assert eqbook.verify(CORRECTED) == []
    assert eqbook.verify(CORRECTED, current=True) == found.corrections


def test_different_signatures_are_a_caution_beside_the_other_notes():
    def sign(book):
        beside(book["Summary"], "Checked by").value = "QA"
        beside(book["Record"], "Checked by").value = "Another"

    found = checked(edited(RECORD, sign))
    assert (found.findings, found.cautions) == ([], ["SIGN-OFF DIFFERS"])
    assert "no saved values" in found.notes[0]
    assert found.notes[1].startswith("SIGN-OFF DIFFERS: Checked by")


@pytest.mark.covers("verify")
def test_no_finding_is_lost_to_a_later_one(monkeypatch):
    monkeypatch.setattr(verification.corrections, "compare", lambda _: ([FAULT], []))
    falsified = substituted(RECORD.read_bytes(), "DC-170", r"<v>0\.47876\d*</v>", "<v>0.5</v>")
    other = write_book({"A": [[1]]})
    found = eqbook.verify(saved(falsified), fingerprint="0" * 32, sources=[other])
    assert [(finding.code, finding.where) for finding in found] == [
        ("fingerprint", "workbook"),
        ("source-differs", "input.xlsx"),
        ("saved-value", "'DC-170'!C29"),
        ("page-differs", "page 2"),
    ]
    assert found[0].message.endswith(
        "Unless that is mistyped, this is not the record that was signed."
    )
    assert found[1].message.startswith(
        "This file is not one that the record was made from (dc170.xlsx): its SHA-256 is "
    )


@pytest.mark.parametrize(
    ("make", "code", "start"),
    [
        (lambda: saved(b""), "unreadable", "saved.xlsx: the file is empty"),
        (lambda: write_book({"A": [[1]]}), "not-a-record", "This is not an eqbook record."),
    ],
)
def test_a_file_that_is_no_record_fails(make, code, start):
    (finding,) = eqbook.verify(make())
    assert (finding.code, finding.where) == (code, "workbook")
    assert finding.message.startswith(start)


def test_inputs_that_are_refused_today_fail(monkeypatch):
    def refuse(paths, schemas, options, *, as_issued):
        raise eqbook.InputError(f"{paths[0].name}, as issued: {as_issued}.")

    monkeypatch.setattr("eqbook.audit.archived.read_inputs", refuse)
    message = "Today's eqbook refuses the inputs: dc170-record.xlsx, as issued: True."
    assert eqbook.verify(RECORD) == [Finding("python-differs", "workbook", message)]


def test_an_unknown_or_missing_engine_is_refused(monkeypatch):
    with pytest.raises(eqbook.InputError, match='--engine: "x" is not formualizer or libreoffice'):
        eqbook.verify(RECORD, engine="x")
    monkeypatch.setattr(libreoffice, "find", lambda: None)
    with pytest.raises(eqbook.InputError, match=" verify without --engine"):
        eqbook.verify(RECORD, engine="libreoffice")


@pytest.mark.covers("verify")
def test_each_file_gets_its_own_second_opinion_and_none_is_no_pass(monkeypatch):
    sound = RECORD.read_bytes()
    other = substituted(sound, "DC-170", r"<v>0\.47876\d*</v>", "<v>0.5</v>")
    opinions = iter([sound, other, None, None])
    given = []

    def convert(workbooks):
        given.extend(workbooks)
        return [next(opinions) for _ in workbooks]

    monkeypatch.setattr(libreoffice, "require", lambda instead: None)
    monkeypatch.setattr(libreoffice, "convert", convert)
    monkeypatch.setattr(verification, "_BATCH", 3)
    wanted = verification.request(None, (), "libreoffice", current=False, strict=False, trust=())
    found = list(verification.verify_each([RECORD, RECORD, RECORD, saved(b"x")], wanted))
    assert given == [sound, sound, sound, b""]
    assert [codes(one.findings) for one in found] == [
        set(), {"engines-differ"}, {"not-checked"}, {"unreadable"}
    ]  # fmt: skip
    message = "LibreOffice could not open the file."
    assert found[2].findings == [Finding("not-checked", "workbook", message)]
    opinions = iter([None])
    assert codes(eqbook.verify(RECORD, engine="libreoffice")) == {"not-checked"}


@pytest.mark.parametrize("count", [2, 12])
def test_a_sweep_keeps_its_order_and_fails_a_folder_that_it_could_not_search(count):
    paths = [saved(b"", f"{number}.xlsx") for number in range(count - 1)] + [RECORD]
    sweep = Sweep(records=paths, unreadable_folders={Path("locked"): "No access."})
    *files, folder = verification.verify_sweep(sweep, Request(fingerprint="0"))
    assert [file.record for file in files] == paths
    assert codes(files[-1].findings) == {"fingerprint"}
    assert folder == Verification(
        Path("locked"), None, [Finding("unreadable", "folder", "No access.")]
    )
