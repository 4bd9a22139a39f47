"""Changes that leave the cells alone, but alter what a reader sees or what a sheet computes.

Whatever differs from the seal is a finding, unless it is known to be harmless. What a person added
without covering anything is a `Note`.
"""

from collections.abc import Iterator

from eqbook.audit import hazards
from eqbook.audit.appearance import additions, cells, options, printing, sizes
from eqbook.problems import Finding
from eqbook.record.seal import Seal, SealedSheet
from eqbook.xlsx.workbook import Workbook, Worksheet


def of_the_workbook(book: Workbook) -> Iterator[Finding]:
    yield from hazards.of_the_workbook(book)
    yield from options.changes(book)
    yield from additions.of_the_workbook(book)


def of_a_sheet(sheet: Worksheet, issued: SealedSheet | None, seal: Seal) -> Iterator[Finding]:
    yield from hazards.of_a_sheet(sheet)
    if issued:
        yield from cells.changes(sheet, issued, seal)
        yield from sizes.changes(sheet, issued)
        yield from printing.changes(sheet, issued, seal)
        yield from additions.of_a_sheet(sheet, issued, seal)
