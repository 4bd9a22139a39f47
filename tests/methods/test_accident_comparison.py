"""Against a plain calculation by hand. Every case is also reconciled."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import eqbook
from tests.helpers import CURVES, STEPS, calculate, reconciled, run, values
from tests.methods.by_hand import COMPARISON, factor


@pytest.mark.covers("margins")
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
        },
        "accident-comparison",
    )
    plant, test = 95 * factor(0.8, 50, 80), 35 * factor(0.8, 50, 100)
    margins = [found["A", f"{name}_margin"] for name in ("temperature", "pressure", "dose", "time")]
    assert margins == approx([10, 10, 10, 100 * (test / plant - 1)])
    assert found["A", "envelope_margin"] == approx(40 - 140)
    assert found["A", "reason"] == "the test is at times cooler than the plant"
    assert found["B", "reason"] == "the dose margin is too small"
    assert "not-enveloped" in warnings


def compared(plant, test, *, transient=None, doses=(None, None), allowance=None, mission=5):
    """A row of three is a step: temperature, hours and pressure. A tuple is a point of a curve."""
    rows = [["Plant", row] for row in plant] + [["Test", row] for row in test]
    sheets = {
        name: [
            [*header, "Pressure (bar)"],
            *([side, *row] for side, row in rows if type(row) is kind),
        ]
        for name, header, kind in (
            ("Accident steps", STEPS, list),
            ("Accident curves", CURVES, tuple),
        )
    }
    sheets["Accident comparison"] = [
        [*COMPARISON, "Ramp allowance (h)"],
        ["A", 0.8, "Plant", "Test", mission, 50, transient, *doses, allowance],
    ]
    calculation = calculate(sheets)
    calculation.write("record.xlsx", force=True)
    found = {name: value for (_, name), value in values(calculation, "accident-comparison").items()}
    return found | {
        "warnings": " ".join(
            f"{warning.code} {warning.message}" for warning in calculation.warnings
        )
    }


@pytest.mark.parametrize("transient", [None, 0, 3, 5, 50])
@pytest.mark.covers("envelope")
def test_eleven_hot_seconds_do_not_cover_three_hours(transient):
    found = compared([[140, 3], [50, 2]], [[300, 11 / 3600], [100, 2000]], transient=transient)
    assert (found["verdict"], found["envelope_margin"]) == ("not qualified", approx(-40))
    assert "cooler than the plant from 0.003056 to 3 h" in found["warnings"]


@pytest.mark.parametrize(
    ("plant", "test", "options", "reason"),
    [
        ([[100, 5]], [[120, 5]], {"doses": (2e8, None)}, "the test has no dose"),
        ([[100, 5]], [[120, 5]], {"doses": (2e8, 0)}, "the dose margin is too small"),
        ([[100, 5, 2]], [[120, 5]], {}, "the test lacks a pressure that the plant has"),
        (
            [[100, 5, 2]],
            [[120, 1, 3], [120, 4]],
            {},
            "the test lacks a pressure that the plant has",
        ),
        (
            [[100, 5, 2]],
            [[120, 1, 3], [120, 4, 1]],
            {},
            "the test is at times below the plant's pressure",
        ),
        ([[100, 5]], [[120, 1]], {"transient": 5}, "the time margin is too small"),
        ([[100, 5]], [(1, 120), (9, 120)], {}, "the test does not cover the start of the accident"),
        ([[100, 1]], [[150, 2], [90, 90]], {}, "the test is at times cooler than the plant"),
        ([[100, 5]], [[120, 5]], {"doses": (None, 5)}, "none"),
        ([[100, 0.1], [100, 0.2], [60, 5]], [[120, 0.3], [80, 9]], {}, "none"),
    ],
)
def test_the_reason(plant, test, options, reason):
    assert compared(plant, test, **options)["reason"] == reason


def test_it_is_said_which_side_lacks_a_dose():
    assert "the test has none" in compared([[100, 5]], [[120, 5]], doses=(9, None))["warnings"]
    assert "the plant has none" in compared([[100, 5]], [[120, 5]], doses=(None, 9))["warnings"]


def test_a_ramp_allowance_excuses_the_ramp_and_is_stated():
    plant, test = [[100, 5]], [(0, 40), (1, 140), (9, 140)]
    assert compared(plant, test, allowance=0.5)["envelope_margin"] == approx(90 - 100)
    assert compared(plant, test, allowance=0.7)["verdict"] == "qualified"
    assert "A: qualified, with a ramp allowance of 2,520 s." in run("calc", "input.xlsx").stdout
    with pytest.raises(eqbook.InputError, match="leaves nothing to compare"):
        compared(plant, test, allowance=5)


def test_a_short_test_that_stands_for_a_long_tail_is_doubted():
    assert "peak-credited" in compared([[100, 1]], [[180, 2]], mission=100)["warnings"]
    assert (
        "peak-credited"
        not in compared([[100, 1]], [[180, 2]], mission=100, transient=1)["warnings"]
    )


POINTS = st.lists(
    st.tuples(st.integers(1, 9), st.integers(40, 200)),
    min_size=1,
    max_size=5,
    unique_by=lambda point: point[0],
)


@pytest.mark.slow
@given(POINTS, POINTS, st.integers(40, 200), st.integers(1, 12))
@pytest.mark.covers("envelope")
def test_the_envelope_margin_is_the_least_excess_on_a_fine_grid(plant, test, start, mission):
    plant, test = ([(0, start), *sorted(points)] for points in (plant, test))
    grid = np.linspace(0, until := min(mission, test[-1][0]), 100 * until + 1)
    excess = np.interp(grid, *np.transpose(test)) - np.interp(grid, *np.transpose(plant))
    assert compared(plant, test, mission=mission)["envelope_margin"] == approx(
        excess.min(), abs=1e-6
    )
