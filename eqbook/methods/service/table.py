"""The input columns for the service conditions of items and parts."""

from eqbook.inputs.schema import Field
from eqbook.methods.shared.table import LIST_NAME, ZONES_NAME, amount, temperature
from eqbook.methods.weighted_temperature.table import HISTORY

SERVICE = temperature(
    "service",
    "Service temperature",
    "A number, or the name of a history or log.",
    also="normal temperature|ambient temperature|operating temperature",
    links=(HISTORY.name,),
    given_by=ZONES_NAME,
)
ENERGIZED = amount(
    "energized",
    "Energized",
    "percent",
    "%",
    "The share of the time with that heat rise. Blank is 100.",
    "energised|duty cycle|duty",
    hints=r"energi[sz]|on.?time|time.?on",
)
INSTALLED = Field(
    "installed",
    "Installed",
    "date",
    "",
    "The date from which its life counts.",
    required=False,
    also="install date|installation date|installed on|date installed",
    given_by=LIST_NAME,
)
IN_SERVICE = (
    amount(
        "heat_rise",
        "Heat rise",
        "difference",
        "°C",
        "How much hotter than the room it runs when energized.",
        "temperature rise|self heating",
        hints=r"\brise\b|delta.?t\b|[Δ\u2206] ?t\b|\bdt\b|self.?heat|hot.?spot",
    ),
    ENERGIZED,
    INSTALLED,
)
DOSE_RATE = amount(
    "dose_rate",
    "Normal dose rate",
    "dose rate",
    "rad/yr",
    "In normal service.",
    "dose rate|normal dose",
    given_by=ZONES_NAME,
)
INTERVAL = Field(
    "interval",
    "Replacement interval",
    "time",
    "yr",
    "How often it is replaced. If this is shorter than the required life, it is used instead.",
    required=False,
    also="replacement period|replace every",
)
