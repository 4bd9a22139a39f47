"""Fitting each material's aging data."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from eqbook.inputs.model import Doubt, Inputs
from eqbook.inputs.schema import HIGHEST_ENERGY
from eqbook.inputs.settings import Settings
from eqbook.methods.activation_energy.calculation import likelihood, statistics
from eqbook.methods.activation_energy.calculation.lines import lines
from eqbook.methods.activation_energy.calculation.specimens import (
    Points,
    Specimens,
    of_aging_data,
    of_end_points,
)
from eqbook.methods.activation_energy.equations import SIGNIFICANCE, arrhenius_fit, margin_of_line
from eqbook.methods.activation_energy.table import AGING, WEIBULL
from eqbook.methods.activation_energy.words import AVAILABLE, by_end_points, sources_of
from eqbook.methods.end_point.calculation.crossings import EndPoints
from eqbook.methods.shared.calculation.computed import Computed, Tables
from eqbook.methods.shared.equations import LIMIT_TOLERANCE, Floats
from eqbook.problems import InputError, drop_noise, refuse

LINE_POINTS = 7
_LEAST_R_SQUARED = 0.8
_LEAST_SPREAD = 0.01
_RESULTS = (
    "points", "slope", "intercept", "activation_energy", "activation_energy_lower", "residual_sd",
    "temperature_index", "halving_interval",
    "r_squared", "temperature_index_lower", "linearity_f", "linearity_p",
    "activation_energy_coolest",
    "log_likelihood", "activation_energy_error", "weibull_shape", "weibull_intercept",
)  # fmt: skip


@dataclass(frozen=True)
class Fit:
    """One material's fit: its points, its single values, and the line for its chart.

    `ranks` are for the probability plot, and are None for least squares.
    """

    given: Specimens
    points: pd.DataFrame
    values: dict[str, Any]
    line: pd.DataFrame
    ranks: pd.DataFrame | None


@dataclass(frozen=True)
class Fits:
    """All the fits. `lines` has those that other tables can take an energy from."""

    in_order: list[Fit]
    lines: pd.DataFrame
    warnings: list[Doubt]

    @property
    def rows(self) -> pd.DataFrame:
        return pd.DataFrame([fit.values for fit in self.in_order])

    @property
    def tables(self) -> Tables:
        tables = {"fits": Computed(self.lines)}
        for number, fit in enumerate(self.in_order, 1):
            line = {str(name): column for name, column in fit.line.items()}
            tables[f"fit {number}"] = Computed(fit.points, _RESULTS, fit.values | line)
            if fit.ranks is not None:
                tables[f"ranks of fit {number}"] = Computed(fit.ranks)
        return tables


def calculate(inputs: Inputs, end_points: EndPoints | None) -> Fits:
    """Fit the Arrhenius line of each material that has aging data or end points."""
    table, problems = inputs.get(AGING), []
    materials = [
        *(of_aging_data(table) if table else ()),
        *(of_end_points(end_points) if end_points else ()),
    ]
    fits: list[Fit] = []
    for given in materials:
        try:
            fits.append(_fit(given, inputs.settings))
        except InputError as error:
            problems += error.problems
    refuse(problems)
    warnings: list[Doubt] = [
        Doubt(code, entry.place("material").where, f"{fit.given.material}: {text}", (entry,))
        for fit in fits
        for entry in fit.given.entries[:1]
        for code, text in _fit_warnings(fit)
    ]
    return Fits(fits, lines([fit.values for fit in fits], inputs.named_in(AGING)), warnings)


def _fit(given: Specimens, settings: Settings) -> Fit:
    """Fit one material, and work out its statistics and the line for its chart."""
    points, ranks = given.points, None
    is_by_likelihood = "no" in points["failed"] or given.distribution == WEIBULL
    columns, values = _line_through(given, settings, is_by_likelihood=is_by_likelihood)
    points = points | columns
    values |= statistics.indices(values["slope"], values["intercept"], settings)
    values |= {
        "item": given.material,
        "source": sources_of(given.entries),
        "how": _how(given, is_by_likelihood=is_by_likelihood),
        "activation_energy": values["slope"] * settings.boltzmann_constant,
        "coolest": points["kelvin"].min(),
        "hottest": points["kelvin"].max(),
        "intercept_scale": abs(values["slope"] * values["x_mean"]),
    }
    if is_by_likelihood:
        ranks = likelihood.ranks(points, given.distribution)
    else:
        columns, linearity = statistics.linearity(points)
        points |= columns
        values |= linearity | statistics.limits(values, points, settings)
        values |= statistics.coolest_ovens(points, settings)
    return Fit(given, pd.DataFrame(points), values, _line(points["x"], values, settings), ranks)


def _how(given: Specimens, *, is_by_likelihood: bool) -> str:
    """Return the words that say how a material was fitted."""
    if given.curve:
        return by_end_points(given.curve)
    return f"{given.distribution} likelihood" if is_by_likelihood else "least squares"


def _line_through(
    given: Specimens, settings: Settings, *, is_by_likelihood: bool
) -> tuple[Points, dict[str, Any]]:
    """Fit the line, and return its columns and values. Data that give no line are refused."""
    points, material, place = given.points, given.material, given.entries[0].place("material")
    if np.ptp(points["kelvin"]) < _LEAST_SPREAD:
        raise InputError(
            f'{place}: "{material}" has one temperature only, which gives no slope. Add points '
            "at another temperature, or check the spelling of its name."
        )
    try:
        columns, values = (
            likelihood.fit_by_likelihood(points, given.distribution, settings)
            if is_by_likelihood
            else _least_squares(points)
        )
    except likelihood.NoOptimumError as reason:
        raise InputError(
            f'{place}: "{material}" has no best fit, because {reason}. Add failures, or age for '
            "longer."
        ) from None
    if values["slope"] * np.ptp(points["x"]) <= LIMIT_TOLERANCE:
        raise InputError(
            f'{place}: the life of "{material}" does not fall as the temperature rises, so its '
            "energy is not above 0. Check that each time stands beside its own temperature."
        )
    return columns, values


def _least_squares(points: Points) -> tuple[Points, dict[str, Any]]:
    """Return the columns and single values of Bornt's Figure 1."""
    x, y, count = points["x"], points["y"], points["count"]
    slope, intercept = arrhenius_fit(points["kelvin"], points["hours"], count)
    x_mean, y_mean = np.average(x, weights=count), np.average(y, weights=count)
    x_deviation, y_deviation = x - x_mean, y - y_mean
    residual = y_deviation - slope * x_deviation
    y_squares = count @ y_deviation**2
    columns = {
        "x_deviation": x_deviation,
        "y_deviation": y_deviation,
        "square": x_deviation**2,
        "product": x_deviation * y_deviation,
        "fitted": y - residual,
        "residual": residual,
    }
    values = {
        "points": int(count.sum()),
        "sum_x": count @ x,
        "sum_y": count @ y,
        "x_mean": x_mean,
        "y_mean": y_mean,
        "sum_squares": count @ columns["square"],
        "sum_products": count @ columns["product"],
        "slope": slope,
        "slope_check": slope,
        "intercept": intercept,
        "r_squared": 1 - count @ residual**2 / y_squares if y_squares else 0.0,
    }
    return columns, values


def _line(x: Floats, values: dict[str, Any], settings: Settings) -> pd.DataFrame:
    """Return evenly spaced points on the fitted line and its lower limit, for the chart."""
    along = np.linspace(x.min(), x.max(), LINE_POINTS)
    fitted, margin = values["intercept"] + values["slope"] * along, along * np.nan
    if "t" in values and values["limits_status"] == AVAILABLE:
        spread, distance = values["t"] * values["residual_sd"], along - values["x_mean"]
        margin = margin_of_line(distance, spread, values["points"], values["sum_squares"])
    line = pd.DataFrame({"number": range(1, LINE_POINTS + 1), "line_x": along, "line_y": fitted})
    return line.assign(line_temperature=settings.celsius(1 / along), line_lower=fitted - margin)


def _fit_warnings(fit: Fit) -> Iterator[tuple[str, str]]:
    """Yield the code and the text of each warning about one fit."""
    values = fit.values
    if not values["source"]:
        yield "no-source", "its data have no source. Name one under Source."
    if fit.points["kelvin"].nunique() < 3:
        yield (
            "few-temperatures",
            "with only two temperatures, nothing shows that the Arrhenius line is straight. "
            "Test at a third.",
        )
    if (r_squared := drop_noise(values.get("r_squared", 1))) < _LEAST_R_SQUARED:
        yield (
            "poor-fit",
            f"R² is only {r_squared:.2f}, so the energy is uncertain. Consider its lower limit, "
            "or more tests.",
        )
    if isinstance(p_value := values.get("linearity_p"), float) and p_value < SIGNIFICANCE:
        yield (
            "nonlinear",
            f"the points curve more than their scatter explains (p = {drop_noise(p_value):.2g}), "
            "so a life extrapolated along this line may be wrong.",
        )
    if (energy := drop_noise(values["activation_energy"])) > HIGHEST_ENERGY:
        yield (
            "high-energy",
            f"{energy:.3g} eV is higher than any aging process has, and would overstate a life. "
            "Check the data and their units.",
        )
