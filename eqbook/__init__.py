"""Environmental qualification calculations, written as records that a reviewer can check.

The names in `__all__` are the whole public interface, and keep working in later releases. Every
module is private. Each name is imported on first use, so that `eqbook --help` need not load pandas.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from eqbook.problems import EqbookError, Finding, InputError, ReconciliationError
from eqbook.version import __version__

if TYPE_CHECKING:
    from eqbook.archive.impact import Impact, impact
    from eqbook.archive.register import Register, register
    from eqbook.audit.verification import verify
    from eqbook.calculation import Calculation, WrittenRecord, calculate
    from eqbook.methods.activation_energy.equations import arrhenius_fit, expected_life
    from eqbook.methods.shared.equations import acceleration_factor
    from eqbook.methods.ten_degree_rule.equations import minimum_energy
    from eqbook.methods.weighted_temperature.equations import weighted_temperature
    from eqbook.reporting import explain, write_report

__all__ = [
    "Calculation",
    "EqbookError",
    "Finding",
    "Impact",
    "InputError",
    "ReconciliationError",
    "Register",
    "WrittenRecord",
    "__version__",
    "acceleration_factor",
    "arrhenius_fit",
    "calculate",
    "expected_life",
    "explain",
    "impact",
    "minimum_energy",
    "register",
    "verify",
    "weighted_temperature",
    "write_report",
]

_HOMES = {
    "Calculation": "calculation",
    "WrittenRecord": "calculation",
    "calculate": "calculation",
    "explain": "reporting",
    "write_report": "reporting",
    "verify": "audit.verification",
    "Register": "archive.register",
    "register": "archive.register",
    "Impact": "archive.impact",
    "impact": "archive.impact",
    "acceleration_factor": "methods.shared.equations",
    "arrhenius_fit": "methods.activation_energy.equations",
    "expected_life": "methods.activation_energy.equations",
    "minimum_energy": "methods.ten_degree_rule.equations",
    "weighted_temperature": "methods.weighted_temperature.equations",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'eqbook' has no attribute {name!r}")
    return getattr(import_module(f"eqbook.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
