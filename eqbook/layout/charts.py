"""Writing Excel's own charts, which read the record's cells."""

from collections.abc import Sequence
from typing import Any

from eqbook.layout import measure, model
from eqbook.layout.placing import CHART_HEIGHT, Page
from eqbook.layout.references import References
from eqbook.layout.styles import INK
from eqbook.xlsx.addresses import area, quote

_RED = "#B3261E"
_SCATTER = {"type": "scatter", "subtype": "straight_with_markers"}
_WIDEST = 620.0
_FONT = {"name": "Arial", "size": 9, "bold": False}


def _marker(shape: str, size: int, border: str, fill: str | None) -> dict[str, Any]:
    """Return XlsxWriter's options for a series of markers."""
    inside = {"color": fill} if fill else {"none": True}
    marker = {"type": shape, "size": size, "border": {"color": border}, "fill": inside}
    return {"marker": marker, "line": {"none": True}}


def _line(colour: str, dashes: str, width: float = 1.5) -> dict[str, Any]:
    """Return XlsxWriter's options for a line without markers."""
    return {
        "marker": {"type": "none"},
        "line": {"color": colour, "width": width, "dash_type": dashes},
    }


_THIN = _line(INK, "solid", 0.75)
_SHAPES = {
    shape: _marker(shape, 7, INK, None if shape in ("plus", "star") else INK)
    for shape in model.SHAPES
}
_LOOKS = {
    "points": _marker("circle", 6, INK, INK),
    "triangles": _marker("triangle", 11, _RED, "#E8836F"),
    "line": _line(INK, "solid"),
    "dashes": _line(_RED, "dash"),
    "long dashes": _line(INK, "long_dash"),
    "dash-dots": _line(INK, "dash_dot"),
    "rule": _line("#707070", "solid"),
    "dots": _line("#707070", "round_dot"),
    "thin": _THIN,
    "crosses": _marker("x", 10, _RED, None),
    model.COLUMNS: {"fill": {"color": INK}, "gap": 40},
    **_SHAPES,
    **{f"joined {shape}": look | {"line": _THIN["line"]} for shape, look in _SHAPES.items()},
}


def add_charts(book: Any, worksheet: Any, page: Page, references: References) -> None:
    for row, declared in page.charts:
        has_columns = declared.series[0].look == model.COLUMNS
        chart = book.add_chart({"type": "column"} if has_columns else _SCATTER)
        for series in declared.series:
            x, y = (_cells(name, series.rows, references) for name in (series.x, series.y))
            names = {"name": _text(series.label), "categories": x, "values": y}
            chart.add_series(names | _LOOKS[series.look])
        chart.set_title(
            {"name": _text(declared.title), "name_font": _FONT | {"size": 10, "bold": True}}
        )
        chart.set_x_axis(_axis(declared.x))
        chart.set_y_axis(_axis(declared.y))
        for axis in (chart.x_axis, chart.y_axis):
            # XlsxWriter links an axis that has its default format to the source cells, and Excel
            # then shows their format instead. With no default, no axis is linked.
            axis["defaults"]["num_format"] = None
        chart.set_legend({"position": "none" if has_columns else "bottom", "font": _FONT})
        chart.set_size(
            {"width": int(_width(page, declared) / 0.75), "height": int(CHART_HEIGHT / 0.75)}
        )
        options = {"x_offset": 10 if declared.column else 0, "description": declared.title}
        worksheet.insert_chart(row, declared.column, chart, options)


def describe(
    page: Page, row: int, chart: model.Chart, references: References, kinds: Sequence[str]
) -> dict[str, Any]:
    """Describe a chart for the seal, in a form that can be compared with a saved file."""
    ranges = (
        _cells(name, series.rows, references)
        for series in chart.series
        for name in (series.x, series.y)
    )
    return {
        "row": row,
        "ranges": [
            f"{quote(sheet)}!{area((top, left), (bottom, right))}"
            for sheet, top, left, bottom, right in ranges
        ],
        "texts": [_text(chart.title), chart.x.label, chart.y.label],
        "series": [[_text(series.label), series.look] for series in chart.series],
        "axes": [[axis.limits, axis.logarithmic] for axis in (chart.x, chart.y)],
        **{kind: kind == chart.kind for kind in kinds},
        "size": [_width(page, chart), CHART_HEIGHT],
        "digits": [chart.x.digits, chart.y.digits],
        "strokes": [_stroke(_LOOKS[series.look]) for series in chart.series],
    }


def _width(page: Page, chart: model.Chart) -> float:
    """Return a chart's width in points."""
    return min(sum(map(measure.points, page.widths[chart.column :])) - 12, _WIDEST)


def _stroke(look: dict[str, Any]) -> list[Any]:
    """Return a series' line colour, whether the line is solid, and its marker."""
    line = look["line"]
    return [
        line.get("color", "").lstrip("#"),
        line.get("dash_type", "solid") == "solid",
        look["marker"]["type"],
    ]


def _text(text: str) -> str:
    """Replace "!" with a look-alike, because XlsxWriter would read the text as a cell reference."""
    return text.replace("!", "\u01c3")


def _cells(name: str, rows: range | None, references: References) -> list[Any]:
    """Return the range of a column, or of some of its rows, in XlsxWriter's form."""
    table, _, column = name.rpartition(".")
    placed = references.placed[table, column]
    rows = range(len(placed.values)) if rows is None else rows
    return [placed.sheet, placed.row + rows[0], placed.column, placed.row + rows[-1], placed.column]


def _axis(axis: model.Axis) -> dict[str, Any]:
    """Return XlsxWriter's options for an axis."""
    low, high = axis.limits or (None, None)
    return {
        "name": axis.label,
        "name_font": _FONT,
        "num_font": _FONT,
        "num_format": axis.digits,
        "min": low,
        "max": high,
        "major_unit": axis.step,
        "log_base": 10 if axis.logarithmic else None,
        "crossing": "min",
        "label_position": "low",
        "major_gridlines": {"visible": True, "line": {"color": "#DDDDDD", "width": 0.5}},
    }
