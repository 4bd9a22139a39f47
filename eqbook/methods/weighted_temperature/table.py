"""The input table Temperature history."""

from dataclasses import replace

from eqbook.inputs.schema import SOURCE, Field, Schema
from eqbook.methods.shared.table import ENERGY, name, temperature

HISTORY = Schema(
    "Temperature history",
    (
        name(
            "history",
            "History",
            "The name by which other tables use it.",
            also="room|location|area|history name",
        ),
        temperature(
            "temperature",
            "Temperature",
            "The temperature during this interval.",
            also="|t|measured temperature",
        ),
        Field(
            "duration",
            "Duration",
            "time",
            "h",
            "How long it lasted.",
            also="|time|time at temperature",
            sign="not negative",
        ),
        replace(
            ENERGY,
            required=False,
            once=True,
            help="Give it on one row of each history. It is not needed if another table names the "
            "history.",
        ),
        SOURCE,
        Field(
            "sensor",
            "Logged sensor",
            "text",
            "",
            "The sensor that measured it. Give it on the first row of a history.",
            required=False,
        ),
    ),
    "One row per interval of steady temperature. A logger's export needs no table: give it as a "
    "file.",
    group=("history",),
    bare=True,
    also_from=("log",),
)
