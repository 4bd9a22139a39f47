"""The methods, in the order in which they can use each other's results."""

from importlib import import_module
from typing import Any

from eqbook.inputs.schema import ASSUMPTIONS
from eqbook.methods.shared.method import Method

_FOLDERS = (
    "end_point",
    "activation_energy",
    "ten_degree_rule",
    "weighted_temperature",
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
SCHEMAS = (*(table for method in METHODS for table in method.tables), ASSUMPTIONS)
