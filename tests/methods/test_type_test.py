"""Against a plain calculation by hand. Every case is also reconciled."""

import pytest

from tests.helpers import PARTS, reconciled
from tests.methods.by_hand import EPDM, STEP_NAMES, TEST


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
