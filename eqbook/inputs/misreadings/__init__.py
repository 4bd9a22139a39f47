"""The ways in which earlier releases misread an input, and the traces that each left.

A record holds its inputs as they were read, so calculating again gives the same wrong results. Both
`verify` and `calc` therefore look for these traces. A trace can be a false alarm.
"""

from collections.abc import Callable
from dataclasses import dataclass

from eqbook.inputs.misreadings import signs
from eqbook.inputs.misreadings.record import ReadRecord, Signs

_FROM_THE_LOG = (
    "Calculate again from the original log, and compare the two records with eqbook diff."
)
_FROM_THE_LOG_WITH_LINKS = (
    f"{_FROM_THE_LOG} If the log now gives other histories, their numbers change, so check each "
    "link to them."
)


@dataclass(frozen=True)
class Misreading:
    """One fault of reading. Records up to `last_release` may have it."""

    code: str
    fault: str
    cure: str
    signs: Callable[[ReadRecord], Signs]
    last_release: tuple[int, ...] = (0, 1, 0)


READINGS_AS_DATES = Misreading(
    "readings-as-dates",
    "Readings of a log in a workbook could be mistaken for dates and dropped. This happened when "
    "they had a built-in number format with brackets, such as #,##0.00 with negative numbers in "
    "brackets.",
    _FROM_THE_LOG,
    signs.readings_as_dates,
)
SETTING_IN_YEARS = Misreading(
    "setting-in-years",
    f"A setting that was typed in years was always converted at {signs.USUAL_YEAR} hours per "
    "year, even if the setting Hours per year had another value.",
    "Look at the original input. If the setting was typed in years, calculate again from that "
    "input.",
    signs.setting_in_years,
)
DUTY_AS_FRACTION = Misreading(
    "duty-as-fraction",
    "A duty cycle (the column Energized) with no unit was read as per cent. So 0.9 became 0.9 % "
    "and not 90 %, and the life was far too long.",
    "If the values were meant as fractions, type them in per cent and issue the record again.",
    signs.duty_as_fraction,
)
UNREAD_COLUMNS = Misreading(
    "unread-columns",
    "Some columns that change the answer were ignored, with only a warning: columns of test "
    "outcomes, of counts or of a measured property, and known columns with extra words in their "
    "header. Two more faults leave no trace in the record. A log by elapsed time could be fitted "
    "as aging data. A time typed as the text 62.000 was read as 62.",
    "Run eqbook read on the original input, and check how each column is read. Then calculate "
    "again from that input.",
    signs.unread_columns,
)
LOG_READINGS = Misreading(
    "log-readings",
    "In a log, fault codes and other quantities could be averaged as if they were temperatures. "
    "Three more faults leave no trace in the record. Several sensors in one column were merged "
    "into one. A header with too few cells shifted the columns. Where several readings had the "
    "same time, only the last one counted.",
    _FROM_THE_LOG,
    signs.log_readings,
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
    _FROM_THE_LOG_WITH_LINKS,
    signs.log_columns,
    last_release=(0, 2, 1),
)
LOG_CHANNELS = Misreading(
    "log-channels",
    "In a log, several columns of times or of units could stand together, as in Time, Time, A, B. "
    "All temperatures were then read with one of them. If a log had two columns of times that "
    "disagree, one was chosen and no question was asked.",
    _FROM_THE_LOG,
    signs.log_channels,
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
    _FROM_THE_LOG,
    signs.log_times,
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
    _FROM_THE_LOG_WITH_LINKS,
    signs.log_headers,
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
    _FROM_THE_LOG,
    signs.log_units,
    last_release=(0, 5, 0),
)
LOST_TABLE = Misreading(
    "lost-table",
    "A CSV file that lacked a required header could be left out as a whole, if other files were "
    "given with it. There was no warning, or only a note on unused rows. Two more faults leave no "
    "trace in the record. Such a table was left out if a complete one stood below it. Rows were "
    "left out if they stood above their header, as after a sort, or under a label with no header.",
    "Calculate again from the original files, and correct what a refusal names.",
    signs.lost_table,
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
    _FROM_THE_LOG_WITH_LINKS,
    signs.log_rows,
    last_release=(0, 5, 1),
)
LOG_SECTIONS = Misreading(
    "log-sections",
    "A log could have a section of something else under its own header, such as a list of events. "
    "Within the first 400 rows, that header ended the log, even if the readings went on further "
    "down. After those rows, the numbers of such a section could be read as temperatures. The "
    "record shows that only if it has a question on that header. One more fault leaves no trace. "
    "A later row's extra cell was not seen, if it stood two or more columns beyond the data.",
    _FROM_THE_LOG,
    signs.log_sections,
    last_release=(0, 6, 0),
)
LOG_CELLS = Misreading(
    "log-cells",
    "A few odd cells could change how a whole log was read. Sensors were merged if only some of "
    "their names were numbers, or if they were numbered and the first row had no reading. One odd "
    "number could make eqbook ignore a column of quality or units, read a flag as a temperature, "
    "or read the times of day on the wrong scale. One name such as 1C made its column a "
    'temperature. A cell such as "now" or "2024" was read as a time. One more fault leaves no '
    "trace. In a long text file, a reading was dropped if its time had an invisible character.",
    _FROM_THE_LOG_WITH_LINKS,
    signs.log_cells,
    last_release=(0, 6, 1),
)
ALL = (
    *(READINGS_AS_DATES, SETTING_IN_YEARS, DUTY_AS_FRACTION, UNREAD_COLUMNS),
    *(LOG_READINGS, LOG_COLUMNS, LOG_CHANNELS, LOG_TIMES, LOG_HEADERS, LOST_TABLE, LOG_UNITS),
    *(LOG_ROWS, LOG_SECTIONS, LOG_CELLS),
)
