"""Checking how cells are shown: their style, number format, merges and conditional colours."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import islice, product

from openpyxl.utils import quote_sheetname as quote
from openpyxl.utils import range_boundaries

from eqbook.audit.appearance import format_1
from eqbook.layout.model import DATE
from eqbook.problems import Finding, short_list
from eqbook.record.seal import ALARM_LOOK, Seal, SealedRun, SealedSheet
from eqbook.xlsx.addresses import LAST_COLUMN, LAST_ROW, Position, area, located
from eqbook.xlsx.cells import Cell, RichText
from eqbook.xlsx.styles import SHORT_DATE, Appearance, Style, with_font
from eqbook.xlsx.values import show
from eqbook.xlsx.workbook import Workbook, Worksheet

_LOCALE = re.compile(r"\[\$-(?:[0-9A-Fa-f]{1,2}(?:04|07|09|0A|0C|10|11|12|13|16|19|1D)|F800)\]")
"""Of languages whose calendar and digits are the usual ones, and of the system's own date."""
_PLAIN_SIGNS = re.compile(r'\\([-+ /])|"([-+ /])"')
_TYPED_IN = re.compile(r"general|@|0+|[dmyhs/., :-]+(am/pm)?")
_OTHER_SCRIPT = re.compile("[\u0590-\u1cff\u2e80-\ud7ff\uff00-\uffef]")
_TEXT_FONT = re.compile(
    "(DejaVu Sans|Noto (Sans|Serif)|Nanum|Malgun|Gulim|Batang|Dotum|맑은|MS P?Gothic|Yu Gothic|"
    "Meiryo|N?SimSun|Microsoft (YaHei|JhengHei)|PingFang|WenQuanYi|Lohit|Mangal|Nirmala|FreeSans|"
    "Arial Unicode|Lucida Sans|Segoe UI|Tahoma)(?!.*(Symbol|Emoji))"
)
"""Those that LibreOffice gives to a whole cell for its Asian or right-to-left text."""
_WORDS = {
    "strike": "strike-through",
    "across": "alignment",
    "down": "vertical alignment",
    "wrap": "wrapping",
    "shrink": "shrinking",
    "crossed": "diagonal line",
    "formula_hidden": "hiding of the formula",
}


def changes(sheet: Worksheet, issued: SealedSheet, seal: Seal) -> Iterator[Finding]:
    """Yield each change to the styles, merged cells and colour rules of a sheet."""
    for run in issued.runs:
        yield from _style_changes(sheet, run, seal)
    yield from _merges(sheet, issued)
    yield from _alarms(sheet, issued, seal)
    for place in sorted(sheet.arrays):
        message = "Its formula was made an array formula, which can fill other cells too."
        yield Finding("formula-changed", located(sheet.name, *place), message)


def _style_changes(sheet: Worksheet, run: SealedRun, seal: Seal) -> Iterator[Finding]:
    """Yield each cell of a run whose style is not as issued. Each style is judged once."""
    book, verdicts = sheet.book, dict[tuple[int, str], tuple[str, str] | None]()
    for offset, cell in enumerate(sheet.column(run.row, run.column, run.count)):
        if cell is None:
            continue
        is_entered = run.role == "signature" and run.values[offset] is None
        key = cell.style, "" if is_entered else run.format_at(offset)
        if key not in verdicts:
            verdicts[key] = _style_fault(book.style(cell), key[1], run, seal)
        fault = verdicts[key]
        if fault or isinstance(cell.value, RichText):
            fault = _text_fault(cell, key[1], run, seal, book)
        if fault:
            where = located(sheet.name, run.row + offset, run.column)
            yield Finding(fault[0], where, f"{run.label or 'This cell'} {fault[1]}.")


def _text_fault(
    cell: Cell, code: str, run: SealedRun, seal: Seal, book: Workbook
) -> tuple[str, str] | None:
    """Return the fault of a cell whose text matters too: rich text, or text in another script."""
    style = book.style(cell)
    if _OTHER_SCRIPT.search(str(cell.value)):
        style = _without_stand_in_font(style, _issued_look(run, style.look, seal).font)
    fault = _style_fault(style, code, run, seal)
    if not fault and isinstance(cell.value, RichText):
        return _rich_text_fault(cell.value, style.look, book, is_entered=not code)
    return fault


def _without_stand_in_font(style: Style, font: str) -> Style:
    """Put the issued font back where a program has swapped it for one with that script."""
    is_stand_in = _TEXT_FONT.match(style.look.font)
    return replace(style, look=replace(style.look, font=font)) if is_stand_in else style


def _style_fault(style: Style, code: str, run: SealedRun, seal: Seal) -> tuple[str, str] | None:
    """Return the code and words of a style's fault, or None if it is as issued.

    `code` is the issued number format. It is empty for a later sign-off entry, which may have any
    style that can be read.
    """
    look, found = style.look, plain_format(style.number_format)
    if not look.legible:
        return "hidden-cell", "has a colour or size in which it cannot be read"
    if not code:
        is_plain = _TYPED_IN.fullmatch(found)
        return None if is_plain else ("format-changed", f"has the format {style.number_format}")
    if found != plain_format(code) and (code, style.number_format) != (DATE, SHORT_DATE):
        words = f"was issued in the number format {code} and now has {style.number_format}"
        return "format-changed", words
    return _difference(_issued_look(run, look, seal), look)


def _issued_look(run: SealedRun, found: Appearance, seal: Seal) -> Appearance:
    return format_1.look_of(run, found) if run.look is None else seal.looks[run.look]


def _difference(issued: Appearance, now: Appearance, part: str = "") -> tuple[str, str] | None:
    """Return a fault that lists how two appearances differ, or None if they are the same."""

    def shown(value: object) -> str:
        """Return one property of a style as a message gives it."""
        if isinstance(value, bool):
            return "on" if value else "off"
        return str(value or "none")

    differences = [
        f"{_WORDS.get(name, name)} {shown(getattr(now, name))} instead of {shown(value)}"
        for name, value in vars(issued).items()
        if value != getattr(now, name)
    ]
    return ("format-changed", f"has {short_list(differences, 4)}{part}") if differences else None


def _rich_text_fault(
    text: RichText, look: Appearance, book: Workbook, *, is_entered: bool
) -> tuple[str, str] | None:
    """Return the fault of a piece of rich text. Text in another script may have another font."""
    if text.has_guide and not is_entered:
        return "format-changed", "has a phonetic guide, which shows another text"
    for piece, font in text.pieces:
        appearance = with_font(look, font, book.palette)
        if not appearance.legible:
            return (
                "hidden-cell",
                f"has {show(piece)} in a colour or size in which it cannot be read",
            )
        appearance = (
            appearance if re.search("[!-~]", piece) else replace(appearance, font=look.font)
        )
        if not is_entered and (fault := _difference(look, appearance, f" in {show(piece)}")):
            return fault
    return None


@cache
def plain_format(code: str) -> str:
    """Return a number format without the marks that programs add to it when they save.

    >>> plain_format(r"[$-409]yyyy\\-mm\\-dd;@"), plain_format('0"."00')
    ('yyyy-mm-dd', '0"."00')
    """
    return _PLAIN_SIGNS.sub(r"\1\2", _LOCALE.sub("", code)).removesuffix(";@").casefold()


def _merges(sheet: Worksheet, issued: SealedSheet) -> Iterator[Finding]:
    """Yield each range that was merged or unmerged."""
    expected = {
        ((row, run.column), (row, run.column + run.span - 1))
        for run in issued.runs
        if run.span > 1
        for row in range(run.row, run.row + run.count)
    }
    for cells in sorted(set(sheet.merges) ^ expected):
        how = (
            "unmerged, which can cut their text off"
            if cells in expected
            else "merged, which can cover a value"
        )
        yield Finding(
            "cells-merged", f"{quote(sheet.name)}!{area(*cells)}", f"These cells were {how}."
        )


def _alarms(sheet: Worksheet, issued: SealedSheet, seal: Seal) -> Iterator[Finding]:
    """Check the conditional formats. A record has only those that colour a cell at a text."""
    expected = _issued_colours(issued, seal)
    styles = sheet.book.conditional_styles
    found: set[tuple[str, int, int]] = set()
    for ranges in sheet.outline.iterfind(".//{*}conditionalFormatting"):
        cells = ranges.get("sqref") or ranges.findtext("{*}sqref") or ""
        for rule in ranges.iterfind("{*}cfRule"):
            text, number = rule.findtext("{*}formula") or "", int(rule.get("dxfId", len(styles)))
            covered = {(text, *place) for place in islice(_places(cells), len(expected) + 1)}
            style = _as_an_alarm(styles[number]) if number < len(styles) else None
            is_at_a_text = (rule.get("type"), rule.get("operator")) == ("cellIs", "equal")
            if style and is_at_a_text and all(expected.get(key) == style for key in covered):
                found |= covered
            else:
                yield Finding(
                    "format-changed",
                    f"{quote(sheet.name)}!{cells}",
                    "A conditional format was added or changed.",
                )
    for text, row, column in sorted(expected.keys() - found)[:1]:
        message = f"The colour that marks {text} was removed. Similar cells may have lost it too."
        yield Finding("format-changed", located(sheet.name, row, column), message)


def _issued_colours(issued: SealedSheet, seal: Seal) -> dict[tuple[str, int, int], Style]:
    """Return the style that each cell takes at a text, by that text, its row and its column."""
    styles = [Style(look=look) for look in seal.looks or [format_1.ALARM]]
    return {
        (f'"{text}"', row, run.column): styles[number]
        for run in issued.runs
        for text, number in ({run.alarm: ALARM_LOOK} if run.alarm else run.tones).items()
        for row in range(run.row, run.row + run.count)
    }


def _as_an_alarm(style: Style) -> Style:
    """Drop the default font, which LibreOffice adds to a conditional format but never shows."""
    is_usual = style.look.font in ("Calibri", "Arial") and style.look.size >= 9
    return (
        replace(style, look=replace(style.look, font=Appearance.font, size=Appearance.size))
        if is_usual
        else style
    )


def _places(ranges: str) -> Iterator[Position]:
    """Yield each cell of some ranges, such as "A1:B2 D:D"."""
    for cells in ranges.split():
        left, top, right, bottom = range_boundaries(cells)
        yield from product(
            range((top or 1) - 1, bottom or LAST_ROW), range((left or 1) - 1, right or LAST_COLUMN)
        )
