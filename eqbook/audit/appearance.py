"""Changes that leave the cells alone, but alter what a reader sees or what a sheet computes."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any
from xml.etree.ElementTree import Element

from openpyxl.utils.escape import unescape

from eqbook.audit.hazards import hazards
from eqbook.layout.model import FINGERPRINT
from eqbook.problems import Finding, counted
from eqbook.record.seal import Seal, SealedSheet
from eqbook.xlsx.addresses import area, located, quote
from eqbook.xlsx.formulas import normal_form
from eqbook.xlsx.workbook import Workbook, Worksheet

_FONT_CODE = re.compile(r'(&&)|&"[^"]*"|&K[0-9A-Fa-f+-]{6}|&\d+|\s')
_HARMLESS_PARTS = ("drawing", "printerSettings")
_OFF = ("0", "false")


def altered_appearance(book: Workbook, seal: Seal) -> Iterator[Finding]:
    yield from hazards(book)
    yield from _calculation_options(book)
    alarms = {f'"{run.alarm}"' for _, run in seal.runs()}
    for issued in (sheet for sheet in seal.sheets if sheet.name in book.sheets):
        sheet = book.sheets[issued.name]
        yield from _formats(sheet, issued)
        yield from _merges(sheet, issued)
        yield from _conditional_formats(sheet, alarms)
        yield from _printing(sheet, issued, seal)
        yield from _objects(sheet, issued)


def _calculation_options(book: Workbook) -> Iterator[Finding]:
    changes = {
        "Calculation is set to manual, so results do not follow inputs.": book.option(
            "calcPr", "calcMode"
        )
        == "manual",
        "Precision as displayed is on, which rounds every value.": book.option(
            "calcPr", "fullPrecision"
        )
        in _OFF,
        "The 1904 date system is on, which moves every date.": book.from_1904,
    }
    yield from (
        Finding("option-changed", "workbook", message)
        for message, is_on in changes.items()
        if is_on
    )


@cache
def _plain_format(code: str) -> str:
    """A number format without what programs add to it when they save."""
    return re.sub(r'\[\$-\w+\]|[\\"]|;@$', "", code).casefold()


def _formats(sheet: Worksheet, issued: SealedSheet) -> Iterator[Finding]:
    for run in issued.runs:
        for offset in range(run.count):
            cell = sheet.cells.get((run.row + offset, run.column))
            if cell is None or (run.role == "signature" and run.values[offset] is None):
                continue
            style, code = sheet.book.style(cell), run.format_at(offset)
            if style.legible and _plain_format(style.number_format) == _plain_format(code):
                continue
            where, label = (
                located(sheet.name, run.row + offset, run.column),
                run.label or "This cell",
            )
            if style.legible:
                yield Finding(
                    "format-changed",
                    where,
                    f"{label} was issued in the number format {code} and now has "
                    f"{style.number_format}.",
                )
            else:
                yield Finding(
                    "hidden-cell",
                    where,
                    f"{label} has a colour or size in which it cannot be read.",
                )


def _merges(sheet: Worksheet, issued: SealedSheet) -> Iterator[Finding]:
    expected = {
        ((row, run.column), (row, run.column + run.span - 1))
        for run in issued.runs
        if run.span > 1
        for row in range(run.row, run.row + run.count)
    }
    for merged in sorted(set(sheet.merges) - expected):
        yield Finding(
            "cells-merged",
            f"{quote(sheet.name)}!{area(*merged)}",
            "These cells were merged, which can cover a value.",
        )


def _conditional_formats(sheet: Worksheet, alarms: set[str]) -> Iterator[Finding]:
    styles = sheet.book.conditional_styles
    for ranges in sheet.outline.iterfind(".//{*}conditionalFormatting"):
        for rule in ranges.iterfind("{*}cfRule"):
            number = int(rule.get("dxfId", len(styles)))
            is_plain = (
                number < len(styles)
                and styles[number].legible
                and styles[number].number_format == "General"
            )
            if not (
                is_plain
                and rule.get("operator") == "equal"
                and rule.findtext("{*}formula") in alarms
            ):
                where = f"{quote(sheet.name)}!{ranges.get('sqref', '')}"
                yield Finding("format-changed", where, "A conditional format was added or changed.")
    if any(view.get("showZeros") in _OFF for view in sheet.outline.iterfind("{*}sheetViews/*")):
        yield Finding("hidden-cell", quote(sheet.name), "The sheet is set to hide its zeros.")


def _printing(sheet: Worksheet, issued: SealedSheet, seal: Seal) -> Iterator[Finding]:
    for kind, text in (
        ("Header", seal.header),
        ("Footer", seal.footer.replace(FINGERPRINT, seal.fingerprint)),
    ):
        for found in _page_texts(sheet.outline, kind):
            if _FONT_CODE.sub(r"\1", unescape(found)) != _FONT_CODE.sub(r"\1", text):
                yield Finding(
                    "page-changed",
                    quote(sheet.name),
                    f'The page {kind.lower()} was issued as "{text}" and is now "{found}".',
                )
    found = sheet.book.names.get((sheet.name, "_xlnm.Print_Area"), "")
    rows, columns = issued.print_area or (0, 0)
    if found.rpartition("!")[2].replace("$", "") != (
        area((0, 0), (rows - 1, columns - 1)) if rows else ""
    ):
        yield Finding(
            "page-changed",
            quote(sheet.name),
            f"The print area was changed to {found or 'the whole sheet'}.",
        )


def _page_texts(outline: Element, kind: str) -> Iterator[str]:
    options = outline.find("{*}headerFooter")
    for pages, switch in (("odd", ""), ("even", "differentOddEven"), ("first", "differentFirst")):
        if not switch or (options is not None and options.get(switch, "0") not in _OFF):
            yield outline.findtext(f"{{*}}headerFooter/{{*}}{pages}{kind}") or ""


def _objects(sheet: Worksheet, issued: SealedSheet) -> Iterator[Finding]:
    book, where = sheet.book, quote(sheet.name)
    if added := sorted(
        {kind for _, kind, _ in book.package.relations(sheet.part)} - set(_HARMLESS_PARTS)
    ):
        yield Finding(
            "object-added", where, f"Something was added to the sheet: {', '.join(added)}."
        )
    charts = []
    for part in book.package.related(sheet.part, "drawing"):
        targets = {key: target for key, _, target in book.package.relations(part)}
        for anchor in book.package.xml(part):
            link = anchor.find("{*}graphicFrame/{*}graphic/*/{*}chart")
            if link is None:
                yield Finding(
                    "object-added",
                    where,
                    "A picture, shape or text box was added, which can cover a value.",
                )
            else:
                chart = book.package.xml(targets[next(iter(link.attrib.values()))])
                charts.append((int(anchor.findtext("{*}from/{*}row") or -9), chart))
    if len(charts) != len(issued.charts):
        yield Finding(
            "chart-changed",
            where,
            f"The sheet was issued with {counted(len(issued.charts), 'chart')} and now has "
            f"{len(charts)}.",
        )
        return
    for (row, chart), expected in zip(
        sorted(charts, key=lambda each: each[0]), issued.charts, strict=True
    ):
        if abs(row - expected["row"]) > 1 or not _is_same_chart(chart, expected):
            yield Finding(
                "chart-changed",
                where,
                f'The chart "{expected["texts"][0]}" was moved, or its data or titles were '
                "changed.",
            )


def _is_same_chart(chart: Element, expected: dict[str, Any]) -> bool:
    def plain(ranges: Any) -> list[str]:
        return [
            normal_form(
                re.sub(r"(![A-Z]+\d+):(?=.*$)(?:([A-Z]+\d+))", _one_cell, text.replace("$", ""))
            )
            for text in ranges
        ]

    axes = (
        series.find(f"{{*}}{axis}")
        for series in chart.iterfind(".//{*}ser")
        for axis in ("xVal", "yVal")
    )
    ranges = ["" if axis is None else axis.findtext(".//{*}f") or "" for axis in axes]
    titles = (
        "".join(unescape(text.text or "") for text in title.iterfind(".//{*}t"))
        for title in chart.iterfind(".//{*}title")
    )
    return plain(ranges) == plain(expected["ranges"]) and sorted(titles) == sorted(
        expected["texts"]
    )


def _one_cell(match: re.Match[str]) -> str:
    """A1:A1 is A1."""
    return match[1] if match[1][1:] == match[2] else match[0]
