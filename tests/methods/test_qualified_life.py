"""Against a plain calculation by hand. Every case is also reconciled."""

from datetime import date, timedelta
from math import log

import pandas as pd
import pytest
from pytest import approx

from tests.helpers import LIFE, K, reconciled
from tests.methods.by_hand import ROOM, factor, rate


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


def test_extreme_but_legal_input_still_reconciles():
    found, _ = reconciled({"Qualified life": [LIFE, ["A", 5, -100, 900, 1e9, 1e-6]]})
    assert log(found["A", "acceleration_factor"]) == approx(5 / K * (1 / 173.15 - 1 / 1173.15))
