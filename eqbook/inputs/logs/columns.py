"""Deciding what each column of a log is, and on what evidence, before any value is read."""

import re
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

from eqbook.inputs.logs.blocks import Block
from eqbook.inputs.logs.clocks import Clock
from eqbook.inputs.logs.words import (
    OTHER_UNIT_NAME,
    TIME_WORD,
    Meaning,
    named_quantity,
    numbers_in,
    pattern,
    reading_of,
    unit_in,
)
from eqbook.inputs.model import Options
from eqbook.inputs.notation.units import parse_unit
from eqbook.inputs.tables.headers import columns_named, key_of

IGNORED, CHOSEN = "--ignore-column", "--column"
SENSOR_WORD = pattern(
    r"tag|point|sensor|channel|name|location|room|entity|device|probe|node|mote|logger|serial|s/n"
    r"|station|site|zone|area|transmitter|instrument|parameter|variable|metric|quantity|field"
    r"|measurement|series|signal|topic|source|(?<![a-z])(?:ch|id)(?![a-z])"
)
_COUNTER = pattern(r"^(#|no\.?|nr\.?|id|index|record|row|sample|scan|n)$|serial|s/n")
_VALUE = pattern(r"^_?(value|reading|wert|messwert|pv|val|average|avg|data|state|result)\b")
_QUALITY = pattern(r"^(quality|status|opc ?quality)$")
_UNITS = pattern(r"^(eng\w*[ _.]*)?(units?|uom|einheit|unit[ _]of[ _]measure\w*)$")
_REMARK = pattern(r"note|comment|remark|event|message|status|state|mode|phase|step|alarm|flag")


@dataclass(frozen=True)
class LogColumn:
    """One column of a log. `unit` is the unit of temperature that its header or cells name."""

    index: int
    heading: str
    meaning: Meaning
    evidence: str
    unit: str | None = None


def columns_of(block: Block, clock: Clock) -> list[LogColumn]:
    """Return every column of a log, with what it seems to hold."""
    indices = sorted({*block.headings, *(index for line in block.lines for index in line)})
    return [
        LogColumn(index, block.heading(index), Meaning.TIME, f"its {clock.parts[index]}")
        if index in clock.parts
        else _column(block, index)
        for index in indices
    ]


def _column(block: Block, index: int) -> LogColumn:
    """Decide what a column that is not a time holds, first by its header and then by its cells."""
    heading, cells = block.heading(index), [line[index] for line in block.lines if index in line]
    # A preamble may explain a header, as in "Point_1: AHU1.CO2".
    legend = (
        line
        for line in block.preamble
        if heading and key_of(str(line[min(line)])) == key_of(heading)
    )
    texts = [
        *block.headings.get(index, []),
        *(str(raw) for line in legend for raw in [*line.values()][1:2]),
    ]
    readings = list(filter(None, map(reading_of, cells)))
    column = partial(LogColumn, index, heading)
    if any(map(_QUALITY.search, texts)):
        return column(Meaning.QUALITY, "its header")
    meaning, evidence = named_quantity(texts)
    unit = unit_in(texts) or next((unit for _, unit in readings if unit), None)
    if not readings and cells and not unit:
        return column(*_meaning_of_words(heading, list(map(str, cells)), len(block.lines)))
    if meaning is not Meaning.POSSIBLE:
        return column(meaning, evidence, unit)
    if unit:
        return column(Meaning.TEMPERATURE, f"its cells say {unit}", unit)
    return column(*_meaning_of_numbers(block, index, [value for value, _ in readings]))


def _meaning_of_words(heading: str, cells: list[str], rows: int) -> tuple[Meaning, str]:
    """Return the meaning of a column of words, and the evidence."""
    warm = sum(bool(parse_unit(cell, "temperature")) for cell in cells)
    other = sum(bool(OTHER_UNIT_NAME.fullmatch(cell)) for cell in cells)
    is_sensor = bool(SENSOR_WORD.search(heading))
    if (_UNITS.search(heading) and warm + other) or (warm * 10 > rows and not is_sensor):
        return Meaning.UNIT, "it holds units"
    if len(cells) < 0.8 * rows or _REMARK.search(heading):
        return Meaning.OTHER, "it holds remarks"
    return (Meaning.SENSOR, "its header") if is_sensor else (Meaning.LABEL, "it holds words")


def _meaning_of_numbers(block: Block, index: int, values: list[float]) -> tuple[Meaning, str]:
    """Return what a column of numbers means when its header names no quantity, and why."""
    heading, rows = block.heading(index), len(block.lines)
    is_whole = len(values) >= 0.8 * rows and not any(value % 1 for value in values)
    is_key = re.search(
        r"(?i)(id|no\.?|nr|number|#|channel|ch|node|sensor|serial|s/n|device)$", heading
    )
    if is_whole and is_key and SENSOR_WORD.search(heading) and _takes_turns(block, index):
        return Meaning.SENSOR, "its header, and the times that it shares"
    if (
        counts_up(values)
        or _COUNTER.search(heading)
        or (is_whole and heading.casefold().endswith("id"))
    ):
        return Meaning.OTHER, "it numbers the rows or the logger"
    if not values or (not heading and index > max(block.headings, default=index)):
        return Meaning.OTHER, "it has no header" if values else "it is empty"
    if re.search(r"[(\[%]", heading) or TIME_WORD.search(heading) or parse_unit(heading, "time"):
        return Meaning.OTHER, "its header names no temperature"
    return Meaning.POSSIBLE, "nothing says what it holds"


def counts_up(values: list[float]) -> bool:
    """Whether the values are row numbers, which start at 0 or 1 and rise by 1."""
    return len(values) > 2 and values[0] <= 1 and {b - a for a, b in pairwise(values)} == {1}


def _takes_turns(block: Block, index: int) -> bool:
    """Whether a column repeats a few numbers beside other numbers, as sensor numbers do."""
    others = [
        at
        for at in block.lines[0]
        if at not in (index, block.column) and reading_of(block.lines[0][at])
    ]
    return bool(others) and len(set(numbers_in(block.lines, index))) * 2 <= len(block.lines)


def with_options(columns: list[LogColumn], options: Options, matched: set[str]) -> list[LogColumn]:
    """Apply --column and --ignore-column, and keep only the best guesses at a temperature."""
    ignored, chosen = (
        {index for name in names for index in _named(columns, name, matched)}
        for names in (options.ignore_columns, options.columns)
    )
    kept = [column for column in columns if column.index not in ignored]
    wanted = chosen or _likeliest(kept)

    def settled(column: LogColumn) -> LogColumn:
        """Return the column with the user's choices applied."""
        if column.index in ignored:
            return replace(column, meaning=Meaning.OTHER, evidence=IGNORED)
        if column.index in chosen:
            return replace(column, meaning=Meaning.TEMPERATURE, evidence=CHOSEN)
        if column.meaning in (Meaning.TEMPERATURE, Meaning.POSSIBLE) and column.index not in wanted:
            evidence = f"{CHOSEN} names another" if chosen else column.evidence
            return replace(column, meaning=Meaning.OTHER, evidence=evidence)
        return column

    return list(map(settled, columns))


def _likeliest(columns: list[LogColumn]) -> set[int]:
    """Return the columns most likely to be temperatures, by the best kind of evidence present."""
    possible = [column for column in columns if column.meaning is Meaning.POSSIBLE]
    units = [column.index for column in columns if column.meaning is Meaning.UNIT]
    found = (
        [column for column in columns if column.meaning is Meaning.TEMPERATURE]
        or [column for column in possible if _VALUE.search(column.heading)]
        or [column for column in possible if column.index + 1 in units]
        or possible
    )
    return {column.index for column in found}


def _named(columns: list[LogColumn], name: str, matched: set[str]) -> list[int]:
    """Return the columns that an option's name means, and note the name in `matched`."""
    free = {
        column.index: column.heading for column in columns if column.meaning is not Meaning.TIME
    }
    found = columns_named(name, free)
    if found:
        matched.add(name)
    return found
