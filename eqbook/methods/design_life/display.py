"""The analysed parts in the summary, and the charts of their accidents."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from eqbook.layout.model import Sheet
from eqbook.layout.numbers import years
from eqbook.methods.design_life.calculation.lives import DesignLives
from eqbook.methods.profiles.calculation import AS_TYPED, ENVELOPE
from eqbook.methods.profiles.display import chart_sheet
from eqbook.methods.shared.display import Digest, Display, requirement_phrase
from eqbook.methods.shared.life_curves import LifeCurves
from eqbook.result_names import SUPERSEDED_BY


def display(lives: DesignLives) -> Display:
    shown = [
        "thermal_life",
        "radiation_life",
        "design_life",
        "required_years",
        "reason",
        SUPERSEDED_BY,
    ]
    title = "Parts by analysis"
    digest = Digest(title, "parts", lives.parts, shown, _sentence, "design_life")
    curves = LifeCurves(
        "Life curves of parts", "Part", lives.table, "parts", lives.parts, "design_life",
        "thermal_life", ["radiation_life"], ("part cases", lives.cases),
    )  # fmt: skip
    return Display([digest], [*curves.sheets(), *_charts(lives.trace)])


def _charts(trace: pd.DataFrame) -> list[Sheet]:
    """Declare the sheet that draws the accident profiles in use."""
    if trace.empty:
        return []
    looks = {ENVELOPE: ("Steps used", "line"), AS_TYPED: ("Curve as typed", "dashes")}
    charts = [
        (
            f"Accident profile: {item}",
            [(line, *looks[how]) for line, how in item_lines[["line", "drawn"]].to_numpy()],
        )
        for item, item_lines in trace.drop_duplicates("line").groupby("item", sort=False)
    ]
    return [chart_sheet("Accident charts", "Charts of the accident profiles", trace, charts)]


def _sentence(row: Mapping[str, Any]) -> str:
    life = years(row["design_life"])
    required = requirement_phrase(row)
    return f"{row['item']}: life {life} by analysis ({row['governed_by']}){required}."
