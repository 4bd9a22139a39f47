"""A table's column is read for what it is, or stops the run. All data are invented."""

import unicodedata
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from tests.helpers import (
    AGING,
    LIFE,
    POINTS,
    STEPS,
    about,
    calculate,
    codes,
    reconciled,
    refusal,
    run,
    run_json,
    values,
    write_book,
)
from tests.methods.by_hand import COMPARISON

LIVES = [
    (130, 5000, 0),
    (130, 4100, 1),
    (150, 1500, 1),
    (150, 2500, 0),
    (170, 420, 1),
    (170, 700, 1),
]


def outcomes(heading, failed, survived):
    rows = ([celsius, hours, failed if mark else survived] for celsius, hours, mark in LIVES)
    return {"M": [[*AGING[1:], heading], *rows]}


def energy(*inputs, **options):
    found = values(calculate(*inputs, **options), "activation-energy")
    return next(value for key, value in found.items() if key[1] == "activation_energy")


@pytest.mark.parametrize(
    "marks",
    [
        ("Status", 1, 0),
        ("Event", "1.0", "0.0"),
        ("Event", "Failed", "Censored"),
        ("Status", "F", "S"),
        ("Censor", "F", "C"),
        ("Result", "fail", "Not failed"),
        ("Censored", "no", "yes"),
        ("Survived?", False, True),
        ("Specimen failed", "yes", "no"),
        ("Zustand", "failed", "suspended"),
    ],
)
def test_outcomes_under_another_header_are_read(marks):
    assert energy(outcomes(*marks)) == energy(outcomes("Failed", "yes", "no"))
    assert energy(outcomes(*marks)) != approx(energy(outcomes("Failed", "yes", "yes")), rel=0.01)


@pytest.mark.parametrize(
    "marks",
    [
        ("Censored", 0, 1),
        ("Result", 1, 0),
        ("Status", 2, 1),
        ("Status", "yes", "no"),
        ("Code", 1, 0),
    ],
)
def test_outcomes_that_may_mean_either_are_refused_with_a_cure_that_works(marks):
    message = refusal(outcomes(*marks))
    assert "Name it Failed" in message
    assert f'--ignore-column "{marks[0]}"' in message
    assert energy(outcomes(*marks), ignore_columns=marks[0]) == energy(
        outcomes("Failed", "yes", "yes")
    )


def test_yes_and_blanks_is_warned_and_notes_stay_a_warning():
    assert "blank-failed" in codes(calculate(outcomes("Failed", "yes", None)).warnings)
    assert "blank-failed" not in codes(calculate(outcomes("Failed", None, "no")).warnings)
    assert "unused-column" in codes(calculate(outcomes("Notes", "cracked", "fine")).warnings)


@pytest.mark.parametrize(
    ("heading", "meant"),
    [
        ("Coil heat rise (°C)", "Heat rise (°C)"),
        ("ΔT (K)", "Heat rise (K)"),
        ("Heat rize (°F)", "Heat rise (°F)"),
        ("Time energised (%)", "Energized (%)"),
        ("LOCA accident dose (Mrad)", "Accident dose (Mrad)"),
    ],
)
def test_a_known_header_with_more_words_stops_the_run(heading, meant):
    message = refusal({"S": [[*LIFE, heading], ["Coil", 1, 50, 131, 1500, 40, 40]]})
    assert f'head it "{meant}"' in message


@pytest.mark.parametrize("heading", ["Qualified life (yr)", "Drawing", "Max service temp (°C)"])
def test_a_column_that_cannot_change_the_answer_is_only_warned(heading):
    found = calculate({"S": [[*LIFE, heading], ["Coil", 1, 50, 131, 1500, 40, 40]]})
    assert "unused-column" in codes(found.warnings)


@pytest.mark.parametrize("heading", ["Elongation retained (%)", "Value", "strength_N", "Dehnung"])
def test_the_times_of_a_measured_property_are_no_lives(heading):
    rows = [
        [oven, hours, 99 - oven * hours / 9e3] for oven in (130, 150) for hours in (500, 1000, 2000)
    ]
    assert "End point" in refusal({"M": [[*AGING[1:], heading], *rows]})


WIDE = [[5200, 1500, 420], [6100, 2100, 560], [7300, None, 700]]
LONG = [[oven, row[at]] for at, oven in enumerate((130, 150, 170)) for row in WIDE if row[at]]


@pytest.mark.parametrize(
    "rows",
    [
        [["130 °C (h)", "150 °C (h)", "170 °C (h)"], *WIDE],
        [["Hours to failure"], ["266 °F", "302 °F", "338 °F"], *WIDE],
        [
            ["Life in hours"],
            ["Specimen", "T = 130C", "T = 150C", "T = 170C"],
            *([n, *row] for n, row in enumerate(WIDE, 1)),
            ["Mean", 6200, 1800, 560],
        ],
        [["TempC", "TimeH"], *LONG],
        [["tempc", "Life (weeks)"], *([oven, hours / 168] for oven, hours in LONG)],
        [["Temp K", "Life (months)"], *([oven + 273.15, hours / 730] for oven, hours in LONG)],
    ],
)
def test_tables_as_they_are_published(rows):
    found, expected = (reconciled({"M": table})[0] for table in (rows, [AGING[1:], *LONG]))
    assert found == {key: about(value) for key, value in expected.items()}


def test_a_property_with_a_column_for_each_oven():
    rows = [
        ["Time (h)", "120 °C (%)", "150 °C (%)", "End point (%)"],
        [100, 80, 40, 50],
        [300, 40, None],
    ]
    found = values(calculate({"M": rows}))
    assert [found[f"M / {oven}", "time_to_end_point"] for oven in (120, 150)] == approx(
        [250, 250 / 3]
    )


def accident(heading, times, pressure="Pressure (bar)", pressures=(3, 2, 0)):
    plant = [["Plant", *row] for row in zip(times, (150, 120, 70), pressures, strict=True)]
    return {
        "P": [["Profile", heading, "Temperature (°C)", pressure], *plant],
        "T": [[*STEPS, "Pressure (bar)"], ["Test", 160, 30, 4]],
        "C": [COMPARISON, ["A", 0.8, "Plant", "Test", 24, 50]],
    }


@pytest.mark.parametrize(
    "sheets",
    [
        accident("Time", ["0–10 s", "10 s – 3 h", "3 to 24 h"]),
        accident("Time interval (s)", ["0-10", "10-10800", "10800-86400"]),
        accident("Duration", ["0–10 s", "10–180 min", "3 h–1 d"]),
        *(
            accident(
                "Duration (s)",
                [10, 10790, 75600],
                heading,
                [(bar + 1.01325) * size for bar in (3, 2, 0)],
            )
            for heading, size in (
                ("Pressure (psia)", 1 / 0.0689475729317),
                ("Pressure (bar(a))", 1),
                ("Pressure, kPa abs", 100),
                ("Absolute pressure (MPa)", 0.1),
            )
        ),
    ],
)
def test_ranges_of_time_and_absolute_pressures(sheets):
    expected = values(calculate(accident("Duration (s)", [10, 10790, 75600])))
    assert reconciled(sheets)[0] == {key: about(value) for key, value in expected.items()}


def test_ranges_must_meet():
    assert 'P!B3: Duration is "20–99 s", but must start at 10 s' in refusal(
        accident("Time", ["0–10 s", "20–99 s", "99–200 s"])
    )


def test_a_point_that_may_part_thousands_is_warned_and_the_cure_works():
    sheets = {"M": [AGING[1:], *([celsius, f"{hours / 1000:.3f}"] for celsius, hours in POINTS)]}
    assert "number-format" in codes(calculate(sheets).warnings)
    assert values(calculate(sheets, decimal="comma"))["M", "intercept"] == approx(-3.554714)


def test_two_encodings_of_one_name_are_one_name():
    names = [unicodedata.normalize(form, "Néoprène") for form in ("NFC", "NFD")]
    rows = [[names[at % 2], *point] for at, point in enumerate(POINTS)]
    found = values(calculate({"M": [AGING, *rows], "L": [LIFE, ["A", names[1], 50]]}))
    assert found[names[0], "points"] == 6


def test_forty_faults_of_one_kind_are_one_message():
    message = refusal({"M": [AGING, *(["A", 100 + n, f"about {n}"] for n in range(40))]})
    assert message.endswith("must be a number. Likewise 39 more cells, in C3 to C41.")
    assert "\n" not in message


def test_read_gives_the_account_even_of_a_refusal_and_the_record_keeps_it():
    write_book(outcomes("Status", 1, 0) | {"Notes": [["Call the vendor"]]})
    (file,) = run_json("read", "input.xlsx")["files"]
    assert {sheet["sheet"]: sheet["kind"] for sheet in file["sheets"]} == {
        "M": "Aging data",
        "Notes": "not read",
    }
    expected = [
        ("A", "Temperature (°C)", "Temperature", "°C", "130 to 170"),
        ("B", "Time (h)", "Time", "h", "420 to 5000"),
        ("C", "Status", "Failed", "", "no, yes"),
    ]
    keys = ("column", "header", "meaning", "unit", "values")
    assert [tuple(map(column.get, keys)) for column in file["sheets"][-1]["columns"]] == expected
    assert [path.name for path in Path().iterdir()] == ["input.xlsx"]
    run("calc", "input.xlsx")
    kept = openpyxl.load_workbook("input-record.xlsx")["How it was read"].values
    assert [tuple(cell or "" for cell in row[1:6]) for row in kept][-3:] == expected
    outcome = run("read", write_book(outcomes("Censored", 0, 1)))
    assert (outcome.exit_code, "not read" in outcome.stdout, "Failed" in outcome.stderr) == (
        2,
        True,
        True,
    )
