"""The order of a calculation's revisions, as far as their labels make it clear."""

import re
from typing import NamedTuple

_WORD_IN_FRONT = re.compile(r"(?:REV(?:ISION)?|ISSUE|VER(?:SION)?)\b[ .:]*|(?:REV|[RV])[ .]*(?=\d)")
_NUMBERED = re.compile(r"([A-Z]?)([0-9]{1,6})(?:\.([0-9]{1,6})|([A-Z]))?")
_LETTERED = re.compile("[A-Z]{1,2}")
_ROMAN = {"I": 1, "II": 2, "IV": 4, "V": 5, "VI": 6, "IX": 9, "X": 10, "XI": 11, "XV": 15, "XX": 20}


class _Numbered(NamedTuple):
    """A label such as 3, 3.1, 3A or P3."""

    series: str
    number: int
    decimals: str
    letter: str


def spelling(label: str | None) -> str:
    """Return one spelling for all the labels that mean the same revision.

    >>> [spelling(label) for label in ("Rev. 01", "r1", "1.0", "b", None)]
    ['1', '1', '1', 'B', '']
    """
    text = " ".join((label or "").upper().split())
    text = text[found.end() :] if (found := _WORD_IN_FRONT.match(text)) else text
    if parts := _numbered(text):
        decimals = f".{parts.decimals}" if parts.decimals.strip("0") else ""
        return f"{parts.series}{parts.number}{decimals}{parts.letter}"
    return text


def follows(later: str | None, earlier: str | None) -> bool:
    """Whether one revision clearly comes after another.

    Plants differ on whether A comes before 0, and 1A before 1. So neither follows the other.

    >>> follows("10", "9"), follows("B", "A"), follows("0", "A"), follows("A", "0")
    (True, True, False, False)
    """
    second, first = spelling(later), spelling(earlier)
    if _LETTERED.fullmatch(second) and _LETTERED.fullmatch(first):
        may_be_roman = second in _ROMAN and first in _ROMAN and _ROMAN[second] < _ROMAN[first]
        return (len(second), second) > (len(first), first) and not may_be_roman
    new, old = _numbered(second), _numbered(first)
    if not (new and old) or new.series != old.series:
        return False
    if new.number != old.number:
        return new.number > old.number
    if new.letter or old.letter:
        return new.letter > old.letter > ""
    # 1.10 follows 1.9 as a version, but not as a number.
    is_later_version = int(new.decimals or 0) > int(old.decimals or 0)
    return is_later_version and float(f"0.{new.decimals}") > float(f"0.{old.decimals}")


def next_after(label: str | None) -> str | None:
    """Return the label of the next revision, or None where that is not plain.

    >>> [next_after(label) for label in ("9", "Rev 02", "B", "1A", "Z")]
    ['10', 'Rev 03', 'C', None, None]
    """
    bare = spelling(label)
    if label and re.fullmatch("[A-Z]?[0-9]+", bare) and (parts := _ending_in_digits(label)):
        return f"{parts[1]}{int(parts[2]) + 1:0{len(parts[2])}}"
    if label and re.fullmatch("[A-Y]", bare) and bare not in _ROMAN:
        return label[:-1] + chr(ord(label[-1]) + 1)
    return None


def _ending_in_digits(label: str) -> re.Match[str] | None:
    return re.fullmatch(r"(\D*)([0-9]+)", label)


def _numbered(text: str) -> _Numbered | None:
    found = _NUMBERED.fullmatch(text)
    return _Numbered(found[1], int(found[2]), found[3] or "", found[4] or "") if found else None
