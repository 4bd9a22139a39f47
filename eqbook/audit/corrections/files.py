"""Corrections of how a file was read or written.

Today's Python gives the same results for such a record, so these faults are found by their traces.
"""

import re
import unicodedata

from eqbook.audit.corrections.model import Correction, Recalculation
from eqbook.inputs.misreadings import Misreading
from eqbook.inputs.misreadings.record import ReadRecord, Signs
from eqbook.problems import short_list
from eqbook.xlsx.addresses import quote

_MISREAD = re.compile(rb'<f [^>]*t="shared"[^>/]*>[^<]*(?:!|\):)')


def misread(misreading: Misreading) -> Correction:
    """Return the correction for a fault of reading."""

    def signs(case: Recalculation) -> Signs:
        inputs = case.today.inputs
        return misreading.signs(
            ReadRecord(case.texts, case.account, inputs.tables, inputs.settings)
        )

    return Correction(misreading.code, misreading.fault, misreading.cure, signs=signs)


def _shared_formulas(case: Recalculation) -> Signs:
    """Yield the sheets that have a shared formula which Excel cannot fill."""
    book = case.record.book
    if names := [
        name
        for name, worksheet in book.sheets.items()
        if _MISREAD.search(book.package.read(worksheet.part))
    ]:
        yield quote(names[0]), f"There are such formulas on {short_list(names)}."


def _names_spelt_twice(case: Recalculation) -> Signs:
    """Yield each table that has two names which differ only in how an accent is encoded."""
    for schema, table in case.today.inputs.tables.items():
        names = set(table.typed(schema.fields[0].key))
        if len({unicodedata.normalize("NFC", name) for name in names}) < len(names):
            yield quote(schema.name), f"Two names in {schema.name} look the same."


SHARED_FORMULAS = Correction(
    "shared-formulas",
    "In long tables, formulas that refer to another sheet were stored in a way that Excel does "
    "not support. Excel may show the inputs of the first row in every row, and so show wrong "
    "results and verdicts. It may also say that the file is corrupt.",
    "The results as issued are right, but do not rely on what Excel shows. Run eqbook calc on the "
    "record, and compare any printout from Excel with the new record.",
    signs=_shared_formulas,
)
NAMES_SPELT_TWICE = Correction(
    "names-spelt-twice",
    "A letter with an accent can be stored in two ways that look the same. A name that was stored "
    "in both ways was treated as two different names.",
    "Run eqbook calc on the record, to issue it again.",
    signs=_names_spelt_twice,
)
