"""The ways in which earlier releases misread an input, and the traces that each left.

A record holds its inputs as they were read, so calculating again gives the same wrong results. Both
`verify` and `calc` therefore look for these traces. A trace can be a false alarm.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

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
    Meaning,
    may_name_a_place,
    named_quantity,
    names_a_measure,
    names_a_temperature,
    unit_in,
)
from eqbook.inputs.logs.readings.traces import FAULT_CODES
from eqbook.inputs.model import NOT_READ, InputTable
from eqbook.inputs.schema import Schema
from eqbook.inputs.settings import SETTINGS, Settings
from eqbook.problems import short_list
from eqbook.sheet_names import READING, SUMMARY
from eqbook.xlsx.addresses import quote

Signs = Iterator[tuple[str, str]]
"""Each place that shows a fault, with a sentence on what it shows."""

_USUAL_YEAR = 8760
_LONG_LOG = 300
"""In rows. With the text above it, such a log may have more than the 400 that were examined."""
_RELEASE = re.compile(r"^eqbook (\d{1,9}\.\d{1,9}\.\d{1,9})\S*, record format \d+,")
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
_MEANINGS = set(Meaning)
_CHANNEL = re.compile(r'History ".*?" is column [A-Z]+(?: \("(.*?)"\))?(?: for .*?)?: ')


@dataclass(frozen=True)
class ReadRecord:
    """A record's inputs, and the texts on its sheets Summary and Warnings.

    `account` has the texts of each row of the sheet How it was read.
    """

    texts: Sequence[str]
    account: Sequence[Sequence[str]]
    tables: Mapping[Schema, InputTable]
    settings: Settings

    @property
    def release(self) -> tuple[int, ...]:
        """The version that the summary states. If it states none, the oldest is assumed."""
        return min((tuple(map(int, text.split("."))) for text in self.find(_RELEASE)), default=())

    @property
    def log_columns(self) -> list[Sequence[str]]:
        """The rows of the account that are about a column of a log."""
        rows, is_log = [], False
        for row in self.account:
            is_log = LOG in row or (is_log and bool(row) and row[0].isupper())
            rows += [row] if is_log else []
        return rows

    def find(self, pattern: re.Pattern[str]) -> list[str]:
        """Return each different match of a pattern in the texts."""
        return list(dict.fromkeys(found for text in self.texts for found in pattern.findall(text)))


@dataclass(frozen=True)
class Misreading:
    """One fault of reading. Records up to `last_release` may have it."""

    code: str
    fault: str
    cure: str
    signs: Callable[[ReadRecord], Signs]
    last_release: tuple[int, ...] = (0, 1, 0)


def _readings_as_dates(record: ReadRecord) -> Signs:
    """Yield a trace if readings were dropped and an input was a workbook."""
    workbooks = list(filter(_WORKBOOK.fullmatch, record.texts))
    if workbooks and "dropped-readings" in record.texts:
        yield SUMMARY, f"Readings were dropped from a log, and it may be {short_list(workbooks)}."


def _setting_in_years(record: ReadRecord) -> Signs:
    """Yield each setting that looks like a number of years converted with the wrong year."""
    for key, setting in SETTINGS.items():
        if setting.field.unit == "h" and record.settings.hours_per_year != _USUAL_YEAR:
            value = record.settings[key]
            if value and (100 * value / _USUAL_YEAR).is_integer():
                years = value / _USUAL_YEAR
                yield key, f"{setting.field.label} is {value:g} h, or {years:g} such years."


def _duty_as_fraction(record: ReadRecord) -> Signs:
    """Yield each table in which every share energized is at most 1 %."""
    for schema, table in record.tables.items():
        shares = [share for share in table.typed("energized") if share]
        if shares and max(shares) <= 1:
            yield quote(schema.name), f"No value under Energized in {schema.name} is over 1 %."


def _unread_columns(record: ReadRecord) -> Signs:
    """Yield each unread column whose header suggests that it mattered."""
    for heading in filter(_TELLING.search, record.find(_UNUSED)):
        yield SUMMARY, f'The column "{heading}" was not read.'


def _log_readings(record: ReadRecord) -> Signs:
    """Yield each column of a log that is not a temperature, and each fault code that was used."""
    for heading in record.find(_CHANNEL):
        if not names_a_temperature(heading):
            yield SUMMARY, f'The column "{heading}" of a log was read as a temperature.'
    for schema, table in record.tables.items():
        sources = filter(None, table.typed("source")) if "log" in schema.also_from else ()
        if any(map(log_digest, sources)):
            for code in sorted(set(FAULT_CODES) & set(table.typed("temperature"))):
                yield quote(schema.name), f"A history has the reading {code:g}."


def _log_columns(record: ReadRecord) -> Signs:
    """Yield each column of a log whose role may have been missed, and each log read as a table."""
    yield from map(_sign_in, filter(_had_another_role, record.log_columns))
    for heading in filter(_STAMPS.search, record.find(_UNUSED)):
        yield (
            SUMMARY,
            f'The column "{heading}" was not read, so a log may have been read as a table.',
        )


def _log_channels(record: ReadRecord) -> Signs:
    """Yield each column of times or units that a log left unread."""
    rows = record.log_columns
    is_elapsed = any(f"its {Part.ELAPSED}" in row or f"its {Part.CLOCK}" in row for row in rows)
    telling = {"it holds units", *(f"its {part}" for part in Part)}
    for row in (row for row in rows if NOT_READ in row[1:3] and IGNORED.evidence not in row):
        if row[-1] in telling or (is_elapsed and TIME_WORD.search(row[1])):
            yield _sign_in(row)


def _log_times(record: ReadRecord) -> Signs:
    """Yield each column of times that a log left unread, or may have added to its dates wrongly."""
    rows = [row for row in record.log_columns if IGNORED.evidence not in row and len(row) > 3]
    has_parts = sum(row[2] == Meaning.TIME for row in rows) > 1
    for row in rows:
        _, heading, meaning, evidence, *_ = row
        is_unread = meaning in (NOT_READ, Meaning.LABEL) and _OF_TIMES.search(heading)
        is_added = has_parts and evidence in _OF_A_DAY
        is_a_guess = evidence in _OF_A_DAY[:2] and TIME_WORD.search(heading)
        if is_unread or (is_added and (is_a_guess or _NO_TIME_OF_DAY.search(heading))):
            yield _sign_in(row)


def _log_headers(record: ReadRecord) -> Signs:
    """Yield each column that one word of a longer header made a sensor's name, or ruled out."""
    for row in (row for row in record.log_columns if IGNORED.evidence not in row and len(row) > 3):
        _, heading, meaning, evidence, *_ = row
        is_sensor = meaning == Meaning.SENSOR and evidence == "its header"
        is_left_out = meaning == NOT_READ and may_name_a_place([heading])
        if is_left_out or (is_sensor and not PLAINLY_A_SENSOR.search(heading)):
            yield _sign_in(row)


def _log_units(record: ReadRecord) -> Signs:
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


def _log_rows(record: ReadRecord) -> Signs:
    """Yield each long log if readings were dropped, and each uncertainty read as a temperature."""
    for row in (row for row in record.account if LOG in row):
        count = int(re.sub(r"\D", "", row[-1])[:9] or 0)
        if count > _LONG_LOG and "dropped-readings" in record.texts:
            yield quote(READING), f"Readings were dropped, and {row[0]} has {row[-1]}."
    for row in record.log_columns:
        if Meaning.TEMPERATURE in row[2:3] and UNCERTAINTY.search(row[1]):
            yield _sign_in(row)


def _log_sections(record: ReadRecord) -> Signs:
    """Yield each row at which a log ended, or at which a header may have been taken for a note."""
    for row in dict.fromkeys(row for message in _AT_A_LATER_HEADER for row in record.find(message)):
        yield SUMMARY, f"Row {row} of a log may start a section of something else."


def _lost_table(record: ReadRecord) -> Signs:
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
        is_flag = any(text.endswith((": 0 to 1", ": 1 to 1")) for text in row)
        return is_flag or named_quantity(header).meaning is Meaning.OTHER
    if NOT_READ in row[1:3]:
        return not (
            names_a_measure(header) or IGNORED.evidence in row or _COUNTS_ROWS.fullmatch(row[1])
        )
    return Meaning.QUALITY in row or (Meaning.SENSOR in row and "it holds words" in row)


READINGS_AS_DATES = Misreading(
    "readings-as-dates",
    "Readings of a log in a workbook could be mistaken for dates and dropped. This happened when "
    "they had a built-in number format with brackets, such as #,##0.00 with negative numbers in "
    "brackets.",
    "Calculate again from the original log, and compare the two records with eqbook diff.",
    _readings_as_dates,
)
SETTING_IN_YEARS = Misreading(
    "setting-in-years",
    f"A setting that was typed in years was always converted at {_USUAL_YEAR} hours per year, "
    "even if the setting Hours per year had another value.",
    "Look at the original input. If the setting was typed in years, calculate again from that "
    "input.",
    _setting_in_years,
)
DUTY_AS_FRACTION = Misreading(
    "duty-as-fraction",
    "A duty cycle (the column Energized) with no unit was read as per cent. So 0.9 became 0.9 % "
    "and not 90 %, and the life was far too long.",
    "If the values were meant as fractions, type them in per cent and issue the record again.",
    _duty_as_fraction,
)
UNREAD_COLUMNS = Misreading(
    "unread-columns",
    "Some columns that change the answer were ignored, with only a warning: columns of test "
    "outcomes, of counts or of a measured property, and known columns with extra words in their "
    "header. Two more faults leave no trace in the record. A log by elapsed time could be fitted "
    "as aging data. A time typed as the text 62.000 was read as 62.",
    "Run eqbook read on the original input, and check how each column is read. Then calculate "
    "again from that input.",
    _unread_columns,
)
LOG_READINGS = Misreading(
    "log-readings",
    "In a log, fault codes and other quantities could be averaged as if they were temperatures. "
    "Three more faults leave no trace in the record. Several sensors in one column were merged "
    "into one. A header with too few cells shifted the columns. Where several readings had the "
    "same time, only the last one counted.",
    "Calculate again from the original log, and compare the two records with eqbook diff.",
    _log_readings,
)
LOG_COLUMNS = Misreading(
    "log-columns",
    "Some columns of a log were ignored or misread. Sensors that have numbers for names were "
    "merged into one. Readings with a bad quality were used, unless the first column of quality "
    "said so in a usual word. All channels were read against one column of times. A flag or a "
    "felt temperature could be read as a temperature. Words beside the readings could split one "
    "sensor's log. A log with a column of durations could be read as a table. Three more faults "
    "leave no trace in the record. A change of unit within a log was not noticed. A header with "
    "too few cells could shift the columns, where rows were numbered or a date and a clock shared "
    "one header. A header such as Run time or Pump time could be taken for that of the log's own "
    "times, which could shift the columns too.",
    "Calculate again from the original log, and compare the two records with eqbook diff. If the "
    "log now gives other histories, their numbers change, so check each link to them.",
    _log_columns,
    last_release=(0, 2, 1),
)
LOG_CHANNELS = Misreading(
    "log-channels",
    "In a log, several columns of times or of units could stand together, as in Time, Time, A, B. "
    "All temperatures were then read with one of them. If a log had two columns of times that "
    "disagree, one was chosen and no question was asked.",
    "Calculate again from the original log, and compare the two records with eqbook diff.",
    _log_channels,
    last_release=(0, 4, 1),
)
LOG_TIMES = Misreading(
    "log-times",
    "Where a log had its dates in one column and its times in another, the readings could get "
    "wrong durations with no warning. The times were ignored beside dates such as 14.03.2024 "
    "00:00, and hours were ignored beside Excel's day numbers. A share of a day, such as 0.25, was "
    "read as hours. An elapsed time or the time of a maximum was added to the date, or an elapsed "
    "time was ignored although the dates were whole days. Also, channels that each had elapsed "
    "times under their own name could all be read with the first one's, with a question. "
    "Four more faults leave no trace in the record. Under the header Time, elapsed times such as "
    "48:00 were misread beside dates. A time of day was added to a day number that had it already. "
    "A header with no cell over the row numbers could shift the columns, if the last was blank. "
    "Rows that shared the date of a row above were dropped, with only the usual note.",
    "Calculate again from the original log, and compare the two records with eqbook diff.",
    _log_times,
    last_release=(0, 5, 0),
)
LOG_HEADERS = Misreading(
    "log-headers",
    "One word of a longer header could decide the role of a log's column. A temperature such as "
    "Limit switch (°C) or MG set room (°C) was left out with no question. Where such a name stood "
    "in the rows, this leaves no trace. A header such as Time zone, Stage or Batch ID was taken to "
    "name sensors, and split one sensor's log into several histories. Three more faults leave no "
    "trace in the record. In a log with single spaces between its cells, an empty cell could move "
    "or hide readings. A nameless column was left out with no question, even if it looked like a "
    "hotter sensor. Readings that the logger marked as too high were dropped with only a note. "
    "Readings that stuck at a cold value, such as -40, were used with no warning.",
    "Calculate again from the original log, and compare the two records with eqbook diff. If the "
    "log now gives other histories, their numbers change, so check each link to them.",
    _log_headers,
    last_release=(0, 5, 0),
)
LOG_UNITS = Misreading(
    "log-units",
    "A log's units could be misread with no question. A factor, as in Temp (0.1 °C) or Time "
    "(1000 h), was ignored. Times under mm:ss were read as hours and minutes. A sensor such as "
    "Temp F was read in °F, although the log was said to be in °C. A column in °R or % span, or of "
    "degrees above ambient, was read as a temperature. The record does not always show these "
    "faults. Four more faults leave no trace in it. A header's unit was used although the rows "
    "gave another. The unit of --temperature-unit was used although a header such as Temp_C_avg "
    "gave another. If a header named two units of time, the last was used. If no column named the "
    "sensors, the readings of several sensors were taken as one sensor's.",
    "Calculate again from the original log, and compare the two records with eqbook diff.",
    _log_units,
    last_release=(0, 5, 0),
)
LOST_TABLE = Misreading(
    "lost-table",
    "A CSV file that lacked a required header could be left out as a whole, if other files were "
    "given with it. There was no warning, or only a note on unused rows. Two more faults leave no "
    "trace in the record. Such a table was left out if a complete one stood below it. Rows were "
    "left out if they stood above their header, as after a sort, or under a label with no header.",
    "Calculate again from the original files, and correct what a refusal names.",
    _lost_table,
    last_release=(0, 5, 0),
)
LOG_ROWS = Misreading(
    "log-rows",
    "Only the first 400 rows of a log decided what its columns are. A later header with other "
    "columns was dropped like a bad reading, and the rows after it were read under the first "
    "header. In a long text file, a stray quotation mark could swallow many rows. A column such as "
    "Uncertainty (°C) was read as a temperature. The record does not always show these faults. "
    "eqbook verify does not look for the following faults. A sensor could be left out, if its "
    "column was empty or said No Data at first. Later rows with more or fewer cells could put "
    "other numbers among the temperatures. Rows at the start or the end were left out, if their "
    "time could not be read. Up to four readings above a repeated header were left out. Times such "
    "as 06h30 were not read, if they had their own column. A header with too few cells could shift "
    "the columns, if it had Time zone before the times, or Day over the dates.",
    "Calculate again from the original log, and compare the two records with eqbook diff. If the "
    "log now gives other histories, their numbers change, so check each link to them.",
    _log_rows,
    last_release=(0, 5, 1),
)
LOG_SECTIONS = Misreading(
    "log-sections",
    "A log could have a section of something else under its own header, such as a list of events. "
    "Within the first 400 rows, that header ended the log, even if the readings went on further "
    "down. After those rows, the numbers of such a section could be read as temperatures. The "
    "record shows that only if it has a question on that header. Two more faults cannot be told "
    "from a record. A later row's extra cell was not seen, if it stood two or more columns beyond "
    "the data. In a long text file, a reading was dropped if its time had an invisible character.",
    "Calculate again from the original log, and compare the two records with eqbook diff.",
    _log_sections,
    last_release=(0, 6, 0),
)
ALL = (
    *(READINGS_AS_DATES, SETTING_IN_YEARS, DUTY_AS_FRACTION, UNREAD_COLUMNS),
    *(LOG_READINGS, LOG_COLUMNS, LOG_CHANNELS, LOG_TIMES, LOG_HEADERS, LOST_TABLE, LOG_UNITS),
    *(LOG_ROWS, LOG_SECTIONS),
)
