"""Park's equations for the thermal life and the radiation life."""

from eqbook.methods.shared.equations import Number


def thermal_life(expected: Number, accident_equivalent: Number, safety_factor: float) -> Number:
    """Return the expected life less the accident, over the safety factor. Park (Viton), Eq. 1.

    >>> round(thermal_life(266377, 0.803, 3))
    88792
    """
    return (expected - accident_equivalent) / safety_factor


def radiation_life(dose_left: Number, dose_rate: Number) -> Number:
    """Return the years until service uses up the dose that the accident leaves. Park (Viton), 2.2.

    >>> round(radiation_life(2.23e8 - 2.3e7, 87.6))
    2283105
    """
    return dose_left / dose_rate
