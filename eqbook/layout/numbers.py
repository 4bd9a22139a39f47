"""Showing numbers to sensible digits, in cells and in sentences."""

import math
from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np

from eqbook.layout.model import AUTOMATIC, DATE, GENERAL, TEXT
from eqbook.problems import drop_noise
from eqbook.xlsx.values import from_serial

_SCIENTIFIC = "0.000E+00"
_BOUNDS = (1e-3, 0.1, 10, 1000, 1e4, 1e8)
_BY_SIZE = (_SCIENTIFIC, "0.000000", "0.0000", "0.00", "#,##0.0", "#,##0", _SCIENTIFIC)
_ROUND_OFF = 1e-12
ALL_DIGITS = 15


def choose_formats(values: Sequence[Any], digits: str, scale: Any) -> tuple[Sequence[str], str]:
    """Choose number formats so that no cell shows ####.

    Returns the formats, and a digit for each value that says which format it has. The digits are ""
    if there is only one format.

    >>> formats, choices = choose_formats([0.14083, 88792.1, 1e-13], AUTOMATIC, 0)
    >>> [formats[int(choice)] for choice in choices]
    ['0.0000', '#,##0', '0.000E+00']
    """
    kinds = set(map(type, values))
    if date in kinds:
        numbers = [None if type(value) is date else value for value in values]
        formats, chosen = choose_formats(numbers, digits, scale)
        marks = zip(values, chosen or "0" * len(values), strict=True)
        return [*formats, DATE], "".join(
            str(len(formats)) if type(value) is date else choice for value, choice in marks
        )
    if digits in (TEXT, DATE) or "E" in digits or GENERAL in digits:
        return [digits], ""
    if float not in kinds:
        return [GENERAL if digits == AUTOMATIC else digits], ""
    sizes = np.abs([value if type(value) in (int, float) else 0.0 for value in values])
    sizes *= 1 + 1e-10  # So that a computed 10 has one format, whatever its last digit.
    is_zero = sizes <= _ROUND_OFF * np.asarray(scale)
    if digits == AUTOMATIC:
        formats = _BY_SIZE
        choices = np.where(is_zero, _BY_SIZE.index("0.00"), np.digitize(sizes, _BOUNDS))
    else:
        formats, choices = (digits, _SCIENTIFIC), (sizes >= 1e6).astype(int)
    if choices.min() == choices.max():
        return [formats[choices[0]]], ""
    return formats, (choices + ord("0")).astype(np.uint8).tobytes().decode()


def shown(value: Any, number_format: str) -> Any:
    """Return a date as ISO text, and any other value as it is."""
    is_date = number_format == DATE and isinstance(value, float) and 0 < value < 2_900_000
    return from_serial(value).date().isoformat() if is_date else value


def rounded(value: float, digits: int) -> float:
    """Round to significant digits, but keep all the whole digits of a number below ten million."""
    if digits >= ALL_DIGITS or not value:
        return value
    value = drop_noise(value) if digits < 10 else value
    whole = math.floor(math.log10(abs(value))) + 1
    return float(f"{value:.{max(digits, whole if whole < 8 else 0)}g}")


def number_text(value: object) -> str:
    """Format a value for a sentence, to about four significant digits.

    >>> number_text(0.1408298), number_text(88792.11), number_text(5555.9955), number_text(40.0)
    ('0.1408', '88,792', '5,556', '40')
    """
    if not isinstance(value, int | float):
        return str(value)
    value = drop_noise(value)
    return f"{value:,.0f}" if 1000 <= abs(value) < 1e9 else f"{value:.4g}"


def years(value: object) -> str:
    """Format a number of years for a sentence.

    >>> years(1.0), years(0.14083)
    ('1 year', '0.1408 years')
    """
    number = number_text(value)
    return f"{number} year{'' if number == '1' else 's'}"
