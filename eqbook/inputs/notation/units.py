"""The units that an input may have, how people spell them, and their sizes."""

import re
from functools import cache
from typing import Protocol

from eqbook.inputs.notation.numbers import Number

KILOJOULES_PER_EV = 96.48533212
KILOJOULES_PER_KILOCALORIE = 4.184
BAR_PER_PSI = 0.0689475729317

ATMOSPHERE, LEAST_PRESSURE = 1.01325, 1e-6
"""In bar. An absolute pressure that is this near to the atmosphere's is a gauge pressure of 0."""
ABSOLUTE = {"bar abs": "bar", "psia": "psi", "kPa abs": "kPa", "MPa abs": "MPa"}
"""Each with its gauge unit."""

_HOURS = {"s": 1 / 3600, "min": 1 / 60, "h": 1.0, "d": 24.0, "weeks": 168.0}
_YEARS = {"yr": 1.0, "months": 1 / 12}
_RAD = {"rad": 1.0, "krad": 1e3, "Mrad": 1e6, "Gy": 1e2, "kGy": 1e5, "MGy": 1e8}
_SIZES: dict[str, dict[str, float]] = {
    "difference": {"°C": 1, "°F": 1 / 1.8, "K": 1},
    "energy": {
        "eV": 1,
        "kJ/mol": 1 / KILOJOULES_PER_EV,
        "kcal/mol": KILOJOULES_PER_KILOCALORIE / KILOJOULES_PER_EV,
    },
    "dose": _RAD,
    "pressure": {"bar": 1, "psi": BAR_PER_PSI, "kPa": 0.01, "MPa": 10},
    "percent": {"%": 1},
    "slope": {"K": 1},
    "constant": {"eV/K": 1},
}
UNITS: dict[str, tuple[str, ...]] = {
    "temperature": ("°C", "°F", "K"),
    "time": ("s", "min", "h", "d", "weeks", "months", "yr"),
    "dose rate": tuple(
        f"{dose}/{time}"
        for time in ("yr", "h", "d", "min", "s", "weeks", "months")
        for dose in _RAD
    ),
    **{kind: tuple(sizes) for kind, sizes in _SIZES.items()},
    "pressure": (*_SIZES["pressure"], *ABSOLUTE),
}

DEGREE = "(?:Â?[°º˚ø¡\ufffd*]|deg(?:rees?)?\\.?|grad)"
"""A degree sign, also as the wrong code page shows it."""

_SPELLINGS = {
    "°C": "c celsius centigrade ℃ oc",
    "°F": "f fahrenheit ℉",
    "K": "kelvin kelvins",
    "s": "sec secs second seconds",
    "min": "mins minute minutes",
    "h": "hr hrs hour hours",
    "d": "day days",
    "weeks": "week wk wks",
    "months": "month mo mos mth mths",
    "yr": "y a yrs year years",
    "rad": "rads",
    "krad": "krads",
    "Mrad": "mrads megarad megarads",
    "Gy": "gray grays",
    **{
        unit: " ".join(gauge.casefold() + ending for ending in endings)
        for absolute, gauge in ABSOLUTE.items()
        for unit, endings in (
            (gauge, ("s", "g", "(g)", "gauge", "gage", "(gauge)")),
            (absolute, ("a", "(a)", "abs", "(abs)", "absolute", "(absolute)", ",abs", "-a", "_a")),
        )
    },
    "%": "percent pct",
    "mol": "mole",
}
_CANONICAL = {
    spelling: unit
    for unit in (*_SPELLINGS, "kGy", "MGy", "eV", "kJ", "kcal")
    for spelling in (unit.casefold(), *_SPELLINGS.get(unit, "").split())
}


class Offsets(Protocol):
    """The settings that conversions depend on."""

    def __getitem__(self, defined_name: str) -> float: ...


@cache
def parse_unit(text: str, kind: str) -> str | None:
    """Return the standard spelling of a unit of this kind, or None if the text is not one.

    >>> parse_unit("deg C", "temperature"), parse_unit("Gy per hour", "dose rate")
    ('°C', 'Gy/h')
    """
    bare, kind = text.strip(), "percent" if kind == "measure" else kind
    if bare[:1] in "([" and bare[-1:] in ")]":
        bare = bare[1:-1]
    if re.search(r"\bm(rad|[gG]y)", bare):
        return None  # Milli or mega? A factor of a thousand million is not for guessing.
    bare = re.sub(rf"^\s*(?:in\s+)?{DEGREE}?[\s_]*", "", bare, flags=re.IGNORECASE).casefold()
    pieces = (piece.replace(" ", "").rstrip(".") for piece in re.split(r"/| per ", bare))
    unit = "/".join(_CANONICAL.get(piece, "?") for piece in pieces)
    return unit if unit in UNITS.get(kind, ()) else None


def to_base(values: Number, kind: str, unit: str, settings: Offsets) -> Number:
    """Convert values to the unit that the equations use: K, h, eV, rad, rad/yr or bar."""
    offset, size = _scale(kind, unit, settings)
    base = (values + offset) * size
    if unit not in ABSOLUTE:
        return base
    # A mask works on floats, arrays and columns alike. Adding 0.0 turns -0.0 into 0.0.
    is_measurable = abs(base) >= LEAST_PRESSURE
    return base * is_measurable + 0.0


def convert(value: float, kind: str, old: str, new: str, settings: Offsets) -> float:
    """Convert a value from the unit `old` to the unit `new`."""
    offset, size = _scale(kind, new, settings)
    return float(to_base(value, kind, old, settings) / size - offset)


def _scale(kind: str, unit: str, settings: Offsets) -> tuple[float, float]:
    """Return a unit's offset and size, such that base = (value + offset) × size."""
    if kind == "temperature":
        if unit == "°F":
            return settings["Rankine_offset"], 1 / 1.8
        return (settings["Kelvin_offset"] if unit == "°C" else 0), 1
    if kind == "time":
        return 0, settings["Hours_per_year"] * _YEARS[unit] if unit in _YEARS else _HOURS[unit]
    if unit in ABSOLUTE:
        size = _SIZES[kind][ABSOLUTE[unit]]
        return -ATMOSPHERE / size, size
    if kind == "dose rate":
        dose, time = unit.split("/")
        return 0, _RAD[dose] * (settings["Hours_per_year"] / _scale("time", time, settings)[1])
    return 0, _SIZES[kind][unit] if kind in _SIZES else 1
