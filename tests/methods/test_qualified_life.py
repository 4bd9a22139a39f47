"""Against a plain calculation by hand. Every case is also reconciled."""

from datetime import date, timedelta
from math import log

import pandas as pd
import pytest
from pytest import approx

from tests.helpers import HISTORY, LIFE, K, about, reconciled, refusal, run
from tests.methods.by_hand import ROOM, factor, rate


@pytest.mark.covers("qualified-life")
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
@pytest.mark.covers("round-off")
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


@pytest.mark.covers("ten-degree-rule")
def test_the_ten_degree_rule_is_compared_with_its_energy():
    found, warnings = reconciled(
        {"Qualified life": [LIFE, ["A", "ten degree rule", 40, 100, 50, 1]]}
    )
    assert found["A", "acceleration_factor"] == approx(117.6, abs=0.05)
    assert found["A", "ten_degree_life"] == approx(64 * 50 / 8760)
    assert factor(found["A", "ten_degree_equivalent_energy"], 40, 100) == approx(64)
    assert warnings == {"ten-degree-not-conservative", "short-aging"}


@pytest.mark.covers("heat-rise", "weighted-temperature", "replacement-date")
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


@pytest.mark.covers("heat-rise")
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
        "Thermal life then (yr)"
    ]
    expected = [
        300 / 8760 * rate(e, 130) / (0.7 * rate(e, 30) + 0.3 * rate(e, 60)) for e in (0.95, 1.05)
    ]
    assert list(lives[:2]) == approx(expected)
    assert lives[2] > lives[3]


def test_extreme_but_legal_input_still_reconciles():
    found, _ = reconciled({"Qualified life": [LIFE, ["A", 5, -100, 900, 1e9, 1e-6]]})
    assert log(found["A", "acceleration_factor"]) == approx(5 / K * (1 / 173.15 - 1 / 1173.15))


OVENS = [HISTORY, ["Ovens", 110, 500], ["Ovens", 135, 200]]


@pytest.mark.parametrize(("typed", "share"), [(None, 1), (350, 0.5)])
@pytest.mark.covers("qualified-life", "weighted-temperature")
def test_several_ovens_add_up_with_no_heat_rise(typed, share):
    item = [[*LIFE, "Heat rise (°C)"], ["A", 0.9, 40, "Ovens", typed, 40, 10]]
    found, _ = reconciled({"Qualified life": item, "Temperature history": OVENS})
    hours = 500 * factor(0.9, 50, 110) + 200 * factor(0.9, 50, 135)
    assert found["A", "qualified_life"] == about(share * hours / 8760)


def test_an_aging_time_longer_than_its_ovens_is_refused():
    item = [LIFE, ["A", 0.9, 40, "Ovens", 701, 40]]
    assert "E2: Aging time is 701 h" in refusal({"Qualified life": item, "History": OVENS})


@pytest.mark.covers("dose-and-wear")
def test_the_shortest_of_heat_dose_and_wear_governs():
    header = [*LIFE, "Test dose (Mrad)", "Normal dose rate (Mrad/yr)", "Accident dose (Mrad)"]
    rows = [
        ["Heat", 1, 60, 125, 720, 40, 200, 0, 100, 11000, 0],
        ["Dose", 1, 30, 125, 720, 40, 200, 3, 100, 11000, 250],
        ["Wear", 1, 30, 125, 720, 40, 200, 1, 100, 11000, 250],
        ["Spent", 1, 30, 125, 720, None, 100, 0, 100],
        ["Planned", 1, 30, 125, None, 40, 200, 1, 100],
    ]
    sheet = [[*header, "Test cycles", "Cycles per year"], *rows]
    found, _ = reconciled({"Qualified life": sheet}, "qualified-life")
    assert [
        (found[row[0], "qualified_life"], found[row[0], "governed_by"]) for row in rows[:4]
    ] == [
        (about(factor(1, 60, 125) * 720 / 8760), "thermal"),
        (about(30), "radiation"),
        (about(40), "cycles"),
        (0, "radiation"),
    ]
    assert (found["Heat", "radiation_life"], found["Wear", "verdict"]) == (
        "not limiting",
        "qualified",
    )
    assert found["Planned", "required_aging_time"] == about(40 * 8760 / factor(1, 30, 125))


@pytest.mark.covers("replacement-interval")
def test_a_replacement_interval_takes_the_place_of_a_longer_requirement():
    header, installed = [*LIFE, "Replacement interval (yr)", "Installed"], date(2020, 1, 1)
    assert 10 < factor(1, 63, 125) * 720 / 8760 < 20
    rows = [
        [name, 1, 63, 125, 720, required, interval, installed]
        for name, required, interval in (
            ("A", 40, 10),
            ("B", None, 10),
            ("C", 40, 20),
            ("D", 5, 20),
        )
    ]
    sheets = {"Qualified life": [header, *rows], "Record": [["Prepared on", "2021-01-01"]]}
    found, _ = reconciled(sheets, "qualified-life")
    assert [found[name, "verdict"] == "qualified" for name in "ABCD"] == [True, True, False, True]
    assert found["A", "replace_by"] == "2029-12-29"
    printed = run("calc", "input.xlsx").stdout
    assert "A: qualified if replaced every 10 years." in printed
    assert "D: qualified." in printed
