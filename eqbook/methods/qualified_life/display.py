"""The aged items in the summary."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from eqbook.layout.numbers import number_text, years
from eqbook.methods.qualified_life.calculation.lives import AgedItems
from eqbook.methods.shared.display import Digest, Display, requirement_phrase
from eqbook.methods.shared.life_curves import LifeCurves
from eqbook.methods.shared.words import THERMAL
from eqbook.problems import drop_noise
from eqbook.result_names import SUPERSEDED_BY

_CONDITIONS = ("activation_energy", "service_temperature")
_LIVES = ("qualified_life", "required_years", "governed_by")
_PLANNED = ("required_aging_time", "required_aging_temperature")


def display(items: AgedItems) -> Display:
    planned = _PLANNED if items.rows["qualified_life"].isna().any() else ()
    shown = [*_CONDITIONS, *_LIVES, *planned, "reason", SUPERSEDED_BY]
    digest = Digest("Qualified life", "aged items", items.rows, shown, _sentence, "qualified_life")
    curves = LifeCurves(
        "Life curves", "Item", items.table, "aged items", items.rows, "qualified_life",
        "thermal_life" if items.has_other_lives else "qualified_life",
        ["radiation_life", "cycle_life"],
    )  # fmt: skip
    return Display([digest], curves.sheets())


def _sentence(row: Mapping[str, Any]) -> str:
    lead, at = f"{row['item']}: ", f"at {drop_noise(row['service_temperature']):z.1f} °C"
    if pd.notna(life := row["qualified_life"]):
        how = (
            f"by aging, {at}"
            if row["governed_by"] == THERMAL
            else f"by aging ({row['governed_by']})"
        )
        return f"{lead}life {years(life)} {how}{requirement_phrase(row)}."
    phrases = {
        "required_aging_time": "required aging time {} h",
        "required_aging_temperature": "required aging temperature (°C) {}",
        "acceleration_factor": "acceleration factor {}",
        "activation_energy": "activation energy {} eV",
    }
    name = next(name for name in phrases if pd.notna(row[name]))
    return f"{lead}{phrases[name].format(number_text(row[name]))}, for service {at}."
