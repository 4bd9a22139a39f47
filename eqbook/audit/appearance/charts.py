"""Checking that each chart has its issued place, data, texts and look."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from openpyxl.utils import quote_sheetname as quote
from openpyxl.utils.escape import unescape

from eqbook.audit.appearance import format_1
from eqbook.audit.appearance.cells import plain_format
from eqbook.audit.appearance.geometry import Box, Geometry
from eqbook.layout.model import GENERAL
from eqbook.problems import Finding, counted
from eqbook.record.seal import Seal, SealedSheet
from eqbook.xlsx.addresses import corners
from eqbook.xlsx.colours import WHITE, Palette, contrasts
from eqbook.xlsx.formulas import normal_form, sheet_of
from eqbook.xlsx.styles import OFF, ON, attributes, name_of
from eqbook.xlsx.workbook import Worksheet

_SMALLEST = 0.8
_ADDED = {
    *("trendline", "errBars", "dPt", "dLbl", "dTable", "dispUnits", "userShapes", "legendEntry"),
    *("manualLayout", "blipFill", "gradFill", "pattFill"),
}
_LIMIT_TOLERANCE = 1e-9
"""Excel saves an axis limit with 17 digits, the last of which drift from save to save."""
_GENERAL_IN_ASIA = ("G/표준", "G/標準", "G/通用格式")
_LABELS = {"showVal", "showSerName", "showCatName", "showLegendKey"}


class FoundChart(NamedTuple):
    """A chart in the file: where it lies, its anchor, and the name of its part."""

    box: Box
    anchor: Element
    part: str


def changes(
    sheet: Worksheet, issued: SealedSheet, found: list[FoundChart], geometry: Geometry, seal: Seal
) -> Iterator[Finding]:
    """Yield a finding for each chart of a sheet that differs from the seal."""
    where = quote(sheet.name)
    if len(found) != len(issued.charts):
        message = (
            f"The sheet was issued with {counted(len(issued.charts), 'chart')} and now has "
            f"{len(found)}."
        )
        yield Finding("chart-changed", where, message)
        return
    for found_chart, expected in zip(
        sorted(found, key=lambda placed: placed.box.top), issued.charts, strict=True
    ):
        chart, palette = sheet.book.package.xml(found_chart.part), sheet.book.palette
        faults = _place_faults(found_chart, expected, geometry) | _content_faults(chart, expected)
        faults["its axes"] = not _has_issued_axes(_axes(chart), expected, seal)
        faults |= _look_faults(chart, expected, palette)
        faults["it covers another chart"] = any(
            found_chart.box.overlaps(placed.box) for placed in found if placed is not found_chart
        )
        if changed := [what for what, differs in faults.items() if differs]:
            yield Finding(
                "chart-changed",
                where,
                f'The chart "{expected["texts"][0]}" was changed: {", ".join(changed)}.',
            )


def _place_faults(
    found: FoundChart, expected: Mapping[str, Any], geometry: Geometry
) -> dict[str, bool]:
    """Return each possible fault of a chart's place, with whether it has that fault."""
    box, (width, height) = found.box, expected.get("size", (format_1.CHART_HEIGHT,) * 2)
    is_hidden = any(
        element.get("hidden") in ON or element.get("fPrintsWithSheet") in OFF
        for element in found.anchor.iter()
    )
    return {
        "it was moved": abs(geometry.cell_at(box)[0] - expected["row"]) > 1
        or geometry.is_far_out(box),
        "it covers cells": geometry.covered(box) is not None,
        "it is smaller": box.right - box.left < _SMALLEST * width
        or box.bottom - box.top < _SMALLEST * height,
        "it is not shown or not printed": is_hidden,
    }


def _value(parent: Element, path: str, default: str = "") -> str:
    """Return the `val` attribute of a child element."""
    return attributes(parent, path).get("val", default)


def _series(chart: Element) -> list[Element]:
    """Return a chart's series in the order in which they are drawn."""
    return sorted(chart.iterfind(".//{*}ser"), key=lambda series: int(_value(series, "order", "0")))


def _axes(chart: Element) -> list[Element]:
    """Return the horizontal axis and then the vertical one."""
    order = [axis_id.get("val") for axis_id in chart.iterfind(".//{*}scatterChart/{*}axId")]
    axes = {_value(axis, "axId"): axis for axis in chart.iterfind(".//{*}valAx")}
    return [axes[key] for key in order if key in axes]


def _content_faults(chart: Element, expected: Mapping[str, Any]) -> dict[str, bool]:
    """Return each possible fault of a chart's kind, data and texts, with whether it has it."""
    series, axes = _series(chart), _axes(chart)
    ranges = [
        curve.findtext(f"{{*}}{axis}/*/{{*}}f") or ""
        for curve in series
        for axis in ("xVal", "yVal")
    ]
    titles = [_title(titled) for titled in (*chart.iterfind("{*}chart"), *axes)]
    names, has_same_data = list(map(_name, series)), _plain(ranges) == _plain(expected["ranges"])
    if "series" in expected:
        is_renamed = names != [label for label, _ in expected["series"]]
    else:
        is_renamed = not format_1.is_its_legend(names)
    kinds = [
        name_of(element)
        for element in chart.iterfind(".//{*}plotArea/*")
        if name_of(element).endswith("Chart")
    ]
    return {
        "its kind": kinds != ["scatterChart"],
        "its data": not has_same_data,
        "its titles": titles != expected["texts"],
        "its legend": is_renamed or chart.find(".//{*}legend") is None,
    }


def _title(owner: Element) -> str:
    """Return the title of a chart or an axis."""
    return "".join(
        unescape(run.text or "") for run in owner.iterfind("{*}title/{*}tx/{*}rich//{*}t")
    )


def _name(series: Element) -> str:
    """Return a series' name. LibreOffice writes it as a formula that holds only a text."""
    formula = series.findtext("{*}tx/*/{*}f") or ""
    if not formula:
        return unescape("".join(value.text or "" for value in series.iterfind("{*}tx//{*}v")))
    return unescape(formula[1:-1].replace('""', '"')) if formula.startswith('"') else f"={formula}"


def _has_issued_axes(axes: Sequence[Element], expected: Mapping[str, Any], seal: Seal) -> bool:
    if len(axes) != 2 or any(map(_is_reversed_or_hidden, axes)):
        return False
    if "axes" not in expected:  # Format 1 does not describe them.
        return True
    return all(
        _has_scale(axis, *expected["axes"][number])
        and _has_format(axis, expected["digits"][number], expected["ranges"][number::2], seal)
        for number, axis in enumerate(axes)
    )


def _has_scale(axis: Element, limits: Sequence[float] | None, is_logarithmic: bool) -> bool:
    """Whether the axis has these limits, or none where it was issued without."""
    found = [_value(axis, f"scaling/{{*}}{end}") for end in ("min", "max")]
    if bool(_value(axis, "scaling/{*}logBase")) != is_logarithmic:
        return False
    if not limits:
        return not any(found)
    around_zero = 0.0 if is_logarithmic else _LIMIT_TOLERANCE * (limits[1] - limits[0])
    return all(
        text and math.isclose(float(text), limit, rel_tol=_LIMIT_TOLERANCE, abs_tol=around_zero)
        for text, limit in zip(found, limits, strict=True)
    )


def _has_format(axis: Element, issued: str, ranges: Sequence[str], seal: Seal) -> bool:
    """Whether the axis shows its numbers in the issued format.

    Release 0.2.0 linked a General axis to its source cells. Excel saves such an axis with the
    number format of the first of those cells.
    """
    number_format = attributes(axis, "numFmt")
    found = number_format.get("formatCode", GENERAL)
    allowed = [issued, *_GENERAL_IN_ASIA] if issued == GENERAL else [issued]
    if number_format.get("sourceLinked") in ON:
        if issued != GENERAL:
            return False
        allowed += (_format_of_first_cell(reference, seal) for reference in ranges)
    return plain_format(found) in map(plain_format, allowed)


def _format_of_first_cell(reference: str, seal: Seal) -> str:
    prefix, _, cells = reference.rpartition("!")
    (row, column), _ = corners(cells)
    return next(
        run.format_at(row - run.row)
        for sheet, run in seal.runs()
        if run.column == column and 0 <= row - run.row < run.count and sheet == sheet_of(prefix)
    )


def _is_reversed_or_hidden(axis: Element) -> bool:
    is_turned = _value(axis, "scaling/{*}orientation", "minMax") != "minMax"
    return is_turned or _value(axis, "delete") in ON or _value(axis, "tickLblPos") == "none"


def _plain(ranges: Sequence[str]) -> list[str]:
    """Return ranges in a form that can be compared, in which A1:A1 equals A1."""
    return [
        normal_form(re.sub(r"!([A-Z]+\d+):\1$", r"!\1", text.replace("$", ""))) for text in ranges
    ]


def _look_faults(chart: Element, expected: Mapping[str, Any], palette: Palette) -> dict[str, bool]:
    """Return each possible fault of a chart's lines, fonts and fills, with whether it has it."""

    def is_faint(text: Element) -> bool:
        """Return whether a text is hard to read, or is not in the issued font."""
        ink = palette.drawn(text.find("{*}solidFill")) or palette.theme["dk1"]
        is_odd = text.get("strike", "noStrike") != "noStrike" or text.find("{*}noFill") is not None
        is_foreign = attributes(text, "latin").get("typeface", "Arial") not in (
            "Arial",
            "Calibri",
            "+mn-lt",
        )
        return (
            is_odd
            or is_foreign
            or not 700 <= int(text.get("sz", 900)) <= 1800
            or not contrasts(ink, WHITE)
        )

    texts = (element for element in chart.iter() if name_of(element) in ("rPr", "defRPr"))
    grounds = (
        *chart.iterfind("{*}spPr/{*}solidFill"),
        *(
            fill
            for tag in ("plotArea", "legend", "title")
            for fill in chart.iterfind(f".//{{*}}{tag}/{{*}}spPr/{{*}}solidFill")
        ),
    )
    strokes = [_stroke(series, palette) for series in _series(chart)]
    is_unseen = any(not (contrasts(line, WHITE) or marker != "none") for line, _, marker in strokes)
    return {
        "its lines or markers": is_unseen or strokes != expected.get("strokes", strokes),
        "its texts' look": any(map(is_faint, texts)),
        "its background": any(palette.drawn(ground) != WHITE for ground in grounds),
        "something was added to it": any(
            name_of(element) in _ADDED or (name_of(element) in _LABELS and element.get("val") in ON)
            for element in chart.iter()
        ),
    }


def _stroke(series: Element, palette: Palette) -> list[Any]:
    """Return a series' line colour, whether the line is solid, and its marker if visible."""
    line = series.find("{*}spPr/{*}ln")
    line = Element("ln") if line is None else line
    colour = (
        ""
        if line.find("{*}noFill") is not None
        else palette.drawn(line.find("{*}solidFill")) or "automatic"
    )
    is_solid = line.find("{*}custDash") is None and _value(line, "prstDash", "solid") == "solid"
    inks = [palette.drawn(fill) or "" for fill in series.iterfind("{*}marker//{*}solidFill")]
    is_seen = (
        any(contrasts(ink, WHITE) for ink in inks)
        and 4 <= int(_value(series, "marker/{*}size", "5")) <= 14
    )
    return [
        colour,
        is_solid or not colour,
        _value(series, "marker/{*}symbol", "auto") if is_seen else "none",
    ]
