"""The formulas that turn several ovens, or an oven's log, into one aging temperature."""

from eqbook.inputs.model import InputTable
from eqbook.layout.model import Formula, Quantity
from eqbook.methods.service import formulas as service
from eqbook.methods.shared.formulas.columns import DASH, link, reaches, rows_of
from eqbook.methods.shared.formulas.conversions import converted
from eqbook.methods.shared.formulas.proofs import links_by_name, proof, yes_if_all
from eqbook.methods.shared.formulas.sections import Section


def has_ovens(table: InputTable) -> bool:
    return bool(table.names("aging_temperature"))


def oven_columns(operand: str) -> list[Quantity]:
    """Declare the effective aging temperature. `operand` has %s for an item's column."""
    ovens, typed_kelvin = operand % "ovens", operand % "oven_kelvin"
    rate = f"IF(ISNUMBER({ovens}), {service.rate_over(ovens)}, {DASH})"
    weighted = f"IF(ISNUMBER({{oven_rate}}), -{{slope}} / LN({{oven_rate}}), {DASH})"
    kelvin = f"IF(ISNUMBER({typed_kelvin}), {typed_kelvin}, {weighted})"
    return [
        service.weighted("oven_rate", "Rate in the ovens", "", rate),
        service.weighted("aging_kelvin", "Effective aging temperature", "K", kelvin),
    ]


def oven_section(table: InputTable) -> Section | None:
    """Declare the effective temperature of aging in several ovens, if any item has that."""
    if not has_ovens(table):
        return None
    total = "{histories.total_time@ovens}"
    hours = f"IF(ISNUMBER({{ovens}}), {total}, {DASH})"
    if table.has("aging_time"):
        hours = str(converted(table, "aging_time", blank=hours).text)
    named = links_by_name(table, "aging_temperature", "ovens", "histories", is_linked=True)
    within = f"IF(ISNUMBER({{ovens}}), {reaches(total, '{aging_hours}')}, TRUE)"
    columns = [
        converted(table, "aging_temperature", "oven_kelvin", label="One oven's temperature"),
        link("ovens", "History no."),
        *oven_columns("{%s}"),
        Formula("aging_hours", "Aging time", "h", hours, source="As typed, or linked"),
        proof(yes_if_all(named, within), "ovens_proof"),
    ]
    text = (
        "Several ovens count as one, at the temperature that ages as fast: T = −s / ln(rate), with "
        "the item's own energy and no heat rise. A blank aging time is their total."
    )
    return Section("Ovens", [text], rows_of("aged items", "Item", columns))
