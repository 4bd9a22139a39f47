"""A slip on one side alone fails reconciliation, also where it leaves something out."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

import eqbook
from eqbook.inputs.model import InputTable
from eqbook.inputs.notation import units
from eqbook.methods import registry
from eqbook.methods.accident_comparison.calculation import margins
from eqbook.methods.accident_comparison.formulas import margins as margin_formulas
from eqbook.methods.activation_energy.calculation import fitting
from eqbook.methods.design_life.calculation import lives as design_lives
from eqbook.methods.end_point.calculation import curves
from eqbook.methods.equipment.calculation import conclusions, conflicts, members, named_items
from eqbook.methods.library import calculation as library
from eqbook.methods.qualified_life.calculation import mechanisms
from eqbook.methods.qualified_life.formulas import evidence
from eqbook.methods.service import equations as service_equations
from eqbook.methods.shared import equations
from eqbook.methods.shared.calculation.computed import Computed
from eqbook.methods.shared.formulas import conversions, decisions
from eqbook.methods.shared.formulas.sections import Formulas
from eqbook.methods.shared.formulas.verdicts import ConditionColumn
from eqbook.methods.type_test import calculation as type_tests
from eqbook.methods.type_test import formulas as type_test_formulas
from eqbook.methods.weighted_temperature import calculation as histories
from eqbook.record import workings
from eqbook.record.matching import require_match
from tests.helpers import AGING, DC_170, HISTORY, LIBRARY, ROOT, frames, run, run_json, write_book
from tests.methods import limits
from tests.methods.every_table import SHEETS
from tests.methods.limits import INSTALLED, ITEM_LIFE, by_test, chamber, item, part, together


def setting(module, name, value):
    return lambda patch: patch.setattr(module, name, value)


def changing(module, name, change):
    """A slip that passes what a function returns through `change`."""
    sound = getattr(module, name)
    return setting(module, name, lambda *given, **named: change(sound(*given, **named)))


def blank_dates(equipment):
    return replace(equipment, rows=equipment.rows.assign(replace_by=None))


def twice(equipment):
    return replace(equipment, rows=pd.concat([equipment.rows] * 2, ignore_index=True))


def all_failed(specimens):
    failed = np.full(len(specimens.entries), "yes")
    return replace(specimens, points=specimens.points | {"failed": failed})


def in_method(name, step, change):
    """A slip that passes what one step of a method returns through `change`."""

    def plant(patch):
        at = registry._FOLDERS.index(name)
        methods, sound = list(registry.METHODS), getattr(registry.METHODS[at], step)
        methods[at] = replace(methods[at], **{step: lambda *given: change(sound(*given))})
        patch.setattr(workings, "METHODS", methods)

    return plant


def without_last_row(table):
    return InputTable(table.schema, table.entries[:-1], table.units, table.settings)


def last_item_dropped(patch):
    from eqbook.methods import qualified_life

    sound = qualified_life.calculate
    patch.setattr(
        qualified_life, "calculate", lambda table, *rest: sound(without_last_row(table), *rest)
    )


def in_psi(sheets):
    header, *rows = sheets["Accident steps"]
    return sheets | {"Accident steps": [[*header[:-1], "Pressure (psi)"], *rows]}


def alone(sheets):
    """The same, with an item that has no Component."""
    header, row = sheets["Qualified life"]
    return sheets | {"Qualified life": [header, [*row[:6], None, *row[7:]]]}


LOW_PRESSURE = chamber(peak_pressure=3.1)
NO_PRESSURE_MARGIN = ("temperature", "dose", "time")
TWO_ITEMS = together(item(name="A"), item(999, name="B"))
SURVIVOR = {"Aging data": [[*AGING, "Failed"], *DC_170[1:], ["DC-170", 105, 90000, "no"]]}
ONE_CUBIC = {
    "Property data": [
        [*SHEETS["Property data"][0], "Curve"],
        *([*row, "cubic" if row[0] == "Foam" else None] for row in SHEETS["Property data"][1:]),
    ]
}
FITTED_AND_TYPED = part() | {
    "Aging data": [AGING, ["EPDM", 100, 900], ["EPDM", 130, 90]],
    "Materials": [LIBRARY, ["EPDM", 0.9, None, -16], ["EPDM", None, None, None, 5e7]],
}
WITH_A_DOSE_ONLY_RECORD = together(
    FITTED_AND_TYPED, {"Materials": [LIBRARY, ["X", 1, None, -16], ["X", None, None, None, 1e6]]}
)
ROOMS = {"Temperature history": [HISTORY, ["A", 30, 9000, 1], ["B", 40, 9000, 1]]}
ROOMS |= {"Qualified life": [limits.ITEM, ["Coil", 1, "B", 125, 720, 40]]}

SLIPS = {
    "Python has no pressure margin": (
        setting(margins, "MARGINS", NO_PRESSURE_MARGIN), LOW_PRESSURE, 'condition "pressure_met"',
    ),
    "Python blanks the equipment's date": (
        in_method("equipment", "calculate", blank_dates), item(installed=INSTALLED), "Replace by",
    ),
    "Python blanks the members' dates": (
        changing(conclusions, "all_members", lambda rows: rows.assign(installed=None)),
        item(installed=INSTALLED), "Replace by",
    ),
    "Python asks for no end date": (
        changing(conclusions, "all_members", lambda rows: rows.assign(until=None)),
        limits.part_until(7301), "Required until",
    ),
    "Python forgives a tenth of the dose": (
        setting(conflicts, "DOSE_TOLERANCE", 10), limits.dosed(item(**limits.DOSES))(1.1e8),
        "Dose agrees",
    ),
    "Python forgives 5 K": (
        setting(named_items, "TEMPERATURE_TOLERANCE", 5), limits.part_at(54), "Item is as hot",
    ),
    "Python drops the last item": (last_item_dropped, TWO_ITEMS, "call for 2 rows"),
    "Python drops the last member": (
        changing(conclusions, "all_members", lambda rows: rows[:-1]), TWO_ITEMS, "Links are right",
    ),
    "Python finds no members": (
        changing(conclusions, "all_members", lambda rows: rows[:0]), item(999), 'result "verdict"',
    ),
    "Python splits one piece of equipment": (
        in_method("equipment", "calculate", twice), TWO_ITEMS, "more than one row for V",
    ),
    "Python does not ask for DBE": (
        setting(type_tests, "REQUIRED_STEPS", type_tests.REQUIRED_STEPS[:-1]),
        by_test(limits.STEP_NAMES[:-1]), '"count_4"',
    ),
    "Python lets radiation follow DBE": (
        setting(type_tests, "AGING_STEPS", [limits.THERMAL]),
        limits.after_dbe(limits.RADIATION).outside, "Aging after DBE",
    ),
    "Python does not find the tested part": (
        changing(type_tests, "_of_the_part", lambda parts: parts.where(parts.isna())),
        by_test() | part(required=60), "Links are right",
    ),
    "Python counts a tested part twice": (
        changing(members, "_tested", lambda rows: rows.assign(part=None)),
        by_test() | part(required=1), "Links are right",
    ),
    "Python parts an item from its test": (
        changing(members, "first_where", lambda links: links * float("nan")),
        alone(by_test(aged="Coil") | item(None, 10)), "Links are right",
    ),
    "Python asks for no evidence": (
        changing(mechanisms, "evidence", lambda conditions: {}), item(test_dose=1e8),
        'condition "dose_rate_given"',
    ),
    "Python loses the dose limit": (
        changing(design_lives, "_conditions", lambda parts: parts.assign(dose_limit=float("nan"))),
        part(0, 0), "Lowest dose limit",
    ),
    "Python loses a history's energy": (
        changing(histories, "first_where", lambda rows: rows.where(rows == 1)), ROOMS,
        "Links are right",
    ),
    "Python does not link a record to its fit": (
        changing(library, "_fitted_names", lambda names: names.str[:0]), WITH_A_DOSE_ONLY_RECORD,
        "Links are right",
    ),
    "Python takes a survivor for a failure": (
        changing(fitting, "of_aging_data", lambda found: list(map(all_failed, found))),
        SURVIVOR, 'result "log_likelihood"',
    ),
    "Python drops a material": (
        changing(fitting, "of_aging_data", lambda found: list(found)[:1]),
        {"Aging data": SHEETS["Aging data"]}, 'table "fit 2"',
    ),
    "Python swaps the curves": (
        changing(curves, "materials_of", lambda rows: rows.assign(curve=["linear", "cubic"])),
        ONE_CUBIC, "Curve",
    ),
    "Python has another psi": (
        lambda patch: patch.setitem(units._SIZES["pressure"], "psi", 0.07), in_psi(chamber()),
        "Pressure",
    ),
    "Python has another atmosphere": (
        setting(units, "ATMOSPHERE", 1.0),
        chamber() | {"Accident steps": [
            [*limits.STEPS, "Pressure (bar abs)"], ["Plant", 100, 5, 3], ["Test", 120, 6, 4]
        ]},
        "Pressure",
    ),
    "Python forgives 1 %": (
        setting(equations, "LIMIT_TOLERANCE", 0.01), item(ITEM_LIFE * 1.005), "Verdict",
    ),
    "Python has another horizon": (
        setting(service_equations, "HORIZON_YEARS", 20), item(installed=INSTALLED), "Replace by",
    ),
    "the formulas have no pressure margin": (
        setting(margin_formulas, "_MARGINS", NO_PRESSURE_MARGIN), chamber(),
        'Python has the condition "pressure_met"',
    ),
    "the formulas do not ask for DBE": (
        setting(type_test_formulas, "_REQUIRED_STEPS", type_tests.REQUIRED_STEPS[:-1]),
        by_test(limits.STEP_NAMES[:-1]), "First missing step",
    ),
    "the formulas do not see the tested part": (
        changing(type_test_formulas, "_tested_parts", lambda parts: []), by_test() | part(),
        'Python has the result "analysis_life"',
    ),
    "the formulas do not see the requirement": (
        changing(evidence, "_kinds", lambda kinds: kinds - {evidence.REQUIREMENT}), item(),
        'Python has the condition "long_enough"',
    ),
    "the formulas do not see the date": (
        changing(evidence, "_kinds", lambda kinds: kinds - {evidence.DATE_INSTALLED}),
        item(installed=INSTALLED), 'Python has the result "replace_by"',
    ),
    "the formulas conclude nothing": (
        in_method("equipment", "declare", lambda formulas: Formulas([])), item(),
        'Python has the result "verdict"',
    ),
    "the formulas have another psi": (
        lambda patch: patch.setitem(conversions._FACTORS["pressure"], "psi", " * 0.07"),
        in_psi(chamber()), "Pressure",
    ),
}  # fmt: skip


@pytest.mark.covers("reconciliation")
@pytest.mark.slow
@pytest.mark.parametrize("name", SLIPS)
def test_a_slip_on_one_side_gives_no_record(name, monkeypatch):
    plant, sheets, words = SLIPS[name]
    eqbook.calculate(frames(sheets)).write("sound.xlsx")
    plant(monkeypatch)
    with pytest.raises(eqbook.ReconciliationError, match=words):
        eqbook.calculate(frames(sheets)).write("record.xlsx")
    assert not Path("record.xlsx").exists()


def test_the_command_says_what_is_missing_and_exits_1(monkeypatch):
    monkeypatch.setattr(margins, "MARGINS", NO_PRESSURE_MARGIN)
    outcome = run("calc", write_book(LOW_PRESSURE))
    assert outcome.exit_code == 1
    assert 'the formulas have the condition "pressure_met", but Python does not' in outcome.stderr
    assert run_json("calc", "input.xlsx")["reconciliation"]["disagreements"] == 2


class Without(Formulas):
    """The formulas of a method, less one column."""

    def __init__(self, formulas, lost):
        super().__init__([], row_counts=formulas.row_counts)
        self.__dict__["kept"] = [pair for pair in formulas.quantities() if pair != lost]

    def quantities(self):
        return iter(self.kept)


def both_sides(sheets):
    found = eqbook.calculate(frames(sheets))._workings
    unlisted = [method for method in registry.METHODS if "equipment-list" not in method.templates]
    formulas = workings._declare(unlisted, found.inputs)
    return zip(formulas, (outcome.tables for outcome in found.outcomes.in_order), strict=True)


@pytest.mark.covers("reconciliation")
def test_neither_side_can_lose_any_result_or_condition():
    tried = 0
    for formulas, tables in both_sides(SHEETS):
        require_match(Without(formulas, None), tables)
        for table, quantity in formulas.quantities():
            computed, name = tables[table], quantity.name
            if not (quantity.reported or isinstance(quantity, ConditionColumn)):
                continue
            unlisted = Computed(
                computed.rows.astype({name: object} if name in computed.rows else {}),
                [result for result in computed.results if result != name],
                computed.others,
            )
            with pytest.raises(eqbook.ReconciliationError, match=f'"{name}", but Python does not'):
                require_match(formulas, {**tables, table: unlisted})
            if computed.has_value(name):
                with pytest.raises(eqbook.ReconciliationError, match=f'"{name}", but the formulas'):
                    require_match(Without(formulas, (table, quantity)), tables)
                tried += 1
    assert tried > 100


def listed_in(record):
    rows = openpyxl.load_workbook(record)["Reconciliation"].values
    return {row[0] for row in rows} & {decision.what for decision in every_decision()}


def every_decision():
    return [known for known in vars(decisions).values() if isinstance(known, decisions.Decision)]


@pytest.mark.parametrize(
    ("name", "own"),
    [
        ("dc170", []),
        ("class-b", [decisions.LIKELIHOOD]),
        ("adhesive-bond", [decisions.OVENS, decisions.CUBICS]),
        ("heat-rise", [decisions.NOT_ASSESSED, decisions.SPELLINGS]),
    ],
)
def test_a_record_lists_what_python_decides_alone_in_it(record_of, name, own):
    expected = {decision.what for decision in (*decisions.IN_EVERY_RECORD, *own)}
    assert listed_in(record_of(name)) == expected


def test_the_architecture_page_lists_all_that_python_decides_alone():
    page = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    assert [what for what, how in every_decision() if f"| {what} | {how} |" not in page] == []
