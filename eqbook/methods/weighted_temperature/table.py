"""The input table Temperature history."""

from dataclasses import replace

from eqbook.inputs.schema import SOURCE, Field, Schema
from eqbook.methods.shared.table import ENERGY, name, temperature

HISTORY = Schema(
    "Temperature history",
    (
        name(
            "history", "History", "The name by which other tables use it.",
            also="room|location|area|history name",
        ),
        temperature(
            "temperature", "Temperature", "The temperature during this span.",
            also="|t|measured temperature",
        ),
        Field(
            "duration", "Duration", "time", "h", "How long it lasted.",
            also="|time|time at temperature", sign="not negative",
        ),
        replace(
            ENERGY, required=False, once=True,
            help="Once per history. Not needed where another table names the history.",
        ),
        SOURCE,
    ),
    "One row per span of steady temperature. A logger's export needs no table: give it as a file.",
    group=("history",), bare=True, also_from=("log",),
)  # fmt: skip
