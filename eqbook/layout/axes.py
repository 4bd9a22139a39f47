"""Axis limits. Left to itself, Excel starts at 0 and squeezes the data into a corner."""

import math
from collections.abc import Iterable

from eqbook.layout.model import GENERAL, Axis
from eqbook.problems import steady


def linear_axis(label: str, values: Iterable[float], digits: str = GENERAL) -> Axis:
    """Round limits, with some room for an input that is typed over.

    >>> linear_axis("", [7.8, 11.0]).limits
    (7.0, 12.0)
    """
    known = [steady(value) for value in values if not math.isnan(value)]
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
    highest = 10.0 ** (math.floor(math.log10(steady(max(values)))) + 1)
    return Axis(label, (1, highest), "#,##0", logarithmic=True)
