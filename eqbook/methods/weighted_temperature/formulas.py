"""The sheet of the weighted temperatures, laid out like Table 2 of Choi's paper."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.layout.axes import linear_axis
from eqbook.layout.model import (
    GENERAL,
    Axis,
    Block,
    Chart,
    Formula,
    Heading,
    Kind,
    Look,
    Quantity,
    Result,
    Role,
    Series,
    Sheet,
)
from eqbook.layout.numbers import number_text
from eqbook.methods.activation_energy.formulas.energies import (
    SLOPE,
    energy_columns,
    energy_link_test,
)
from eqbook.methods.shared.formulas.columns import ABSOLUTE_ZERO, celsius, link, row_range, rows_of
from eqbook.methods.shared.formulas.conversions import conversion, converted, typed
from eqbook.methods.shared.formulas.proofs import belongs, is_unique, owns, proof, yes_if_all
from eqbook.methods.shared.formulas.sections import (
    Digest,
    Presentation,
    Section,
    arrange,
    equations,
)
from eqbook.methods.weighted_temperature.calculation import CHARTS, METHOD_1, MOST_DRAWN, Histories
from eqbook.problems import drop_noise

METHOD = "weighted-temperature"
CHOI = "Choi (weighted temperature)"
_FINE = "0.0000"

_as_in_table_2 = partial(Formula, source=f"{CHOI}, Table 2", when=["slope"])
_temperature = partial(celsius, digits=_FINE, when=["slope"])


def present(histories: Histories) -> Presentation:
    table, rows = histories.table, histories.rows
    is_weighted = bool(rows["slope"].notna().any())
    sections = [
        _histories(table, rows, is_weighted),
        _spans(table, histories.spans, is_weighted),
        _both_methods(table, rows) if is_weighted else None,
    ]
    sheets = arrange("Weighted temperature", "Weighted average temperature", sections)
    shown = ["total_time", "mean_temperature"]
    shown += ["activation_energy", "weighted_temperature"] if is_weighted else []
    digest = Digest("Temperature histories", "histories", rows, shown, _sentence)
    return Presentation([*sheets, _charts(table, histories.trace, is_weighted)], [digest])


def _pre_equivalent_kelvin(n: int) -> str:
    return f"({{Pre_equivalent_temperature_{n}}} + {{Kelvin_offset}})"


def _histories(table: InputTable, rows: pd.DataFrame, is_weighted: bool) -> Section:
    mean = "SUMPRODUCT({spans.share@first:last}, {spans.kelvin@first:last}) - {Kelvin_offset}"
    unit, hours = table.units["duration"], conversion(table, "duration", "{total}")
    columns = [
        link("first", "First interval"),
        link("last", "Last interval"),
        Formula("total", "Sum of durations", unit, "SUM({spans.duration@first:last})"),
        Result("total_time", "Total time", "h", hours, source="Unit conversion"),
        celsius(
            "mean_temperature", "Plain mean", mean, source="Weighted by time alone", reported=True
        ),
    ]
    tests = [owns("spans.owner"), is_unique(rows)]
    if is_weighted:
        energy = energy_columns(table, rows, "energy_row")
        columns += [link("energy_row", "Interval with the energy"), *energy, SLOPE]
        is_its_energy = (
            f"AND({{spans.owner@energy_row}} = {{number}}, "
            f"{energy_link_test(table, rows, 'energy_row')})"
        )
        tests.append(f"IF(ISNUMBER({{energy_row}}), {is_its_energy}, TRUE)")
    columns.append(proof(yes_if_all(*tests)))
    text = (
        "The plain mean understates aging, and is for comparison only. A sheet that names a "
        "history weights it again, with its own energy."
    )
    return Section("Histories", [text], rows_of("histories", rows, "History", columns, METHOD))


def _spans(table: InputTable, spans: pd.DataFrame, is_weighted: bool) -> Section:
    unit, duration = table.units["duration"], typed(table, "duration")
    columns = [
        link("owner", "History no."),
        converted(table, "temperature", "kelvin", label="Temperature T"),
        Formula("duration", "Duration t", unit, duration, source="Input", look=Look(GENERAL)),
        Formula("share", "Share of the time", "", "{duration} / {histories.total@owner}"),
    ]
    text = []
    if is_weighted:
        columns.append(Formula("slope", "Slope s", "K", "{histories.slope@owner}"))
        for n in METHOD_1:
            reference = _pre_equivalent_kelvin(n)
            time = f"{{duration}} * EXP({{slope}} * (1 / {reference} - 1 / {{kelvin}}))"
            columns.append(_as_in_table_2(f"time_{n}", f"Method 1: time at P{n}", unit, time))
        term = "{duration} * EXP(-{slope} / {kelvin})"
        columns.append(_as_in_table_2("term", "Method 2: t exp(−s/T)", unit, term))
        text.append(
            "Method 1: the time at a pre-equivalent temperature P is t exp(s (1/P − 1/T)). P1 and "
            "P2 are in Settings. Method 2: each interval's term is t exp(−s/T)."
        )
    columns.append(proof(yes_if_all(belongs(typed(table, "history"), "owner", "histories"))))
    return Section("History intervals", text, rows_of("spans", spans, "History", columns))


def _both_methods(table: InputTable, rows: pd.DataFrame) -> Section:
    def total(name: str, label: str) -> Formula:
        text = f"SUM({{spans.{name}@first:last}})"
        return _as_in_table_2(f"sum_{name}", label, table.units["duration"], text)

    def method_1(n: int) -> Formula:
        inverse = f"1 / {_pre_equivalent_kelvin(n)} + LN({{total}} / {{sum_time_{n}}}) / {{slope}}"
        label, text = f"Method 1 at P{n}", f"1 / ({inverse}) - {{Kelvin_offset}}"
        return _temperature(METHOD_1[n], label, text, source=f"{CHOI}, Eq. 6", reported=n == 1)

    method_2 = "-{slope} / LN({sum_term} / {total}) - {Kelvin_offset}"
    columns = [
        *(total(f"time_{n}", f"Sum of times at P{n}") for n in METHOD_1),
        total("term", "Sum of terms"),
        *map(method_1, METHOD_1),
        _temperature(
            "weighted_temperature", "Weighted temperature, Method 2", method_2,
            source=f"{CHOI}, Eq. 8", reported=True,
        ),
        Formula(
            "difference", "Method 1 − Method 2", "K",
            f"{{{METHOD_1[1]}}} - {{weighted_temperature}}",
            look=Look(_FINE), when=["slope"], scale=ABSOLUTE_ZERO,
        ),
    ]  # fmt: skip
    text = (
        "Method 1: 1/Tw = 1/P + ln(Σt / Σ times at P) / s. Method 2, the one to report: Tw = −s "
        "/ ln(Σ terms / Σt)."
    )
    return Section(
        "Weighted temperature", [text], rows_of("histories", rows, "History", columns, METHOD)
    )


def _charts(table: InputTable, trace: pd.DataFrame, is_weighted: bool) -> Sheet:
    name, unit = "history trace", table.units["duration"]
    time = "SUM({spans.duration@first:span}) - {is_start} * {spans.duration@span}"
    levels = [("Plain mean", "mean_temperature", "dots")]
    levels += [("Weighted temperature", "weighted_temperature", "dashes")] if is_weighted else []
    columns: list[Quantity] = [
        link("owner", "History no."),
        link("first", "First interval"),
        link("span", "Interval no."),
        link("is_start", "1 at the interval's start"),
        Formula("time", "Time so far", unit, time, scale="total"),
        celsius("temperature", "Temperature", "{spans.kelvin@span} - {Kelvin_offset}"),
        *(celsius(key, label, f"{{histories.{key}@owner}}") for label, key, _ in levels),
    ]
    charts = []
    for item, points in trace.groupby("item", sort=False):
        series = [
            Series(label, f"{name}.time", f"{name}.{key}", look, row_range(points))
            for label, key, look in (("History", "temperature", "line"), *levels)
            if points[key].notna().all()
        ]
        across = Axis(f"Time, summed in the order of the intervals ({unit})")
        upwards = linear_axis("Temperature (°C)", points["temperature"])
        charts.append(Chart(f"History: {item}", across, upwards, series))
    text = equations(
        f"The first {CHARTS} histories are drawn. A history of over {MOST_DRAWN} intervals is "
        "drawn from a sample of them. The intervals of a log are sorted from coolest to hottest. "
        "No result depends on this sheet."
    )
    title = Heading("Temperature histories", Role.TITLE)
    drawn = rows_of(name, trace, "History", columns)
    blocks: list[Block] = [title, *text, *charts, drawn]
    return Sheet(
        "History charts", blocks, "Charts of the histories", portrait=True, kind=Kind.CHARTS
    )


def _sentence(row: Mapping[str, Any]) -> str:
    weighted, mean = (drop_noise(row[f"{kind}_temperature"]) for kind in ("weighted", "mean"))
    lead = (
        f"weighted temperature {weighted:z.2f} °C at {number_text(row['activation_energy'])} eV; "
    )
    return (
        f"{row['item']}: {lead if pd.notna(weighted) else ''}plain mean {mean:z.2f} °C over "
        f"{number_text(row['total_time'])} h."
    )
