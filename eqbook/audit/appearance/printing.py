"""Checking a sheet's page set-up, print area, print titles, header and footer."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from openpyxl.utils import quote_sheetname as quote
from openpyxl.utils.escape import unescape

from eqbook.audit.appearance import format_1
from eqbook.layout.model import FINGERPRINT
from eqbook.problems import Finding, Note, short_list
from eqbook.record.seal import Seal, SealedSheet
from eqbook.xlsx.addresses import area, column_letters
from eqbook.xlsx.colours import WHITE, contrasts
from eqbook.xlsx.formulas import tokens
from eqbook.xlsx.styles import ON, attributes
from eqbook.xlsx.values import show
from eqbook.xlsx.workbook import Worksheet

_CODE = re.compile(r'&(&|"[^"]*"|K[0-9A-Za-z+-]{6}|[0-9]+|.)|(.)', re.DOTALL)
_PLAIN_FONT = re.compile(r'"(-|Arial|Calibri|Carlito|Liberation Sans|Aptos[\w ]*)(,.*)?"')
_FIELDS, _EFFECTS = "APNDTFZ", "SXYOHUE"
_SIZES, _MOST_ADDED_LINES = range(7, 15), 2
_PAPERS = ("0", "1", "3", "5", "8", "9")
"""Letter, tabloid, legal, A3 and A4."""
_MARGIN_ROUNDING = 0.15
_USUAL = {"blackAndWhite": "0", "draft": "0", "errors": "displayed"}


def changes(sheet: Worksheet, issued: SealedSheet, seal: Seal) -> Iterator[Finding]:
    """Yield each change to how a sheet prints, such as its header or its print area."""
    where = quote(sheet.name)
    for kind, text in (
        ("Header", seal.header),
        ("Footer", seal.footer.replace(FINGERPRINT, seal.fingerprint)),
    ):
        for found in _page_texts(sheet.outline, kind):
            yield from _page_text_changes(unescape(found), text, kind.lower(), where)
    rows, columns = issued.print_area or (0, 0)
    if (found := _print_range(sheet, "Print_Area")) != (
        area((0, 0), (rows - 1, columns - 1)) if rows else ""
    ):
        yield Finding(
            "page-changed", where, f"The print area was changed to {found or 'the whole sheet'}."
        )
    headers = {0, *(run.row for run in issued.runs if run.role == "header")}
    repeated = [issued.page["repeated_row"]] if issued.page else headers
    names = (issued.page or {}).get("repeated_columns", 0)
    at_the_left = {f"A:{column_letters(names - 1)}"} if names else set()
    titles = [{f"{row + 1}:{row + 1}"} | at_the_left for row in repeated]
    if {*(found := _print_range(sheet, "Print_Titles")).split(",")} not in titles:
        yield Finding(
            "page-changed",
            where,
            f"The rows or columns that repeat on each page are now {found or 'nothing'}.",
        )
    if changed := [
        what for what, differs in _set_up_faults(sheet.outline, issued).items() if differs
    ]:
        yield Finding("page-changed", where, f"The page set-up was changed: {', '.join(changed)}.")


def _print_range(sheet: Worksheet, name: str) -> str:
    """Return the cells of a sheet's Print_Area or Print_Titles, without sheet name and `$`."""
    found = sheet.book.names.get((sheet.name, f"_xlnm.{name}"), "")
    return "".join(text for kind, text in tokens(found) if kind != "sheet").replace("$", "")


def _set_up_faults(outline: Element, issued: SealedSheet) -> dict[str, bool]:
    """Return each possible change of the page set-up, with whether it was made."""
    given, margins = attributes(outline, "pageSetup"), attributes(outline, "pageMargins")
    given = {key: {"true": "1", "false": "0"}.get(value, value) for key, value in given.items()}
    wanted = (issued.page["margins"] if issued.page else format_1.MARGINS) | {
        "header": 0.3,
        "footer": 0.3,
    }
    is_fitted = attributes(outline, "sheetPr/{*}pageSetUpPr").get("fitToPage") in ON
    is_portrait = given.get("orientation") != "landscape"
    across = str((issued.page or {}).get("pages_across", 1))
    return {
        "fitToWidth": given.get("fitToWidth", "1") != across,
        **{key: given.get(key, usual) != usual for key, usual in _USUAL.items()},
        "the scale": not is_fitted or given.get("fitToHeight") != "0",
        "the orientation": bool(issued.page and is_portrait != issued.page["portrait"]),
        "the paper": given.get("paperSize", "1") not in _PAPERS or "paperWidth" in given,
        "the margins": any(
            abs(float(margins.get(key, 9)) - size) > _MARGIN_ROUNDING
            for key, size in wanted.items()
        ),
        "the first page's number": given.get("useFirstPageNumber") == "1"
        and given.get("firstPageNumber", "1") != "1",
        "comments are printed over the cells": given.get("cellComments") == "asDisplayed",
        "the row and column headings": attributes(outline, "printOptions").get("headings")
        not in ON,
    }


def _page_texts(outline: Element, kind: str) -> Iterator[str]:
    """Yield each header or footer in use: for odd pages, even pages and the first page."""
    options = attributes(outline, "headerFooter")
    for pages, switch in (("odd", ""), ("even", "differentOddEven"), ("first", "differentFirst")):
        if not switch or options.get(switch) in ON:
            yield outline.findtext(f"{{*}}headerFooter/{{*}}{pages}{kind}") or ""


def _page_text_changes(found: str, issued: str, kind: str, where: str) -> Iterator[Finding]:
    """Compare a header or footer with the issued one.

    A line of its own that was added, as by a sensitivity label, gives only a note.
    """
    added: list[str] = []
    now, is_kept = _sections(found), "&G" not in found.replace("&&", "")
    for section, lines in _sections(issued).items():
        others = [line for line in now[section] if line not in lines]
        is_kept &= set(lines) <= set(now[section]) and len(others) <= _MOST_ADDED_LINES
        is_kept &= all(line.size <= _SIZES[-1] for line in others)
        added += (line.text.strip("# ") for line in others)
    if not is_kept:
        yield Finding(
            "page-changed", where, f'The page {kind} was issued as "{issued}" and is now "{found}".'
        )
    elif added := list(filter(None, added)):
        yield Note("added", where, f"{short_list(map(show, added))} was added to the page {kind}.")


@dataclass(frozen=True)
class _Line:
    """One line of a header or footer. `is_plain` says whether it is in a readable font."""

    text: str
    is_plain: bool
    size: int = field(compare=False)


@dataclass
class _Pen:
    """The font while a header's codes are read. `faults` are codes that make it hard to read."""

    size: int = 11
    faults: set[str] = field(default_factory=set)

    def take(self, code: str) -> None:
        """Apply one formatting code."""
        if code.isdecimal():
            self.size = int(code[:4])
        elif code in _EFFECTS:
            self.faults ^= {code}
        elif code[0] in '"K':
            is_sound = (
                _PLAIN_FONT.fullmatch(code) or code == "K01+000" or contrasts(code[1:], WHITE)
            )
            self.faults = self.faults - {code[0]} if is_sound else self.faults | {code[0]}


def _sections(text: str) -> dict[str, list[_Line]]:
    """Parse a header or footer into the lines of its left, centre and right sections."""
    marks: dict[str, list[list[tuple[str, bool, int]]]] = {section: [[]] for section in "LCR"}
    lines, pen = marks["C"], _Pen()
    for code, character in _CODE.findall(text):
        if code in marks:
            lines, pen = marks[code], _Pen()
        elif character in ("\r", "\n"):
            lines.append([])
        elif character or code == "&" or code in _FIELDS:
            is_plain = character == " " or (pen.size in _SIZES and not pen.faults)
            lines[-1].append((character or f"&{code}", is_plain, pen.size))
        else:
            pen.take(code)
    return {
        section: [line for line_runs in lines if (line := _joined(line_runs))]
        for section, lines in marks.items()
    }


def _joined(marks: list[tuple[str, bool, int]]) -> _Line | None:
    """Join the characters of a header or footer into one line. Return None if there are none."""
    if not marks:
        return None
    characters, plain, sizes = zip(*marks, strict=True)
    return _Line(" ".join("".join(characters).split()), all(plain), max(sizes))
