"""A large record's accident terms, against each step worked by hand."""

import io
from pathlib import Path
from unittest.mock import patch

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import eqbook
from eqbook.methods.design_life import size
from eqbook.methods.design_life.calculation import accident
from tests.helpers import CURVES, PARTS, STEPS, calculate, edited, reconciled
from tests.methods.by_hand import EPDM, factor, years
from tests.report.test_steps import steps_of, wrong_steps

HEADER = [*PARTS[:4], "Accident profile", "Mission time (h)"]
LOCA = [(140, 0.1), (120, 0.2), (100, 2.7), (70, 21)]
# It starts late, and jumps at 2 h and at its end.
CURVE = [(1, 90), (2, 150), (2, 110), (5, 80), (5, 60)]
PROFILES = {
    "LOCA": ([(0, 0.1, 140), (0.1, 0.3, 120), (0.3, 3, 100), (3, 24, 70)], 24, 70),
    "Curve": ([(1, 2, 150), (2, 5, 110)], 5, 60),
}
MISSIONS = [0.05, 0.1, 0.3, 1, 1.5, 2, 3, 4.5, 5, 24, 100, None]


@pytest.fixture(autouse=True)
def _always_shared():
    with patch.object(size, "MOST_OWN_TERMS", 0):
        yield


def plant(missions):
    parts = [
        [profile, f"{number}", "EPDM", 40 + number, profile, mission]
        for profile in PROFILES
        for number, mission in enumerate(missions)
    ]
    return {
        "Parts": [HEADER, *parts, ["Mild", "0", "EPDM", 40]],
        "Materials": EPDM,
        "Accident steps": [STEPS, *(["LOCA", *step] for step in LOCA)],
        "Accident curves": [CURVES, *(["Curve", *point] for point in CURVE)],
    }


def by_hand(profile, mission, service):
    """The thermal life and the accident equivalent, under the worse record."""
    steps, length, last = PROFILES[profile]
    until = mission or length

    def under(energy, intercept):
        hours = sum(
            max(min(end, until) - start, 0) * factor(energy, service, celsius)
            for start, end, celsius in [*steps, (length, until, last)]
        )
        return (years(energy, intercept, service) - hours / 8760) / 3, hours / 8760

    return pytest.approx(min(under(0.9, -16), under(1.3, -29.5)))


def check(missions):
    found, _ = reconciled(plant(missions))
    for profile in PROFILES:
        for number, mission in enumerate(missions):
            item = f"{profile} / {number}"
            pair = found[item, "thermal_life"], found[item, "accident_equivalent"]
            assert pair == by_hand(profile, mission, 40 + number), item
    assert found["Mild / 0", "accident_equivalent"] == 0


@pytest.mark.covers("accident-equivalent", "design-life")
def test_a_mission_may_end_before_on_between_or_after_the_steps():
    check(MISSIONS)
    assert "Accident aging" in openpyxl.load_workbook("record.xlsx")
    assert eqbook.verify("record.xlsx", current=True) == []
    assert wrong_steps(steps_of(Path("record.xlsx"))) == []


@pytest.mark.slow
@given(st.lists(st.floats(0.001, 200), min_size=3, max_size=5))
def test_any_missions(missions):
    check(missions)


@pytest.mark.slow
def test_a_mission_time_that_is_typed_over_stays_live(office):
    calculation = calculate(plant([7] * len(MISSIONS)))
    record = calculation.write("record.xlsx").path

    def retype(book):
        (column,) = (cells for cells in book["Parts"].columns if cells[0].value == HEADER[-1])
        for cell, mission in zip(column[1:], [*MISSIONS[:-1], 7] * 2, strict=False):
            cell.value = mission

    (data,) = office([edited(record, retype).read_bytes()])
    book = openpyxl.load_workbook(io.BytesIO(data), data_only=True)
    cells = {(row.item, row.quantity): row.cell for row in calculation.results.itertuples()}

    def live(*key):
        sheet, address = cells[key].rsplit("!", 1)
        return book[sheet.strip("'")][address].value

    for profile in PROFILES:
        for number, mission in enumerate(MISSIONS[:-1]):
            item = f"{profile} / {number}"
            pair = live(item, "thermal_life"), live(item, "accident_equivalent")
            assert pair == by_hand(profile, mission, 40 + number), item
            assert live(item, "reason") == "none"


@pytest.mark.parametrize("shift", [1, 4])
def test_a_link_to_other_terms_does_not_reconcile(shift):
    """Python and the formulas would agree on them, so only the proof can tell."""
    sound = accident.row_ranges

    def shifted(*arguments):
        firsts = sound(*arguments)
        firsts.loc[0, "first_term"] += shift
        return firsts

    with (
        patch.object(accident, "row_ranges", shifted),
        pytest.raises(eqbook.ReconciliationError, match="Links are right"),
    ):
        reconciled(plant([0.3, 1, 2]))
