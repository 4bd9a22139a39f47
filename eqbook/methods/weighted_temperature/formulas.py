"""The sheet of the weighted temperatures, laid out like Table 2 of Choi's paper."""

from functools import partial

from eqbook.inputs.model import InputTable
from eqbook.layout.model import GENERAL, Formula, Look, Result
from eqbook.methods.activation_energy.formulas.energies import (
    SLOPE,
    energy_columns,
    energy_link_test,
)
from eqbook.methods.shared.formulas.columns import ABSOLUTE_ZERO, DASH, celsius, link, rows_of
from eqbook.methods.shared.formulas.conversions import conversion, converted, typed
from eqbook.methods.shared.formulas.proofs import belongs, is_unique, owns, proof, yes_if_all
from eqbook.methods.shared.formulas.sections import Chapter, Formulas, Section

METHOD = "weighted-temperature"
CHOI = "Choi (weighted temperature)"
_METHOD_1 = {1: "weighted_temperature_method_1", 2: "method_1_again"}
_FINE, _SENSOR = "0.0000", Look(width=30)

_as_in_table_2 = partial(Formula, source=f"{CHOI}, Table 2", when=["slope"])
_temperature = partial(celsius, digits=_FINE, when=["slope"])


def declare(table: InputTable) -> Formulas:
    """Declare the formulas that weight each history."""
    is_weighted = table.has("energy")
    sections = [
        _histories(table, is_weighted),
        _spans(table, is_weighted),
        _both_methods(table) if is_weighted else None,
    ]
    return Formulas(
        [Chapter("Weighted temperature", "Weighted average temperature", sections)],
        row_counts={"histories": len(table.names("history")), "spans": len(table)},
    )


def _pre_equivalent_kelvin(n: int) -> str:
    return f"({{Pre_equivalent_temperature_{n}}} + {{Kelvin_offset}})"


def _sensor_again(table: InputTable, name: str, text: str) -> Formula | None:
    """Declare a column that repeats a history's sensor beside its name, if any history has one."""
    return Formula(name, "Sensor", "", text, look=_SENSOR) if table.has("sensor") else None


def _histories(table: InputTable, is_weighted: bool) -> Section:
    """Declare each history's total time and plain mean."""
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
    if table.has("sensor"):
        sensor = f"{{{table.schema.name}.sensor@first}}"
        text = f"IF(ISTEXT({sensor}), {sensor}, {DASH})"
        columns.insert(0, Result("sensor", "Sensor", "", text, source="Input", look=_SENSOR))
    tests = [owns("spans.owner"), is_unique(table.names("history"))]
    if is_weighted:
        energy = energy_columns(table, "energy_row")
        columns += [link("energy_row", "Interval with the energy"), *energy, SLOPE]
        is_its_energy = (
            f"AND({{spans.owner@energy_row}} = {{number}}, {energy_link_test(table, 'energy_row')})"
        )
        has_none = f"COUNTA({{{table.schema.name}.energy@first:last}}) = 0"
        tests.append(f"IF(ISNUMBER({{energy_row}}), {is_its_energy}, {has_none})")
    columns.append(proof(yes_if_all(*tests)))
    text = (
        "The plain mean understates aging, and is for comparison only. A sheet that names a "
        "history weights it again, with its own energy."
    )
    return Section("Histories", [text], rows_of("histories", "History", columns, METHOD))


def _spans(table: InputTable, is_weighted: bool) -> Section:
    """Declare the intervals of all histories, with their terms in the sums."""
    unit, duration = table.units["duration"], typed(table, "duration")
    columns = [
        _sensor_again(table, "sensor", "{histories.sensor@owner}"),
        link("owner", "History no."),
        converted(table, "temperature", "kelvin", label="Temperature T"),
        Formula("duration", "Duration t", unit, duration, source="Input", look=Look(GENERAL)),
        Formula("share", "Share of the time", "", "{duration} / {histories.total@owner}"),
    ]
    text = []
    if is_weighted:
        columns.append(Formula("slope", "Slope s", "K", "{histories.slope@owner}"))
        for n in _METHOD_1:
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
    return Section("History intervals", text, rows_of("spans", "History", columns))


def _both_methods(table: InputTable) -> Section:
    """Declare each history's weighted temperature by Choi's two methods."""

    def total(name: str, label: str) -> Formula:
        """Declare the sum of a column over one history."""
        text = f"SUM({{spans.{name}@first:last}})"
        return _as_in_table_2(f"sum_{name}", label, table.units["duration"], text)

    def method_1(n: int) -> Formula:
        """Declare the weighted temperature from one pre-equivalent temperature."""
        inverse = f"1 / {_pre_equivalent_kelvin(n)} + LN({{total}} / {{sum_time_{n}}}) / {{slope}}"
        label, text = f"Method 1 at P{n}", f"1 / ({inverse}) - {{Kelvin_offset}}"
        return _temperature(_METHOD_1[n], label, text, source=f"{CHOI}, Eq. 6", reported=n == 1)

    method_2 = "-{slope} / LN({sum_term} / {total}) - {Kelvin_offset}"
    columns = [
        _sensor_again(table, "sensor_again", "{sensor}"),
        *(total(f"time_{n}", f"Sum of times at P{n}") for n in _METHOD_1),
        total("term", "Sum of terms"),
        *map(method_1, _METHOD_1),
        _temperature(
            "weighted_temperature", "Weighted temperature, Method 2", method_2,
            source=f"{CHOI}, Eq. 8", reported=True,
        ),
        Formula(
            "difference", "Method 1 − Method 2", "K",
            f"{{{_METHOD_1[1]}}} - {{weighted_temperature}}",
            look=Look(_FINE), when=["slope"], scale=ABSOLUTE_ZERO,
        ),
    ]  # fmt: skip
    text = (
        "Method 1: 1/Tw = 1/P + ln(Σt / Σ times at P) / s. Method 2, the one to report: Tw = −s "
        "/ ln(Σ terms / Σt)."
    )
    return Section("Weighted temperature", [text], rows_of("histories", "History", columns, METHOD))
