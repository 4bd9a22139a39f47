"""The fits in the summary, and their charts."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from eqbook.layout.axes import linear_axis
from eqbook.layout.model import Chart, Series
from eqbook.layout.numbers import number_text
from eqbook.methods.activation_energy.calculation.fitting import Fit, Fits
from eqbook.methods.activation_energy.plot import ARRHENIUS_PLOT
from eqbook.methods.shared.display import Digest, Display
from eqbook.problems import drop_noise

_SHOWN = (
    "points slope activation_energy activation_energy_lower activation_energy_coolest r_squared "
    "temperature_index"
)


def display(fits: Fits) -> Display:
    """Return the summary's table of fits, and their charts."""
    scopes = [f"fit {number}" for number in range(1, len(fits.in_order) + 1)]
    charts = {}
    for scope, fit in zip(scopes, fits.in_order, strict=True):
        charts[scope] = _arrhenius_chart(scope, fit)
        if fit.ranks is not None:
            charts[f"ranks of {scope}"] = _probability_plot(f"ranks of {scope}", fit, fit.ranks)
    digest = Digest("Activation energy", "", fits.rows, _SHOWN.split(), _sentence, scopes=scopes)
    return Display([digest], charts=charts)


def _arrhenius_chart(scope: str, fit: Fit) -> Chart:
    count = len(fit.points)
    failures = int((fit.points["failed"] == "yes").sum())
    x, y, line_x = (f"{scope}.{name}" for name in ("x", "y", "line_x"))
    series = [
        Series("Fitted line", line_x, f"{scope}.line_y", "line"),
        Series("Failures", x, y, "points", range(failures)),
    ]
    if failures < count:
        series += [Series("Survivors (life is longer)", x, y, "triangles", range(failures, count))]
    if fit.line["line_lower"].notna().any():
        series += [Series("Lower confidence limit", line_x, f"{scope}.line_lower", "dashes")]
    heights = [*fit.points["y"], *fit.line["line_y"], *fit.line["line_lower"]]
    across = linear_axis("X = 1/T (1/K)", fit.points["x"], "0.00000")
    return Chart(
        "Arrhenius plot",
        across,
        linear_axis("Y = ln(time in hours)", heights),
        series,
        kind=ARRHENIUS_PLOT.kind,
    )


def _probability_plot(name: str, fit: Fit, ranks: pd.DataFrame) -> Chart:
    series = [
        Series("Failures", f"{name}.z", f"{name}.expected", "points"),
        Series(f"{fit.given.distribution.capitalize()} model", f"{name}.z", f"{name}.z", "line"),
    ]
    across = linear_axis("Observed z", ranks["z"])
    upwards = linear_axis("z expected from its rank", [*ranks["z"], *ranks["expected"]])
    return Chart(f"Probability plot: {fit.values['item']}", across, upwards, series)


def _sentence(row: Mapping[str, Any]) -> str:
    """Return one fit in words, for the summary and the terminal."""
    lower = row.get("activation_energy_lower")
    has_limit = isinstance(lower, float) and lower > 0
    limit = f", lower limit {drop_noise(lower or 0):.2f} eV" if has_limit else ""
    how = "" if row["how"] == "least squares" else f", by {row['how']}"
    return (
        f"{row['item']}: activation energy {drop_noise(row['activation_energy']):.2f} eV{limit}; "
        f"slope {drop_noise(row['slope']):.2f} K from {number_text(row['points'])} points{how}."
    )
