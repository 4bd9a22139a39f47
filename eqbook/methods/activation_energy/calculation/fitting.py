"""The activation energy of each material, from its aging data (Bornt)."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from eqbook.inputs.model import Entry
from eqbook.inputs.schema import AGING, HIGHEST_ENERGY
from eqbook.methods.activation_energy.calculation import statistics
from eqbook.methods.activation_energy.calculation.survivors import (
    NoOptimumError,
    fit_with_survivors,
)
from eqbook.methods.shared.calculation.links import TOLERANCE, Fit, Workings, groups
from eqbook.problems import InputError, refuse, steady

LINE_POINTS = 7
_LEAST_R_SQUARED = 0.8
_SIGNIFICANCE = 0.05
_LEAST_SPREAD = 0.01


def arrhenius_fit(kelvin: ArrayLike, hours: ArrayLike) -> tuple[float, float]:
    """The slope in K and the intercept of ln(hours) against 1/T, by least squares.

    Bornt, Figure 1.

    >>> slope, _ = arrhenius_fit(
    ...     [378, 398, 423, 443, 463, 483], [62000, 35000, 15800, 8700, 4800, 2500]
    ... )
    >>> f"{slope:.2f}"
    '5556.00'
    """
    x, y = 1 / np.asarray(kelvin, float), np.log(np.asarray(hours, float))
    slope = float((x - x.mean()) @ (y - y.mean()) / ((x - x.mean()) ** 2).sum())
    return slope, float(y.mean() - slope * x.mean())


def calculate(workings: Workings) -> None:
    table = workings.inputs.tables[AGING.name]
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
    problems = []
    for material, first, last in groups(table.frame["material"]).itertuples(index=False):
        # Failures come first, so that a chart can draw them apart from the survivors.
        rows = first - 1 + np.argsort(columns["failed"][first - 1 : last] == "no", kind="stable")
        entries = table.entries[first - 1 : last]
        try:
            fit = _fit(
                material,
                first - 1,
                {name: column[rows] for name, column in columns.items()},
                entries,
                workings,
            )
        except InputError as error:
            problems += error.problems
            continue
        workings.fits.append(fit)
        _warn(fit, entries, workings)
    refuse(problems)
    linked = ("item", "activation_energy", "intercept", "coolest")
    workings.add(
        "fits", pd.DataFrame({key: [fit.values[key] for fit in workings.fits] for key in linked})
    )


def _fit(
    material: str, first: int, points: dict[str, Any], entries: list[Entry], workings: Workings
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
    if values["slope"] * np.ptp(points["x"]) <= TOLERANCE:
        raise InputError(
            f'{place}: the life of "{material}" does not fall as the temperature rises, so its '
            "energy is not above 0. Check that each time stands beside its own temperature."
        )
    settings, points = workings.settings, points | columns
    values |= statistics.indices(values["slope"], values["intercept"], settings)
    values |= {
        "item": material,
        "source": "; ".join(
            dict.fromkeys(filter(None, (entry.values.get("source") for entry in entries)))
        )[:600],
        "activation_energy": values["slope"] * settings["Boltzmann_constant"],
        "coolest": points["kelvin"].min(),
        "intercept_scale": abs(values["slope"] * values["x_mean"]),
    }
    if not has_survivors:
        columns, linearity = statistics.linearity(points)
        values |= linearity | statistics.limits(values, points["residual"], settings)
        points |= columns
    return Fit(first, pd.DataFrame(points), values, _line(points["x"], values, workings))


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


def _line(x: Any, values: dict[str, Any], workings: Workings) -> pd.DataFrame:
    along = np.linspace(x.min(), x.max(), LINE_POINTS)
    fitted = values["intercept"] + values["slope"] * along
    return pd.DataFrame(
        {
            "number": np.arange(1, LINE_POINTS + 1),
            "line_x": along,
            "line_temperature": workings.celsius(1 / along),
            "line_y": fitted,
            "line_lower": statistics.lower_line(values, along, fitted),
        }
    )


def _warn(fit: Fit, entries: list[Entry], workings: Workings) -> None:
    values = fit.values

    def warn(code: str, message: str) -> None:
        workings.warn(code, entries[0], "material", f"{values['item']}: {message}")

    if not values["source"]:
        warn("no-source", "the aging data have no source. Name one under Source.")
    if fit.points["kelvin"].nunique() < 3:
        warn(
            "few-temperatures",
            "with only two temperatures, nothing shows that the Arrhenius line is straight. "
            "Test at a third.",
        )
    if values.get("r_squared", 1) < _LEAST_R_SQUARED:
        warn(
            "poor-fit",
            f"R² is only {steady(values['r_squared']):.2f}, so the energy is uncertain. "
            "Consider its lower limit, or more tests.",
        )
    if isinstance(p_value := values.get("linearity_p"), float) and p_value < _SIGNIFICANCE:
        warn(
            "nonlinear",
            f"the points curve more than their scatter explains (p = {steady(p_value):.2g}), "
            "so a life extrapolated along this line may be wrong.",
        )
    if values["activation_energy"] > HIGHEST_ENERGY:
        warn(
            "high-energy",
            f"{steady(values['activation_energy']):.3g} eV is higher than any aging process "
            "has, and would overstate a life. Check the data and their units.",
        )
