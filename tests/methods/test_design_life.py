"""Against a plain calculation by hand. Every case is also reconciled."""

from math import log
from statistics import linear_regression

import pytest
from pytest import approx

from tests.helpers import CURVES, DC_170, LIBRARY, LIFE, PARTS, POINTS, K, reconciled
from tests.methods.by_hand import EPDM, factor, years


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


@pytest.mark.covers("expected-life", "design-life")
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
@pytest.mark.covers("accident-equivalent")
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
        ([0, 4e7, None, None], "not limiting", "qualified"),
        ([None, 4e7, None, None], "not limiting", "not qualified"),
        ([None, 6e7, None, None], 0, "not qualified"),
    ],
)
@pytest.mark.covers("design-life")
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
    assert warnings == {"slope-mismatch", "no-required-life"}


def test_a_record_of_dose_alone_counts_for_its_limit():
    found, warnings = reconciled(
        {
            "Materials": [*EPDM[:2], ["EPDM", None, None, None, 1e6, "x"]],
            "Parts": [PARTS, ["C", "P", "EPDM", 30, 1e5, 0]],
        }
    )
    assert (found["C / P", "design_life"], warnings) == (10, {"dose-only", "no-required-life"})
