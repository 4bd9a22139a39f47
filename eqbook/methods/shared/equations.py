"""The Arrhenius law, and the rule by which a value meets a limit."""

from typing import Any, cast

import numpy as np

from eqbook.inputs.notation.numbers import Column as Column
from eqbook.inputs.notation.numbers import Floats as Floats
from eqbook.inputs.notation.numbers import Number as Number

LIMIT_TOLERANCE = 1e-9
RULE_ENERGY = 0.8
"""In eV: what Choi takes for the ten-degree rule."""


def exp(value: Number) -> Number:
    return cast(Number, np.exp(value))


def log(value: Number) -> Number:
    return cast(Number, np.log(value))


def aging_rate(slope: Number, kelvin: Number) -> Number:
    """Return the relative rate of aging, exp(−slope / T). The slope is Ea / k, in K."""
    return exp(-slope / kelvin)


def acceleration_factor(slope: Number, service: Number, aging: Number) -> Number:
    """Return how many hours at the service temperature equal one hour at the aging temperature.

    Choi (ten-degree rule), Equation 7. His Table 1 has 2.502 for 0.8 eV from 40 to 50 °C.

    >>> f"{acceleration_factor(0.8 / 8.617e-5, 313.15, 323.15):.2f}"
    '2.50'
    """
    return exp(slope * (aging - service) / (service * aging))


def meets(value: "Column | float", limit: "Column | float") -> Column:
    """Whether each value reaches its limit, allowing for round-off. NaN gives False.

    >>> import pandas as pd
    >>> meets(pd.Series([11.0, 10.99]), 1.25 * 8.8).tolist()
    [True, False]
    """
    return cast(Column, value >= _less_tolerance(limit))


def misses(value: "Column | float", limit: "Column | float") -> Column:
    """Whether each value is under its limit by more than round-off. NaN gives False."""
    return cast(Column, value < _less_tolerance(limit))


def _less_tolerance(limit: Any) -> Any:
    return limit - LIMIT_TOLERANCE * abs(limit)
