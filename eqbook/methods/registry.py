"""The list of methods, in an order that lets each use the results of those before it."""

from importlib import import_module
from typing import Any

from eqbook.inputs.kept_questions import KEPT_QUESTIONS
from eqbook.inputs.logs.outline import OUTLINE
from eqbook.inputs.schema import ASSUMPTIONS
from eqbook.methods.questions.table import ANSWERS
from eqbook.methods.shared.method import Method, ResultNames
from eqbook.methods.shared.symbols import UNITS_OF_SETTINGS

_FOLDERS = (
    "end_point",
    "activation_energy",
    "ten_degree_rule",
    "weighted_temperature",
    "equipment_list",
    "qualified_life",
    "remaining_life",
    "library",
    "profiles",
    "design_life",
    "type_test",
    "accident_comparison",
    "equipment",
)
METHODS: list[Method[Any]] = [import_module(f"eqbook.methods.{name}").METHOD for name in _FOLDERS]
NOTES = (ANSWERS, KEPT_QUESTIONS, OUTLINE, ASSUMPTIONS)
"""The input tables that belong to no method."""

SCHEMAS = (*(table for method in METHODS for table in method.tables), *NOTES)
SPECIAL_CHARTS = [chart for method in METHODS for chart in method.charts]
UNITS_OF_NAMES = UNITS_OF_SETTINGS | {
    constant.name: constant.unit for method in METHODS for constant in method.constants
}
"""The units with which the report writes defined names whose labels have none."""


def result_names(method: str) -> ResultNames:
    """Return what a method declares about its results, by the method's name in those results."""
    declared = filter(None, (known.results for known in METHODS))
    return next((names for names in declared if names.method == method), ResultNames(method))
