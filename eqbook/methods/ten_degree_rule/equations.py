"""Choi's equations that relate the ten-degree rule to an activation energy."""

import math

from eqbook.methods.shared.equations import Number

BAND = 10.0


def rule_factor(service: Number, aging: Number) -> Number:
    """Return the rule's own acceleration factor. Choi (ten-degree rule), Equation 3.

    >>> rule_factor(313.0, 373.0)
    64.0
    """
    return 2 ** ((aging - service) / BAND)


def equivalent_energy(service: Number, aging: Number, boltzmann: float) -> Number:
    """Return the energy in eV at which Arrhenius equals the rule between two temperatures."""
    return boltzmann * math.log(2) * service * aging / BAND


def minimum_energy(kelvin: Number, boltzmann: float = 8.617e-5) -> Number:
    """Return the lowest energy in eV at which life halves from this temperature to 10 K above.

    Choi (ten-degree rule), Equation 9.

    >>> round(minimum_energy(363.15), 2)
    0.81
    """
    return equivalent_energy(kelvin, kelvin + BAND, boltzmann)
