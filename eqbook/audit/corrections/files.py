"""Corrections of how a file was read or written.

A record holds its inputs as they were read, so today's Python gives the same results for it. These
faults are found by the traces that they leave in the record. A trace can be a false alarm, and
calculating again then gives the same results.
"""

import re
from collections.abc import Iterator

from eqbook.audit.corrections.model import Correction, Recalculation
from eqbook.inputs.settings import SETTINGS
from eqbook.problems import short_list
from eqbook.sheet_names import SUMMARY, WARNINGS
from eqbook.xlsx.addresses import quote

_Signs = Iterator[tuple[str, str]]
_MISREAD = re.compile(rb'<f [^>]*t="shared"[^>/]*>[^<]*(?:!|\):)')
_USUAL_YEAR = 8760


def _shared_formulas(case: Recalculation) -> _Signs:
    """Yield the sheets that have a shared formula which Excel cannot fill."""
    book = case.record.book
    if names := [
        name
        for name, worksheet in book.sheets.items()
        if _MISREAD.search(book.package.read(worksheet.part))
    ]:
        yield quote(names[0]), f"There are such formulas on {short_list(names)}."


def _readings_as_dates(case: Recalculation) -> _Signs:
    """Yield a trace if readings were dropped and an input was a workbook."""
    workbooks = tuple(
        name
        for name in case.record.seal.sources.values()
        if name.lower().endswith((".xlsx", ".xlsm"))
    )
    texts = (run.values for sheet, run in case.record.seal.runs() if sheet in (SUMMARY, WARNINGS))
    if workbooks and any("dropped-readings" in values for values in texts):
        yield SUMMARY, f"Readings were dropped from a log, and it may be {short_list(workbooks)}."


def _setting_in_years(case: Recalculation) -> _Signs:
    """Yield each setting that looks like a number of years converted with the wrong year."""
    inputs = case.today.inputs
    for key, setting in SETTINGS.items():
        if setting.field.unit == "h" and inputs.settings.hours_per_year != _USUAL_YEAR:
            value = inputs.settings[key]
            if value and (100 * value / _USUAL_YEAR).is_integer():
                yield (
                    key,
                    f"{setting.field.label} is {value:g} h, or {value / _USUAL_YEAR:g} such years.",
                )


def _duty_as_fraction(case: Recalculation) -> _Signs:
    """Yield each table in which every share energized is at most 1 %."""
    for schema, table in case.today.inputs.tables.items():
        shares = [answer for answer in table.typed("energized") if answer]
        if shares and max(shares) <= 1:
            yield quote(schema.name), (f"No value under Energized in {schema.name} is over 1 %.")


SHARED_FORMULAS = Correction(
    "shared-formulas",
    "In long tables, formulas that refer to another sheet were stored in a way that Excel does "
    "not support. Excel may show the inputs of the first row in every row, and so show wrong "
    "results and verdicts. It may also say that the file is corrupt.",
    "The results as issued are right, but do not rely on what Excel shows. Run eqbook calc on the "
    "record, and compare any printout from Excel with the new record.",
    signs=_shared_formulas,
)
READINGS_AS_DATES = Correction(
    "readings-as-dates",
    "Readings of a log in a workbook could be mistaken for dates and dropped. This happened when "
    "they had a built-in number format with brackets, such as #,##0.00 with negative numbers in "
    "brackets.",
    "Calculate again from the original log, and compare the two records with eqbook diff.",
    signs=_readings_as_dates,
)
SETTING_IN_YEARS = Correction(
    "setting-in-years",
    f"A setting that was typed in years was always converted at {_USUAL_YEAR} hours per year, "
    "even if the setting Hours per year had another value.",
    "Look at the original input. If the setting was typed in years, calculate again from that "
    "input.",
    signs=_setting_in_years,
)
DUTY_AS_FRACTION = Correction(
    "duty-as-fraction",
    "A duty cycle (the column Energized) with no unit was read as per cent. So 0.9 became 0.9 % "
    "and not 90 %, and the life was far too long.",
    "If the values were meant as fractions, type them in per cent and issue the record again.",
    signs=_duty_as_fraction,
)
