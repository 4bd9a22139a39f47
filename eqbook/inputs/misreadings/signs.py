"""Finding the traces that each misreading left in a record."""

import re
from collections.abc import Sequence

import pandas as pd

from eqbook.inputs.logs.account import LOG
from eqbook.inputs.logs.checks.units import FACTOR_OF_TEMPERATURE, FACTOR_OF_TIME, NOT_FROM_HOURS
from eqbook.inputs.logs.histories import log_digest
from eqbook.inputs.logs.layout.clocks import Part
from eqbook.inputs.logs.layout.words import (
    CHOSEN,
    DURATION,
    IGNORED,
    PLAINLY_A_SENSOR,
    TIME_WORD,
    UNCERTAINTY,
    UNKNOWN,
    WORDS,
    Meaning,
    may_name_a_place,
    named_quantity,
    names_a_measure,
    names_a_temperature,
    unit_in,
)
from eqbook.inputs.logs.readings.timeline import HOUR
from eqbook.inputs.logs.readings.traces import FAULT_CODES
from eqbook.inputs.misreadings.record import ReadRecord, Signs
from eqbook.inputs.model import NOT_READ
from eqbook.inputs.settings import SETTINGS
from eqbook.problems import short_list
from eqbook.sheet_names import READING, SUMMARY
from eqbook.xlsx.addresses import quote

USUAL_YEAR = 8760
_LONG_LOG = 300
"""In rows. With the text above it, such a log may have more than the 400 that were examined."""
_WORKBOOK = re.compile(r".+\.xls[xm]", re.IGNORECASE)
_UNUSED = re.compile(r'The column "(.*?)" in .*? is not used')
_TELLING = re.compile(
    r"status|event|result|outcome|cens|suspen|surviv|fail|count|rise|energi[sz]|duty|dose|pressure"
    r"|elongation|strength|ret(ain|ention)|value|response|cycles|interval|mission|required",
    re.IGNORECASE,
)
_STAMPS = re.compile(r"date.*time|stamp", re.IGNORECASE)
_COUNTS_ROWS = re.compile(r"#|no\.?|record|rn|row|scan|index", re.IGNORECASE)
_OF_TIMES = re.compile(rf"{TIME_WORD.pattern}|clock|hour|^h[hr]?$|stunde", re.IGNORECASE)
_NO_TIME_OF_DAY = re.compile(rf"{DURATION.pattern}|max|min|peak|alarm", re.IGNORECASE)
_OF_A_DAY = [
    f"its {part}"
    for part in (Part.HOUR, Part.HOUR_AND_MINUTE, Part.BASIC_TIME, Part.CLOCK, Part.STAMP)
]
_ONLY_SPLIT = re.compile(r"^Read as text in \S+, parted by (?:aligned )?spaces\.$")
_AT_A_LATER_HEADER = (
    re.compile(r"the log ends before row (\d+)"),
    re.compile(r'jumps after the note ".{1,80}" in row (\d+)'),
    re.compile(r', row (\d+) says "'),
)
"""The three messages in which a record names a row that may be a later header."""
_DESCRIBING = re.compile(r"quality|valid|^status|^units?$|^uom$", re.IGNORECASE)
_UNDERSTOOD = ("its header", "it holds units", WORDS.evidence)
_MOMENT = r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d"
_FIRST_TIME = re.compile(rf"readings from ({_MOMENT})")
_LAST_TIME = re.compile(rf"({_MOMENT}), longest gap")
_LONGEST_GAP = re.compile(rf"The longest is (\d[\d,]{{0,12}}\.\d h from {_MOMENT})")
_MEANINGS = set(Meaning)
_CHANNEL = re.compile(r'History ".*?" is column [A-Z]+(?: \("(.*?)"\))?(?: for .*?)?: ')


def readings_as_dates(record: ReadRecord) -> Signs:
    """Yield a trace if readings were dropped and an input was a workbook."""
    workbooks = list(filter(_WORKBOOK.fullmatch, record.texts))
    if workbooks and "dropped-readings" in record.texts:
        yield SUMMARY, f"Readings were dropped from a log, and it may be {short_list(workbooks)}."


def setting_in_years(record: ReadRecord) -> Signs:
    """Yield each setting that looks like a number of years converted with the wrong year."""
    for key, setting in SETTINGS.items():
        if setting.field.unit == "h" and record.settings.hours_per_year != USUAL_YEAR:
            value = record.settings[key]
            if value and (100 * value / USUAL_YEAR).is_integer():
                years = value / USUAL_YEAR
                yield key, f"{setting.field.label} is {value:g} h, or {years:g} such years."


def duty_as_fraction(record: ReadRecord) -> Signs:
    """Yield each table in which every share energized is at most 1 %."""
    for schema, table in record.tables.items():
        shares = [share for share in table.typed("energized") if share]
        if shares and max(shares) <= 1:
            yield quote(schema.name), f"No value under Energized in {schema.name} is over 1 %."


def unread_columns(record: ReadRecord) -> Signs:
    """Yield each unread column whose header suggests that it mattered."""
    for heading in filter(_TELLING.search, record.find(_UNUSED)):
        yield SUMMARY, f'The column "{heading}" was not read.'


def log_readings(record: ReadRecord) -> Signs:
    """Yield each column of a log that is not a temperature, and each fault code that was used."""
    for heading in record.find(_CHANNEL):
        if not names_a_temperature(heading):
            yield SUMMARY, f'The column "{heading}" of a log was read as a temperature.'
    for schema, table in record.tables.items():
        sources = filter(None, table.typed("source")) if "log" in schema.also_from else ()
        if any(map(log_digest, sources)):
            for code in sorted(set(FAULT_CODES) & set(table.typed("temperature"))):
                yield quote(schema.name), f"A history has the reading {code:g}."


def log_columns(record: ReadRecord) -> Signs:
    """Yield each column of a log whose role may have been missed, and each log read as a table."""
    yield from map(_sign_in, filter(_had_another_role, record.log_columns))
    for heading in filter(_STAMPS.search, record.find(_UNUSED)):
        yield (
            SUMMARY,
            f'The column "{heading}" was not read, so a log may have been read as a table.',
        )


def log_channels(record: ReadRecord) -> Signs:
    """Yield each column of times or units that a log left unread."""
    rows = record.log_columns
    is_elapsed = any(f"its {Part.ELAPSED}" in row or f"its {Part.CLOCK}" in row for row in rows)
    telling = {"it holds units", *(f"its {part}" for part in Part)}
    for row in (row for row in rows if NOT_READ in row[1:3] and IGNORED.evidence not in row):
        if row[-1] in telling or (is_elapsed and TIME_WORD.search(row[1])):
            yield _sign_in(row)


def log_times(record: ReadRecord) -> Signs:
    """Yield each column of times that a log left unread, or may have added to its dates wrongly."""
    rows = record.judged_columns
    has_parts = sum(row[2] == Meaning.TIME for row in rows) > 1
    for row in rows:
        _, heading, meaning, evidence, *_ = row
        is_unread = meaning in (NOT_READ, Meaning.LABEL) and _OF_TIMES.search(heading)
        is_added = has_parts and evidence in _OF_A_DAY
        is_a_guess = evidence in _OF_A_DAY[:2] and TIME_WORD.search(heading)
        if is_unread or (is_added and (is_a_guess or _NO_TIME_OF_DAY.search(heading))):
            yield _sign_in(row)


def log_headers(record: ReadRecord) -> Signs:
    """Yield each column that one word of a longer header made a sensor's name, or ruled out."""
    for row in record.judged_columns:
        _, heading, meaning, evidence, *_ = row
        is_sensor = meaning == Meaning.SENSOR and evidence == "its header"
        is_left_out = meaning == NOT_READ and may_name_a_place([heading])
        if is_left_out or (is_sensor and not PLAINLY_A_SENSOR.search(heading)):
            yield _sign_in(row)


def log_units(record: ReadRecord) -> Signs:
    """Yield each column headed with a factor, another scale, or a letter that may be no unit."""
    rows = [row for row in record.log_columns if len(row) > 3]
    warm = [row for row in rows if row[2] in (Meaning.TEMPERATURE, Meaning.POSSIBLE)]
    has_unnamed_units = not all(unit_in(row[1:2]) for row in warm)
    for row in warm:
        is_a_letter = unit_in(row[1:2]) and not unit_in(row[1:2], plainly=True)
        is_other = row[3] != CHOSEN.evidence and named_quantity(row[1:2]).meaning is Meaning.OTHER
        if is_other or FACTOR_OF_TEMPERATURE.search(row[1]) or (is_a_letter and has_unnamed_units):
            yield _sign_in(row)
    tests = {f"its {Part.ELAPSED}": FACTOR_OF_TIME, f"its {Part.CLOCK}": NOT_FROM_HOURS}
    yield from (_sign_in(row) for row in rows if row[3] in tests and tests[row[3]].search(row[1]))


def log_rows(record: ReadRecord) -> Signs:
    """Yield each long log if readings were dropped, and each uncertainty read as a temperature."""
    for row in (row for row in record.account if LOG in row):
        count = int(re.sub(r"\D", "", row[-1])[:9] or 0)
        if count > _LONG_LOG and "dropped-readings" in record.texts:
            yield quote(READING), f"Readings were dropped, and {row[0]} has {row[-1]}."
    for row in record.log_columns:
        if Meaning.TEMPERATURE in row[2:3] and UNCERTAINTY.search(row[1]):
            yield _sign_in(row)


def log_sections(record: ReadRecord) -> Signs:
    """Yield each row at which a log ended, or at which a header may have been taken for a note."""
    for row in dict.fromkeys(row for message in _AT_A_LATER_HEADER for row in record.find(message)):
        yield SUMMARY, f"Row {row} of a log may start a section of something else."


def log_cells(record: ReadRecord) -> Signs:
    """Yield each column whose role a few cells may have changed, and each gap at a log's end."""
    yield from map(_sign_in, filter(_may_have_had_odd_cells, record.judged_columns))
    firsts, lasts = record.find(_FIRST_TIME), record.find(_LAST_TIME)
    for gap in record.find(_LONGEST_GAP):
        if _is_at_an_end(gap, firsts, lasts):
            yield SUMMARY, f"A log starts or ends with a gap of {gap}."


def _may_have_had_odd_cells(row: Sequence[str]) -> bool:
    """Whether a row of an account has a role that a few odd cells could give a column."""
    _, heading, meaning, evidence, *_ = row
    if meaning == NOT_READ:
        is_a_sensor = evidence == UNKNOWN.evidence and PLAINLY_A_SENSOR.search(heading)
        return bool(is_a_sensor or (evidence not in _UNDERSTOOD and _DESCRIBING.search(heading)))
    if evidence == f"its {Part.HOUR}":
        return bool(TIME_WORD.search(heading))
    has_minutes = evidence in (f"its {Part.HOUR_AND_MINUTE}", f"its {Part.BASIC_TIME}")
    may_be_a_flag = _is_a_flag(row) and not unit_in([heading])
    return has_minutes or may_be_a_flag or evidence.startswith("its cells say")


def _is_a_flag(row: Sequence[str]) -> bool:
    return any(text.endswith((": 0 to 1", ": 1 to 1")) for text in row)


def _is_at_an_end(gap: str, firsts: Sequence[str], lasts: Sequence[str]) -> bool:
    """Whether a gap, such as "30.5 h from 2024-03-14 06:00:00", is a log's first or last step."""
    hours, _, start = gap.partition(" h from ")
    moments = pd.to_datetime(pd.Series([start, *lasts]), errors="coerce")
    hours_left = (moments[1:] - moments[0]).dt.total_seconds() / HOUR
    is_last = (abs(hours_left - float(hours.replace(",", ""))) < 0.1).any()
    return bool(is_last) or start in firsts


def lost_table(record: ReadRecord) -> Signs:
    """Yield a trace if a text file was split at its spaces, and nothing was read from it."""
    if record.find(_ONLY_SPLIT):
        yield SUMMARY, "A text file is listed among the inputs, but nothing was read from it."


def _sign_in(row: Sequence[str]) -> tuple[str, str]:
    named = f'The column "{row[1]}"' if row[1] not in _MEANINGS else "A column"
    return quote(READING), f"{named} of a log may have been misread."


def _had_another_role(row: Sequence[str]) -> bool:
    """Whether today's reading may give a column another role than this row of an account."""
    header = [text for text in row[1:2] if text not in _MEANINGS]
    if Meaning.TEMPERATURE in row[1:3] or Meaning.POSSIBLE in row[1:3]:
        return _is_a_flag(row) or named_quantity(header).meaning is Meaning.OTHER
    if NOT_READ in row[1:3]:
        return not (
            names_a_measure(header) or IGNORED.evidence in row or _COUNTS_ROWS.fullmatch(row[1])
        )
    return Meaning.QUALITY in row or (Meaning.SENSOR in row and "it holds words" in row)
