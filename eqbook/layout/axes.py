"""Choosing axis limits. Without them, Excel starts at 0 and squeezes the data into a corner."""

import math
from collections.abc import Iterable
from datetime import date

from eqbook.layout.model import GENERAL, Axis
from eqbook.problems import drop_noise
from eqbook.xlsx.values import to_serial


def linear_axis(label: str, values: Iterable[float], digits: str = GENERAL) -> Axis:
    """Return an axis with round limits, and some room for an input that is typed over.

    >>> linear_axis("", [7.8, 11.0]).limits
    (7.0, 12.0)
    """
    known = [drop_noise(value) for value in values if not math.isnan(value)]
    low, high = min(known), max(known)
    spread = high - low or abs(high) / 10 or 1
    power = 10.0 ** math.floor(math.log10(spread / 4))
    step = next(size * power for size in (1, 2, 5, 10) if spread / (size * power) <= 6)
    first, last = math.floor((low - spread / 20) / step), math.ceil((high + spread / 20) / step)
    limits = (
        float(f"{(max(first, 0) if low >= 0 else first) * step:.12g}"),
        float(f"{last * step:.12g}"),
    )
    return Axis(label, limits, digits, step=float(f"{step:.3g}"))


def logarithmic_axis(label: str, values: Iterable[float]) -> Axis:
    """Return an axis from 1 to the next power of ten above the values."""
    highest = 10.0 ** (math.floor(math.log10(drop_noise(max(values)))) + 1)
    return Axis(label, (1, highest), "#,##0", logarithmic=True)


def date_axis(days: Iterable[date]) -> Axis:
    """Return an axis marked in whole years.

    Each mark lies a few days into its year, because a step of 365.25 days drifts.
    """
    years = [day.year for day in days]
    step = next(size for size in (1, 2, 5, 10, 20, 50) if (max(years) - min(years)) / size <= 8)
    first, last = min(years) // step * step, (max(years) // step + 1) * step
    start = to_serial(date(first, 1, 3))
    return Axis("Year", (start, start + (last - first) * 365.25), "yyyy", step=step * 365.25)
