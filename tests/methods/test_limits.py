"""Each condition of each verdict fails alone just beyond its limit, and not just within it."""

import pytest

import eqbook
from eqbook.methods.registry import METHODS
from eqbook.methods.shared.formulas.verdicts import ConditionColumn
from eqbook.record.conclusions import conclusions
from eqbook.xlsx.engine import Engine
from tests.helpers import edited, frames
from tests.methods.every_table import SHEETS, declared_conditions
from tests.methods.limits import PAIRS
from tests.methods.plant import plant

every_pair = pytest.mark.parametrize(
    "pair", PAIRS, ids=lambda pair: f"{pair.condition} {pair.name}".strip()
)


def live_results(sheets, table, typed_over=None):
    """The unmet conditions of a table's one row, its reason, and its equipment's verdict.

    They are read from the formulas, which `write` has compared with Python.
    """
    calculation = eqbook.calculate(frames(sheets))
    path = calculation.write("record.xlsx", force=True).path
    if typed_over:
        sheet, address, value = typed_over
        path = edited(path, lambda book: book[sheet].__setitem__(address, value))
    engine = Engine(path.read_bytes())
    cells = {key: cell for page in calculation._workings.pages for key, cell in page.placed.items()}

    def live(*key):
        return engine.value(cells[key].sheet, cells[key].row, cells[key].column)

    unmet = [
        f"{table}.{name}"
        for (its_table, name), cell in cells.items()
        if its_table == table
        and isinstance(cell.quantity, ConditionColumn)
        and live(table, name) == "no"
    ]
    if not typed_over:
        (concluded,) = conclusions(calculation._workings)
        assert (concluded.description.tone == "fail") == (
            live("equipment", "verdict") != "qualified"
        )
    return unmet, live(table, "reason"), live("equipment", "verdict")


@pytest.mark.slow
@every_pair
def test_just_inside_the_limit_nothing_fails(pair):
    table = pair.condition.partition(".")[0]
    assert live_results(pair.inside, table) == ([], "none", "qualified")


@every_pair
def test_just_outside_the_limit_only_that_condition_fails_and_so_does_the_equipment(pair):
    table = pair.condition.partition(".")[0]
    found = live_results(pair.outside, table, pair.typed_over)
    assert found == ([pair.condition], pair.reason, "not qualified")


def test_every_declared_condition_has_a_pair():
    assert {pair.condition for pair in PAIRS} == declared_conditions()


def test_the_inputs_from_which_the_conditions_are_listed_run_every_method():
    outcomes = (eqbook.calculate(frames(sheets))._workings.outcomes for sheets in (SHEETS, plant()))
    assert len({type(outcome) for found in outcomes for outcome in found.in_order}) == len(METHODS)
