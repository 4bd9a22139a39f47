from eqbook.methods.shared.equations import Number, exp


def expected_life(slope: Number, intercept: Number, kelvin: Number) -> Number:
    """The hours to failure at a steady temperature. Park (neoprene gasket), Equation 1.

    >>> f"{expected_life(7527.4, -14.627, 329):.4f}"
    '3837.7259'
    """
    return exp(slope / kelvin + intercept)


def thermal_life(expected: Number, accident_equivalent: Number, safety_factor: float) -> Number:
    """What the accident leaves of the expected life, in its unit. Park (Viton), Equation 1.

    >>> round(thermal_life(266377, 0.803, 3))
    88792
    """
    return (expected - accident_equivalent) / safety_factor


def radiation_life(dose_left: Number, dose_rate: Number) -> Number:
    """The years in which service uses up the dose that the accident leaves. Park (Viton), 2.2.

    >>> round(radiation_life(2.23e8 - 2.3e7, 87.6))
    2283105
    """
    return dose_left / dose_rate
