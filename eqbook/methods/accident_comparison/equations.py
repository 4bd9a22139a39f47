from itertools import pairwise
from typing import Any

import numpy as np

from eqbook.methods.shared.equations import LIMIT_TOLERANCE, Number


def percent_margin(test: Number, plant: Number) -> Number:
    return 100 * (test - plant) / plant


def cooler_spans(
    plant: tuple[Any, Any], test: tuple[Any, Any], until: float
) -> list[tuple[float, float]]:
    """The spans in which the test is cooler, or is not running. The plant's last value holds.

    >>> cooler_spans(([0, 10], [400, 400]), ([0, 4, 10], [300, 500, 500]), until=10)
    [(0.0, 2.0)]
    """
    spans: list[tuple[float, float]] = []
    corners = np.unique(
        np.clip([*plant[0], *test[0], float(until)], min(plant[0][0], until), until)
    )
    for start, end in pairwise(corners.tolist()):
        # Both are straight between corners. Points inside keep clear of the jumps at the ends.
        inside = [start + (end - start) / 4, end - (end - start) / 4]
        near, far = np.interp(inside, *test, left=0, right=0) - np.interp(inside, *plant)
        first, last = 1.5 * near - 0.5 * far, 1.5 * far - 0.5 * near
        if min(first, last) > -1e-6 or end - start <= LIMIT_TOLERANCE * end:
            continue
        if max(first, last) > 0:
            crossing = float(start + (end - start) * first / (first - last))
            start, end = (start, crossing) if first < 0 else (crossing, end)
        joins = bool(spans) and start - spans[-1][1] <= LIMIT_TOLERANCE * end
        spans.append((spans.pop()[0] if joins else start, end))
    return spans
