"""Estimating how much room a text needs. Excel does not fit merged cells to their text."""

import math
import unicodedata
from functools import lru_cache

LINE_HEIGHT = 12.0
ROW_HEIGHT = 14.25
TALLEST_ROW = 405.0
_NARROW = frozenset(" .,:;'!|()[]/-fijlrtI")


@lru_cache(maxsize=4096)
def text_width(text: str) -> float:
    """Return a text's width in the record's font, in Excel's unit of column width."""
    return sum(map(_character_width, text))


@lru_cache(maxsize=None)  # noqa: UP033
def _character_width(character: str) -> float:
    """Return a character's width, in widths of a digit."""
    if character in _NARROW:
        return 0.56
    if unicodedata.east_asian_width(character) in "WF":
        return 1.9
    return 1.3 if character.isupper() or character in "mw%@" else 1.0


def height(text: str, width: float) -> float:
    """The row height, in points, that shows all of a wrapped text."""
    if len(text) * 1.9 < width:
        return ROW_HEIGHT
    room = max(width - 0.5, 1)
    lines, used = 1, 0.0
    for word in text.split(" "):
        size = text_width(word)
        if used and used + size > room:
            lines, used = lines + 1, 0.0
        extra = max(math.ceil(size / room) - 1, 0)
        lines, used = lines + extra, used + size - extra * room + 0.56
    return min(max(lines * LINE_HEIGHT + 2.25, ROW_HEIGHT), TALLEST_ROW)


def points(width: float) -> float:
    """A column's width in points."""
    return (width * 7 + 5) * 0.75
