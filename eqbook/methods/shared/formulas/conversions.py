"""Formulas that convert the units of inputs. They share no code or factor with Python's."""

from eqbook.inputs.model import InputTable
from eqbook.layout.model import Formula
from eqbook.methods.shared.formulas.columns import DASH, EMPTY
from eqbook.methods.shared.formulas.sections import Constant

CONSTANTS = (
    Constant("Rad_per_gray", 100.0, "By definition."),
    Constant("Kilojoules_per_eV", 96.48533212, "kJ/mol for 1 eV."),
    Constant("Kilojoules_per_kilocalorie", 4.184, "The thermochemical calorie."),
    Constant("Bar_per_psi", 0.0689475729317, "By definition."),
    Constant("Atmosphere", 1.01325, "In bar. It is subtracted from an absolute pressure."),
    Constant(
        "Least_pressure",
        1e-6,
        "In bar. A gauge pressure below this, after that subtraction, counts as 0.",
    ),
)
_GAUGE_UNITS = {"bar abs": "bar", "psia": "psi", "kPa abs": "kPa", "MPa abs": "MPa"}
_HOURS = {
    "s": " / 3600",
    "min": " / 60",
    "h": "",
    "d": " * 24",
    "weeks": " * 7 * 24",
    "months": " * {Hours_per_year} / 12",
    "yr": " * {Hours_per_year}",
}
_RAD = {
    "rad": "",
    "krad": " * 1000",
    "Mrad": " * 1000000",
    "Gy": " * {Rad_per_gray}",
    "kGy": " * 1000 * {Rad_per_gray}",
    "MGy": " * 1000000 * {Rad_per_gray}",
}
_PER_YEAR = {
    "yr": "",
    "months": " * 12",
    "weeks": " * {Hours_per_year} / 24 / 7",
    "d": " * {Hours_per_year} / 24",
    "h": " * {Hours_per_year}",
    "min": " * 60 * {Hours_per_year}",
    "s": " * 3600 * {Hours_per_year}",
}
_FACTORS = {
    "time": _HOURS,
    "dose": _RAD,
    "dose rate": {
        f"{dose}/{time}": _RAD[dose] + _PER_YEAR[time] for dose in _RAD for time in _PER_YEAR
    },
    "difference": {"°C": "", "K": "", "°F": " / 1.8"},
    "energy": {
        "eV": "",
        "kJ/mol": " / {Kilojoules_per_eV}",
        "kcal/mol": " * {Kilojoules_per_kilocalorie} / {Kilojoules_per_eV}",
    },
    "pressure": {"bar": "", "psi": " * {Bar_per_psi}", "kPa": " / 100", "MPa": " * 10"},
    "percent": {"%": " / 100"},
}
BASE_UNITS = {
    "temperature": "K",
    "difference": "K",
    "time": "h",
    "energy": "eV",
    "dose": "rad",
    "dose rate": "rad/yr",
    "pressure": "bar",
    "percent": "",
    "number": "",
    "date": "",
}


def typed(table: InputTable, key: str, link: str = "") -> str:
    """Return the operand for an input cell, in the matching row or in the row that `link` gives."""
    column = f"{table.name}.{key}"
    return f"{{{column}@{link}}}" if link else f"{{{column}}}"


def is_filled(table: InputTable, key: str, link: str = "") -> str:
    """Return the test that an input cell is not empty. In a derived table, that is no dash."""
    return f"{typed(table, key, link)} <> {DASH if table.is_derived else EMPTY}"


def conversion(table: InputTable, key: str, operand: str = "", unit: str = "") -> str:
    """Return the formula for an input in K, h, eV, rad, rad/yr or bar, or for a time in `unit`."""
    return in_base(
        operand or typed(table, key), table.schema[key].kind, table.units.get(key, ""), unit
    )


def in_base(operand: str, kind: str, given: str, unit: str = "") -> str:
    """Return the formula that converts an operand from the unit `given`, as `conversion` does."""
    if given == unit:
        return operand
    if given in _GAUGE_UNITS:
        gauge = f"{in_base(operand, kind, _GAUGE_UNITS[given])} - {{Atmosphere}}"
        return f"IF(ABS({gauge}) < {{Least_pressure}}, 0, {gauge})"
    if kind == "temperature":
        return {
            "°C": f"{operand} + {{Kelvin_offset}}",
            "°F": f"({operand} + {{Rankine_offset}}) / 1.8",
            "K": operand,
        }[given]
    return (
        operand
        + _FACTORS[kind][given]
        + {"yr": " / {Hours_per_year}", "min": " * 60", "": ""}[unit]
    )


def converted(
    table: InputTable, key: str, name: str = "", *, unit: str = "", blank: str = "", label: str = ""
) -> Formula:
    """Declare a column that converts an input. Where that is empty, it gives `blank` or a dash."""
    field, text = table.schema[key], conversion(table, key, unit=unit)
    if blank:
        text = f"IF(ISNUMBER({typed(table, key)}), {text}, {blank})"
    when = () if blank else (f"{table.name}.{key}",)
    label, unit = label or field.label, unit or BASE_UNITS[field.kind]
    return Formula(name or key, label, unit, text, source="Unit conversion", when=when)
