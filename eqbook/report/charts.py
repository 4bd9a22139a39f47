"""Drawing the record's charts again as vector graphics, from the cells that they read."""

import io
import math
import textwrap
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import timedelta
from functools import lru_cache, partial
from itertools import pairwise, product
from typing import Any

import matplotlib
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas

from eqbook.layout.axes import marks_of_moments
from eqbook.layout.model import SHAPES
from eqbook.layout.numbers import rounded
from eqbook.methods.accident_comparison.display import AGAINST
from eqbook.methods.profiles.display import TIME_AXIS
from eqbook.methods.registry import SPECIAL_CHARTS
from eqbook.methods.shared.method import Plot, SpecialChart
from eqbook.methods.worksheet.model import ProfileChart
from eqbook.report.blocks import Figure
from eqbook.report.cells import SealedCell, SealedRecord
from eqbook.report.subjects import Subject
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
    "axes.titley": 1,  # Otherwise matplotlib measures the labels once more, to place a title.
    "grid.color": "#DDDDDD",
    "grid.linewidth": 0.5,
}
_MOST_FINELY_TICKED = 101
"""A logarithmic axis up to this ratio has small ticks at 2 and 5. Ticks are slow to draw."""
_DIGITS, _DIGITS_OF_A_MOMENT = 7, 11
_TIMES = {1: "1 s", 60: "1 min", 3600: "1 h", 86_400: "1 d", 2_592_000: "30 d", 31_536_000: "1 yr"}
_TIMES_BETWEEN = {0.1: "0.1 s", 10: "10 s", 600: "10 min", 21_600: "6 h", 604_800: "7 d"}
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def sheet_figures(record: SealedRecord, name: str) -> Iterator[tuple[str, Figure]]:
    """Yield the title and the figure of each of a sheet's ordinary charts."""
    for chart in _charts(record, name):
        if not any(chart.get(special.kind) for special in SPECIAL_CHARTS):
            title, draw = chart["texts"][0], partial(_as_in_the_record, record, chart)
            yield title, Figure(f"{title}. From the sheet {name}.", draw)


def subject_in(title: str) -> str:
    """Return the name that a chart's title has after its colon, or ""."""
    return title.partition(": ")[2]


def is_about(title: str, names: Collection[str]) -> bool:
    """Whether a chart's title has one of these names as its subject, or compares two of them."""
    tests = (name for name in names if title.startswith(name + AGAINST))
    is_pair = any(title.removeprefix(test + AGAINST) in names for test in tests)
    return is_pair or subject_in(title) in names


def subject_figures(
    record: SealedRecord, subject: Subject, cells_using: Callable[[Subject], Iterable[SealedCell]]
) -> Iterator[Figure]:
    """Draw the charts on a subject's sheet that its method draws in its own way."""
    sheet = record.tables[subject.row[0]][0].sheet
    for chart, special in product(_charts(record, sheet), SPECIAL_CHARTS):
        if chart.get(special.kind):
            used = cells_using(subject)
            marked = [
                cell.value for cell in used if cell.run.name == special.marks and cell.is_number
            ]
            draw = partial(_drawn_by_its_method, record, chart, special, marked)
            yield Figure(special.caption.format(subject.item), draw)


def _charts(record: SealedRecord, name: str) -> list[Chart]:
    """Return the charts of one sheet."""
    return next(sheet.charts for sheet in record.seal.sheets if sheet.name == name)


def _series(record: SealedRecord, chart: Chart) -> Iterator[tuple[Any, Any, dict[str, Any]]]:
    """Yield the x values, the y values and matplotlib's options of each series that has points."""
    ranges = iter(chart["ranges"])
    for (label, look), *both in zip(chart["series"], ranges, ranges, strict=True):
        x, y = (record.cells(*record.area(values, "")) for values in both)
        points = [
            (_position(first), _position(second))
            for first, second in zip(x, y, strict=True)
            if first.is_number and (second.is_number or second.value is None)
        ]
        if points:
            across, upwards = zip(*points, strict=True)
            yield across, upwards, {"label": label, **_LOOKS[look]}


def _position(cell: SealedCell) -> float:
    """Return a cell's value for drawing. An empty cell breaks the line, as it does in Excel."""
    if cell.value is None:
        return math.nan
    return rounded(cell.value, _DIGITS_OF_A_MOMENT if cell.is_date else _DIGITS)


@contextmanager
def _canvas(svg: io.StringIO, height: float) -> Iterator[Canvas]:
    """Give a new figure, and save it as SVG at the end. A user's settings are ignored."""
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)  # type: ignore[arg-type]
        canvas = Canvas(figsize=(6.6, height))
        yield canvas
        canvas.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})


@contextmanager
def _drawing(svg: io.StringIO) -> Iterator[Axes]:
    """Give the axes of a new chart, which gets its legend at the end."""
    with _canvas(svg, 2.0) as canvas:
        axes = canvas.add_axes((0.15, 0.21, 0.56, 0.755))
        yield axes
        axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False)


def profile_figure(charts: Sequence[ProfileChart]) -> Figure:
    caption = "The accident against elapsed time. The plant's is drawn to the end of the mission."
    return Figure(caption, partial(_side_by_side, tuple(charts)))


@lru_cache(maxsize=32)
def _side_by_side(charts: tuple[ProfileChart, ...]) -> str:
    """Draw a worksheet's charts side by side. Many pieces of equipment share one accident."""
    svg = io.StringIO()
    with _canvas(svg, 2.1) as canvas:
        for number, chart in enumerate(charts):
            axes = canvas.add_axes((0.085 + 0.5 * number, 0.12, 0.4, 0.74))
            _draw_profiles(axes, chart)
        lines = canvas.axes[0].get_lines()
        labels = [textwrap.shorten(str(line.get_label()), 36, placeholder="…") for line in lines]
        canvas.legend(lines, labels, loc="upper center", ncols=3, frameon=False, borderaxespad=0)
    return svg.getvalue()


def _draw_profiles(axes: Axes, chart: ProfileChart) -> None:
    """Draw one quantity on a logarithmic axis of time, which starts before the first corner."""
    times = [rounded(time, _DIGITS) for curve in chart.curves for time in curve.seconds if time]
    start, end = min(times) / 10, max(times) * 1.5
    for curve, look in zip(chart.curves, ("line", "dashes"), strict=False):
        across = [max(rounded(time, _DIGITS), start) for time in curve.seconds]
        upwards = [
            value if math.isnan(value) else rounded(value, _DIGITS) for value in curve.values
        ]
        axes.plot(*_as_straight_in_time(across, upwards), label=curve.label, **_LOOKS[look])
    axes.axvline(
        rounded(chart.mission_seconds, _DIGITS), label="End of the mission", **_LOOKS["dots"]
    )
    axes.set(xscale="log", xlim=(start, end), ylabel=chart.label)
    labels = _TIMES | (_TIMES_BETWEEN if end < 1e5 * start else {})
    ticks = {time: label for time, label in labels.items() if start <= time <= end}
    axes.set_xticks(list(ticks), list(ticks.values()))
    axes.minorticks_off()
    _label_plainly(axes.yaxis)


def _as_straight_in_time(
    times: Sequence[float], values: Sequence[float]
) -> tuple[list[float], list[float]]:
    """Add points to each slope, since a straight line is bent on a logarithmic axis.

    >>> times, values = _as_straight_in_time([1, 100], [0, 99])
    >>> times[8], values[8]
    (10.0, 9.0)
    """
    points = [(times[0], values[0])]
    for (start, first), (end, last) in pairwise(zip(times, values, strict=True)):
        if first != last and end > 1.2 * start and not math.isnan(first + last):
            between = (start * (end / start) ** (step / 16) for step in range(1, 16))
            points += (
                (
                    rounded(time, 4),
                    rounded(first + (last - first) * (time - start) / (end - start), 4),
                )
                for time in between
            )
        points.append((end, last))
    return [time for time, _ in points], [value for _, value in points]


def _as_in_the_record(record: SealedRecord, chart: Chart) -> str:
    """Draw a chart with the axes and series that it has on its sheet."""
    svg = io.StringIO()
    with _drawing(svg) as axes:
        axes.set(xlabel=chart["texts"][1], ylabel=chart["texts"][2])
        is_profile = chart["texts"][1] == TIME_AXIS
        for *points, look in _series(record, chart):
            axes.plot(*(_as_straight_in_time(*points) if is_profile else points), **look)
        for name, (limits, is_logarithmic) in zip("xy", chart["axes"], strict=True):
            axes.set(**{f"{name}scale": "log" if is_logarithmic else "linear"})
            axes.set(**{f"{name}lim": limits} if limits else {})
            _label_plainly(getattr(axes, f"{name}axis"))
        if (digits := chart["digits"][0]) == "yyyy":
            _label_with_years(axes)
        elif digits.startswith("yyyy"):
            _label_with_moments(axes, has_hours="hh" in digits)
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
    low, high = sorted(axis.get_view_interval())
    is_short = axis.get_scale() == "log" and high <= _MOST_FINELY_TICKED * low
    axis.set_minor_locator(ticker.LogLocator(subs=(2, 5)) if is_short else ticker.NullLocator())


def _label_with_years(axes: Axes) -> None:
    first, last = (from_serial(limit).year for limit in axes.get_xlim())
    ticks = ticker.MaxNLocator(9, steps=[1, 2, 5, 10], integer=True).tick_values(first, last)
    years = [int(year) for year in ticks if first <= year <= last]
    axes.set_xticks([(year - 1900) * 365.25 + 3 for year in years], map(str, years))


def _label_with_moments(axes: Axes, *, has_hours: bool) -> None:
    marks = marks_of_moments(*axes.get_xlim())
    moments = (from_serial(mark) + timedelta(seconds=30) for mark in marks)
    labels = (
        f"{moment:%Y-%m-%d}" + (f"\n{moment:%H:%M}" if has_hours else "") for moment in moments
    )
    axes.set_xticks(marks, labels, fontsize=8)
    axes.set_xlabel("")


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
