"""Recognising a log's columns of quality, and grading their cells."""

import re
from collections.abc import Iterable, Mapping, Sequence
from enum import IntEnum

from eqbook.inputs.logs.layout.columns import LogColumn
from eqbook.inputs.logs.layout.words import ABOVE_RANGE, pattern, unit_in, words_of
from eqbook.inputs.schema import YES_OR_NO

_YES_IS_GOOD = {"valid", "validity", "good", "ok", "gültig", "gültigkeit"}
_YES_IS_BAD = {"bad", "invalid", "questionable", "suspect"}
_QUALITIES = {"quality", "qual", "qualität", "qualité", "q", "qc", "qf", "qa"}
_STATES = {"status", "flag", "flags"}
_KINDS = _YES_IS_GOOD | _YES_IS_BAD | _QUALITIES | _STATES
_FILLERS = {
    *("is", "of", "opc", "ua", "da", "data", "code", "value", "var", "detail", "string", "text"),
    *("record", "trend", "tag", "point", "sensor", "reading", "sample", "measurement"),
}
_OF_SOMETHING_ELSE = pattern(r"(air|water|power).?quality|signal|link|batter|alarm|gps")

_GOOD = pattern(
    r"^\W*(good|ok|okay|valid|normal|online|gut|gültig|no.?(error|fault))|^\W*$"
    r"|^\W*((high|low|hi|lo|unacked|alarm)\W*)+$"  # A reading that sets off an alarm is real.
)
_BAD = pattern(
    r"bad|fail|(?<!de)fault|error|invalid|questionable|uncertain|stale|offline|unreliable|suspect"
    r"|missing|disconnect|time.?out|no.?data|comm.*los[st]|not.?(ok|good|valid|connected)"
    r"|out.of.(service|range)|(over|under).?range|schlecht|ungültig"
    r"|(^|[{,])\s*(down|disabled|null|nok)\s*($|[},])"
)
_OPC_GOOD, _OPC_UA_NOT_GOOD = range(192, 256), 0x40000000
_MOST_OPC_CODES = 16


class Grade(IntEnum):
    GOOD = 0
    UNKNOWN = 1
    BAD = 2
    TOO_HIGH = 3


def is_quality(column: LogColumn, columns: Iterable[LogColumn]) -> bool:
    """Whether a column tells if the readings beside it can be trusted.

    "Pump status" does so only if another of the `columns` is of that pump.
    """
    if not column.texts:
        grades = {grade(set(), text) for text in column.written}
        return bool(grades) and Grade.UNKNOWN not in grades
    words = [word for word in words_of(column.whole_header) if word.isalpha()]
    words = [word for word in words if word not in _FILLERS]
    if not words or column.has_fractions or _OF_SOMETHING_ELSE.search(column.whole_header):
        return False
    if words[-1] not in _KINDS and (words[0] not in _KINDS or unit_in(column.texts)):
        return False
    subject = set(words) - _KINDS
    is_of_a_column = any(subject <= other.words for other in columns if other is not column)
    return not is_status(column) or is_of_a_column


def is_status(column: LogColumn) -> bool:
    """Whether a header says no more than status or flag. Such a column may hold any state."""
    return column.words & _KINDS <= _STATES


def kind_of(column: LogColumn) -> set[str]:
    """Return the words of a header that say what kind of quality it is, such as OPC quality."""
    return column.words & (_KINDS | _FILLERS)


def grades_of(column: LogColumn, texts: Mapping[LogColumn, Sequence[str]]) -> list[Grade]:
    """Grade each different text of a column. `texts` has those of all the columns of quality.

    Numbers are OPC's only if one of them is good by OPC. In other systems, 0 may be good.
    """
    kind = kind_of(column)
    codes = ({*map(_number, texts[other])} - {None} for other in texts if kind_of(other) == kind)
    is_opc = any(len(seen) <= _MOST_OPC_CODES and not seen.isdisjoint(_OPC_GOOD) for seen in codes)
    return [grade(kind, text, is_opc=is_opc) for text in texts[column]]


def grade(kinds: set[str], cell: str, *, is_opc: bool = False) -> Grade:
    """Return what one cell says of its reading, under a header with the words `kinds`.

    >>> [grade({"q"}, cell, is_opc=True).name for cell in ("216", "0x18", "Bad_Stale", "Set")]
    ['GOOD', 'BAD', 'BAD', 'UNKNOWN']
    """
    number, answer = _number(cell), YES_OR_NO.get(cell.casefold())
    if is_opc and number is not None:
        return Grade.GOOD if number in _OPC_GOOD else Grade.BAD
    if kinds & _YES_IS_GOOD and (answer or number is not None):
        return Grade.GOOD if answer == "yes" else Grade.BAD
    if kinds & _YES_IS_BAD and answer:
        return Grade.BAD if answer == "yes" else Grade.GOOD
    if number is not None:
        return Grade.BAD if kinds and number >= _OPC_UA_NOT_GOOD else Grade.UNKNOWN
    if _BAD.search(re.sub(r"(?i)^good.*|no.?(error|fault)", "", cell)):
        return Grade.TOO_HIGH if ABOVE_RANGE.search(cell) else Grade.BAD
    return Grade.GOOD if _GOOD.search(cell) else Grade.UNKNOWN


def _number(cell: str) -> int | None:
    """Return a cell's whole number, which may be in hexadecimal."""
    if re.fullmatch(r"0[xX][0-9a-fA-F]{1,8}", cell):
        return int(cell, 16)
    return int(found[1]) if (found := re.fullmatch(r"(-?[0-9]{1,12})([.,]0+)?", cell)) else None
