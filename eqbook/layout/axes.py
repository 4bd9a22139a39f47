"""Choosing axis limits. Without them, Excel starts at 0 and squeezes the data into a corner."""

import math
from collections.abc import Iterable
from datetime import date

from eqbook.layout.model import GENERAL, Axis
from eqbook.problems import drop_noise
from eqbook.xlsx.values import to_serial

_MOST_STEPS = 4
_STEPS = (
    *(minutes / 1440 for minutes in (1, 5, 15, 30, 60, 120, 180, 360, 720)),
    *(
        1,
        2,
        3,
        5,
        7,
        10,
        14,
        21,
        30,
        45,
        60,
        90,
        120,
        180,
        270,
        365,
        548,
        730,
        1096,
        1826,
        3652,
        36525,
    ),
)
"""The steps of an axis of dates, in days."""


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


def decades_axis(label: str, values: Iterable[float]) -> Axis:
    """Return a logarithmic axis between the powers of ten that enclose the positive values.

    >>> decades_axis("", [0.3, 40, math.nan]).limits
    (0.1, 100.0)
    """
    powers = [math.floor(math.log10(drop_noise(value))) for value in values if value > 0]
    limits = float(f"1e{min(powers)}"), float(f"1e{max(powers) + 1}")
    return Axis(label, limits, logarithmic=True)


def date_axis(days: Iterable[date]) -> Axis:
    """Return an axis marked in whole years.

    Each mark lies a few days into its year, because a step of 365.25 days drifts.
    """
    years = [day.year for day in days]
    step = next(size for size in (1, 2, 5, 10, 20, 50) if (max(years) - min(years)) / size <= 8)
    first, last = min(years) // step * step, (max(years) // step + 1) * step
    start = to_serial(date(first, 1, 3))
    return Axis("Year", (start, start + (last - first) * 365.25), "yyyy", step=step * 365.25)


def moment_axis(serials: Iterable[float]) -> Axis:
    """Return an axis of dates, which also has the time of day if it is only a few days long."""
    known = [drop_noise(serial) for serial in serials]
    low, high = min(known), max(known)
    step = next((step for step in _STEPS if _around(low, high, step)[1] <= _MOST_STEPS), _STEPS[-1])
    first, count = _around(low, high, step)
    limits = (round(first, 9), round(first + count * step, 9))
    return Axis("Date", limits, "yyyy-mm-dd hh:mm" if step < 1 else "yyyy-mm-dd", step=step)


def marks_of_moments(low: float, high: float) -> list[float]:
    """Return where an axis from `moment_axis` has its marks."""
    counts = (round((high - low) / step, 3) for step in _STEPS)
    count = next((int(n) for n in counts if n.is_integer() and 0 < n <= _MOST_STEPS), 1)
    return [low + (high - low) * mark / count for mark in range(count + 1)]


def _around(low: float, high: float, step: float) -> tuple[float, int]:
    """Return a round moment before `low`, and the number of steps from there to after `high`."""
    first = math.floor(low / min(step, 1)) * min(step, 1)
    return first, max(math.ceil((high - first) / step), 1)
