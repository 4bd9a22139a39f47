"""The sheet Library."""

from eqbook.layout.model import Formula, Look, Quantity
from eqbook.methods.activation_energy.formulas.energies import (
    SLOPE,
    energy_columns,
    energy_link_test,
)
from eqbook.methods.library.calculation import Library
from eqbook.methods.shared.formulas.columns import DASH, first_of, if_any, link, long_text, rows_of
from eqbook.methods.shared.formulas.conversions import converted, typed
from eqbook.methods.shared.formulas.proofs import belongs, is_unique, owns, proof, yes_if_all
from eqbook.methods.shared.formulas.sections import Presentation, Section, arrange

_PARK = "Park (Viton), Eq. 2"
_TEXT = (
    "If a library record has both a slope and an energy, the slope is used. If it has neither, "
    "they and the intercept come from the fit of the same name."
)


def present(library: Library) -> Presentation:
    table, rows = library.table, library.rows

    def typed_or(key: str, operand: str, text: object) -> str:
        choices = [(typed(table, key), typed(table, key))] if table.has(key) else []
        choices += [(f"{{{operand}}}", str(text))] if rows[operand].notna().any() else []
        return first_of(choices, DASH if rows[key].isna().any() else None)

    intercept = typed_or("intercept", "fit", "{fits.intercept@fit}")
    columns = [
        Quantity("title", "Record", look=long_text(rows)),
        *(energy_columns(table, rows) if rows["activation_energy"].notna().any() else []),
        Formula(
            "slope",
            "Slope s",
            "K",
            typed_or("slope", "activation_energy", SLOPE.text),
            source=_PARK,
        ),
        Formula(
            "intercept", "Intercept", "", intercept, source=_PARK, look=Look("0.0000"), scale=100
        ),
        converted(table, "dose_limit") if table.has("dose_limit") else None,
        link("material", "Material no."),
        proof(
            yes_if_all(
                belongs(typed(table, "material"), "material", "materials"), _fit_link_test(library)
            )
        ),
    ]
    datasets = Section("Library", [_TEXT], rows_of("library", rows, "Material", columns))
    return Presentation(arrange("Library", "Material library", [datasets, _materials(library)]))


def _fit_link_test(library: Library) -> str:
    """Return the test of the link to a fit. With no energy typed, the names must be the same."""
    table, rows = library.table, library.rows
    named = energy_link_test(table, rows) if table.has("energy") else "TRUE"
    if not rows["fit"].notna().any():
        return named
    has_same_name = "EXACT(LOWER({item}), LOWER({fits.item@fit}))"
    is_blank = f'{typed(table, "energy")} = ""' if table.has("energy") else "TRUE"
    return f"IF(AND(ISNUMBER({{fit}}), {is_blank}), {has_same_name}, {named})"


def _materials(library: Library) -> Section:
    rows, lowest = library.materials, if_any("MIN", "library.dose_limit@first:last")
    limit = Formula("dose_limit", "Lowest dose limit", "rad", lowest, source="Worst record")
    columns = [
        link("first", "First record"),
        link("last", "Last record"),
        limit if library.table.has("dose_limit") else None,
        proof(yes_if_all(owns("library.material"), is_unique(rows))),
    ]
    return Section("Library materials", [], rows_of("materials", rows, "Material", columns))
