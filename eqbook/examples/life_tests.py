"""Two published life tests that some specimens survived."""

from collections.abc import Mapping
from typing import Any

from eqbook.examples.model import Example, Figure, identified
from eqbook.record.templates import Filling


def _specimens(
    material: str, source: str, ovens: Mapping[int, tuple[str, int, int]]
) -> list[tuple[Any, ...]]:
    """Each oven has its hours to failure, the hours at which it stopped, and its survivors."""
    rows: list[tuple[Any, ...]] = []
    for celsius, (failures, stopped, survivors) in ovens.items():
        rows += ((material, celsius, int(hours), "yes", None) for hours in failures.split())
        rows += [(material, celsius, stopped, "no", None)] * survivors
    return [
        ("material", "temperature", "time", "failed", "source"),
        (*rows[0][:-1], source),
        *rows[1:],
    ]


_MOTORETTES = {
    170: ("1764 2772 3444 3542 3780 4860 5196", 5448, 3),
    190: ("408 408 1344 1344 1440", 1680, 5),
    220: ("408 408 504 504 504", 528, 5),
}
CLASS_B = Example(
    "Class-B motorettes, with survivors (Nelson and Hahn)",
    "Thirty motorettes above 150 °C, of which thirteen had not failed, fitted by maximum "
    "likelihood.",
    "Data of Nelson and Hahn, 1972; the fit as published for SAS LIFEREG",
    Filling(
        {"Aging data": _specimens("Class B", "Nelson and Hahn, 1972", _MOTORETTES)},
        labels=identified(
            "EXAMPLE-6",
            "Class-B insulation",
            "To find an activation energy from a test with survivors.",
            Kelvin_offset=273.2,
        ),
    ),
    (
        Figure("Slope (K)", "8.322E3", "fit 1.slope"),
        Figure("Deviation σ", "0.604", "fit 1.residual_sd"),
    ),
)

_CELLS = {
    85: ("401 428 695 725 738", 1000, 95),
    105: (
        "171 187 189 266 275 285 301 302 305 316 317 324 349 350 386 405 480 493 530 534 536 567 "
        "589 598 599 614 620 650 668 685 718 795 854 917 926",
        1000,
        15,
    ),
    125: (
        "24 42 92 93 141 142 143 159 181 188 194 199 207 213 243 256 259 290 294 305 392 454 "
        "502 696",
        1000,
        1,
    ),
}
_HANDBOOK = "NIST/SEMATECH e-Handbook of Statistical Methods, 8.4.2.2"
NIST = Example(
    "Three ovens, with survivors (NIST handbook)",
    "175 devices at three temperatures, of which 111 ran the full 1,000 hours.",
    _HANDBOOK,
    Filling(
        {"Aging data": _specimens("Device", _HANDBOOK, _CELLS)},
        labels=identified(
            "EXAMPLE-7",
            "Three-cell life test",
            "To find an activation energy from a test with many survivors.",
            Kelvin_offset=273.16,
        ),
    ),
    (
        Figure("Activation energy (eV)", "0.863", "fit 1.activation_energy"),
        Figure("Deviation σ", "0.772", "fit 1.residual_sd"),
        Figure("Log-likelihood", "-476.7089", "fit 1.log_likelihood"),
    ),
)
