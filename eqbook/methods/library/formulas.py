from eqbook.layout.model import Formula, Look, Quantity
from eqbook.methods.activation_energy.formulas.energies import SLOPE, energy_columns
from eqbook.methods.library.calculation import Library
from eqbook.methods.shared.formulas.columns import DASH, first_of, long_text, rows_of
from eqbook.methods.shared.formulas.conversions import converted, typed
from eqbook.methods.shared.formulas.sections import Presentation, Section, arrange

_PARK = "Park, Eq. 2"
_TEXT = (
    "A slope that is given governs over an energy. A record with neither takes them, and its "
    "intercept, from the aging data of the same name."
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
    ]
    section = Section("Library", [_TEXT], rows_of("library", rows, "Material", columns))
    return Presentation(arrange("Library", "Material library", [section]))
