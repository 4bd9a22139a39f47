"""Deciding what each column of a log is, and on what evidence, before any value is read."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from eqbook.inputs.logs.blocks import Block, is_stamp
from eqbook.inputs.logs.clocks import Clock
from eqbook.inputs.logs.quality import is_quality
from eqbook.inputs.logs.words import (
    OTHER_UNIT_NAME,
    TIME_WORD,
    UNKNOWN,
    Meaning,
    named_quantity,
    pattern,
    reading_of,
    unit_in,
)
from eqbook.inputs.notation.units import parse_unit
from eqbook.inputs.tables.cells import as_text
from eqbook.inputs.tables.headers import key_of
from eqbook.xlsx.addresses import column_letters

SENSOR_WORD = pattern(
    r"tag|point|sensor|channel|name|location|room|entity|device|probe|node|mote|logger|serial|s/n"
    r"|station|site|zone|area|transmitter|instrument|parameter|variable|metric|quantity|field"
    r"|measurement|series|signal|topic|source|(?<![a-z])(?:ch|id)(?![a-z])"
)
_COUNTER = pattern(r"^(#|no\.?|nr\.?|id|index|record|row|sample|scan|n)$|serial|s/n")
_SENSOR_NUMBER = pattern(
    r"(id|no\.?|nr|number|#|ch(annel)?|node|sensor|serial|s/n|device|point|tag)$"
)
_UNITS = pattern(r"^(eng\w*[ _.]*)?(units?|uom|einheit|unit[ _]of[ _]measure\w*)$")
_REMARK = pattern(
    r"note|comment|remark|event|message|status|state|mode|phase|step|alarm|flag|operator|user"
    r"|person|initials|shift|\bby$"
)


@dataclass(frozen=True)
class LogColumn:
    """One column of a log.

    texts: its cells in the rows of the header.
    unit: the unit of temperature that its header or cells name.
    """

    index: int
    texts: tuple[str, ...]
    meaning: Meaning
    evidence: str
    unit: str | None = None

    @property
    def heading(self) -> str:
        return self.texts[0] if self.texts else ""

    @property
    def whole_header(self) -> str:
        """The texts of all its header rows, joined."""
        return " ".join(self.texts)

    @property
    def option(self) -> str:
        """Its name in --column and --ignore-column."""
        return f'"{self.heading or self.index + 1}"'

    def __str__(self) -> str:
        named = f' ("{self.heading[:80]}")' if self.heading else ""
        return f"column {column_letters(self.index)}{named}"


def columns_of(block: Block, clocks: Sequence[Clock]) -> list[LogColumn]:
    """Return every column of a log, with what it seems to hold."""
    parts = {index: part for clock in clocks for index, part in clock.parts.items()}
    indices = sorted({*block.headings, *(index for line in block.lines for index in line)})
    return [
        LogColumn(index, tuple(block.headings.get(index, ())), Meaning.TIME, f"its {parts[index]}")
        if index in parts
        else _column(block, index)
        for index in indices
    ]


def _column(block: Block, index: int) -> LogColumn:
    """Decide what a column that is not a time holds, first by its header and then by its cells."""
    heading, cells = block.heading(index), block.cells(index)
    # A preamble may explain a header, as in "Point_1: AHU1.CO2".
    legend = (
        line
        for line in block.preamble
        if heading and key_of(str(line[min(line)])) == key_of(heading)
    )
    headers = tuple(block.headings.get(index, ()))
    texts = [*headers, *(str(raw) for line in legend for raw in [*line.values()][1:2])]
    readings = list(filter(None, map(reading_of, cells)))
    column = partial(LogColumn, index, headers)
    others = (" ".join(texts) for at, texts in block.headings.items() if at != index)
    if is_quality(headers, list(map(as_text, cells)), others):
        return column(Meaning.QUALITY, "its header" if heading else "it holds words such as Good")
    meaning, evidence = named_quantity(texts)
    unit = unit_in(texts) or next((unit for _, unit in readings if unit), None)
    if not readings and cells and not unit:
        if all(map(is_stamp, cells[:5])):
            return column(Meaning.OTHER, "it holds other times")
        return column(*_meaning_of_words(heading, list(map(str, cells)), len(block.lines)))
    if meaning is not Meaning.POSSIBLE:
        return column(meaning, evidence, unit)
    if unit:
        return column(Meaning.TEMPERATURE, f"its cells say {unit}", unit)
    return column(*_meaning_of_numbers(block, index))


def _meaning_of_words(heading: str, cells: list[str], rows: int) -> tuple[Meaning, str]:
    """Return the meaning of a column of words, and the evidence."""
    warm = sum(bool(parse_unit(cell, "temperature")) for cell in cells)
    other = sum(bool(OTHER_UNIT_NAME.fullmatch(cell)) for cell in cells)
    is_sensor = bool(SENSOR_WORD.search(heading))
    are_units = (warm * 10 > rows or (warm == len(cells) and not heading)) and not is_sensor
    if are_units or (_UNITS.search(heading) and warm + other):
        return Meaning.UNIT, "it holds units"
    if len(cells) < 0.8 * rows or _REMARK.search(heading):
        return Meaning.OTHER, "it holds remarks"
    return (Meaning.SENSOR, "its header") if is_sensor else (Meaning.LABEL, "it holds words")


def _meaning_of_numbers(block: Block, index: int) -> tuple[Meaning, str]:
    """Return what a column of numbers means when its header names no quantity, and why."""
    heading, values, rows = block.heading(index), block.numbers(index), len(block.lines)
    is_whole = len(values) >= 0.8 * rows and not any(value % 1 for value in values)
    is_key = _SENSOR_NUMBER.search(heading) and SENSOR_WORD.search(heading)
    if is_whole and is_key and _takes_turns(block, index):
        return Meaning.SENSOR, "its header"
    if (
        block.counts_up(index)
        or _COUNTER.search(heading)
        or (is_whole and heading.casefold().endswith("id"))
    ):
        return Meaning.OTHER, "it numbers the rows or the logger"
    if not values or (not heading and index > max(block.headings, default=index)):
        return Meaning.OTHER, "it has no header" if values else "it is empty"
    if re.search(r"[(\[%]", heading) or TIME_WORD.search(heading) or parse_unit(heading, "time"):
        return Meaning.OTHER, "its header names no temperature"
    return Meaning.POSSIBLE, UNKNOWN


def _takes_turns(block: Block, index: int) -> bool:
    """Whether a column repeats a few numbers beside other numbers, as sensor numbers do."""
    others = [
        at
        for at in block.lines[0]
        if at not in (index, block.column) and reading_of(block.lines[0][at])
    ]
    return bool(others) and len(set(block.numbers(index))) * 2 <= len(block.lines)
