"""Python alone chooses which rows belong together.

With a fault planted there, nothing is issued.
"""

import sys
from itertools import count

import numpy as np
import pytest

import eqbook
from eqbook.methods.shared.calculation import links
from tests.helpers import CURVES, DC_170, HISTORY, LIBRARY, LIFE, PARTS, STEPS, frames
from tests.methods.by_hand import COMPARISON, STEP_NAMES, TEST

SHEETS = {
    "Aging data": [*DC_170, ["EPR", 120, 15400], ["EPR", 150, 1700]],
    "Property data": [
        ["Material", "Temperature (°C)", "Time (h)", "Value (%)", "End point (%)"],
        *(
            [name, oven, hours * time, value - step, 50]
            for name, step in (("Foam", 0), ("Tape", 9))
            for oven, hours in ((100, 900), (130, 70))
            for time, value in ((1, 80), (2, 65), (3, 40))
        ),
    ],
    "Temperature history": [
        HISTORY,
        ["Hot", 60, 7, "EPR"],
        ["Hot", 70, 3],
        ["Cool", 20, 7, 1],
        ["Cool", 30, 9],
    ],
    "Qualified life": [
        LIFE,
        ["Coil", "DC-170", "Hot", 150, 6000, 5],
        ["Wire", "EPR", "Cool", 130, 900, 40],
        ["Boot", 1, 25, "Hot", None, 1],
    ],
    "Service periods": [
        ["Service", "From", "Temperature (°C)"],
        *(["A", f"{year}-01-01", room] for year, room in ((1990, 30), (2000, "Cool"), (2010, 45))),
        *(["B", f"{year}-01-01", room] for year, room in ((1990, "Hot"), (1991, 20))),
    ],
    "Remaining life": [
        ["Item", "Service", "Installed", "Assessed on", "Required until"],
        ["Wire", "A", "1995-01-01", "2020-01-01", "2050-01-01"],
        ["Coil", "B", "1990-01-01", "2020-01-01", "2050-01-01"],
    ],
    "Materials": [
        LIBRARY,
        ["A", 0.9, None, -16, 5e7],
        ["A", 1.3, None, -31.5, 2e7],
        ["EPR", None, None, None, 4e7],
        ["DC-170", None, None, None, 9e7],
    ],
    "Accident steps": [STEPS, ["LOCA", 140, 1], ["LOCA", 90, 2], ["HELB", 100, 1], ["HELB", 80, 5]],
    "Accident curves": [CURVES, ["Chamber", 0, 160], ["Chamber", 2, 150], ["Chamber", 30, 110]],
    "Parts": [
        [*PARTS, "Accident profile"],
        ["V1", "Seat", "A", "Hot", 1e4, 1e6, "LOCA"],
        ["V1", "Seal", "EPR", "Cool", 1e4, 1e6, "HELB"],
        ["V2", "Seat", "DC-170", 45, 1e4, 1e6, "LOCA"],
    ],
    "Type tests": [
        TEST,
        *(["V1", "Seal", step, "pass", None, None, None, "Wire"] for step in STEP_NAMES),
        *(["V2", "Seat", step, "pass", None, None, None, "Coil"] for step in STEP_NAMES),
    ],
    "Accident comparison": [
        COMPARISON,
        ["V1", "EPR", "LOCA", "Chamber", 9, 50],
        ["V2", "DC-170", "HELB", "Chamber", 9, 50],
    ],
}
EXPAND, LINKS_TO, GROUPS = links.expand, links.links_to, links.groups


def to_the_next(targets, names):
    targets = list(targets)
    return LINKS_TO(targets, names) % max(len(targets), 1) + 1


def cut_short(names):
    rows = GROUPS(names)
    return rows.assign(last=np.maximum(rows["last"] - 1, rows["first"]))


FAULTS = {
    "last row left out": (
        EXPAND,
        lambda first, last, what: EXPAND(first, np.maximum(first, last - 1), what),
    ),
    "first row left out": (
        EXPAND,
        lambda first, last, what: EXPAND(np.minimum(first + 1, last), last, what),
    ),
    "one row too many": (
        EXPAND,
        lambda first, last, what: EXPAND(first, (last + 1).clip(upper=last.max()), what),
    ),
    "the next name": (LINKS_TO, to_the_next),
    "a group cut short": (GROUPS, cut_short),
}


def test_without_a_fault_it_reconciles():
    assert eqbook.calculate(frames(SHEETS)).write("record.xlsx").reconciliation.disagreements == 0


@pytest.mark.slow
@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_in_any_one_use_is_caught_or_moves_no_result(monkeypatch, name):
    (sound, faulty), right = FAULTS[name], eqbook.calculate(frames(SHEETS)).results
    users = [
        each
        for key, each in sys.modules.items()
        if key.startswith("eqbook.methods") and vars(each).get(sound.__name__) is sound
    ]
    caught, missed = 0, []
    for target in count():
        calls = count()
        for module in users:
            monkeypatch.setattr(
                module,
                sound.__name__,
                lambda *given, at=target, calls=calls: (faulty if next(calls) == at else sound)(
                    *given
                ),
            )
        try:
            calculation = eqbook.calculate(frames(SHEETS))
            if not calculation.results.iloc[:, :4].equals(right.iloc[:, :4]):
                calculation.write("record.xlsx", force=True)
                missed.append(target)
        except eqbook.ReconciliationError:
            caught += 1
        except (ValueError, LookupError, eqbook.InputError):
            pass  # The fault stopped Python itself.
        if next(calls) <= target:
            break
    assert missed == []
    assert caught
