"""Fitting a cubic through an oven's means, as R's ADDT does."""

import math

import numpy as np
import pandas as pd
from numpy.polynomial import polynomial

from eqbook.inputs.notation.numbers import Column, significant
from eqbook.methods.end_point.equations import DEGREE, cubic, first_root
from eqbook.methods.end_point.table import CUBIC
from eqbook.methods.shared.calculation.links import follow, numbers_of, per_owner

COEFFICIENTS = [f"c{power}" for power in range(DEGREE + 1)]
_DRAWN = 16


def cubics_of(means: pd.DataFrame, materials: pd.DataFrame) -> pd.DataFrame:
    """Return each oven's coefficients and root, indexed by its first mean.

    The variable u is the time divided by the oven's last time.
    """
    chosen = means[follow(materials["curve"], means["material"]) == CUBIC]
    rows = {}
    for _, oven_means in chosen.groupby(["material", "temperature"]):
        length, end = (
            oven_means["hours"].max(),
            materials["end"][oven_means["material"].iloc[0] - 1],
        )
        fitted = cubic((oven_means["hours"] / length).to_numpy(), oven_means["mean"].to_numpy())
        coefficients = np.array(list(map(significant, fitted)))
        root = first_root(coefficients, end) if (oven_means["is_past"] == "yes").any() else math.nan
        rows[oven_means.index[0]] = [length, *coefficients, significant(root)]
    return pd.DataFrame.from_dict(rows, "index", float, ["length", *COEFFICIENTS, "root"])


def on_the_cubic(ovens: pd.DataFrame, along: Column) -> Column:
    """Return each row's cubic at its value of u."""
    values = polynomial.polyval(along, ovens[COEFFICIENTS].to_numpy().T, tensor=False)
    return pd.Series(values, ovens.index)


def residuals(means: pd.DataFrame, ovens: pd.DataFrame) -> pd.DataFrame:
    """Return how far each mean lies from its oven's cubic."""
    oven = follow(ovens, means["oven"])
    along = means["hours"] / oven["length"]
    return pd.DataFrame({"along": along, "residual": means["mean"] - on_the_cubic(oven, along)})


def evidence(ovens: pd.DataFrame, means: pd.DataFrame) -> pd.DataFrame:
    """Return the values with which live cells prove the coefficients and the root."""
    moments = {
        f"moment_{power}": per_owner(
            means["residual"] * means["along"] ** power, means["oven"], "sum"
        )
        for power in range(DEGREE + 1)
    }
    slope, curvature = ovens["c2"] + ovens["c3"] * ovens["root"], ovens["c3"]
    return pd.DataFrame(moments).assign(
        at_root=on_the_cubic(ovens, ovens["root"]),
        quotient_1=slope,
        quotient_0=ovens["c1"] + slope * ovens["root"],
        cubic_size=ovens[COEFFICIENTS].abs().sum(axis=1),
        vertex=(-slope / (2 * curvature))
        .mask(curvature == 0, 0)
        .clip(0, ovens["root"])
        .where(ovens["root"].notna()),
    )


def trace_of(ovens: pd.DataFrame) -> pd.DataFrame:
    """Return the points with which the charts draw each cubic."""
    drawn = ovens.assign(oven=numbers_of(ovens)).dropna(subset="length")
    steps = pd.DataFrame({"along": np.arange(_DRAWN + 1) / _DRAWN})
    rows = drawn.merge(steps, how="cross")
    return rows.assign(
        hours=rows["along"] * rows["length"], value=on_the_cubic(rows, rows["along"])
    )
