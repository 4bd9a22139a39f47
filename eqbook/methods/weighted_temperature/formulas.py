"""The weighted average temperature, laid out after Table 2 of Choi's paper."""

from collections.abc import Mapping
from typing import Any

from eqbook.inputs.model import InputTable
from eqbook.inputs.schema import HISTORY
from eqbook.layout.axes import linear_axis
from eqbook.layout.model import (
    GENERAL,
    Axis,
    Chart,
    Heading,
    Quantity,
    Role,
    Series,
    Sheet,
    Table,
)
from eqbook.layout.numbers import in_words
from eqbook.methods.shared.calculation.links import Workings
from eqbook.methods.shared.formulas.columns import (
    SLOPE,
    Digest,
    Presentation,
    Section,
    arrange,
    celsius,
    energy_columns,
    equations,
    link,
    result,
    rows_of,
)
from eqbook.methods.shared.formulas.conversions import conversion, converted, typed
from eqbook.methods.weighted_temperature.calculation import CHARTS, MOST_DRAWN
from eqbook.problems import steady

METHOD = "weighted-temperature"
_CHOI = "Choi (weighted temperature)"
_FINE = "0.0000"


def present(workings: Workings) -> Presentation:
    table, histories = workings.inputs.tables[HISTORY.name], workings.tables["histories"]
    is_weighted = bool(histories["energy"].notna().any())
    sections = [
        _histories(table, workings, is_weighted),
        _spans(table, workings, is_weighted),
        _both_methods(table, workings) if is_weighted else None,
    ]
    sheets = arrange("Weighted temperature", "Weighted average temperature", sections)
    shown = [
        "total_time",
        "mean_temperature",
        *(["energy", "weighted_temperature"] if is_weighted else []),
    ]
    digest = Digest("Temperature histories", "histories", histories, shown, _sentence)
    return Presentation([*sheets, _charts(table, workings, is_weighted)], [digest])


def _chosen(n: int) -> str:
    return f"({{Pre_equivalent_temperature_{n}}} + {{Kelvin_offset}})"


def _histories(table: InputTable, workings: Workings, is_weighted: bool) -> Section:
    histories = workings.tables["histories"]
    mean = "SUMPRODUCT({spans.share@first:last}, {spans.kelvin@first:last}) - {Kelvin_offset}"
    columns = [
        link("first", "First span"),
        link("last", "Last span"),
        Quantity(
            "total", "Sum of durations", table.units["duration"], "SUM({spans.duration@first:last})"
        ),
        result(
            Quantity(
                "total_time",
                "Total time",
                "h",
                conversion(table, "duration", "{total}"),
                "Unit conversion",
            )
        ),
        result(celsius("mean_temperature", "Plain mean", mean, "Weighted by time alone")),
    ]
    if is_weighted:
        columns += [
            link("energy_row", "Span with the energy"),
            *energy_columns(table, histories, "energy_row"),
            SLOPE,
        ]
    text = (
        "The plain mean understates aging, and is for comparison only. A sheet that names a "
        "history weights it afresh, with its own energy."
    )
    return Section("Histories", [text], rows_of("histories", histories, "History", columns, METHOD))


def _spans(table: InputTable, workings: Workings, is_weighted: bool) -> Section:
    unit = table.units["duration"]
    columns = [
        link("owner", "History no."),
        converted(table, "temperature", "kelvin", label="Temperature T"),
        Quantity("duration", "Duration t", unit, typed(table, "duration"), "Input", GENERAL),
        Quantity("share", "Share of the time", "", "{duration} / {histories.total@owner}"),
    ]
    text = []
    if is_weighted:
        columns.append(Quantity("slope", "Slope s", "K", "{histories.slope@owner}"))
        columns += [
            Quantity(
                f"time_{n}",
                f"Method 1: time at P{n}",
                unit,
                f"{{duration}} * EXP({{slope}} * (1 / {_chosen(n)} - 1 / {{kelvin}}))",
                f"{_CHOI}, Table 2",
                when=["slope"],
            )
            for n in (1, 2)
        ]
        columns.append(
            Quantity(
                "term",
                "Method 2: t exp(−s/T)",
                unit,
                "{duration} * EXP(-{slope} / {kelvin})",
                f"{_CHOI}, Table 2",
                when=["slope"],
            )
        )
        text.append(
            "Method 1: the time at a pre-equivalent temperature P is t exp(s (1/P − 1/T)). P1 "
            "and P2 are in Settings. Method 2: each span's term is t exp(−s/T)."
        )
    return Section(
        "History spans", text, rows_of("spans", workings.tables["spans"], "History", columns)
    )


def _both_methods(table: InputTable, workings: Workings) -> Section:
    def total(name: str, label: str, column: str) -> Quantity:
        return Quantity(
            name,
            label,
            table.units["duration"],
            f"SUM({{spans.{column}@first:last}})",
            f"{_CHOI}, Table 2",
            when=["slope"],
        )

    def method_1(n: int) -> Quantity:
        formula = (
            f"1 / (1 / {_chosen(n)} + LN({{total}} / {{sum_{n}}}) / {{slope}}) - {{Kelvin_offset}}"
        )
        return celsius(
            f"method_1_at_{n}",
            f"Method 1 at P{n}",
            formula,
            f"{_CHOI}, Eq. 6",
            digits=_FINE,
            when=["slope"],
        )

    method_2 = "-{slope} / LN({sum_terms} / {total}) - {Kelvin_offset}"
    columns = [
        total("sum_1", "Sum of times at P1", "time_1"),
        total("sum_2", "Sum of times at P2", "time_2"),
        total("sum_terms", "Sum of terms", "term"),
        result(method_1(1), "weighted_temperature_method_1"),
        method_1(2),
        result(
            celsius(
                "weighted_temperature",
                "Weighted temperature, Method 2",
                method_2,
                f"{_CHOI}, Eq. 8",
                digits=_FINE,
                when=["slope"],
            )
        ),
        Quantity(
            "difference",
            "Method 1 − Method 2",
            "K",
            "{method_1_at_1} - {weighted_temperature}",
            "",
            _FINE,
            when=["slope"],
            scale=273,
        ),
    ]
    text = (
        "Method 1: 1/Tw = 1/P + ln(Σt / Σ times at P) / s. Method 2, the one to report: Tw = −s "
        "/ ln(Σ terms / Σt)."
    )
    return Section(
        "Weighted temperature",
        [text],
        rows_of("histories", workings.tables["histories"], "History", columns, METHOD),
    )


def _charts(table: InputTable, workings: Workings, is_weighted: bool) -> Sheet:
    name, unit = "history trace", table.units["duration"]
    trace = workings.tables[name]
    time = "SUM({spans.duration@first:span}) - {is_start} * {spans.duration@span}"
    columns = [
        link("owner", "History no."),
        link("first", "First span"),
        link("span", "Span no."),
        link("is_start", "1 at its start"),
        Quantity("time", "Time so far", unit, time, scale="total"),
        celsius("temperature", "Temperature", "{spans.kelvin@span} - {Kelvin_offset}"),
        celsius("mean_temperature", "Plain mean", "{histories.mean_temperature@owner}"),
        celsius(
            "weighted_temperature", "Weighted temperature", "{histories.weighted_temperature@owner}"
        )
        if is_weighted
        else None,
    ]
    charts = []
    for item, points in trace.groupby("item", sort=False):
        rows = range(points.index[0], points.index[-1] + 1)
        drawn = [("History", "temperature", "line"), ("Plain mean", "mean_temperature", "dots")]
        drawn += (
            [("Weighted temperature", "weighted_temperature", "dashes")]
            if points["weighted_temperature"].notna().all()
            else []
        )
        series = [
            Series(label, f"{name}.time", f"{name}.{column}", look, rows)
            for label, column, look in drawn
        ]
        charts.append(
            Chart(
                f"History: {item}",
                Axis(f"Time, summed in the order of the spans ({unit})"),
                linear_axis("Temperature (°C)", points["temperature"]),
                series,
            )
        )
    text = (
        f"The first {CHARTS} histories are drawn, and one of over {MOST_DRAWN} spans is sampled. "
        "A log's "
        "spans run from coolest to hottest. No result depends on this sheet."
    )
    points_table: Table = rows_of(name, trace, "History", columns)
    return Sheet(
        "History charts",
        [Heading("Temperature histories", Role.TITLE), *equations(text), *charts, points_table],
        "Charts of the histories",
        portrait=True,
    )


def _sentence(row: Mapping[str, Any]) -> str:
    weighted = row["weighted_temperature"]
    lead = (
        f"weighted temperature {steady(weighted):z.2f} °C at {in_words(row['energy'])} eV; "
        if weighted == weighted
        else ""
    )
    return (
        f"{row['item']}: {lead}plain mean {steady(row['mean_temperature']):z.2f} °C over "
        f"{in_words(row['total_time'])} h."
    )
