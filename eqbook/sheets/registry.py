"""The methods, in the order in which they can use each other's results."""

from collections.abc import Callable
from dataclasses import dataclass

from eqbook.inputs import schema
from eqbook.inputs.model import Inputs
from eqbook.methods import (
    accident_comparison,
    activation_energy,
    design_life,
    library,
    profiles,
    qualified_life,
    ten_degree_rule,
    type_test,
    weighted_temperature,
)
from eqbook.methods.workings import Workings
from eqbook.sheets import accident_comparison as accident_comparison_sheet
from eqbook.sheets import activation_energy as activation_energy_sheet
from eqbook.sheets import design_life as design_life_sheet
from eqbook.sheets import library as library_sheet
from eqbook.sheets import profiles as profiles_sheet
from eqbook.sheets import qualified_life as qualified_life_sheet
from eqbook.sheets import ten_degree_rule as ten_degree_rule_sheet
from eqbook.sheets import type_test as type_test_sheet
from eqbook.sheets import weighted_temperature as weighted_temperature_sheet
from eqbook.sheets.building import Presentation


@dataclass(frozen=True)
class Method:
    """It runs where any of its `tables` is given. `settings` are those that only warnings use."""

    tables: tuple[schema.Schema, ...]
    calculate: Callable[[Workings], None]
    present: Callable[[Workings], Presentation]
    settings: tuple[str, ...] = ()


METHODS = (
    Method((schema.AGING,), activation_energy.calculate, activation_energy_sheet.present),
    Method((schema.TEN_DEGREE,), ten_degree_rule.calculate, ten_degree_rule_sheet.present),
    Method((schema.HISTORY,), weighted_temperature.calculate, weighted_temperature_sheet.present),
    Method(
        (schema.QUALIFIED_LIFE,),
        qualified_life.calculate,
        qualified_life_sheet.present,
        ("Minimum_aging_time",),
    ),
    Method((schema.MATERIALS,), library.calculate, library_sheet.present),
    Method((schema.STEPS, schema.CURVES), profiles.calculate, profiles_sheet.present),
    Method((schema.PARTS,), design_life.calculate, design_life_sheet.present),
    Method((schema.TYPE_TESTS,), type_test.calculate, type_test_sheet.present),
    Method((schema.COMPARISON,), accident_comparison.calculate, accident_comparison_sheet.present),
)


def methods_for(inputs: Inputs) -> list[Method]:
    return [each for each in METHODS if any(table.name in inputs.tables for table in each.tables)]
