"""The formulas for each material's end value, its sorted measurements, and their means."""

from dataclasses import replace
from functools import partial

from eqbook.inputs.model import InputTable
from eqbook.layout.model import GENERAL, Formula, Look
from eqbook.methods.end_point.formulas.cubics import cubic_at
from eqbook.methods.end_point.table import CUBIC, LINEAR
from eqbook.methods.shared.formulas.columns import DASH, WHOLE, first_of, link, rows_of
from eqbook.methods.shared.formulas.conversions import conversion, typed
from eqbook.methods.shared.formulas.proofs import belongs, is_unique, owns, proof, yes_if_all
from eqbook.methods.shared.formulas.sections import Section

_UNAGED = 100

_typed = partial(Formula, source="Input", look=Look(GENERAL))


def materials(table: InputTable) -> Section:
    """Declare each material's unaged value and end value."""
    unit = table.units["value"]
    unaged = (
        f"IF(ISNUMBER({{last_unaged}}), AVERAGE({{measurements.value@first:last_unaged}}), "
        f"{_UNAGED})"
    )
    value = typed(table, "end_value", "end_row")
    ends = [("{end_point}", "{unaged} * {end_point} / 100")] if table.has("end_point") else []
    if table.has("end_value"):
        ends.append((value, value))
    share = typed(table, "end_point", "end_row")
    is_cubic = f'COUNTIF({{{table.schema.name}.curve@first:last}}, "{CUBIC}") > 0'
    curve = f'IF({is_cubic}, "{CUBIC}", "{LINEAR}")'
    tests = [
        owns("measurements.material"),
        owns("end points.material", "first_oven", "last_oven"),
        f"EXACT({{item}}, {typed(table, 'material', 'end_row')})",
        is_unique(table.names("material")),
        "{direction} * ({end} - {unaged}) > 0",
        "{last} - {first} + 1 = IF(ISNUMBER({last_unaged}), {last_unaged} - {first} + 1, 0)"
        " + SUM({end points.specimens@first_oven:last_oven})",
        "IF(ISNUMBER({last_unaged}), MAX({measurements.hours@first:last_unaged}) = 0, TRUE)",
    ]
    columns = [
        _typed("curve", "Curve", "", curve if table.has("curve") else f'"{LINEAR}"'),
        link("first", "First row"),
        link("last_unaged", "Last unaged row"),
        link("last", "Last row"),
        link("first_oven", "First oven"),
        link("last_oven", "Last oven"),
        link("end_row", "Row with the end point"),
        Formula("unaged", "Unaged value", unit, unaged, scale="size"),
        _typed("end_point", "End point", "%", f"IF(ISNUMBER({share}), {share}, {DASH})")
        if table.has("end_point")
        else None,
        Formula("end", "End value", unit, first_of(ends, None), scale="size"),
        Formula("direction", "1 if it rises", "", "IF({end} > {unaged}, 1, -1)", look=WHOLE),
        proof(yes_if_all(*tests)),
    ]
    text = (
        f"The unaged value is the mean at time 0. With no rows at time 0, it is {_UNAGED} %. The "
        "end value is as typed, or it is End point × the unaged value."
    )
    return Section("End values", [text], rows_of("properties", "Material", columns))


def measurements(table: InputTable) -> Section:
    """Declare the measurements, with their times in hours."""
    oven = f"IF({{hours}} > 0, {typed(table, 'temperature', 'row')}, {DASH})"
    within = "{row} >= {properties.first@material}, {row} <= {properties.last@material}"
    columns = [
        link("material", "Material no."),
        link("row", "No. in Property data", 12),
        _typed("temperature", "Temperature", table.units["temperature"], oven),
        Formula("hours", "Time", "h", conversion(table, "time", typed(table, "time", "row"))),
        _typed("value", "Value", table.units["value"], typed(table, "value", "row")),
        proof(
            yes_if_all(
                belongs(typed(table, "material", "row"), "material", "properties"),
                within,
                "OR({number} = 1, {material} <> {material:previous}, {hours} <> {hours:previous}, "
                "{temperature} <> {temperature:previous}, {row} > {row:previous})",
            )
        ),
    ]
    rows = rows_of("measurements", "Material", columns)
    return Section("Measurements", ["The rows of Property data, by oven and time."], rows)


def means(table: InputTable, *, has_cubics: bool) -> Section:
    """Declare the mean value at each time in each oven."""

    def of_its_rows(function: str, name: str) -> str:
        """Return a function of the measurements that belong to one mean."""
        return f"{function}({{measurements.{name}@first:last}})"

    is_start = "{number} = {end points.first@oven}"
    end, unit = "{properties.end@material}", table.units["value"]
    mean = f"IF({is_start}, {{properties.unaged@material}}, {of_its_rows('AVERAGE', 'value')})"
    is_past = (
        f"{{properties.direction@material}} * ({{mean}} - {end}) >= -{{Tolerance}} * ABS({end})"
    )
    alike = [
        f"{of_its_rows(function, name)} = {expected}"
        for name, expected in (
            ("hours", "{hours}"),
            ("temperature", "{end points.temperature@oven}"),
            ("material", "{material}"),
        )
        for function in ("MIN", "MAX")
    ]
    cubic = cubic_at("{along}", "{end points.%s@oven}")
    along = (
        f"IF(ISNUMBER({{end points.length@oven}}), {{hours}} / {{end points.length@oven}}, {DASH})"
    )
    columns = [
        link("material", "Material no."),
        link("oven", "Oven no."),
        link("first", "First row"),
        link("last", "Last row"),
        Formula("hours", "Time", "h", f"IF({is_start}, 0, {{measurements.hours@first}})"),
        Formula("mean", "Mean value", unit, mean, scale="size"),
        Formula("is_past", "At or past the end", "", f'IF({is_past}, "yes", "no")'),
        Formula("along", "Share of the last time u", "", along) if has_cubics else None,
        Formula(
            "residual",
            "Mean less cubic",
            unit,
            f"{{mean}} - ({cubic})",
            when=["along"],
            scale="size",
        )
        if has_cubics
        else None,
        proof(
            yes_if_all(
                "{material} = {end points.material@oven}",
                f"IF({is_start}, TRUE, AND({', '.join(alike)}, {{hours}} > {{hours:previous}}))",
            )
        ),
    ]
    rows = replace(rows_of("means", "Oven", columns), exhibit=("item", "hours", "mean", "is_past"))
    text = "An oven's curve starts at the unaged value, and runs through its mean at each time."
    return Section("Means", [text], rows)
