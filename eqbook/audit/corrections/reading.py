"""Corrections of what a column or a reading was taken for. They are found by their traces."""

import re
import unicodedata
from collections.abc import Iterator

from openpyxl.utils import quote_sheetname as quote

from eqbook.audit.corrections.model import Correction, Recalculation
from eqbook.inputs.logs.faults import FAULT_CODES
from eqbook.inputs.logs.histories import log_digest
from eqbook.inputs.logs.words import Meaning, named_quantity
from eqbook.methods.weighted_temperature.table import HISTORY
from eqbook.sheet_names import SUMMARY, WARNINGS

_Signs = Iterator[tuple[str, str]]
_UNUSED = re.compile(r'The column "(.*?)" in .*? is not used')
_TELLING = re.compile(
    r"status|event|result|outcome|cens|suspen|surviv|fail|count|rise|energi[sz]|duty|dose|pressure"
    r"|elongation|strength|ret(ain|ention)|value|response|cycles|interval|mission|required",
    re.IGNORECASE,
)
_CHANNEL = re.compile(r'History ".*?" is column [A-Z]+(?: \("(.*?)"\))?(?: for .*?)?: ')


def _texts(case: Recalculation) -> Iterator[str]:
    """Yield every text on the record's Summary and Warnings sheets."""
    runs = (run for sheet, run in case.record.seal.runs() if sheet in (SUMMARY, WARNINGS))
    return (value for run in runs for value in run.values if isinstance(value, str))


def _unread_columns(case: Recalculation) -> _Signs:
    """Yield each unread column whose header suggests that it mattered."""
    headings = (heading for text in _texts(case) for heading in _UNUSED.findall(text))
    for heading in dict.fromkeys(filter(_TELLING.search, headings)):
        yield SUMMARY, f'The column "{heading}" was not read.'


def _log_readings(case: Recalculation) -> _Signs:
    """Yield each column of a log that is not a temperature, and each fault code that was used."""
    for heading in (channel for text in _texts(case) for channel in _CHANNEL.findall(text)):
        if named_quantity([heading])[0] is not Meaning.TEMPERATURE:
            yield SUMMARY, f'The column "{heading}" of a log was read as a temperature.'
    table = case.today.inputs.get(HISTORY)
    if table and any(log_digest(source or "") for source in table.typed("source")):
        for code in sorted(set(FAULT_CODES) & set(table.typed("temperature"))):
            yield quote(HISTORY.name), f"A history has the reading {code:g}."


def _names_spelt_twice(case: Recalculation) -> _Signs:
    """Yield each table that has two names which differ only in how an accent is encoded."""
    for schema, table in case.today.inputs.tables.items():
        names = set(table.typed(schema.fields[0].key))
        if len({unicodedata.normalize("NFC", name) for name in names}) < len(names):
            yield quote(schema.name), f"Two names in {schema.name} look the same."


UNREAD_COLUMNS = Correction(
    "unread-columns",
    "Some columns that change the answer were ignored, with only a warning: columns of test "
    "outcomes, of counts or of a measured property, and known columns with extra words in their "
    "header. Two more faults leave no trace in the record. A log by elapsed time could be fitted "
    "as aging data. A time typed as the text 62.000 was read as 62.",
    "Run eqbook read on the original input, and check how each column is read. Then calculate "
    "again from that input.",
    signs=_unread_columns,
)
LOG_READINGS = Correction(
    "log-readings",
    "In a log, fault codes and other quantities could be averaged as if they were temperatures. "
    "Three more faults leave no trace in the record. Several sensors in one column were merged "
    "into one. A header with too few cells shifted the columns. Where several readings had the "
    "same time, only the last one counted.",
    "Calculate again from the original log, and compare the two records with eqbook diff.",
    signs=_log_readings,
)
NAMES_SPELT_TWICE = Correction(
    "names-spelt-twice",
    "A letter with an accent can be stored in two ways that look the same. A name that was stored "
    "in both ways was treated as two different names.",
    "Run eqbook calc on the record, to issue it again.",
    signs=_names_spelt_twice,
)
