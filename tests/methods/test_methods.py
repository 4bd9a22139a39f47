"""Each method against a plain calculation by hand. Every case is also reconciled."""

from datetime import date, timedelta
from math import exp, log
from statistics import linear_regression

import pandas as pd
import pytest
from pytest import approx

from tests.helpers import (
    AGING,
    CURVES,
    DC_170,
    HISTORY,
    LIBRARY,
    LIFE,
    PARTS,
    POINTS,
    STEPS,
    K,
    reconciled,
    refusal,
)

ROOM = [HISTORY, ["Room", 30, 700, None], ["Room", 60, 300, None]]
EPDM = [
    LIBRARY,
    ["EPDM", 0.9, None, -16, 5e7, "Invented A"],
    ["EPDM", 1.3, None, -29.5, 2e7, "Invented B"],
]
STEP_NAMES = ["Baseline", "Thermal aging", "Radiation aging", "Accident radiation", "DBE"]
TEST = [
    "Component",
    "Part",
    "Step",
    "Function test",
    "Service pressure (bar)",
    "Test pressure (bar)",
    "Hold time (min)",
    "Aged life (yr)",
]
COMPARISON = [
    "Item",
    "Activation energy (eV)",
    "Plant profile",
    "Test profile",
    "Mission time (h)",
    "Reference temperature (°C)",
    "Transient time (h)",
    "Plant dose (rad)",
    "Test dose (rad)",
]


def rate(energy, celsius):
    return exp(-energy / K / (celsius + 273.15))


def factor(energy, service, aging):
    return rate(energy, aging) / rate(energy, service)


def years(energy, intercept, celsius):
    return exp(intercept) / rate(energy, celsius) / 8760


def test_qualified_life_gives_what_each_row_allows():
    rows = [
        ["All", 0.9, 50, 121, 1000, 40],
        ["Time", 0.9, 50, 121, None, 40],
        ["Heat", 0.9, 50, None, 720, 40],
        ["None", 0.9, 50],
    ]
    found, _ = reconciled({"Qualified life": [LIFE, *rows]})
    assert found["All", "qualified_life"] == approx(factor(0.9, 50, 121) * 1000 / 8760)
    assert found["All", "verdict"] == "not qualified"
    assert factor(0.9, found["All", "maximum_service_temperature"], 121) * 1000 == approx(40 * 8760)
    assert found["Time", "required_aging_time"] == approx(40 * 8760 / factor(0.9, 50, 121))
    assert factor(0.9, 50, found["Heat", "required_aging_temperature"]) * 720 == approx(40 * 8760)
    assert {quantity for item, quantity in found if item == "None"} == {
        "activation_energy",
        "service_temperature",
    }


@pytest.mark.parametrize(("shortfall", "verdict"), [(1e-10, "qualified"), (1e-8, "not qualified")])
def test_a_limit_forgives_round_off_and_no_more(shortfall, verdict):
    required = factor(1, 50, 120) * 1000 / 8760 * (1 + shortfall)
    found, _ = reconciled({"Qualified life": [LIFE, ["A", 1, 50, 120, 1000, required]]})
    assert found["A", "verdict"] == verdict


def test_a_temperature_that_does_not_exist_is_said_in_words():
    found, _ = reconciled(
        {"Qualified life": [LIFE, ["Hot", 0.05, 50, 60, 1, 60], ["Cold", 0.05, 50, 60, 1e6, 1e-3]]}
    )
    assert found["Hot", "required_aging_temperature"] == "not reachable"
    assert found["Cold", "maximum_service_temperature"] == "not limiting"


def test_the_ten_degree_rule_is_compared_with_its_energy():
    found, warnings = reconciled(
        {"Qualified life": [LIFE, ["A", "ten degree rule", 40, 100, 50, 1]]}
    )
    assert found["A", "acceleration_factor"] == approx(117.6, abs=0.05)
    assert found["A", "ten_degree_life"] == approx(64 * 50 / 8760)
    assert factor(found["A", "ten_degree_equivalent_energy"], 40, 100) == approx(64)
    assert warnings == {"ten-degree-not-conservative", "short-aging"}


def test_heat_rise_and_duty_go_on_top_of_a_history():
    header = [*LIFE, "Heat rise (°F)", "Energized (%)", "Installed"]
    found, _ = reconciled(
        {
            "Temperature history": ROOM,
            "Qualified life": [header, ["A", 1.1, "room", 130, 300, 5, 36, 25, date(2020, 2, 29)]],
        }
    )
    mean = sum(
        share * (0.25 * rate(1.1, t + 20) + 0.75 * rate(1.1, t))
        for t, share in ((30, 0.7), (60, 0.3))
    )
    hours = 300 * rate(1.1, 130) / mean
    assert rate(1.1, found["A", "service_temperature"]) / mean == approx(1)
    assert found["A", "replace_by"] == (date(2020, 2, 29) + timedelta(int(hours / 24))).isoformat()


def test_ten_degrees_left_out_overstate_life_nearly_three_times():
    found, _ = reconciled(
        {
            "Qualified life": [
                [*LIFE, "Heat rise (°C)"],
                ["Cold", 1, 50, 120, 500, 1],
                ["Hot", 1, 50, 120, 500, 1, 10],
            ]
        }
    )
    assert round(found["Cold", "qualified_life"] / found["Hot", "qualified_life"], 1) == 2.9


def test_sensitivity_weights_the_history_again():
    reconciled({"Temperature history": ROOM, "Qualified life": [LIFE, ["A", 1, "Room", 130, 300]]})
    lives = pd.read_excel("record.xlsx", "Sensitivity", header=3, engine="openpyxl")[
        "Life then (yr)"
    ]
    expected = [
        300 / 8760 * rate(e, 130) / (0.7 * rate(e, 30) + 0.3 * rate(e, 60)) for e in (0.95, 1.05)
    ]
    assert list(lives[:2]) == approx(expected)
    assert lives[2] > lives[3]


def test_a_fit_links_to_lives_and_to_the_library():
    slope, intercept = linear_regression(
        [1 / (t + 273.15) for t, _ in POINTS], [log(h) for _, h in POINTS]
    )
    found, warnings = reconciled(
        {
            "Aging data": DC_170,
            "Qualified life": [LIFE, ["A", "DC-170", 50, 150, 1000]],
            "Materials": [LIBRARY, ["DC-170"]],
            "Parts": [PARTS[:4], ["C", "P", "DC-170", 50]],
        }
    )
    assert found["A", "acceleration_factor"] == approx(factor(slope * K, 50, 150))
    assert found["C / P", "design_life"] == approx(years(slope * K, intercept, 50) / 3)
    assert found["C / P", "radiation_life"] == "not limiting"
    assert {"extrapolation", "no-radiation", "no-source"} <= warnings


def test_the_worst_record_differs_by_part_and_the_lowest_dose_limit_holds_for_all():
    found, _ = reconciled(
        {
            "Materials": EPDM,
            "Parts": [
                PARTS,
                ["C", "Cool", "EPDM", 30, 1e5, 1e7],
                ["C", "Hot", "EPDM", 110, 1e5, 1e7],
            ],
        }
    )
    assert found["C / Cool", "thermal_life"] == approx(years(0.9, -16, 30) / 3)
    assert found["C / Hot", "thermal_life"] == approx(years(1.3, -29.5, 110) / 3)
    assert (found["C / Cool", "design_life"], found["C / Cool", "governed_by"]) == (
        approx(100),
        "radiation",
    )
    assert found["C", "governing_part"] == "Hot"


@pytest.mark.parametrize(
    ("mission", "spans"),
    [
        (None, [(2, 150), (8, 150)]),
        (1, [(1, 150)]),
        (2, [(2, 150)]),
        (30, [(2, 150), (8, 150), (20, 70)]),
    ],
)
def test_a_curve_is_enveloped_and_cut_or_held(mission, spans):
    found, warnings = reconciled(
        {
            "Materials": EPDM[:2],
            "Accident curves": [CURVES, ["LOCA", 0, 50], ["LOCA", 2, 150], ["LOCA", 10, 70]],
            "Parts": [
                [*PARTS, "Accident profile", "Mission time (h)"],
                ["C", "P", "EPDM", 50, 1, 1, "LOCA", mission],
            ],
        }
    )
    equivalent = sum(hours * factor(0.9, 50, t) for hours, t in spans) / 8760
    assert found["C / P", "thermal_life"] == approx(
        (years(0.9, -16, 50) - equivalent) / 3, rel=1e-10
    )
    assert ("profile-extended" in warnings) == (mission == 30)


@pytest.mark.parametrize(
    ("doses", "life", "verdict"),
    [
        ([1e5, 1e7, 3e7, "yes"], 400, "qualified"),
        ([1e5, 1e7, 3e7, "no"], 100, "qualified"),
        ([1e5, 2e7, 3e7, None], 0, "not qualified"),
        ([1e5, 6e7, None, None], -100, "not qualified"),
        ([None, 5e7, None, None], "not limiting", "qualified"),
        ([None, 6e7, None, None], 0, "not qualified"),
    ],
)
def test_radiation_life(doses, life, verdict):
    parts = [[*PARTS, "Accident beta dose (rad)", "Metal enclosed"], ["C", "P", "EPDM", 30, *doses]]
    found, _ = reconciled({"Materials": EPDM[:2], "Parts": parts})
    assert (found["C / P", "radiation_life"], found["C", "verdict"]) == (life, verdict)
    assert found["C", "design_life"] >= 0


def test_a_given_slope_governs_and_a_mismatch_is_warned():
    found, warnings = reconciled(
        {
            "Materials": [LIBRARY, ["M", 1.0, 9000, -15, 1e7, "x"]],
            "Parts": [PARTS, ["C", "P", "M", 50, 1, 1]],
        }
    )
    assert found["C / P", "expected_life"] == approx(years(9000 * K, -15, 50))
    assert warnings == {"slope-mismatch"}


def test_a_record_of_dose_alone_counts_for_its_limit():
    found, warnings = reconciled(
        {
            "Materials": [*EPDM[:2], ["EPDM", None, None, None, 1e6, "x"]],
            "Parts": [PARTS, ["C", "P", "EPDM", 30, 1e5, 0]],
        }
    )
    assert (found["C / P", "design_life"], warnings) == (10, {"dose-only"})


@pytest.mark.parametrize(
    ("last_step", "life"),
    [
        (["dbe", "pass", 8.8, 11, 10], 30),
        (["DBE", "fail", 8.8, 11, 10], 0),
        (["DBE", "pass", 8.8, 10.9, 10], 0),
        (["DBE", "pass", 8.8, 11, 9.9], 0),
        (["Seismic", "pass"], 0),
    ],
)
def test_a_type_test_needs_every_step_and_its_pressure(last_step, life):
    rows = [
        ["C", "P", step, "pass", None, None, None, aged]
        for step, aged in zip(STEP_NAMES[:4], (None, 40, 30, None), strict=True)
    ]
    found, _ = reconciled({"Type tests": [TEST, *rows, ["C", "P", *last_step]]})
    assert found["C / P", "qualified_life"] == life
    assert found["C / P", "verdict"] == ("qualified" if life else "not qualified")


def test_analysis_and_test_keep_their_own_verdicts():
    sheets = {
        "Materials": EPDM[:2],
        "Parts": [[*PARTS, "Required life (yr)"], ["C", "P", "EPDM", 30, 1e7, 0, 60]],
        "Type tests": [
            TEST,
            *(["C", "P", step, "pass", None, None, None, 40] for step in STEP_NAMES),
        ],
    }
    tested, warnings = reconciled(sheets, "type-test")
    assert (tested["C / P", "analysis_life"], tested["C / P", "verdict"]) == (5, "qualified")
    assert reconciled(sheets, "design-life")[0]["C / P", "verdict"] == "not qualified"
    assert "short-of-required" in warnings


def test_accident_margins():
    found, warnings = reconciled(
        {
            "Accident steps": [
                [*STEPS, "Pressure (bar)"],
                ["Plant", 140, 2, 3],
                ["Plant", 80, 8, 1],
            ],
            "Accident curves": [
                [*CURVES, "Pressure (bar)"],
                ["Test", 0, 40, 0],
                ["Test", 1, 150, 3.3],
                ["Test", 40, 100, 1],
            ],
            "Accident comparison": [
                COMPARISON,
                ["A", 0.8, "Plant", "Test", 100, 50, 5, 20, 22],
                ["B", 0.8, "Plant", "Test", 100, 50, 5, 20, 21.9],
            ],
        }
    )
    plant, test = 95 * factor(0.8, 50, 80), 35 * factor(0.8, 50, 100)
    margins = [found["A", f"{name}_margin"] for name in ("temperature", "pressure", "dose", "time")]
    assert margins == approx([10, 10, 10, 100 * (test / plant - 1)])
    assert (found["A", "verdict"], found["B", "verdict"]) == ("qualified", "not qualified")
    assert "not-enveloped" in warnings


def test_a_margin_without_data_is_warned_and_not_judged():
    found, warnings = reconciled(
        {
            "Accident steps": [STEPS, ["Plant", 100, 5], ["Test", 120, 5]],
            "Accident comparison": [COMPARISON, ["A", 0.8, "Plant", "Test", 5, 50, 2, 20]],
        }
    )
    assert found["A", "verdict"] == "qualified"
    assert ("A", "dose_margin") not in found
    assert "margin-not-assessed" in warnings
    assert "not-enveloped" not in warnings


def test_extreme_but_legal_input_still_reconciles():
    found, _ = reconciled({"Qualified life": [LIFE, ["A", 5, -100, 900, 1e9, 1e-6]]})
    assert log(found["A", "acceleration_factor"]) == approx(5 / K * (1 / 173.15 - 1 / 1173.15))


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ({"Aging data": [AGING, ["A", 150, 9], ["A", 150, 8]]}, ["A2", "one temperature"]),
        ({"Aging data": [AGING, ["A", 100, 9], ["A", 150, 90]]}, ["A2", "does not fall"]),
        ({"Aging data": [AGING, ["A", 100, 9], ["A", 150, 9]]}, ["does not fall"]),
        ({"Qualified life": [LIFE, ["A", 77, 50]]}, ["B2", "kJ/mol"]),
        ({"Qualified life": [LIFE, ["A", 5, -250, 100, 1]]}, ["B2", "beyond what a spreadsheet"]),
        ({"Qualified life": [LIFE, ["A", 1, 50], ["A", 1, 60]]}, ["A3", "duplicate", "A2"]),
        (
            {"Aging data": DC_170, "Qualified life": [LIFE, ["A", "DC170", 50]]},
            ["B2", 'Did you mean "DC-170"'],
        ),
        ({"Temperature history": ROOM}, ["--activation-energy"]),
        (
            {"S": [HISTORY, ["Room 1", 30, 1], ["Room 2", 30, 1]], "T": [LIFE, ["A", 1, "Room 1"]]},
            ['"Room 2" has no'],
        ),
        (
            {"Temperature history": [HISTORY, ["R", 30, 1, 0.8], ["R", 40, 1, 0.9]]},
            ["D3", "differs"],
        ),
        ({"Materials": EPDM}, ["nothing to calculate"]),
        (
            {"Materials": [LIBRARY, ["M", 1]], "Parts": [PARTS, ["C", "P", "M", 50]]},
            ["D2", "Intercept"],
        ),
        (
            {"Materials": [LIBRARY, ["M"]], "Parts": [PARTS, ["C", "P", "M", 50]]},
            ["B2", "no slope"],
        ),
        (
            {"Materials": [LIBRARY, ["M", 1, None, -20]], "Parts": [PARTS, ["C", "P", "M", 50, 5]]},
            ["C2", "Dose limit"],
        ),
        (
            {"Materials": [LIBRARY, ["M", 1, None, 900]], "Parts": [PARTS, ["C", "P", "M", 50]]},
            ["intercept"],
        ),
        ({"Accident curves": [CURVES, ["P", 0, 9], ["P", 5, 9], ["P", 4, 9]]}, ["B4", "in order"]),
        ({"Type tests": [TEST, ["C", "P", "DBE", "pass", 5, 7]]}, ["G2", "Hold time"]),
        ({"Type tests": [TEST, *(["C", "P", step, "pass"] for step in STEP_NAMES)]}, ["Aged life"]),
    ],
)
def test_refusals_name_the_place_and_the_cure(sheets, words):
    message = refusal(sheets)
    assert [word for word in words if word not in message] == []
