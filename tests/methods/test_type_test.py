"""Against a plain calculation by hand. Every case is also reconciled."""

import pytest

from tests.helpers import LIFE, PARTS, reconciled
from tests.methods.by_hand import EPDM, STEP_NAMES, TEST, factor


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


def steps(*names, aged=40, component="C"):
    return [[component, "P", step, "pass", None, None, None, aged] for step in names or STEP_NAMES]


def outcome(rows, **others):
    found, _ = reconciled(
        {"Type tests": [[*TEST, "Required life (yr)"], *rows], **others}, "type-test"
    )
    return tuple(found["C / P", name] for name in ("verdict", "qualified_life", "reason"))


BASELINE, THERMAL, RADIATION, ACCIDENT, DBE = STEP_NAMES


@pytest.mark.parametrize(
    ("rows", "life", "reason"),
    [
        (steps(aged=None), 0, "Thermal aging has no aged life"),
        (
            steps(BASELINE, THERMAL, aged=None) + steps(RADIATION, ACCIDENT, DBE),
            0,
            "Thermal aging has no aged life",
        ),
        (
            steps(BASELINE, DBE, THERMAL, RADIATION, ACCIDENT),
            0,
            "Thermal aging is listed after DBE",
        ),
        (steps(*STEP_NAMES, RADIATION), 0, "Radiation aging is listed after DBE"),
        (
            steps(BASELINE, THERMAL, "LOCA", "Total dose"),
            0,
            "Normal and accident radiation is listed after DBE",
        ),
        (steps(BASELINE, THERMAL, RADIATION, DBE), 0, "Accident radiation is missing"),
        ([*steps(), ["C", "P", "Seismic", "fail"]], 0, "Seismic failed"),
        ([[*row, 60] for row in steps(aged=5)], 5, "the life is shorter than required"),
    ],
)
def test_what_a_checker_would_refuse(rows, life, reason):
    assert outcome(rows) == ("not qualified", life, reason)


@pytest.mark.parametrize(
    "names",
    [
        *([*STEP_NAMES[:4], event] for event in ("LOCA", "mslb", "HELB test", "LOCA/MSLB")),
        [BASELINE, THERMAL, "Normal and accident radiation", DBE],
        [BASELINE, THERMAL, RADIATION, DBE, ACCIDENT],
    ],
)
def test_the_usual_names_and_orders_pass(names):
    assert outcome(steps(*names)) == ("qualified", 40, "none")


def test_a_test_rests_on_the_item_that_it_names():
    items = {"Qualified life": [LIFE, ["Coil", 1, 50, 125, 720, 80]]}
    verdict, life, reason = outcome(steps(aged="Coil"), **items)
    assert (verdict, reason) == ("not qualified", "Coil fails")
    assert life == pytest.approx(factor(1, 50, 125) * 720 / 8760)


@pytest.mark.parametrize("component", ["C", "c"])
@pytest.mark.parametrize(("required", "verdict"), [(40, "qualified"), (60, "not qualified")])
def test_the_test_governs_and_must_meet_what_parts_requires(component, required, verdict):
    sheets = {
        "Materials": EPDM[:2],
        "Parts": [[*PARTS, "Required life (yr)"], [component, "P", "EPDM", 30, 1e7, 0, required]],
    }
    assert outcome(steps(), **sheets)[0] == verdict
    sheets["Type tests"] = [TEST, *steps()]
    assert reconciled(sheets, "design-life")[0][f"{component} / P", "verdict"] == "not qualified"
    equipment, _ = reconciled(sheets, "equipment")
    assert (equipment[component, "verdict"], equipment[component, "life"]) == (verdict, 40)
