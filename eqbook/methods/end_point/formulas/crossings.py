"""The formulas for the time at which each oven's curve reaches the end value."""

from collections.abc import Collection
from functools import partial

from eqbook.inputs.model import InputTable
from eqbook.layout.model import GENERAL, Formula, Look, Quantity, Result, Role
from eqbook.methods.end_point.formulas import cubics, curves
from eqbook.methods.end_point.formulas.materials import measured_materials
from eqbook.methods.end_point.table import CUBIC, LINEAR
from eqbook.methods.shared.formulas.columns import DASH, WHOLE, first_of, link, rows_of
from eqbook.methods.shared.formulas.decisions import CUBICS, OVENS
from eqbook.methods.shared.formulas.proofs import owns, proof, yes_if_all
from eqbook.methods.shared.formulas.sections import Chapter, Formulas, Section

METHOD = "end-point"
_TEXT = (
    "An oven whose means never reach the end value is left out. Nothing is extrapolated, and which "
    "ovens count is fixed at issue."
)
_LINEAR = (
    "By the linear curve, the time is interpolated between the first mean at or past the end value "
    "and the one before."
)
_CUBIC = "By the cubic curve, as in R's ADDT, it is the cubic's first root within the tested time."


def declare(table: InputTable) -> Formulas:
    """Declare the formulas from the measurements to the time at each end point."""
    materials = measured_materials(table)
    used = {material.curve for material in materials}
    sections = [
        curves.materials(table),
        curves.measurements(table),
        curves.means(table, has_cubics=CUBIC in used),
        _ovens(table),
        *(cubics.sections(table) if CUBIC in used else ()),
        _times(table, used),
    ]
    row_counts = {
        "properties": len(materials),
        "measurements": len(table),
        "end points": sum(material.ovens for material in materials),
    }
    return Formulas(
        [Chapter("End points", "Times to the end point of a property", sections)],
        row_counts=row_counts,
        python_decides=[OVENS, CUBICS] if CUBIC in used else [OVENS],
    )


def _ovens(table: InputTable) -> Section:
    """Declare each oven's rows, and the first mean that is past the end value."""
    is_past, unit = "{means.is_past@first:last}", table.units["temperature"]
    crossing = (
        f'IF(COUNTIF({is_past}, "yes") > 0, {{first}} + MATCH("yes", {is_past}, 0) - 1, {DASH})'
    )
    counted = "COUNT({means.first@first:last})"
    specimens = f"SUM({{means.last@first:last}}) - SUM({{means.first@first:last}}) + {counted}"
    tests = [
        owns("means.oven"),
        "COUNTIF({temperature@first_oven:last_oven}, {temperature}) = 1",
        "{number} >= {first_oven}, {number} <= {last_oven}",
    ]
    number = partial(Formula, look=Look("0", width=9), auxiliary=True)
    columns = [
        link("material", "Material no."),
        link("first", "First mean"),
        link("last", "Last mean"),
        number("first_oven", "First oven of the material", "", "{properties.first_oven@material}"),
        number("last_oven", "Last oven of the material", "", "{properties.last_oven@material}"),
        link("measured", "A row of it"),
        number("specimens", "Specimens", "", specimens),
        Formula(
            "temperature",
            "Temperature",
            unit,
            "{measurements.temperature@measured}",
            look=Look(GENERAL),
        ),
        Formula("crossing", "First mean at the end", "", crossing, look=WHOLE),
        proof(yes_if_all(*tests)),
    ]
    return Section("Ovens of the property", [], rows_of("end points", "Oven", columns))


def _times(table: InputTable, used: Collection[str]) -> Section:
    """Declare each oven's time to the end point. `used` are the kinds of curve in use."""
    unit = table.units["value"]
    is_linear = f'{{properties.curve@material}} = "{LINEAR}"'
    before = f"IF(AND({is_linear}, ISNUMBER({{crossing}})), {{crossing}} - 1, {DASH})"
    either_side = partial(Formula, when=["before"])
    linear = [
        Formula("before", "The mean before", "", before, look=WHOLE),
        either_side("time_before", "Time before", "h", "{means.hours@before}"),
        either_side("mean_before", "Mean before", unit, "{means.mean@before}", scale="size"),
        either_side("time_after", "Time after", "h", "{means.hours@crossing}"),
        either_side("mean_after", "Mean after", unit, "{means.mean@crossing}", scale="size"),
    ]
    share = "({end} - {mean_before}) / ({mean_after} - {mean_before})"
    times = []
    if LINEAR in used:
        times.append(
            ("{before}", f"{{time_before}} + ({{time_after}} - {{time_before}}) * {share}")
        )
    if CUBIC in used:
        times.append(("{root}", "{root} * {length}"))
    is_timed = "ISNUMBER({time_to_end_point})"
    columns = [
        Formula(
            "end",
            "End value",
            unit,
            "{properties.end@material}",
            look=Look(role=Role.RESULT),
            scale="size",
        ),
        *(linear if LINEAR in used else []),
        Result("time_to_end_point", "Time to the end point", "h", first_of(times, DASH)),
        Quantity("counts", "Counts in the fit", look=Look(role=Role.LINK)),
        Formula(
            "fitted_as",
            "Fitted as",
            "",
            f"IF({is_timed}, {{properties.item@material}}, {DASH})",
            look=Look(width=23),
            auxiliary=True,
        ),
        proof(
            yes_if_all(
                f'{is_timed} = ({{counts}} = "yes")', f"OR(NOT({is_timed}), ISNUMBER({{crossing}}))"
            ),
            "counts_proof",
        ),
    ]
    text = [_LINEAR if LINEAR in used else "", _CUBIC if CUBIC in used else "", _TEXT]
    return Section("Times to the end", text, rows_of("end points", "Oven", columns, METHOD))
