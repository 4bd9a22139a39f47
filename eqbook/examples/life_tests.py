"""Published life tests that some specimens survived."""

from collections.abc import Mapping
from typing import Any

from eqbook.examples.model import Example, PublishedFigure, identified
from eqbook.record.templates import Filling


def _specimens(
    material: str, source: str, ovens: Mapping[int, tuple[str, int, int]]
) -> list[tuple[Any, ...]]:
    """Return the rows of Aging data from each oven's failures, its last hour and its survivors."""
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
        PublishedFigure("Slope (K)", "8.322E3", "fit 1.slope"),
        PublishedFigure("Deviation σ", "0.604", "fit 1.residual_sd"),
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
        PublishedFigure("Activation energy (eV)", "0.863", "fit 1.activation_energy"),
        PublishedFigure("Deviation σ", "0.772", "fit 1.residual_sd"),
        PublishedFigure("Log-likelihood", "-476.7089", "fit 1.log_likelihood"),
    ),
)


_DEVICES = {
    10: ("", 30),
    40: ("1298 1390 3187 3241 3261 3313 4501 4568 4841 4982", 90),
    60: ("581 925 1432 1586 2452 2734 2772 4106 4674", 11),
    80: ("283 361 515 638 854 1024 1030 1045 1767 1777 1856 1951 1964 2884", 1),
}
"""Each oven's hours to failure, and how many lasted the 5,000 hours."""
_MEEKER = "Meeker and Escobar, 1998"


def _counted(distribution: str) -> list[tuple[Any, ...]]:
    """Return Device-A's aging data, with one row for the survivors of each oven."""
    rows: list[tuple[Any, ...]] = []
    for celsius, (failures, survivors) in _DEVICES.items():
        rows += ((celsius, int(hours), "yes", 1) for hours in failures.split())
        rows.append((celsius, 5000, "no", survivors))
    once = [(distribution, _MEEKER), *[(None, None)] * (len(rows) - 1)]
    return [
        (f"Device-A, {distribution}", *row, *more) for row, more in zip(rows, once, strict=True)
    ]


DEVICE_A = Example(
    "Device-A, with counts, as lognormal and as Weibull (Meeker and Escobar)",
    "165 devices, of which 33 failed. Both distributions give about the same energy, and the "
    "probability plots show how well each suits the data.",
    f"Data of {_MEEKER}; the fits as survreg gives them, in the R package survival",
    Filling(
        {
            "Aging data": [
                ("material", "temperature", "time", "failed", "count", "distribution", "source"),
                *_counted("lognormal"),
                *_counted("Weibull"),
            ]
        },
        labels=identified(
            "EXAMPLE-15",
            "Device-A",
            "To find an energy and its lower limit from a test with survivors.",
        ),
    ),
    (
        PublishedFigure("Lognormal energy (eV)", "0.627855", "fit 1.activation_energy"),
        PublishedFigure("Its standard error (eV)", "0.082839", "fit 1.activation_energy_error"),
        PublishedFigure("Weibull energy (eV)", "0.633800", "fit 2.activation_energy"),
        PublishedFigure("Its standard error (eV)", "0.096888", "fit 2.activation_energy_error"),
        PublishedFigure("Weibull log-likelihood", "-323.6187", "fit 2.log_likelihood"),
    ),
)
