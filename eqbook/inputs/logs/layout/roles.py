"""Giving each column of a log its first role, by its header and its first cells."""

import re
from collections.abc import Sequence

from eqbook.inputs.logs.layout.blocks import Block
from eqbook.inputs.logs.layout.clocks import Clock
from eqbook.inputs.logs.layout.columns import LogColumn
from eqbook.inputs.logs.layout.quality import is_quality
from eqbook.inputs.logs.layout.words import (
    COUNTER,
    EMPTY,
    HEADLESS,
    OTHER_UNIT_NAME,
    PLAINLY_A_SENSOR,
    REMARK,
    REMARKS,
    SENSOR_WORD,
    TIME_WORD,
    UNKNOWN,
    WORDS,
    ColumnRole,
    Meaning,
    named_quantity,
    names_a_temperature,
    pattern,
    unit_in,
)
from eqbook.inputs.notation.units import parse_unit
from eqbook.inputs.tables.headers import key_of

_SERIAL_NUMBER = pattern(r"serial|s/n")
_SENSOR_NUMBER = pattern(
    r"(id|no\.?|nr|number|#|ch(annel)?|node|sensor|serial|s/n|device|point|tag)$"
)
_UNITS = pattern(r"^(eng\w*[ _.]*)?(units?|uom|einheit|unit[ _]of[ _]measure\w*)$")
_SENSORS = ColumnRole(Meaning.SENSOR, "its header")


def give_roles(block: Block, clocks: Sequence[Clock]) -> None:
    """Note in each column what it seems to hold, and why."""
    parts = {index: part for clock in clocks for index, part in clock.parts.items()}
    for index, column in block.columns.items():
        if index in parts:
            column.role = ColumnRole(Meaning.TIME, f"its {parts[index]}")
        elif is_quality(column, block.columns.values()):
            evidence = "its header" if column.heading else "it holds words such as Good"
            column.role = ColumnRole(Meaning.QUALITY, evidence)
        else:
            texts = [*column.texts, *_legend(block, column)]
            column.unit = unit_in(texts) or _unit_of_cells(column)
            column.role = _role(block, column, texts)


def _unit_of_cells(column: LogColumn) -> str | None:
    """Return the first unit in a column's cells, unless it is part of a name such as 1C."""
    if not (cells := [cell for cell in column.cells if cell.unit]):
        return None
    is_plain = unit_in((cell.text for cell in cells), plainly=True)
    is_usual = len(cells) * 2 > sum(text[:1].isdigit() for text in column.written)
    return cells[0].unit if is_plain or is_usual or names_a_temperature(*column.texts) else None


def _legend(block: Block, column: LogColumn) -> list[str]:
    """Return what the preamble says of a header, as in "Point_1: AHU1.CO2"."""
    rows = (row for row in block.preamble if len(row) > 1 and column.heading)
    return [row[1] for row in rows if key_of(row[0]) == key_of(column.heading)]


def _role(block: Block, column: LogColumn, texts: Sequence[str]) -> ColumnRole:
    """Decide what a column holds, first by the texts about it and then by its cells."""
    if _holds_units(column):
        return ColumnRole(Meaning.UNIT, "it holds units")
    if column.cells and not (column.numbers or column.unit):
        return _role_of_words(column)
    if (named := named_quantity(texts)) != UNKNOWN:
        return named
    if _names_sensors(column) and _takes_turns(block, column):
        return _SENSORS
    if column.unit:
        return ColumnRole(Meaning.TEMPERATURE, f"its cells say {column.unit}")
    return _role_of_numbers(block, column)


def _holds_units(column: LogColumn) -> bool:
    heading, words = column.heading, column.written
    if column.unit or column.has_many(cell.number is not None for cell in column.cells):
        return False
    warm = sum(bool(parse_unit(word, "temperature")) for word in words)
    if _UNITS.search(heading):
        return bool(warm or any(map(OTHER_UNIT_NAME.fullmatch, words)))
    are_many = warm * 10 > len(column.sample) or (0 < warm == len(words) and not heading)
    return are_many and not SENSOR_WORD.search(heading)


def _role_of_words(column: LogColumn) -> ColumnRole:
    if all(cell.is_stamp for cell in column.cells[:5]):
        return ColumnRole(Meaning.OTHER, "it holds other times")
    if len(column.cells) < 0.8 * len(column.sample) or REMARK.search(column.heading):
        return REMARKS
    return _SENSORS if SENSOR_WORD.search(column.heading) else WORDS


def _role_of_numbers(block: Block, column: LogColumn) -> ColumnRole:
    """Return the role of a column whose header names no quantity."""
    heading, values = column.heading, column.numbers
    is_whole = len(values) >= 0.8 * len(column.sample) and not any(value % 1 for value in values)
    is_counter = column.counts_rows or COUNTER.fullmatch(heading)
    if (
        is_counter
        or _SERIAL_NUMBER.search(heading)
        or (is_whole and heading.lower().endswith("id"))
    ):
        return ColumnRole(Meaning.OTHER, "it numbers the rows or the logger")
    if not values or column.index > max(block.headings, default=column.index):
        return HEADLESS if values else EMPTY
    if re.search(r"[(\[%]", heading) or TIME_WORD.search(heading) or parse_unit(heading, "time"):
        return ColumnRole(Meaning.OTHER, "its header names no temperature")
    return UNKNOWN


def _names_sensors(column: LogColumn) -> bool:
    """Whether a column with numbers has a header and cells that suit the names of sensors.

    Words and numbers may be mixed. Among 1A, 1B and 1C, the last one only looks like a temperature.
    """
    heading = column.heading
    if column.has_fractions or len(column.cells) < 0.8 * len(column.sample):
        return False
    if len(column.numbers) * 2 <= len(column.cells):
        return bool(PLAINLY_A_SENSOR.search(heading)) and not heading[-1].isdigit()
    return bool(_SENSOR_NUMBER.search(heading) and SENSOR_WORD.search(heading)) and not column.unit


def _takes_turns(block: Block, column: LogColumn) -> bool:
    """Whether a column repeats a few cells beside some readings, as the names of sensors do."""
    columns = block.columns.values()
    measured = {it.index for it in columns if it.numbers or names_a_temperature(*it.texts)}
    is_few = len(set(column.cells)) * 2 <= len(column.sample)
    return is_few and bool(measured - {column.index, block.times})
