"""Against a plain calculation by hand. Every case is also reconciled."""

from pytest import approx

from tests.helpers import CURVES, STEPS, reconciled
from tests.methods.by_hand import COMPARISON, factor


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
