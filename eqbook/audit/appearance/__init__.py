"""Checking how a record looks, and the options that change what it computes.

Anything that differs from the seal is a finding, unless it is known to be harmless. An addition
that covers nothing is a `Note`.
"""

from collections.abc import Iterator

from eqbook.audit import hazards
from eqbook.audit.appearance import additions, cells, options, printing, sizes
from eqbook.problems import Finding
from eqbook.record.seal import Seal, SealedSheet
from eqbook.xlsx.workbook import Workbook, Worksheet


def changes_in_workbook(book: Workbook) -> Iterator[Finding]:
    yield from hazards.in_workbook(book)
    yield from options.changes(book)
    yield from additions.in_workbook(book)


def changes_in_sheet(sheet: Worksheet, issued: SealedSheet | None, seal: Seal) -> Iterator[Finding]:
    """Yield what has changed in a sheet's appearance. `issued` is None for an added sheet."""
    yield from hazards.in_sheet(sheet)
    if issued:
        yield from cells.changes(sheet, issued, seal)
        yield from sizes.changes(sheet, issued)
        yield from printing.changes(sheet, issued, seal)
        yield from additions.in_sheet(sheet, issued, seal)
