"""Reading one cell as the kind of value that its column holds."""

import math
import re
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cache

from eqbook.inputs.formats.grid import Percent, Raw, Unusable, error_value
from eqbook.inputs.notation.dates import ORDERS, split_stamp
from eqbook.inputs.notation.numbers import Amount, Typed, parse_number, significant
from eqbook.inputs.notation.units import (
    ABSOLUTE,
    KILOJOULES_PER_EV,
    LEAST_PRESSURE,
    UNITS,
    convert,
    parse_unit,
    to_base,
)
from eqbook.inputs.schema import HIGHEST_ENERGY, TEN_DEGREE_RULE, Field
from eqbook.inputs.settings import Settings
from eqbook.inputs.tables.headers import key_of
from eqbook.xlsx.values import ERROR_CODES, from_serial, show, to_serial

_LONGEST = {"name": 200, "text": 2000}
_SMALLEST, _LARGEST = 1e-15, 1e15
_HOTTEST = 5000
_MOST = {
    "temperature": (_HOTTEST, "K"),
    "difference": (_HOTTEST, "K"),
    "energy": (HIGHEST_ENERGY, "eV"),
    "percent": (100, "%"),
}
_YEARS = range(1940, 2200)
BLANKS = {"-", "–", "—", "n/a", "n.a.", "na"}
_CLOCK_DURATION = re.compile(r"([0-9]+):([0-5][0-9])(?::([0-5][0-9](?:\.[0-9]+)?))?")
_RULE = re.compile(r"(10|ten)[\s_‐‑–-]*(°\s?C?|deg(ree)?s?\.?)[\s_-]*rule", re.IGNORECASE)


class CellError(Exception):
    """Why a cell cannot be used. Its text continues a sentence that starts with the column."""


@dataclass(frozen=True)
class Conventions:
    """How one file writes numbers and dates, as far as the file or the user makes that clear."""

    decimal_marks: frozenset[str] = frozenset()
    date_orders: frozenset[str] = frozenset()
    semicolons: bool = False


def is_blank(raw: Raw | None, field: Field) -> bool:
    """Whether a cell is empty. In an optional column, a dash or "n/a" counts as empty."""
    if field.required or field.kind == "text" or not isinstance(raw, str):
        return raw is None
    return raw.casefold() in BLANKS


def read_cell(raw: Raw, field: Field, conventions: Conventions) -> Amount | str | date:
    """Return a cell as its column's kind of value. Raises CellError if it is not one."""
    if isinstance(raw, str) and raw in ERROR_CODES:
        raw = error_value(raw)
    if isinstance(raw, Unusable):
        raise CellError(raw.reason)
    if field.is_number:
        return _amount(raw, field, conventions)
    if field.kind == "date":
        return _date(raw, conventions)
    text = as_text(raw)
    if field.kind == "word":
        if not (word := field.words.get(text.casefold().removesuffix(".0").rstrip("."))):
            raise CellError(f"is {show(text)}, but must be {' or '.join(field.choices)}")
        return word
    return _limited(_spellings(field).get(key_of(text), text) if field.words else text, field.kind)


@cache
def _spellings(field: Field) -> dict[str, str]:
    """Return each accepted spelling of a field's words, with the word that it means."""
    return {key_of(spelling): meaning for spelling, meaning in field.words.items()}


def as_text(raw: Raw) -> str:
    if isinstance(raw, datetime):
        return raw.date().isoformat()
    return raw if isinstance(raw, str) else show(raw)


def check_range(value: float, unit: str, field: Field, settings: Settings) -> None:
    """Raise CellError if a number is outside what its column allows."""
    shown = f"is {show(value)}"
    if not math.isfinite(value) or (value and not _SMALLEST <= abs(value) <= _LARGEST):
        raise CellError(f"{shown}, but its size must be from {_SMALLEST:g} to {_LARGEST:g}")
    if field.sign == "positive" and value <= 0:
        raise CellError(f"{shown}, but must be above 0")
    if field.sign == "not negative" and value < 0:
        raise CellError(f"{shown}, but must not be below 0")
    base = to_base(value, field.kind, unit, settings)
    if field.kind == "temperature" and not 1 <= base <= _HOTTEST:
        raise CellError(f"{shown} {unit}, but must be above absolute zero and below {_HOTTEST} K")
    if unit in ABSOLUTE and (value < 0 or (base < 0 and field.sign != "any")):
        raise CellError(f"{shown} {unit}, which is under the atmosphere's pressure. Check its unit")
    if field.kind == "difference" and base > _HOTTEST:
        raise CellError(f"{shown} {unit}, but must be below {_HOTTEST} K")
    if field.kind == "energy" and base > HIGHEST_ENERGY:
        cure = f"Then divide it by {KILOJOULES_PER_EV:.3f}, or put that unit in a table's header"
        question = f"Is it in kJ/mol? {cure}" if unit == "eV" else "Check its unit"
        raise CellError(f"{shown} {unit}, but must not be above {HIGHEST_ENERGY:g} eV. {question}")
    if (most := field.most or (field.kind == "percent" and 100)) and value > most:
        raise CellError(f"{shown}, but must be from 0 to {most:,.0f}")
    if field.whole and value != int(value):
        raise CellError(f"{shown}, but must be a whole number")


def usable_range(field: Field, unit: str, settings: Settings) -> tuple[float, float]:
    """Return the lowest and highest value that `check_range` allows, in the column's unit.

    For a date they are Excel's day numbers.
    """
    if field.kind == "date":
        return to_serial(date(_YEARS[0], 1, 1)), to_serial(date(_YEARS[-1], 12, 31))

    def in_unit(value: float, base: str) -> float:
        """Convert a value from the base unit to the column's unit."""
        return significant(convert(value, field.kind, base, unit, settings))

    least = {"positive": _SMALLEST, "not negative": 0.0, "any": -_LARGEST}[field.sign]
    if unit in ABSOLUTE:
        least = 0.0 if field.sign == "any" else in_unit(-LEAST_PRESSURE, "bar")
    most, base = (field.most, unit) if field.most else _MOST.get(field.kind, (_LARGEST, unit))
    return in_unit(1, "K") if field.kind == "temperature" else least, in_unit(most, base)


def doubtful_share(value: float, field: Field) -> str:
    """Return the message for a number that could be either per cent or a fraction."""
    return (
        f"is {show(value)} with no unit, which may be {show(value)} % or {show(100 * value, 12)} "
        "%. "
        f'Type it in per cent, and name it "{field.heading}"'
    )


def _limited(text: str, kind: str) -> str:
    """Return a text, and refuse one that is too long."""
    if len(text) > _LONGEST[kind]:
        raise CellError(f"has {len(text):,} characters. Shorten it to {_LONGEST[kind]:,}")
    return text


def _amount(raw: Raw, field: Field, conventions: Conventions) -> Amount | str:
    """Return the number in a cell with any unit, or the name that it links to."""
    match raw:
        case float():
            return Amount(raw)
        case Percent() if field.kind in ("percent", "measure"):
            return Amount(raw.fraction * 100, "%")
        case timedelta() if field.kind == "time":
            return Amount(raw / timedelta(hours=1), "h")
        case str():
            return _typed_amount(raw, field, conventions)
        case datetime():
            raise CellError(
                f"is the date {as_text(raw)}. Format the cell as a number and retype it"
            )
    raise CellError(f"is {show(raw)}, but must be a plain number")


def _typed_amount(text: str, field: Field, conventions: Conventions) -> Amount | str:
    """Parse a number typed as text. In a column that may link, other text is a name."""
    if field.kind == "energy" and _RULE.fullmatch(text):
        return TEN_DEGREE_RULE
    if field.kind == "time" and (clock := _CLOCK_DURATION.fullmatch(text)):
        return Amount(int(clock[1]) + int(clock[2]) / 60 + float(clock[3] or 0) / 3600, "h")
    if typed := parse_number(text):
        unit = parse_unit(typed.unit, field.kind) if typed.unit else None
        if unit or not typed.unit:
            value, guessed = _choose_decimal_mark(text, typed, field, conventions)
            return Amount(value, unit, guessed)
    if field.links:
        return _limited(text, "name")
    if field.if_bound and (text[0] in ">≥" or text.endswith("+")):
        raise CellError(f"is {show(text)}. {field.if_bound}")
    if typed and field.kind in UNITS:
        raise CellError(f"is {show(text)}, but its unit must be {unit_choices(field.kind)}")
    raise CellError(f"is {show(text)}, but must be a number")


def unit_choices(kind: str) -> str:
    """List the units of a kind, for a message."""
    if kind == "dose rate":
        return "a dose per time, such as rad/yr or Gy/h"
    *others, last = UNITS[kind]
    return f"{', '.join(others)} or {last}" if others else last


def _choose_decimal_mark(
    text: str, typed: Typed, field: Field, conventions: Conventions
) -> tuple[float, str]:
    """Return the value of a number such as "62,000", and the mark whose meaning was assumed."""
    marks = conventions.decimal_marks
    if not typed.is_ambiguous:
        return next(iter(typed.readings.values())), ""
    if len(marks) == 1:
        return typed.readings[next(iter(marks))], ""
    is_large = field.kind in ("time", "dose", "dose rate") or (
        field.kind == "number" and field.sign != "any"
    )
    if not marks and "," in text and is_large:
        return typed.readings["."], ","
    if "," not in text and not (is_large and (marks or conventions.semicolons)):
        return typed.readings["."], "." if is_large else ""
    raise CellError(
        f"is {show(text)}, which may be {show(typed.readings['.'])} or "
        f"{show(typed.readings[','])}. Say which with --decimal point or --decimal comma"
    )


def _date(raw: Raw, conventions: Conventions) -> date:
    """Return the date in a cell, and refuse anything else."""
    day = None
    raw = float(raw) if isinstance(raw, str) and re.fullmatch("[0-9]{5}", raw) else raw
    if isinstance(raw, datetime):
        day = raw.date()
    elif isinstance(raw, float) and 14_000 < raw < 110_000:
        day = from_serial(raw).date()
    elif isinstance(raw, str | float):
        day = _typed_date(as_text(raw), conventions)
    if day is None or day.year not in _YEARS:
        raise CellError(
            f"is {show(as_text(raw))}, but must be a date such as 2024-03-15, "
            f"from {_YEARS[0]} to {_YEARS[-1]}"
        )
    return day


def _typed_date(text: str, conventions: Conventions) -> date | None:
    """Parse a date that was typed as text, and refuse one whose day and month could swap."""
    (dmy, mdy), _ = split_stamp(text)
    if not (dmy and mdy) or dmy == mdy:
        return dmy or mdy
    if len(conventions.date_orders) == 1:
        return (dmy, mdy)[ORDERS.index(next(iter(conventions.date_orders)))]
    raise CellError(
        f"is {show(text)}, which may be {dmy} or {mdy}. "
        "Say which with --date-order dmy or --date-order mdy"
    )
