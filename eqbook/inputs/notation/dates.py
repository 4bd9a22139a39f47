"""Parsing dates and times of day as people and loggers write them."""

import re
from collections.abc import Iterable
from datetime import date
from functools import lru_cache

ORDERS = ("dmy", "mdy")
_CLOCK = re.compile(
    r"(?:(?<=[0-9])[T_]|(?<![0-9]))([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}(?:[.,][0-9]+|:[0-9]{3})?))?"
    r"(?: ?([AaPp])\.? ?[Mm]\b\.?)?"
    r"(?: ?(?:[Zz]\b|UTC|GMT|[A-Z]{1,3}[SDE]T\b))?(?: ?([-+])([0-9]{2}):?([0-9]{2})?(?![0-9]))?"
)
_STOPWATCH = re.compile(
    r"(?:([0-9]{1,4})(?: ?d(?:ays?)?,? ?|[. ]))?([0-9]{1,6}):([0-5][0-9])"
    r"(?::([0-5][0-9](?:[.,][0-9]+|:[0-9]{3})?))?"
)
_RARER_CLOCKS = (
    (re.compile(r"(?<=[0-9] )([0-9]{1,2})\.([0-9]{2})\.([0-9]{2})$"), r"\1:\2:\3"),
    (re.compile(r"^([0-9]{8}[T _])([0-9]{2})([0-9]{2})([0-9]{2})"), r"\1\2:\3:\4"),
    (re.compile(r"^([0-9]{8}[T _])([0-9]{2})([0-9]{2})"), r"\1\2:\3"),
    (re.compile(r"(?<![^ ,])([0-9]{1,2})(?= ?[AaPp]\.? ?[Mm]\b)"), r"\1:00"),
    (re.compile(r"(?<![^ ])([0-9]{1,2}) ?h ?([0-9]{2})$"), r"\1:\2"),
)
"""Each rewrites a time of day with colons: 06.30.00, 20240314T063000, 6 AM and 06h30."""
_HALVES_OF_THE_DAY = (
    (re.compile(r"(?:오전|上午|午前) ?([0-9:.]+)$"), r"\1 AM"),
    (re.compile(r"(?:오후|下午|午後) ?([0-9:.]+)$"), r"\1 PM"),
)
"""Korean, Chinese and Japanese have AM or PM before the time."""
_MONTH_NAMES = (
    "january januar janvier enero", "february februar février febrero", "march märz mrz mars marzo",
    "april avril abril", "may mai mayo", "june juni juin junio", "july juli juillet julio",
    "august août agosto", "september septembre septiembre", "october oktober octobre octubre",
    "november novembre noviembre", "december dezember décembre diciembre",
)  # fmt: skip
_FILLER = re.compile(
    r"\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th)\b|\b(of|at)\b|[년월일年月日]"
)

Readings = tuple[date | None, date | None]
"""A date if the day comes first, and if the month does."""


@lru_cache(maxsize=65536)
def parse_date(text: str) -> Readings:
    """Return the date if the day comes first, and the date if the month does. Either may be None.

    >>> parse_date("16-Mar-24")
    (datetime.date(2024, 3, 16), datetime.date(2024, 3, 16))
    >>> parse_date("18/08/10")
    (datetime.date(2010, 8, 18), None)
    """
    bare = _FILLER.sub(" ", text.casefold()).strip(" ,.")
    if re.fullmatch(r"(19|20)[0-9]{6}", bare):
        bare = f"{bare[:4]}-{bare[4:6]}-{bare[6:]}"
    pieces = re.findall(r"[0-9]+|[^0-9\s,./-]+", bare)
    numbers = [piece for piece in pieces if re.fullmatch("[0-9]{1,4}", piece)]
    if len(pieces) != 3 or len(numbers) < 2:
        return None, None
    if len(numbers) == 2:
        month = _month(next(piece for piece in pieces if piece not in numbers))
        year, day = numbers if len(numbers[0]) == 4 else numbers[::-1]
        return (_date(year, str(month), day),) * 2
    if re.search(r"\d,\d", bare):
        return None, None
    first, second, third = numbers
    if len(first) == 4:
        return (_date(first, second, third),) * 2
    return _date(third, second, first), _date(third, first, second)


def split_stamp(text: str) -> tuple[Readings, float]:
    """Return a time stamp's date and its seconds since midnight, in UTC if it has an offset."""
    if not (match := find_clock(text)):
        return parse_date(text), 0.0
    rest = match.string[: match.start()] + match.string[match.end() :]
    return parse_date(rest), _seconds(match.groups())


def find_clock(text: str) -> re.Match[str] | None:
    """Find the time of day in a text. A rarer form is found in a rewritten copy of the text."""
    for form, usual in () if text.isascii() else _HALVES_OF_THE_DAY:
        text = form.sub(usual, text)
    if match := _CLOCK.search(text):
        return match
    rewritten = (form.sub(usual, text) for form, usual in _RARER_CLOCKS)
    return next(filter(None, map(_CLOCK.search, rewritten)), None)


def has_time_of_day(text: str) -> bool:
    """Whether a stamp has a time other than midnight, which some exports add to every date.

    >>> has_time_of_day("3/14/2024 12:00:00 AM"), has_time_of_day("2024-03-14T00:00+01:00")
    (False, False)
    """
    match = find_clock(text)
    return bool(match and _seconds((*match.groups()[:4], "", "", "")))


def time_of_day(text: str) -> float:
    """Return the seconds since midnight, or NaN if the text is not just a time of day."""
    match = find_clock(text.strip())
    return _seconds(match.groups()) if match and match[0] == match.string else float("nan")


def stopwatch(text: str) -> float:
    """Return the seconds of h:mm or h:mm:ss. The hours may pass 24, and days may come first.

    >>> stopwatch("26:00:30.5"), stopwatch("1d 02:00:30"), stopwatch("1:30 PM")
    (93630.5, 93630.0, 48600.0)
    """
    if not (match := _STOPWATCH.fullmatch(text.strip())):
        return time_of_day(text)
    days, hours, minutes, seconds = (
        float(re.sub("[,:]", ".", digits or "0")) for digits in match.groups()
    )
    return ((days * 24 + hours) * 60 + minutes) * 60 + seconds


def settled_orders(texts: Iterable[str]) -> set[str]:
    """Return the orders of day and month that some of the dates prove."""
    readings = (split_stamp(text)[0] for text in texts)
    return {"dmy" if dmy else "mdy" for dmy, mdy in readings if bool(dmy) != bool(mdy)}


@lru_cache(maxsize=2**17)
def _seconds(groups: tuple[str, ...]) -> float:
    """Return a matched time of day in seconds, less any offset of its time zone."""
    hours, minutes, seconds, half, sign, zone_hours, zone_minutes = groups
    if int(hours) > 24 or int(minutes) > 59:
        return float("nan")
    hour = (
        int(hours) % 12 + (12 if half in "Pp" else 0) if half and int(hours) <= 12 else int(hours)
    )
    zone = int(f"{sign}1") * (int(zone_hours) * 60 + int(zone_minutes or 0)) if sign else 0
    return (hour * 60 + int(minutes) - zone) * 60 + float(re.sub("[,:]", ".", seconds or "0"))


def _month(word: str) -> int:
    """Return the number of the month whose name starts with this word, or 0."""
    matches = (any(name.startswith(word) for name in names.split()) for names in _MONTH_NAMES)
    return next((number for number, found in enumerate(matches, 1) if found and len(word) > 2), 0)


def _date(year: str, month: str, day: str) -> date | None:
    """Return the date, or None if there is no such day. A year may have two digits."""
    if len(year) not in (2, 4):
        return None
    century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
    try:
        return date(century + int(year), int(month), int(day))
    except ValueError:
        return None
