"""Times to an end point, against NumPy's interpolation and roots."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import eqbook
from tests.helpers import DC_170, LIBRARY, LIFE, PARTS, K, about, reconciled, refusal

PROPERTY = ["Material", "Temperature (°C)", "Time (h)", "Value", "End point (%)", "Curve"]
AGED = [["M", 120, 100, 80], ["M", 120, 300, 40], ["M", 150, 10, 70], ["M", 150, 30, 30]]
UNAGED = ["M", None, 0, 100, 50]


@st.composite
def ovens(draw):
    """Each oven's times, with its replicates at each."""
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    found = {}
    for celsius in draw(st.lists(st.integers(8, 16), min_size=2, max_size=4, unique=True)):
        count = draw(st.integers(1, 6))
        shares = np.arange(1, count + 1) / count
        falls = 200 * np.exp(-1.3 * shares)[:, None] + random.normal(0, 9, (count, 2))
        found[celsius * 10] = (shares * 3.0 ** (20 - celsius)).round(2), falls.round(1)
    return found


@pytest.mark.slow
@given(ovens(), st.sampled_from(["linear", "cubic"]), st.sampled_from([1, -1]), st.randoms())
@pytest.mark.covers("end-point")
def test_any_falling_or_rising_property_in_any_order(data, curve, sign, random):
    rows = [["M", None, 0, 400 + sign * 190], ["M", 20, 0, 400 + sign * 210]] + [
        ["M", celsius, float(time), 400 + sign * float(value)]
        for celsius, (times, specimens) in data.items()
        for time, own in zip(times, specimens, strict=True)
        for value in own
    ]
    random.shuffle(rows)
    rows[-1] += [400 + sign * 100.03, curve]
    header = [*PROPERTY[:4], "End value", "Curve"]
    found, _ = reconciled({"Property data": [header, *rows]})
    expected = {}
    for celsius, (times, specimens) in data.items():
        times, means = np.array([0, *times]), np.array([200, *specimens.mean(axis=1)]) - 100.03
        at = np.argmax(means <= 0)
        roots = np.roots(np.polyfit(times, means, min(3, len(times) - 1)))
        expected[celsius] = (
            np.interp(0, means[[at, at - 1]], times[[at, at - 1]])
            if curve == "linear"
            else min(root.real for root in roots if not root.imag and root.real > 0)
        )
        assert found[f"M / {celsius}", "time_to_end_point"] == about(expected[celsius], 1e-7)
    slope = np.polyfit(1 / (np.array([*expected]) + 273.15), np.log([*expected.values()]), 1)[0]
    assert found["M", "slope"] == about(slope, 1e-6)


@pytest.mark.covers("end-point")
def test_values_in_per_cent_need_no_unaged_rows():
    header = [heading.replace("Value", "Value (%)") for heading in PROPERTY]
    found, warnings = reconciled({"P": [header, [*AGED[0], 50], *AGED[1:], ["M", 90, 500, 51]]})
    assert (found["M / 120", "time_to_end_point"], found["M", "points"]) == (about(250), 2)
    assert "end-point-not-reached" in warnings
    assert "unaged-assumed" not in warnings
    assert "unaged-assumed" in reconciled({"P": [header, ["M", 120, 50, 280, 50], *AGED]})[1]


@pytest.mark.covers("end-point")
def test_both_curves_and_aging_data_share_a_record_and_link_onward():
    rising = [["N", oven, hours, 200 - value] for _, oven, hours, value in AGED]
    sheets = {
        "Aging data": DC_170,
        "Property data": [PROPERTY, UNAGED, *AGED, ["N", None, 0, 100, 150, "cubic"], *rising],
        "Qualified life": [LIFE, ["A", "M", 50, 120, 100]],
        "Materials": [LIBRARY, ["M"]],
        "Parts": [PARTS, ["C", "P", "M", 120]],
    }
    found, _ = reconciled(sheets)
    energy = K * math.log(250 / 20) / (1 / 393.15 - 1 / 423.15)
    assert found["A", "activation_energy"] == about(energy)
    assert found["C / P", "expected_life"] == about(250 / 8760)
    assert found["N / 120", "time_to_end_point"] == about(250)
    assert eqbook.verify("record.xlsx") == []


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([["M", None, 0, 100, 10], *AGED], ["A2", "no oven", "Nothing is extrapolated"]),
        ([["M", None, 0, 100, 35], *AGED], ["A2", "only one oven"]),
        ([UNAGED[:4], *AGED], ["no end point", '"End point (%)"']),
        ([["M", None, 0, 100, 100], *AGED], ["E2", "is its unaged value"]),
        ([[*AGED[0], 50], *AGED[1:]], ["D2", "no unaged value", "Value (%)"]),
        ([UNAGED, ["M", None, 5, 90], *AGED], ["B3", "only at time 0"]),
        ([UNAGED], ["only unaged rows"]),
        ([UNAGED, [*AGED[0], 60], *AGED[1:]], ["E3", "differs"]),
        ([UNAGED, ["M", 120, 5, "90 %"], *AGED], ["D3", "one unit"]),
    ],
)
def test_data_with_no_answer_are_refused(rows, words):
    message = refusal({"Property data": [PROPERTY, *rows]})
    assert [word for word in words if word not in message] == []


@pytest.mark.parametrize("fault", [lambda roots: roots[1], lambda roots: roots[0] * 1.001])
def test_a_root_that_is_not_the_first_does_not_reconcile(monkeypatch, fault):
    waves = [(0, 100), (1, 30), (2, 70), (3, 20)]
    rows = [
        ["M", oven, time * size, value]
        for oven, size in ((100, 90), (130, 9))
        for time, value in waves
    ]
    rows[0] += [50, "cubic"]

    def wrong(coefficients, end):
        return fault(sorted(np.roots((coefficients - [end, 0, 0, 0])[::-1]).real))

    monkeypatch.setattr("eqbook.methods.end_point.calculation.cubics.first_root", wrong)
    with pytest.raises(eqbook.ReconciliationError, match="NOT PROVED"):
        reconciled({"Property data": [PROPERTY, *rows]})


def test_three_ovens_of_which_two_count_give_no_energy_of_the_coolest():
    header = ["Material", "Temperature (°C)", "Time (h)", "Value (%)", "End point (%)"]
    rows = [["M", 80, 900, 90, 50], ["M", 100, 900, 0], ["M", 130, 90, 0]]
    found, warnings = reconciled({"Property data": [header, *rows]})
    assert (found["M", "points"], found["M / 100", "time_to_end_point"]) == (2, about(450))
    assert ("M", "activation_energy_coolest") not in found
    assert "end-point-not-reached" in warnings
    assert eqbook.verify(eqbook.write_report("record.xlsx")) == []
