"""The two input sheets that have a label and a value in each row: Settings and Record."""

from dataclasses import dataclass, field, fields
from typing import Any

from eqbook.inputs.notation.numbers import Number
from eqbook.inputs.schema import Field

FIXED_CONSTANTS = "Fixed constants"
"""The heading in a record's Settings under which stand the constants that are no input."""


@dataclass(frozen=True)
class Setting:
    """One setting with its default and its range.

    `field.key` is its defined name in a record. In lower case, that is its attribute of `Settings`.
    """

    field: Field
    default: float
    lowest: float
    highest: float


def _setting(
    label: str, kind: str, unit: str, values: tuple[float, float, float], help: str
) -> Any:
    """Declare a field of `Settings`. `values` are its default, its lowest and its highest."""
    key = label.replace(" ", "_").replace("-", "_")
    column = Field(key, label, kind, unit, help, required=False, sign="any")
    return field(default=float(values[0]), metadata={"setting": Setting(column, *values)})


@dataclass(frozen=True)
class Settings:
    kelvin_offset: float = _setting(
        "Kelvin offset", "number", "", (273.15, 272, 274), "K = °C + this. Bornt and Park use 273."
    )
    rankine_offset: float = _setting(
        "Rankine offset",
        "number",
        "",
        (459.67, 458, 461),
        "K = (°F + this) / 1.8. The default is 460 where the Kelvin offset is 273.",
    )
    boltzmann_constant: float = _setting(
        "Boltzmann constant",
        "constant",
        "eV/K",
        (8.617e-5, 8.5e-5, 8.7e-5),
        "Activation energy = slope × this.",
    )
    hours_per_year: float = _setting(
        "Hours per year", "number", "", (8760, 8000, 8800), "The length of a year of life."
    )
    safety_factor: float = _setting(
        "Safety factor", "number", "", (3, 1, 1000), "Divides a part's thermal life."
    )
    pre_equivalent_temperature_1: float = _setting(
        "Pre-equivalent temperature 1",
        "temperature",
        "°C",
        (50, -100, 1000),
        "For Method 1 of the weighted temperature. It does not change any result.",
    )
    pre_equivalent_temperature_2: float = _setting(
        "Pre-equivalent temperature 2",
        "temperature",
        "°C",
        (100, -100, 1000),
        "For Method 1 again, to show that.",
    )
    pressure_factor: float = _setting(
        "Pressure factor",
        "number",
        "",
        (1.25, 1, 100),
        "Test pressure over service pressure in a type test.",
    )
    minimum_hold_time: float = _setting(
        "Minimum hold time", "time", "min", (10, 0, 1e6), "For the test pressure in a type test."
    )
    minimum_aging_time: float = _setting(
        "Minimum aging time", "time", "h", (100, 0, 1e6), "Shorter aging gets a warning."
    )
    extrapolation_limit: float = _setting(
        "Extrapolation limit",
        "difference",
        "°C",
        (25, 0, 1000),
        "A warning is given if a fit is used more than this far below its coolest test.",
    )
    index_time: float = _setting(
        "Index time",
        "time",
        "h",
        (20000, 1, 1e9),
        "The life at which the temperature index is read.",
    )
    confidence: float = _setting(
        "Confidence", "percent", "%", (95, 51, 99.99), "One-sided, for the lower limits."
    )
    temperature_margin: float = _setting(
        "Temperature margin",
        "difference",
        "°C",
        (8, 0, 1000),
        "The test's peak temperature must exceed the plant's by at least this.",
    )
    pressure_margin: float = _setting(
        "Pressure margin",
        "percent",
        "%",
        (10, 0, 1000),
        "The test's peak pressure must exceed the plant's by at least this.",
    )
    dose_margin: float = _setting(
        "Dose margin",
        "percent",
        "%",
        (10, 0, 1000),
        "The test's dose must exceed the accident dose by at least this.",
    )
    time_margin: float = _setting(
        "Time margin",
        "percent",
        "%",
        (10, 0, 1000),
        "The test's equivalent time must exceed the plant's by at least this.",
    )
    cycle_margin: float = _setting(
        "Cycle margin",
        "percent",
        "%",
        (10, 0, 1000),
        "The number of cycles in service is increased by this.",
    )

    def __getitem__(self, defined_name: str) -> float:
        return float(getattr(self, defined_name.lower()))

    def celsius(self, kelvin: Number) -> Number:
        return kelvin - self.kelvin_offset

    def slope(self, energy: Number) -> Number:
        """Return the Arrhenius slope in K for an activation energy in eV."""
        return energy / self.boltzmann_constant


SETTINGS: dict[str, Setting] = {
    setting.metadata["setting"].field.key: setting.metadata["setting"]
    for setting in fields(Settings)
}
IDENTIFICATION = ("Calculation number", "Revision", "Title", "Plant", "Equipment", "Purpose")
PREPARED = ("Prepared by", "Prepared on")
REVIEWED = ("Checked by", "Checked on", "Approved by", "Approved on")
SIGN_OFF = (*PREPARED, *REVIEWED)
IDENTIFICATION_FIELDS = {
    label: Field(label, label, "date" if label.endswith(" on") else "text", required=False)
    for label in (*IDENTIFICATION, *SIGN_OFF)
}
