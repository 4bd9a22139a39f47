"""The material library, with every record as a slope and an intercept."""

from eqbook.inputs.schema import MATERIALS
from eqbook.layout.model import Quantity
from eqbook.methods.shared.calculation.links import Workings
from eqbook.methods.shared.formulas.columns import (
    DASH,
    Presentation,
    Section,
    arrange,
    energy_columns,
    first_of,
    long_text,
    rows_of,
)
from eqbook.methods.shared.formulas.conversions import converted, typed

_TEXT = (
    "A slope that is given governs over an energy. A record with neither takes them, and its "
    "intercept, from the aging data of the same name."
)


def present(workings: Workings) -> Presentation:
    table, library = workings.inputs.tables[MATERIALS.name], workings.tables["library"]
    has_energy = bool(library["energy"].notna().any())

    def typed_or(key: str, operand: str, formula: str, is_possible: bool) -> str:
        choices = [(typed(table, key), typed(table, key))] if table.has(key) else []
        choices += [(operand, formula)] if is_possible else []
        return first_of(choices, DASH if library[key].isna().any() else None)

    slope = typed_or("slope", "{energy}", "{energy} / {Boltzmann_constant}", has_energy)
    intercept = typed_or(
        "intercept", "{fit}", "{fits.intercept@fit}", bool(library["fit"].notna().any())
    )
    columns = [
        long_text("record", "Record", library),
        *(energy_columns(table, library) if has_energy else []),
        Quantity("slope", "Slope s", "K", slope, "Park, Eq. 2"),
        Quantity("intercept", "Intercept", "", intercept, "Park, Eq. 2", "0.0000", scale=100),
        converted(table, "dose_limit", "dose_limit") if table.has("dose_limit") else None,
    ]
    section = Section("Library", [_TEXT], rows_of("library", library, "Material", columns))
    return Presentation(arrange("Library", "Material library", [section]))
