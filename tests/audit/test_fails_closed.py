"""`verify` passes a file only if every check ran, and compares to the last digit."""

import pytest

import eqbook
from eqbook.audit import archived, sheets, sign_off, verification
from eqbook.audit.inspection import Inspection
from eqbook.record import seal
from tests.helpers import codes, run, run_json, saved, substituted

STEPS = [
    (verification, "Archived"),
    (seal, "_unpack"),
    (verification, "_against_request"),
    (Inspection, "findings"),
    (sign_off, "entries"),
    (archived, "read_inputs"),
    (archived, "run_methods"),
    (verification.corrections, "compare"),
]


@pytest.fixture
def record(record_of):
    return record_of("dc170")


@pytest.mark.covers("verify")
@pytest.mark.parametrize(("owner", "name"), STEPS, ids=[name for _, name in STEPS])
def test_an_error_in_any_step_fails_the_file(record, monkeypatch, owner, name):
    monkeypatch.setattr(owner, name, lambda *_, **__: 1 / 0)
    (finding,) = eqbook.verify(record)
    assert (finding.code, finding.where) == ("not-checked", "workbook")
    assert "ZeroDivisionError" in finding.message
    outcome = run("verify", record)
    assert (outcome.exit_code, outcome.stdout.split()[0]) == (1, "FAILED")


def test_a_sheet_whose_check_was_cut_short_is_checked_again(record):
    altered = substituted(record.read_bytes(), "Aging data", "<v>62000</v>", "<v>63000</v>")
    inspection = Inspection(altered, "altered.xlsx")
    with pytest.MonkeyPatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(sheets, "_saved", lambda *_: 1 / 0)
        inspection._sheet_checks.go_on()
    assert inspection._sheet_checks._unchecked[0].name == "Summary"
    assert "input-changed" in codes(inspection.findings())


@pytest.mark.covers("verify")
def test_each_character_of_a_fingerprint_counts(record):
    issued = run_json("verify", record)["records"][0]["fingerprint"]
    digits = issued.replace("-", "")
    assert len(digits) == 32
    wrong = [
        f"{digits[:at]}{'A' if digit != 'A' else 'B'}{digits[at + 1 :]}"
        for at, digit in enumerate(digits)
    ]
    wrong += [digits[:-1], digits[:8], digits + "0", ""]
    assert not any(seal.same_fingerprint(typed, issued) for typed in wrong)
    for typed, words in (
        (wrong[31], f"is {issued}, not {wrong[31]}."),
        (digits[:8], "too short: it has 8 of 32"),
        ("", "too short"),
    ):
        (finding,) = eqbook.verify(record, fingerprint=typed)
        assert (finding.code, finding.where) == ("fingerprint", "workbook")
        assert words in finding.message


def test_what_is_easily_misread_on_paper_is_forgiven():
    assert seal.same_fingerprint("o1il_ab cd.0o", "0111-ABCD-00")


@pytest.mark.covers("verify")
@pytest.mark.parametrize(
    ("sheet", "issued", "code"),
    [
        ("Aging data", "62000", "input-changed"),
        ("Settings", "8.617e-05", "setting-changed"),
        ("DC-170", "7", "value-changed"),
    ],
)
@pytest.mark.parametrize("factor", [1 + 1e-13, 1 - 1e-13, 1 + 2e-15])
def test_a_constant_may_differ_only_beyond_the_digits_that_a_save_keeps(
    record, sheet, issued, code, factor
):
    pattern, changed = f"(?i)<v>{issued}</v>", f"<v>{float(issued) * factor!r}</v>"
    found = codes(eqbook.verify(saved(substituted(record.read_bytes(), sheet, pattern, changed))))
    assert (code in found) == (abs(factor - 1) > 1e-14)
