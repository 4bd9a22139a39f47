"""Python alone chooses which rows belong together.

With a fault planted there, nothing is issued.
"""

import sys
from itertools import count

import numpy as np
import pytest

import eqbook
from eqbook.methods.shared.calculation import links
from tests.helpers import frames
from tests.methods.every_table import SHEETS
from tests.methods.plant import plant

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


def by_name(calculation):
    """The results in any order, since one link only orders the pieces of a list."""
    return {tuple(row[:3]): row[3] for row in calculation.results.itertuples(index=False)}


def test_without_a_fault_it_reconciles():
    assert eqbook.calculate(frames(SHEETS)).write("record.xlsx").reconciliation.disagreements == 0


@pytest.mark.slow
@pytest.mark.parametrize("name", FAULTS)
@pytest.mark.parametrize("sheets", [SHEETS, plant()], ids=["every table", "a list"])
@pytest.mark.covers("reconciliation")
def test_a_fault_in_any_one_use_is_caught_or_moves_no_result(monkeypatch, name, sheets):
    (sound, faulty), right = FAULTS[name], by_name(eqbook.calculate(frames(sheets)))
    users = [
        module
        for key, module in sys.modules.items()
        if key.startswith("eqbook.methods") and vars(module).get(sound.__name__) is sound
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
            calculation = eqbook.calculate(frames(sheets))
            if by_name(calculation) != right:
                calculation.write("record.xlsx", force=True)
                missed.append(target)
        except eqbook.ReconciliationError:
            caught += 1
        except (ValueError, LookupError, eqbook.InputError):
            pass  # The fault stopped Python itself.
        if next(calls) <= target:
            break
    assert missed == []
    assert caught or (sheets is not SHEETS and name == "one row too many")  # That moves nothing.
