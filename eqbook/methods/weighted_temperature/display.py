"""The histories in the summary."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from eqbook.layout.numbers import number_text
from eqbook.methods.shared.display import Digest, Display
from eqbook.methods.weighted_temperature.calculation import Histories
from eqbook.methods.weighted_temperature.charts import chart_sheet
from eqbook.problems import drop_noise

_SHOWN = ("sensor", "total_time", "mean_temperature", "activation_energy", "weighted_temperature")


def display(histories: Histories) -> Display:
    """Return the summary's table of histories, and the sheet of their charts."""
    digest = Digest("Temperature histories", "histories", histories.rows, _SHOWN, _sentence)
    return Display([digest], [chart_sheet(histories)])


def _sentence(row: Mapping[str, Any]) -> str:
    """Return one history's result in words."""
    weighted, mean = (drop_noise(row[f"{kind}_temperature"]) for kind in ("weighted", "mean"))
    lead = (
        f"weighted temperature {weighted:z.2f} °C at {number_text(row['activation_energy'])} eV; "
    )
    return (
        f"{row['full_name']}: {lead if pd.notna(weighted) else ''}plain mean {mean:z.2f} °C over "
        f"{number_text(row['total_time'])} h."
    )
