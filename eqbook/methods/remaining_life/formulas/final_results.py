"""The formulas for each item's final results, which its type test and its equipment read."""

from eqbook.inputs.model import InputTable
from eqbook.layout.model import DATE, Formula, Look
from eqbook.methods.shared.formulas.columns import DASH, LONG_TEXT, link, number_or_dash, rows_of
from eqbook.methods.shared.formulas.conversions import typed
from eqbook.methods.shared.formulas.proofs import proof, yes_if_all
from eqbook.methods.shared.formulas.sections import Declared, Section

_OWN = {"life": "qualified_life"} | {
    key: key for key in ("reason", "replaced_every", "required_years", "installed", "until")
}


def final_column_names(earlier: Declared) -> dict[str, str]:
    """Map each final result to the column of the items' table that holds it."""
    is_assessed = ("aged items", "assessment") in earlier
    return {key: f"final_{key}" for key in _OWN} if is_assessed else _OWN


def final_results_section(items: InputTable, earlier: Declared) -> Section:
    """Declare the columns that choose between an item's own results and its assessment's."""

    def column(key: str, label: str, unit: str, look: Look) -> Formula:
        later = DASH if key == "replaced_every" else f"{{assessments.{_OWN[key]}@assessment}}"
        original = f"{{{_OWN[key]}}}" if ("aged items", _OWN[key]) in earlier else DASH
        if key == "installed" and items.has(key):
            original = number_or_dash(typed(items, key))
        text = f"IF(ISNUMBER({{assessment}}), {later}, {original})"
        return Formula(
            f"final_{key}", label, unit, text, look=look, scale="life_scale" if key == "life" else 0
        )

    linked = "IF(ISNUMBER({assessment}), {assessments.aged_item@assessment} = {number}, TRUE)"
    columns = [
        link("assessment", "Assessment no.", 12),
        column("life", "Life", "yr", Look()),
        column("required_years", "Required life", "yr", Look()),
        column("installed", "Installed", "", Look(DATE)),
        column("until", "Required until", "", Look(DATE)),
        column("replaced_every", "Only if replaced every", "yr", Look())
        if ("aged items", "replaced_every") in earlier
        else None,
        column("reason", "What fails", "", LONG_TEXT),
        proof(yes_if_all(linked), "standing_proof"),
    ]
    text = (
        "If an item has a remaining life, its type test and its equipment use that life and "
        "verdict. Otherwise they use the original ones."
    )
    return Section("Final results of items", [text], rows_of("aged items", "Item", columns))
