"""Tables and plain equations for the methods' tests. None of it comes from eqbook."""

from math import exp

from tests.helpers import HISTORY, LIBRARY, K

ROOM = [HISTORY, ["Room", 30, 700, None], ["Room", 60, 300, None]]
EPDM = [
    LIBRARY,
    ["EPDM", 0.9, None, -16, 5e7, "Invented A"],
    ["EPDM", 1.3, None, -29.5, 2e7, "Invented B"],
]
STEP_NAMES = ["Baseline", "Thermal aging", "Radiation aging", "Accident radiation", "DBE"]
TEST = [
    "Component",
    "Part",
    "Step",
    "Function test",
    "Service pressure (bar)",
    "Test pressure (bar)",
    "Hold time (min)",
    "Aged life (yr)",
]
COMPARISON = [
    "Item",
    "Activation energy (eV)",
    "Plant profile",
    "Test profile",
    "Mission time (h)",
    "Reference temperature (°C)",
    "Transient time (h)",
    "Plant dose (rad)",
    "Test dose (rad)",
]


def rate(energy, celsius):
    return exp(-energy / K / (celsius + 273.15))


def factor(energy, service, aging):
    return rate(energy, aging) / rate(energy, service)


def years(energy, intercept, celsius):
    return exp(intercept) / rate(energy, celsius) / 8760
