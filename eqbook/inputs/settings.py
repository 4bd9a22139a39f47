"""The two sheets of labels and values: Settings and Record."""

from dataclasses import dataclass

from eqbook.inputs.schema import Field

SETTINGS_SHEET, RECORD_SHEET = "Settings", "Record"
FIXED_CONSTANTS = "Fixed constants"
"""The heading in a record's Settings under which stand the constants that are no input."""


@dataclass(frozen=True)
class Setting:
    """`field.key` is also the setting's defined name in a record."""

    field: Field
    default: float
    lowest: float
    highest: float


def _setting(
    label: str, kind: str, unit: str, values: tuple[float, float, float], help: str
) -> Setting:
    key = label.replace(" ", "_").replace("-", "_")
    return Setting(Field(key, label, kind, unit, help, required=False, sign="any"), *values)


SETTINGS = {
    setting.field.key: setting
    for setting in (
        _setting(
            "Kelvin offset",
            "number",
            "",
            (273.15, 272, 274),
            "K = °C + this. Bornt and Park use 273.",
        ),
        _setting(
            "Rankine offset",
            "number",
            "",
            (459.67, 458, 461),
            "K = (°F + this) / 1.8. The default is 460 where the Kelvin offset is 273.",
        ),
        _setting(
            "Boltzmann constant",
            "constant",
            "eV/K",
            (8.617e-5, 8.5e-5, 8.7e-5),
            "Activation energy = slope × this.",
        ),
        _setting(
            "Hours per year", "number", "", (8760, 8000, 8800), "The length of a year of life."
        ),
        _setting("Safety factor", "number", "", (3, 1, 1000), "Divides a part's thermal life."),
        _setting(
            "Pre-equivalent temperature 1",
            "temperature",
            "°C",
            (50, -100, 1000),
            "For Method 1 of the weighted temperature. It moves no result.",
        ),
        _setting(
            "Pre-equivalent temperature 2",
            "temperature",
            "°C",
            (100, -100, 1000),
            "For Method 1 again, to show that.",
        ),
        _setting(
            "Pressure factor",
            "number",
            "",
            (1.25, 1, 100),
            "Test pressure over service pressure in a type test.",
        ),
        _setting(
            "Minimum hold time",
            "time",
            "min",
            (10, 0, 1e6),
            "For the test pressure in a type test.",
        ),
        _setting("Minimum aging time", "time", "h", (100, 0, 1e6), "Shorter aging gets a warning."),
        _setting(
            "Extrapolation limit",
            "difference",
            "°C",
            (25, 0, 1000),
            "Using a fit further below its coolest test gets a warning.",
        ),
        _setting(
            "Index time",
            "time",
            "h",
            (20000, 1, 1e9),
            "The life at which the temperature index is read.",
        ),
        _setting("Confidence", "percent", "%", (95, 51, 99.99), "One-sided, for the lower limits."),
        _setting(
            "Temperature margin",
            "difference",
            "°C",
            (8, 0, 1000),
            "Least excess of the test's peak temperature over the plant's.",
        ),
        _setting(
            "Pressure margin",
            "percent",
            "%",
            (10, 0, 1000),
            "Least excess of the test's peak pressure.",
        ),
        _setting("Dose margin", "percent", "%", (10, 0, 1000), "Least excess of the test's dose."),
        _setting(
            "Time margin",
            "percent",
            "%",
            (10, 0, 1000),
            "Least excess of the test's equivalent time.",
        ),
    )
}
DEFAULTS = {key: float(setting.default) for key, setting in SETTINGS.items()}

IDENTIFICATION = ("Calculation number", "Revision", "Title", "Plant", "Equipment", "Purpose")
SIGN_OFF = ("Prepared by", "Prepared on", "Checked by", "Checked on", "Approved by", "Approved on")
RECORD_FIELDS = {
    label: Field(label, label, "date" if label.endswith(" on") else "text", required=False)
    for label in (*IDENTIFICATION, *SIGN_OFF)
}
