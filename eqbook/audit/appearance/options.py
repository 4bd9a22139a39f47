"""Options of the whole workbook that change what is calculated or shown."""

from collections.abc import Iterator

from eqbook.problems import Finding
from eqbook.xlsx.styles import OFF
from eqbook.xlsx.workbook import Workbook

_SMALLEST_NORMAL_FONT = 10
_NORMAL_FONTS = {
    # As issued, and as LibreOffice saves it.
    *("Calibri", "Carlito", "Arial", "Liberation Sans"),
    # Excel in these languages renames the font to its theme's face: Korean, Japanese, Chinese
    # (simplified, traditional) and Thai. None of them has narrower digits than Calibri.
    *("맑은 고딕", "Malgun Gothic"),
    *("ＭＳ Ｐゴシック", "MS PGothic", "游ゴシック", "Yu Gothic"),
    *("宋体", "SimSun", "等线", "DengXian", "新細明體", "PMingLiU"),
    "Tahoma",
}


def changes(book: Workbook) -> Iterator[Finding]:
    """Yield a finding for each option that is not as issued, apart from manual calculation."""
    if book.option("calcPr", "fullPrecision") in OFF:
        yield _changed("Precision as displayed is on, which rounds every value.")
    if book.from_1904:
        yield _changed("The 1904 date system is on, which moves every date.")
    if book.option("workbookPr", "showObjects") not in ("", "all"):
        yield _changed("Charts are set not to be shown.")
    for name, size in book.normal_fonts:
        if size < _SMALLEST_NORMAL_FONT or name not in _NORMAL_FONTS:
            yield _changed(f"The Normal font is now {name} {size:g}, which can narrow all columns.")


def is_calculation_manual(book: Workbook) -> bool:
    return book.option("calcPr", "calcMode") == "manual"


def _changed(message: str) -> Finding:
    """Return a finding about an option of the workbook."""
    return Finding("option-changed", "workbook", message)
