"""The margins of a test over the plant's accident."""

from collections.abc import Sequence
from itertools import pairwise

from eqbook.methods.shared.equations import LIMIT_TOLERANCE, Number


def percent_margin(test: Number, plant: Number) -> Number:
    """Return by how many per cent the test exceeds the plant."""
    return 100 * (test - plant) / plant


def intervals_below_zero(
    hours: Sequence[float], excess: Sequence[float]
) -> list[tuple[float, float]]:
    """Return the time intervals in which a line through these points is below zero.

    >>> intervals_below_zero([0, 4, 10, 10, 12], [-100, 100, 100, -5, -5])
    [(0, 2.0), (10, 12)]
    """
    spans: list[tuple[float, float]] = []
    for (start, first), (end, last) in pairwise(zip(hours, excess, strict=True)):
        if not min(first, last) < -LIMIT_TOLERANCE or end - start <= LIMIT_TOLERANCE * end:
            continue
        if max(first, last) > 0:
            crossing = start + (end - start) * first / (first - last)
            start, end = (start, crossing) if first < 0 else (crossing, end)
        joins = bool(spans) and start - spans[-1][1] <= LIMIT_TOLERANCE * end
        spans.append((spans.pop()[0] if joins else start, end))
    return spans
