"""Choi (ten-degree rule), Equation 6, solved for each of its terms."""

from eqbook.methods.shared.equations import Number, acceleration_factor, log


def qualified_life(slope: Number, service: Number, aging: Number, aging_hours: Number) -> Number:
    """Return the hours of service that a time in the oven is equivalent to.

    >>> f"{qualified_life(0.8 / 8.617e-5, 313.15, 373.15, 1.0):.1f}"
    '117.6'
    """
    return acceleration_factor(slope, service, aging) * aging_hours


def inverse_shift(slope: Number, service_hours: Number, aging_hours: Number) -> Number:
    """Return 1/T in service minus 1/T in the oven, at which the two times age equally."""
    return (log(service_hours) - log(aging_hours)) / slope


def dose_left(test_dose: Number, accident_dose: Number, margin: float) -> Number:
    """Return the part of the test dose that is left for normal service. The margin is in %.

    >>> round(dose_left(200.0, 100.0, 10))
    90
    """
    return test_dose - accident_dose * (1 + margin / 100)


def cycle_life(test_cycles: Number, cycles_per_year: Number, margin: float) -> Number:
    """Return the years until service uses up the tested cycles. The margin is in %.

    >>> round(cycle_life(11000.0, 250.0, 10))
    40
    """
    return test_cycles / (cycles_per_year * (1 + margin / 100))
