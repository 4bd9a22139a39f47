"""The methods, in the order in which they can use each other's results."""

from collections.abc import Callable
from dataclasses import dataclass

from eqbook.inputs import schema
from eqbook.inputs.model import Inputs
from eqbook.methods.accident_comparison import calculation as accident_comparison
from eqbook.methods.accident_comparison import formulas as accident_comparison_sheet
from eqbook.methods.activation_energy.calculation import fitting as activation_energy
from eqbook.methods.activation_energy.formulas import least_squares as activation_energy_sheet
from eqbook.methods.design_life.calculation import lives as design_life
from eqbook.methods.design_life.formulas import lives as design_life_sheet
from eqbook.methods.library import calculation as library
from eqbook.methods.library import formulas as library_sheet
from eqbook.methods.profiles import calculation as profiles
from eqbook.methods.profiles import formulas as profiles_sheet
from eqbook.methods.qualified_life import calculation as qualified_life
from eqbook.methods.qualified_life import formulas as qualified_life_sheet
from eqbook.methods.shared.calculation.links import Workings
from eqbook.methods.shared.formulas.columns import Presentation
from eqbook.methods.ten_degree_rule import calculation as ten_degree_rule
from eqbook.methods.ten_degree_rule import formulas as ten_degree_rule_sheet
from eqbook.methods.type_test import calculation as type_test
from eqbook.methods.type_test import formulas as type_test_sheet
from eqbook.methods.weighted_temperature import calculation as weighted_temperature
from eqbook.methods.weighted_temperature import formulas as weighted_temperature_sheet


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
