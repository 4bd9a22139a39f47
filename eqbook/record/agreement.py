"""The rule for when two computed values agree."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

AGREEMENT = 1e-9


def differences(
    found: Sequence[Any], expected: Sequence[Any], scale: float | Sequence[float] = 0.0
) -> NDArray[np.float64]:
    """Return each difference, relative to the expected value or to its scale if that is larger.

    An absolute tolerance would pass any Arrhenius term, because those are tiny. A purely relative
    one would fail every residual. Texts must be equal, and an error value agrees with nothing.

    >>> differences([2e-13, 1e-17, "no"], [1e-13, 0.0, "yes"], [0, 1, 0]).tolist()
    [1.0, 1e-17, inf]
    """
    first, second = _numbers(found), _numbers(expected)
    with np.errstate(all="ignore"):
        result = np.where(
            first == second, 0, np.abs(first - second) / np.maximum(np.abs(second), scale)
        )
    for index in np.flatnonzero(np.isnan(result)).tolist():
        is_same = isinstance(found[index], str | bool) and found[index] == expected[index]
        result[index] = 0 if is_same and type(found[index]) is type(expected[index]) else np.inf
    return result


def disagreeing(
    found: Sequence[Any], expected: Sequence[Any], scale: float | Sequence[float] = 0.0
) -> list[int]:
    """Return the indices at which the values differ by more than the tolerance."""
    return np.flatnonzero(differences(found, expected, scale) > AGREEMENT).tolist()


def _numbers(values: Sequence[Any]) -> NDArray[np.float64]:
    """Return the values as an array, with NaN for any that is not a number."""
    if set(map(type, values)) <= {float, int}:
        return np.array(values, float)
    return np.array([value if type(value) in (float, int) else np.nan for value in values], float)
