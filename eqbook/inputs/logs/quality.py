"""Recognising a log's columns of quality, and grading their cells."""

import re
from collections.abc import Iterable, Sequence
from enum import IntEnum

from eqbook.inputs.logs.words import pattern, reading_of, unit_in, words_of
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


def is_quality(headers: Sequence[str], cells: Sequence[str], other_headers: Iterable[str]) -> bool:
    """Whether a column tells if the readings beside it can be trusted.

    "Pump status" does so only if another column is of that pump.
    """
    text = " ".join(headers)
    words = [word for word in words_of(text) if word.isalpha() and word not in _FILLERS]
    has_fractions = any(reading[0] % 1 for reading in map(reading_of, cells) if reading)
    if not headers:
        return bool(cells) and all(grade("", cell) is not Grade.UNKNOWN for cell in cells)
    if not words or has_fractions or _OF_SOMETHING_ELSE.search(text):
        return False
    if words[-1] not in _KINDS and (words[0] not in _KINDS or unit_in(headers)):
        return False
    subject = {word for word in subject_of(text) if word.isalpha()}
    is_of_a_column = any(subject <= set(words_of(other)) for other in other_headers)
    return not is_status(text) or not subject or is_of_a_column or bool(_QUALITIES & {*words})


def is_status(header: str) -> bool:
    """Whether a header says no more than status or flag. Such a column may hold any state."""
    return _KINDS.intersection(words_of(header)) <= _STATES


def kind_of(header: str) -> frozenset[str]:
    """Return the words of a header that say what kind of quality it is, such as OPC quality."""
    return frozenset(words_of(header)) & (_KINDS | _FILLERS)


def subject_of(header: str) -> set[str]:
    """Return the words of a header that say whose quality it is."""
    return set(words_of(header)) - _KINDS - _FILLERS


def has_opc_codes(cells: Iterable[str]) -> bool:
    """Whether some cells hold OPC's numbers. Without one that OPC calls good, 0 may be good."""
    numbers = {_number(cell) for cell in cells} - {None}
    return len(numbers) <= _MOST_OPC_CODES and not numbers.isdisjoint(_OPC_GOOD)


def grade(header: str, cell: str, *, is_opc: bool = False) -> Grade:
    """Return what one cell says of its reading.

    >>> [grade("Quality", cell, is_opc=True).name for cell in ("216", "0x18", "Bad_Stale", "Set")]
    ['GOOD', 'BAD', 'BAD', 'UNKNOWN']
    """
    kinds, number, answer = kind_of(header), _number(cell), YES_OR_NO.get(cell.casefold())
    if is_opc and number is not None:
        return Grade.GOOD if number in _OPC_GOOD else Grade.BAD
    if kinds & _YES_IS_GOOD and (answer or number is not None):
        return Grade.GOOD if answer == "yes" else Grade.BAD
    if kinds & _YES_IS_BAD and answer:
        return Grade.BAD if answer == "yes" else Grade.GOOD
    if number is not None:
        return Grade.BAD if kinds and number >= _OPC_UA_NOT_GOOD else Grade.UNKNOWN
    if _BAD.search(re.sub(r"(?i)^good.*|no.?(error|fault)", "", cell)):
        return Grade.BAD
    return Grade.GOOD if _GOOD.search(cell) else Grade.UNKNOWN


def _number(cell: str) -> int | None:
    """Return a cell's whole number, which may be in hexadecimal."""
    if re.fullmatch(r"0[xX][0-9a-fA-F]{1,8}", cell):
        return int(cell, 16)
    return int(found[1]) if (found := re.fullmatch(r"(-?[0-9]{1,12})([.,]0+)?", cell)) else None
