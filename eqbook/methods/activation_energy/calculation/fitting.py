"""Fitting each material's aging data."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from eqbook.inputs.model import Doubt, Entry, InputTable
from eqbook.inputs.schema import HIGHEST_ENERGY
from eqbook.inputs.settings import Settings
from eqbook.methods.activation_energy.calculation import statistics
from eqbook.methods.activation_energy.calculation.survivors import (
    NoOptimumError,
    fit_with_survivors,
)
from eqbook.methods.activation_energy.equations import SIGNIFICANCE, arrhenius_fit, margin_of_line
from eqbook.methods.shared.calculation.links import groups
from eqbook.methods.shared.equations import LIMIT_TOLERANCE, Floats
from eqbook.problems import Finding, InputError, refuse, steady

LINE_POINTS = 7
_LEAST_R_SQUARED = 0.8
_LEAST_SPREAD = 0.01


@dataclass(frozen=True)
class Fit:
    """One material: its rows of Aging data from `first` on, its single values, and its line."""

    first: int
    points: pd.DataFrame
    values: dict[str, Any]
    line: pd.DataFrame


@dataclass(frozen=True)
class Fits:
    table: InputTable
    each: list[Fit]
    warnings: list[Finding]

    @property
    def rows(self) -> pd.DataFrame:
        return pd.DataFrame([fit.values for fit in self.each])


def calculate(table: InputTable) -> Fits:
    kelvin, hours = table.base("temperature").to_numpy(), table.base("time").to_numpy()
    columns = {
        "row": np.arange(1, len(table) + 1),
        "temperature": table.frame["temperature"].to_numpy(),
        "time": table.frame["time"].to_numpy(),
        "failed": np.array([typed or "yes" for typed in table.typed("failed")]),
        "kelvin": kelvin,
        "hours": hours,
        "x": 1 / kelvin,
        "y": np.log(hours),
    }
    fits, problems = [], []
    warnings: list[Finding] = []
    for material, first, last in groups(table.frame["material"]).itertuples(index=False):
        # Failures come first, so that a chart can draw them apart from the survivors.
        rows = first - 1 + np.argsort(columns["failed"][first - 1 : last] == "no", kind="stable")
        points = {name: column[rows] for name, column in columns.items()}
        entries = table.entries[first - 1 : last]
        try:
            fits.append(_fit(material, first - 1, points, entries, table.settings))
        except InputError as error:
            problems += error.problems
            continue
        where = entries[0].place("material").where
        warnings += (
            Doubt(code, where, f"{material}: {text}", entries[0])
            for code, text in _doubts(fits[-1])
        )
    refuse(problems)
    return Fits(table, fits, warnings)


def _fit(
    material: str, first: int, points: dict[str, Any], entries: list[Entry], settings: Settings
) -> Fit:
    place = entries[0].place("material")
    if np.ptp(points["kelvin"]) < _LEAST_SPREAD:
        raise InputError(
            f'{place}: "{material}" has one temperature only, which gives no slope. Add points '
            "at another temperature, or check the spelling of its name."
        )
    try:
        has_survivors = "no" in points["failed"]
        columns, values = fit_with_survivors(points) if has_survivors else _least_squares(points)
    except NoOptimumError as reason:
        raise InputError(
            f'{place}: "{material}" has no best fit, because {reason}. Add failures, or age for '
            "longer."
        ) from None
    if values["slope"] * np.ptp(points["x"]) <= LIMIT_TOLERANCE:
        raise InputError(
            f'{place}: the life of "{material}" does not fall as the temperature rises, so its '
            "energy is not above 0. Check that each time stands beside its own temperature."
        )
    points = points | columns
    values |= statistics.indices(values["slope"], values["intercept"], settings)
    values |= {
        "item": material,
        "source": "; ".join(
            dict.fromkeys(filter(None, (entry.values.get("source") for entry in entries)))
        )[:600],
        "activation_energy": values["slope"] * settings.boltzmann_constant,
        "coolest": points["kelvin"].min(),
        "intercept_scale": abs(values["slope"] * values["x_mean"]),
    }
    if not has_survivors:
        columns, linearity = statistics.linearity(points)
        values |= linearity | statistics.limits(values, points["residual"], settings)
        points |= columns
    return Fit(first, pd.DataFrame(points), values, _line(points["x"], values, settings))


def _least_squares(points: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    x, y = points["x"], points["y"]
    slope, intercept = arrhenius_fit(points["kelvin"], points["hours"])
    x_deviation, y_deviation = x - x.mean(), y - y.mean()
    residual = y_deviation - slope * x_deviation
    y_squares = y_deviation @ y_deviation
    columns = {
        "x_deviation": x_deviation,
        "y_deviation": y_deviation,
        "square": x_deviation**2,
        "product": x_deviation * y_deviation,
        "fitted": y - residual,
        "residual": residual,
    }
    values = {
        "points": len(x),
        "sum_x": x.sum(),
        "sum_y": y.sum(),
        "x_mean": x.mean(),
        "y_mean": y.mean(),
        "sum_squares": columns["square"].sum(),
        "sum_products": columns["product"].sum(),
        "slope": slope,
        "slope_check": slope,
        "intercept": intercept,
        "r_squared": 1 - residual @ residual / y_squares if y_squares else 0.0,
    }
    return columns, values


def _line(x: Floats, values: dict[str, Any], settings: Settings) -> pd.DataFrame:
    along = np.linspace(x.min(), x.max(), LINE_POINTS)
    fitted, margin = values["intercept"] + values["slope"] * along, along * np.nan
    if values.get("limits_status") == statistics.AVAILABLE:
        spread, distance = values["t"] * values["residual_sd"], along - values["x_mean"]
        margin = margin_of_line(distance, spread, values["points"], values["sum_squares"])
    line = pd.DataFrame({"number": range(1, LINE_POINTS + 1), "line_x": along, "line_y": fitted})
    return line.assign(line_temperature=settings.celsius(1 / along), line_lower=fitted - margin)


def _doubts(fit: Fit) -> Iterator[tuple[str, str]]:
    values = fit.values
    if not values["source"]:
        yield "no-source", "the aging data have no source. Name one under Source."
    if fit.points["kelvin"].nunique() < 3:
        yield (
            "few-temperatures",
            "with only two temperatures, nothing shows that the Arrhenius line is straight. "
            "Test at a third.",
        )
    if (r_squared := steady(values.get("r_squared", 1))) < _LEAST_R_SQUARED:
        yield (
            "poor-fit",
            f"R² is only {r_squared:.2f}, so the energy is uncertain. Consider its lower limit, "
            "or more tests.",
        )
    if isinstance(p_value := values.get("linearity_p"), float) and p_value < SIGNIFICANCE:
        yield (
            "nonlinear",
            f"the points curve more than their scatter explains (p = {steady(p_value):.2g}), so a "
            "life extrapolated along this line may be wrong.",
        )
    if (energy := steady(values["activation_energy"])) > HIGHEST_ENERGY:
        yield (
            "high-energy",
            f"{energy:.3g} eV is higher than any aging process has, and would overstate a life. "
            "Check the data and their units.",
        )
