"""What a cell can hold, and how dates are stored."""

import re
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cache

ERROR_CODES = frozenset(
    {"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#SPILL!", "#CALC!"}
)
_EPOCH = datetime(1899, 12, 30)
_DAYS_BEFORE_1904 = 1462


@dataclass(frozen=True)
class ErrorValue:
    """An error value such as #N/A, which is not the same as that text."""

    code: str

    def __str__(self) -> str:
        return self.code


Value = float | str | bool | ErrorValue | None


def to_serial(day: date) -> float:
    """
    >>> to_serial(date(2016, 5, 23))
    42513.0
    """
    moment = day if isinstance(day, datetime) else datetime(day.year, day.month, day.day)
    return (moment.replace(tzinfo=None) - _EPOCH) / timedelta(days=1)


def from_serial(serial: float, *, from_1904: bool = False) -> datetime:
    days = serial + (_DAYS_BEFORE_1904 if from_1904 else 0)
    return _EPOCH + timedelta(milliseconds=round(days * 86_400_000))


@cache
def format_kind(code: str) -> str:
    """Whether a number format shows a `date`, a `duration`, a `percent` or a plain `number`.

    >>> [format_kind(code) for code in ("[h]:mm", "d-mmm-yy", "0.0%", '0.0 "h"', "0.00E+00")]
    ['duration', 'date', 'percent', 'number', 'number']
    """
    bare = re.sub(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|am/pm', "", code.lower())
    if re.search("[dy]", bare) or ("m" in bare and not re.search("[hs]", bare)):
        return "date"
    if re.search("[hs]", bare):
        return "duration"
    return "percent" if "%" in bare else "number"


def show(value: object) -> str:
    """A value as a message gives it."""
    if value is None:
        return "empty"
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float | int):
        return f"{value:.15g}"
    if isinstance(value, str):
        return f'"{value}"' if len(value) <= 120 else f'"{value[:117]}..."'
    return str(value)
