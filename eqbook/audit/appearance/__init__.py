"""Changes that leave the cells alone, but alter what a reader sees or what a sheet computes.

Whatever differs from the seal is a finding, unless it is known to be harmless. What a person added
without covering anything is a `Note`.
"""

from collections.abc import Iterator

from eqbook.audit import hazards
from eqbook.audit.appearance import additions, cells, printing, sizes
from eqbook.problems import Finding
from eqbook.record.seal import Seal, SealedSheet
from eqbook.xlsx.styles import OFF
from eqbook.xlsx.workbook import Workbook, Worksheet

_USUAL_FONTS = ("Calibri", "Carlito", "Arial", "Liberation Sans")


def of_the_workbook(book: Workbook) -> Iterator[Finding]:
    yield from hazards.of_the_workbook(book)
    yield from _options(book)
    yield from additions.of_the_workbook(book)


def of_a_sheet(sheet: Worksheet, issued: SealedSheet | None, seal: Seal) -> Iterator[Finding]:
    yield from hazards.of_a_sheet(sheet)
    if issued:
        yield from cells.changes(sheet, issued, seal)
        yield from sizes.changes(sheet, issued)
        yield from printing.changes(sheet, issued, seal)
        yield from additions.of_a_sheet(sheet, issued)


def _options(book: Workbook) -> Iterator[Finding]:
    font = book.usual_font
    changes = {
        "Calculation is set to manual, so results do not follow inputs.": book.option(
            "calcPr", "calcMode"
        )
        == "manual",
        "Precision as displayed is on, which rounds every value.": book.option(
            "calcPr", "fullPrecision"
        )
        in OFF,
        "The 1904 date system is on, which moves every date.": book.from_1904,
        "Charts are set not to be shown.": book.option("workbookPr", "showObjects")
        not in ("", "all"),
        f"The usual font is now {font.font} {font.size:g}, which narrows every column.": font.size
        < 10
        or font.font.partition(",")[0] not in _USUAL_FONTS,
    }
    return (Finding("option-changed", "workbook", text) for text, is_on in changes.items() if is_on)
