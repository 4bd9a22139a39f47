"""A record that an earlier release got wrong still verifies, and its owner is told."""

import re

import pytest

import eqbook
from eqbook.audit.corrections import CORRECTIONS
from eqbook.methods.design_life.calculation import lives
from eqbook.version import CORRECTIONS_MADE
from tests.helpers import LIFE, ROOT, calculate, codes, run, run_json

OLD = ROOT / "tests" / "frozen" / "format-1"
DISAGREEING = OLD.parent / "format-2" / "release-0.2.1" / "invented-disagreeing-record.xlsx"
LAX = OLD / "invented-lax-record.xlsx"


def test_a_record_keeps_the_number_of_corrections():
    assert len(CORRECTIONS) == CORRECTIONS_MADE


def test_each_corrected_verdict_is_named_with_both_results():
    (record,) = run_json("verify", LAX)["records"]
    assert (record["ok"], record["findings"]) == (True, [])
    verdicts = {
        correction["message"].partition(" was issued")[0].removeprefix("Verdict of "): correction[
            "code"
        ]
        for correction in record["corrections"]
        if correction["message"].startswith("Verdict")
    }
    assert verdicts == {
        **dict.fromkeys(("Pump", "Pump / No rate", "Fan", "Fan / No dose"), "half-given-doses"),
        **{
            f"Valve / {part}": "unsound-type-test" for part in ("Unaged", "Late", "Short", "Linked")
        },
        "Valve / Named": "type-test-names",
        **dict.fromkeys(("Brief", "Undosed", "Short"), "accident-not-covered"),
    }
    assert {"duty-as-fraction", "setting-in-years"} <= {
        correction["code"] for correction in record["corrections"]
    }
    assert len(record["notes"]) == len(record["corrections"])


def test_the_note_is_prominent_and_current_fails_it():
    outcome = run("verify", LAX)
    assert outcome.exit_code == 0
    assert outcome.stdout.splitlines()[0].endswith("BUT CORRECTED SINCE")
    assert (
        'Pump was issued as "qualified", and today\'s Python gives "not qualified"'
        in outcome.stdout
    )
    assert run("verify", LAX, "--current").exit_code == 1
    assert eqbook.verify(LAX) == []
    assert "half-given-doses" in codes(eqbook.verify(LAX, current=True))


def test_formulas_that_excel_misreads_are_a_correction():
    assert codes(eqbook.verify(OLD / "invented-long-record.xlsx", current=True)) == {
        "shared-formulas"
    }


@pytest.mark.parametrize("name", ["dc170", "class-b"])
def test_a_sound_record_is_current(name):
    assert eqbook.verify(OLD / f"{name}-record.xlsx", current=True) == []


def test_an_assumption_that_was_never_confirmed_is_a_question_today():
    assert codes(eqbook.verify(OLD / "neoprene-record.xlsx", current=True)) == {"unasked-questions"}


def test_what_was_misread_is_a_correction():
    assert codes(eqbook.verify(OLD / "invented-misread-record.xlsx", current=True)) == {
        "unread-columns",
        "log-readings",
        "names-spelt-twice",
    }


def test_any_other_difference_still_fails(monkeypatch):
    monkeypatch.setattr(lives, "thermal_life", lambda expected, *_: expected * 0)
    messages = [
        finding.message for finding in eqbook.verify(LAX) if finding.code == "python-differs"
    ]
    assert any(text.startswith("Verdict of Damper was") for text in messages)
    assert any(text.startswith("Thermal life of Pump") for text in messages)


def test_a_correction_excuses_nothing_in_a_record_made_after_it():
    rows = [[*LIFE, "Heat rise (°C)", "Energized (%)"], ["Coil", 1, 50, 125, 720, 40, 40, 0.9]]
    assert (
        eqbook.verify(calculate({"Qualified life": rows}).write("new.xlsx").path, current=True)
        == []
    )


def test_each_conclusion_that_the_rules_for_whole_equipment_change_is_named():
    (record,) = run_json("verify", DISAGREEING)["records"]
    assert record["ok"]
    messages = ((found["code"], found["message"]) for found in record["corrections"])
    named = {(code, *re.findall(r"^(?:.+? of|.+?\):) (\w+)", text)) for code, text in messages}
    assert named == {
        ("plant-peak", "Brief"),
        *(("members-disagree", name) for name in ("Dosed", "Hot", "Renewed")),
        ("worst-failure", "Twice"),
        ("normal-radiation", "Undosed"),
        ("replacement-date", "Undated"),
        ("unasked-questions", "Fahrenheit"),
    }


def test_a_record_of_format_1_is_told_that_its_equipment_fails_as_a_whole():
    findings = eqbook.verify(OLD / "invented-disagreeing-record.xlsx", current=True)
    (finding,) = (finding for finding in findings if finding.code == "members-disagree")
    assert finding.message.startswith("Hot is not qualified")


def test_a_fault_in_a_conclusion_is_not_taken_for_a_correction(monkeypatch):
    monkeypatch.setattr(lives, "thermal_life", lambda expected, *_: expected * 0)
    messages = [finding.message for finding in eqbook.verify(DISAGREEING)]
    assert any(text.startswith("What fails of Undosed was") for text in messages)


@pytest.mark.covers("questions")
def test_a_revision_does_not_wash_out_a_misreading():
    first = calculate(LAX).write("first.xlsx").path
    revision = calculate(first)
    questions = [warning for warning in revision.warnings if warning.code == "corrected-source"]
    assert any("0.9 became 0.9 %" in question.message for question in questions)
    assert "qualified" not in set(revision.results.query("quantity == 'conclusion'")["value"])
    assert eqbook.verify(first) == []
    assert codes(eqbook.verify(first, current=True)) == {"corrected-source"}
    rows = [["Question", "About", "Answer"], ["corrected-source", LAX.name, "It was per cent."]]
    answered = calculate(first, {"Answers": rows}).write("second.xlsx").path
    assert eqbook.verify(answered, current=True) == []


def test_a_revision_of_a_sound_record_is_asked_nothing():
    assert "corrected-source" not in codes(calculate(OLD / "neoprene-record.xlsx").warnings)
