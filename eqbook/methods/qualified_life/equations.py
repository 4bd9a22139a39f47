"""Choi (ten-degree rule), Equation 6, solved for each of its terms."""

from eqbook.methods.shared.equations import Number, acceleration_factor, log


def qualified_life(slope: Number, service: Number, aging: Number, aging_hours: Number) -> Number:
    """The hours of service that a time in the oven stands for.

    >>> f"{qualified_life(0.8 / 8.617e-5, 313.15, 373.15, 1.0):.1f}"
    '117.6'
    """
    return acceleration_factor(slope, service, aging) * aging_hours


def inverse_shift(slope: Number, service_hours: Number, aging_hours: Number) -> Number:
    """How far 1/T in the oven must lie under 1/T in service, for one time to equal the other."""
    return (log(service_hours) - log(aging_hours)) / slope
