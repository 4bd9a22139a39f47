"""The formulas for each item's final results, which its type test and its equipment read."""

from eqbook.layout.model import DATE, Formula, Look
from eqbook.methods.remaining_life.calculation.final_results import FinalResults
from eqbook.methods.shared.formulas.columns import DASH, link, long_text, rows_of
from eqbook.methods.shared.formulas.proofs import proof, yes_if_all
from eqbook.methods.shared.formulas.sections import Section

_OWN = {"life": "qualified_life"} | {key: key for key in ("reason", "replace_by", "replaced_every")}


def final_column_names(final: FinalResults) -> dict[str, str]:
    """Map each final result to the column of the items' table that holds it."""
    return {key: f"final_{key}" for key in _OWN} if final.is_assessed else _OWN


def final_results_section(final: FinalResults) -> Section:
    """Declare the columns that choose between an item's own results and its assessment's."""
    rows, table = final.rows, final.table

    def column(key: str, label: str, unit: str, has_own: bool, look: Look) -> Formula:
        later = DASH if key == "replaced_every" else f"{{assessments.{_OWN[key]}@assessment}}"
        text = f"IF(ISNUMBER({{assessment}}), {later}, {f'{{{_OWN[key]}}}' if has_own else DASH})"
        return Formula(f"final_{key}", label, unit, text, look=look, scale="life_scale")

    is_dated = bool(table.frame["installed"][rows["life"].notna()].notna().any())
    linked = "IF(ISNUMBER({assessment}), {assessments.aged_item@assessment} = {number}, TRUE)"
    columns = [
        link("assessment", "Assessment no.", 12),
        column("life", "Life", "yr", True, Look()),
        column("replace_by", "Replace by", "", is_dated, Look(DATE)),
        column("replaced_every", "Only if replaced every", "yr", True, Look())
        if table.has("interval")
        else None,
        column("reason", "What fails", "", True, long_text(rows)),
        proof(yes_if_all(linked), "standing_proof"),
    ]
    text = (
        "If an item has a remaining life, its type test and its equipment use that life and "
        "verdict. Otherwise they use the original ones."
    )
    values = rows.rename(columns=final_column_names(final))
    return Section("Final results of items", [text], rows_of("aged items", values, "Item", columns))
