"""One conclusion for each piece of equipment, in words that a stranger reads rightly."""

import re

import openpyxl
import pytest
from pytest import approx

import eqbook
from tests.helpers import (
    AGING,
    HISTORY,
    LIBRARY,
    LIFE,
    PARTS,
    STEPS,
    calculate,
    codes,
    reconciled,
    refusal,
    run,
    write_book,
)
from tests.methods.by_hand import COMPARISON, EPDM, STEP_NAMES, TEST, factor

ITEMS = [*LIFE, "Component", "Installed"]
OF_PARTS = [*PARTS, "Accident beta dose (rad)", "Accident profile", "Required life (yr)"]
PROFILES = {"Accident steps": [STEPS, ["Plant", 100, 5], ["Test", 120, 5]], "Materials": EPDM[:2]}
COIL = ["Coil", 1, 50, 125, 720, 40]
COIL_LIFE = factor(1, 50, 125) * 720 / 8760


def part(*doses, profile=None, required=1, name="Seat", component="V"):
    return [component, name, "EPDM", 30, *(*doses, None, None, None)[:3], profile, required]


def said(sheets):
    return run("calc", write_book(sheets), "--force").stdout


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        (part(None, 1e6), "the normal dose rate is blank"),
        (part(None, None, 0), "the normal dose rate is blank"),
        (part(1e4, profile="Plant"), "the accident dose is blank"),
        (part(1e4, None, 1e6), "the accident dose is blank"),
        (part(1e4, 5e7), "the accident dose uses up the dose limit"),
        (part(0, 0, profile="Plant"), "none"),
        (part(1e4), "none"),
        (part(), "none"),
    ],
)
def test_a_blank_dose_is_not_a_zero(row, reason):
    found, _ = reconciled({"Parts": [OF_PARTS, row], **PROFILES}, "design-life")
    assert found["V / Seat", "reason"] == reason
    assert found["V", "verdict"] == ("qualified" if reason == "none" else "not qualified")


@pytest.mark.parametrize(
    ("sheets", "text"),
    [
        ({"Qualified life": [ITEMS, [*COIL, "V"]]}, "radiation, accident"),
        ({"Parts": [OF_PARTS, part(0, 0, profile="Plant")]}, "none"),
        (
            {"Parts": [OF_PARTS, part(0, 0, profile="Plant"), part(name="B", required=None)]},
            "required life, radiation, accident",
        ),
        (
            {"Accident comparison": [COMPARISON, ["V", 1, "Plant", "Test", 5, 50]]},
            "thermal aging, radiation",
        ),
        (
            {
                "Accident comparison": [COMPARISON, ["V", 1, "Plant", "Test", 5, 50, 0, 1, 2]],
                "Parts": [OF_PARTS, part()],
            },
            "normal radiation",
        ),
    ],
)
@pytest.mark.covers("not-assessed")
def test_what_was_not_assessed(sheets, text):
    assert reconciled(sheets | PROFILES, "equipment")[0]["V", "not_assessed"] == text


@pytest.mark.covers("members", "equipment-life", "equipment-verdict")
def test_the_shortest_member_governs_and_any_may_fail_it():
    found, _ = reconciled(
        {
            "Qualified life": [ITEMS, [*COIL, "v"]],
            "Parts": [OF_PARTS, part(1e5, 0)],
            "Accident comparison": [
                [*COMPARISON, "Component"],
                ["LOCA run", 1, "Test", "Plant", 5, 50, *[None] * 3, "V"],
            ],
            **PROFILES,
        },
        "equipment",
    )
    assert (found["V", "life"], found["V", "governing"]) == (approx(COIL_LIFE), "Coil")
    assert found["V", "reason"] == "LOCA run: the temperature margin is too small"
    assert {item for item, _ in found} == {"V"}


def test_a_failed_test_is_not_rescued_by_the_analysis():
    tests = [
        TEST,
        *(
            ["V", "Seat", step, "fail" if step == "DBE" else "pass", None, None, None, 40]
            for step in STEP_NAMES
        ),
    ]
    text = said({"Parts": [OF_PARTS, part(0, 0)], "Type tests": tests, **PROFILES})
    assert text.startswith(
        "Conclusions\n  V: not qualified. Life: 0 years. Required life: 1 year. What fails: Seat: "
        "DBE failed."
    )


def test_with_no_required_life_nothing_is_called_qualified(record_of):
    text = run("calc", record_of("viton")).stdout
    assert "Fisher 64R25: no requirement. Life: 88,792 years" in text
    assert "qualified" not in text.lower()
    rows = openpyxl.load_workbook(record_of("viton"), data_only=True)["Summary"].values
    assert "qualified" not in {value for row in rows for value in row}


def test_one_year_is_singular():
    assert "; 1 year required" in said({"Qualified life": [LIFE, [*COIL[:5], 1]]})


def test_failures_come_first_and_none_is_cut_off():
    rows = [[f"Item {n}", *COIL[1:5], 40 + 60 * (n % 2)] for n in range(80)]
    text = said({"Qualified life": [LIFE, *rows]})
    failing = [f"Item {n}" for n in range(1, 80, 2)]
    assert re.findall(r"(Item \d+): (?:not )?qualified", text)[:40] == failing
    assert "Of 80 pieces of equipment: not qualified 40; qualified 40." in text
    rows = openpyxl.load_workbook("input-record.xlsx", data_only=True)["Summary"].values
    concluded = [row[:2] for row in rows if row[1] in ("qualified", "not qualified")]
    assert concluded[:40] == [(name, "not qualified") for name in failing]


def test_a_doubt_stands_with_the_equipment_that_it_concerns():
    sheets = {
        "Aging data": [AGING, ["Odd", 120, 900], ["Odd", 135, 4900], ["Odd", 150, 500]],
        "Temperature history": [HISTORY, ["January", 20, 700], ["Years", 20, 30000]],
        "Qualified life": [
            ITEMS,
            ["Sound", *COIL[1:]],
            ["Cold", 1, "January", 125, 720, 40],
            ["Repeated", 1, "Years", 125, 720, 40, None, "2020-01-01"],
            ["Old", 1, 70, 125, 720, 5, None, "1985-01-01"],
            ["Weak", "Odd", 110, 150, 9000, 1],
        ],
        "Record": [["Prepared on", "2026-01-01"]],
    }

    def doubts():
        found = {row[0]: set() for row in sheets["Qualified life"][1:]}
        for warning in calculate(sheets).warnings:
            for name in warning.equipment if warning.code != "no-source" else ():
                found[name].add(warning.code)
        return found

    assert doubts() == {
        "Sound": set(),
        "Cold": {"short-history"},
        "Repeated": {"history-repeats"},
        "Old": {"overdue"},
        "Weak": {"poor-fit", "weak-fit", "beyond-failure", "curved"},
    }
    sheets["Assumptions"] = [["Assumption", "Needs confirmation"], ["The room is dry.", "yes"]]
    assert all("open-assumption" in codes for codes in doubts().values())


def test_a_slip_in_a_name_does_not_part_a_failure_in_silence():
    sheets = {
        "Parts": [OF_PARTS, part(component="SV-101")],
        "Qualified life": [ITEMS, [*COIL[:5], 99, "SV 101"]],
    }
    assert "similar-names" in codes(calculate(sheets | PROFILES).warnings)


def test_an_item_with_no_aging_test_is_not_dropped_in_silence():
    sheets = {
        "Parts": [OF_PARTS, part()],
        "Qualified life": [ITEMS, ["Coil", 1, 50, 125, None, 40, "V"]],
    }
    assert "not-aged" in reconciled(sheets | PROFILES)[1]


@pytest.mark.parametrize(
    ("header", "shares"), [("Duty cycle", [0.9, 1]), ("Energized", [0.2, None])]
)
def test_a_share_that_may_be_a_fraction_is_refused(header, shares):
    rows = [[f"Coil {n}", *COIL[1:], 40, share] for n, share in enumerate(shares)]
    assert 'name it "Energized (%)"' in refusal(
        {"Qualified life": [[*LIFE, "Heat rise (°C)", header], *rows]}
    )
    assert calculate({"Qualified life": [[*LIFE, "Heat rise (°C)", f"{header} (%)"], *rows]})


def test_an_item_with_doses_and_no_aging_beside_a_part_gives_a_record():
    header = [*LIFE[:3], "Test dose (rad)", "Normal dose rate (rad/yr)", "Accident dose (rad)"]
    sheets = {
        "Qualified life": [[*header, "Component"], ["Coil", 0.8, 40, 9e7, 2.5, 4e7, "Valve"]],
        "Materials": [LIBRARY, ["M", 0.9, None, -14, 1e8]],
        "Parts": [[*PARTS[:4], "Accident dose (rad)"], ["Valve", "Seal", "M", 40, 4e7]],
    }
    assert eqbook.verify(calculate(sheets).write("record.xlsx").path) == []
