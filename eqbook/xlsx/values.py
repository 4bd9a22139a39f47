"""What a cell can hold, and how dates are stored."""

import re
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cache

from openpyxl.cell import cell
from openpyxl.styles.numbers import STRIP_RE, is_date_format, is_datetime, is_timedelta_format
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel, to_excel

ERROR_CODES = frozenset({*cell.ERROR_CODES, "#SPILL!", "#CALC!"})


@dataclass(frozen=True)
class ErrorValue:
    """An error value such as #N/A, which is not the same as that text."""

    code: str

    def __str__(self) -> str:
        return self.code


Value = float | str | bool | ErrorValue | None


def to_serial(moment: date | time | timedelta, *, from_1904: bool = False) -> float:
    """Return a date or time as the number that Excel stores for it.

    >>> to_serial(date(2016, 5, 23))
    42513.0
    """
    return float(to_excel(moment, MAC_EPOCH if from_1904 else WINDOWS_EPOCH))


def from_serial(serial: float, *, from_1904: bool = False) -> datetime:
    """Return the date and time for a number that Excel stores."""
    epoch = MAC_EPOCH if from_1904 else WINDOWS_EPOCH
    moment = from_excel(serial, epoch)
    return datetime.combine(epoch, moment) if isinstance(moment, time) else moment


@cache
def format_kind(code: str) -> str:
    """Whether a number format shows a `date`, a `duration`, a `percent` or a plain `number`.

    >>> [format_kind(code) for code in ("[mm]", "d-mmm-yy", "0.0%", '0.0 "h"', "#,##0;[Red]0")]
    ['duration', 'date', 'percent', 'number', 'number']
    """
    bare = STRIP_RE.sub("", re.sub(r'("[^"]*")|[\\_*].', r"\1", code.lower()))
    if is_timedelta_format(bare):
        return "duration"
    if is_date_format(bare):
        is_clock = is_datetime(bare) == "time" and re.search("[hs]", bare)
        return "duration" if is_clock else "date"
    return "percent" if "%" in bare else "number"


def show(value: object, digits: int = 15) -> str:
    """Format a value for a message. Text is quoted, and a typed number keeps all 15 digits."""
    if value is None:
        return "empty"
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float | int):
        return f"{value:.{digits}g}"
    if isinstance(value, str):
        return f'"{value}"' if len(value) <= 120 else f'"{value[:117]}..."'
    return str(value)


def show_computed(value: object) -> str:
    """Format a computed value to 10 digits, which are the same on every processor."""
    return show(value, 10)
