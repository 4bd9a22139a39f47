"""Drawing the record's charts again as vector graphics, from the cells that they read."""

import io
import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import product
from typing import Any

import matplotlib
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas

from eqbook.layout.model import SHAPES
from eqbook.layout.numbers import rounded
from eqbook.methods.registry import SPECIAL_CHARTS
from eqbook.methods.shared.method import Plot, SpecialChart
from eqbook.report.blocks import Figure
from eqbook.report.cells import SealedRecord
from eqbook.report.subjects import Subject
from eqbook.report.working import WorkedSection
from eqbook.xlsx.values import from_serial

Chart = dict[str, Any]
_INK, _RED, _GREY = "#1F3A5F", "#B3261E", "#606060"
_HOLLOW = {"color": _INK, "markerfacecolor": "white", "markersize": 5, "linewidth": 0.7}
_LOOKS: dict[str, dict[str, Any]] = {
    "points": {"marker": "o", "linestyle": "", "color": _INK, "markersize": 4.5},
    "triangles": {"marker": "^", "linestyle": "", "color": _RED, "fillstyle": "none"},
    "line": {"color": _INK},
    "dashes": {"color": _RED, "linestyle": "--"},
    "long dashes": {"color": _INK, "linestyle": (0, (7, 2))},
    "dash-dots": {"color": _INK, "linestyle": "-."},
    "rule": {"color": _GREY},
    "dots": {"color": _GREY, "linestyle": ":"},
    "thin": {"color": _INK, "linewidth": 0.7},
    "mark": {"marker": "s", "linestyle": "", "color": _RED},
    "crosses": {"marker": "x", "linestyle": "", "color": _RED, "markersize": 8},
    **{
        f"{joined}{shape}": {"marker": marker, "linestyle": line, **_HOLLOW}
        for shape, marker in zip(SHAPES, "osD^P*", strict=True)
        for joined, line in (("", ""), ("joined ", "-"))
    },
}
_STYLE = {
    "svg.fonttype": "none",
    "svg.hashsalt": "eqbook",
    "font.size": 9,
    "text.parse_math": False,
    "lines.linewidth": 1.2,
    "axes.grid": True,
    "grid.color": "#DDDDDD",
    "grid.linewidth": 0.5,
}
_DIGITS = 7
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def sheet_figures(
    record: SealedRecord, name: str, only: Collection[str] | None
) -> Iterator[Figure]:
    """Draw a sheet's ordinary charts. `only`, if given, limits those that name an item."""
    for chart in _charts(record, name):
        title = chart["texts"][0]
        subject = title.partition(": ")[2]
        is_special = any(chart.get(special.kind) for special in SPECIAL_CHARTS)
        if not is_special and (only is None or not subject or subject in only):
            yield Figure(f"{title}. From the sheet {name}.", _as_in_the_record(record, chart))


def subject_figures(
    record: SealedRecord, subject: Subject, sections: Iterable[WorkedSection]
) -> Iterator[Figure]:
    """Draw the charts on a subject's sheet that its method draws in its own way."""
    sheet = record.tables[subject.row[0]][0].sheet
    used = [cell for section in sections if subject in section.needs for cell in section.visited]
    for chart, special in product(_charts(record, sheet), SPECIAL_CHARTS):
        if chart.get(special.kind):
            marked = [
                cell.value for cell in used if cell.run.name == special.marks and cell.is_number
            ]
            drawing = _drawn_by_its_method(record, chart, special, marked)
            yield Figure(special.caption.format(subject.item), drawing)


def _charts(record: SealedRecord, name: str) -> list[Chart]:
    """Return the charts of one sheet."""
    return next(sheet.charts for sheet in record.seal.sheets if sheet.name == name)


def _series(record: SealedRecord, chart: Chart) -> Iterator[tuple[Any, Any, dict[str, Any]]]:
    """Yield the x values, the y values and matplotlib's options of each series that has points."""
    ranges = iter(chart["ranges"])
    for (label, look), *both in zip(chart["series"], ranges, ranges, strict=True):
        x, y = (record.cells(*record.area(values, "")) for values in both)
        points = [
            (rounded(first.value, _DIGITS), rounded(second.value, _DIGITS))
            for first, second in zip(x, y, strict=True)
            if first.is_number and second.is_number
        ]
        if points:
            across, upwards = zip(*points, strict=True)
            yield across, upwards, {"label": label, **_LOOKS[look]}


@contextmanager
def _drawing(svg: io.StringIO) -> Iterator[Axes]:
    """Give new axes, and save them as SVG at the end. A user's matplotlib settings are ignored."""
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)  # type: ignore[arg-type]
        canvas = Canvas(figsize=(6.6, 2.5))
        axes = canvas.add_axes((0.15, 0.17, 0.56, 0.8))
        yield axes
        axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False)
        canvas.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})


def _as_in_the_record(record: SealedRecord, chart: Chart) -> str:
    """Draw a chart with the axes and series that it has on its sheet."""
    svg = io.StringIO()
    with _drawing(svg) as axes:
        axes.set(xlabel=chart["texts"][1], ylabel=chart["texts"][2])
        for across, upwards, look in _series(record, chart):
            axes.plot(across, upwards, **look)
        for name, (limits, is_logarithmic) in zip("xy", chart["axes"], strict=True):
            axes.set(**{f"{name}scale": "log" if is_logarithmic else "linear"})
            axes.set(**{f"{name}lim": limits} if limits else {})
            _label_plainly(getattr(axes, f"{name}axis"))
        if record.cells(*record.area(chart["ranges"][0], ""))[0].is_date:
            _label_with_years(axes)
    return svg.getvalue()


def _label_plainly(axis: Any) -> None:
    """Label an axis with ordinary numbers, or with powers of ten if they are large."""

    def label(value: float, _: int) -> str:
        """Return the label of one tick."""
        if axis.get_scale() == "log" and max(axis.get_view_interval()) > 1e5:
            return "10" + f"{round(math.log10(value))}".translate(_RAISED)
        return f"{value:z,.10g}".replace("-", "−")

    axis.set_major_formatter(label)
    axis.set_minor_formatter(ticker.NullFormatter())


def _label_with_years(axes: Axes) -> None:
    first, last = (from_serial(limit).year for limit in axes.get_xlim())
    ticks = ticker.MaxNLocator(9, steps=[1, 2, 5, 10], integer=True).tick_values(first, last)
    years = [int(year) for year in ticks if first <= year <= last]
    axes.set_xticks([(year - 1900) * 365.25 + 3 for year in years], map(str, years))


def _drawn_by_its_method(
    record: SealedRecord, chart: Chart, special: SpecialChart, marked: Sequence[float]
) -> str:
    """Return the SVG of a chart that its method draws in its own way."""

    def constant(name: str) -> float:
        """Return the value of a setting."""
        return float(record.cells(*record.area(name, ""))[0].value)

    svg = io.StringIO()
    with _drawing(svg) as axes:
        special.draw(Plot(axes, list(_series(record, chart)), _LOOKS, marked, constant))
        _label_plainly(axes.yaxis)
    return svg.getvalue()
