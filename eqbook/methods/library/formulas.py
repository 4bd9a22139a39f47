"""The sheet Library."""

from typing import NamedTuple

from eqbook.inputs.model import Inputs, InputTable
from eqbook.layout.model import Formula, Look, Quantity
from eqbook.methods.activation_energy.formulas.energies import (
    SLOPE,
    energy_columns,
    energy_link_test,
    names_a_fit,
)
from eqbook.methods.activation_energy.formulas.materials import materials_of
from eqbook.methods.library.table import MATERIALS
from eqbook.methods.shared.formulas.columns import DASH, LONG_TEXT, first_of, if_any, link, rows_of
from eqbook.methods.shared.formulas.conversions import converted, typed
from eqbook.methods.shared.formulas.proofs import (
    belongs,
    has_no_namesake,
    is_unique,
    owns,
    proof,
    yes_if_all,
)
from eqbook.methods.shared.formulas.sections import Chapter, Formulas, Section

_PARK = "Park (Viton), Eq. 2"
_LINE = ("slope", "intercept")
_TEXT = (
    "If a library record has both a slope and an energy, the slope is used. If it has neither, "
    "they and the intercept come from the fit of the same name."
)


class _Records(NamedTuple):
    """What kinds of record the library has. `fitted` are the names of the fitted materials."""

    table: InputTable
    fitted: list[str]
    has_fit_by_name: bool
    has_dose_only: bool
    lacks_energy: bool

    @property
    def is_linked(self) -> bool:
        return self.has_fit_by_name or names_a_fit(self.table)


def _records(inputs: Inputs) -> _Records:
    """Find which library records take their line from a fit."""
    table, fitted = inputs[MATERIALS], [material.name for material in materials_of(inputs)]
    known = set(map(str.lower, fitted))
    without_energy = [row.values for row in table.entries if row.values.get("energy") is None]
    blank = [row for row in without_energy if all(row.get(key) is None for key in _LINE)]
    by_name = sum(row["material"].lower() in known for row in blank)
    return _Records(table, fitted, by_name > 0, by_name < len(blank), by_name < len(without_energy))


def declare(inputs: Inputs) -> Formulas:
    """Declare the formulas of the material library."""
    table = inputs[MATERIALS]
    sections = [_datasets(_records(inputs)), _materials(table)]
    return Formulas(
        [Chapter("Library", "Material library", sections)],
        row_counts={"library": len(table), "materials": len(table.names("material"))},
    )


def _datasets(records: _Records) -> Section:
    """Declare the slope, intercept and dose limit of each library record."""
    table, has_energy = records.table, records.table.has("energy") or records.has_fit_by_name

    def typed_or(key: str, operand: str, text: str) -> str:
        """Return the typed value, or else `text` where `operand` is a number."""
        choices = [(typed(table, key), typed(table, key))] if table.has(key) else []
        choices += [(operand, text)] if operand else []
        return first_of(choices, DASH if records.has_dose_only else None)

    slope = typed_or("slope", "{activation_energy}" if has_energy else "", str(SLOPE.text))
    intercept = typed_or("intercept", "{fit}" if records.is_linked else "", "{fits.intercept@fit}")
    is_of_its_material = belongs(typed(table, "material"), "material", "materials")
    columns = [
        Quantity("title", "Record", look=LONG_TEXT),
        *(
            energy_columns(table, is_linked=records.is_linked, may_lack=records.lacks_energy)
            if has_energy
            else []
        ),
        Formula("slope", "Slope s", "K", slope, source=_PARK),
        Formula(
            "intercept", "Intercept", "", intercept, source=_PARK, look=Look("0.0000"), scale=100
        ),
        converted(table, "dose_limit") if table.has("dose_limit") else None,
        link("material", "Material no."),
        proof(yes_if_all(is_of_its_material, _fit_link_test(records))),
    ]
    return Section("Library", [_TEXT], rows_of("library", "Material", columns))


def _fit_link_test(records: _Records) -> str:
    """Return the test of the link to a fit. With no energy typed, the names must be the same."""
    table = records.table
    named = energy_link_test(table, is_linked=records.is_linked) if table.has("energy") else "TRUE"
    if not records.is_linked:
        return named
    has_same_name = "EXACT(LOWER({item}), LOWER({fits.item@fit}))"
    is_blank = f'{typed(table, "energy")} = ""' if table.has("energy") else "TRUE"
    if records.has_dose_only:  # Such a record must not be one whose link was left out.
        alone = has_no_namesake("fits", records.fitted, table.names("material"))
        named = f"IF({{slope}} = {DASH}, {alone}, {named})"
    return f"IF(AND(ISNUMBER({{fit}}), {is_blank}), {has_same_name}, {named})"


def _materials(table: InputTable) -> Section:
    """Declare each material's records and its lowest dose limit."""
    lowest = if_any("MIN", "library.dose_limit@first:last")
    limit = Formula("dose_limit", "Lowest dose limit", "rad", lowest, source="Worst record")
    columns = [
        link("first", "First record"),
        link("last", "Last record"),
        limit if table.has("dose_limit") else None,
        proof(yes_if_all(owns("library.material"), is_unique(table.names("material")))),
    ]
    return Section("Library materials", [], rows_of("materials", "Material", columns))
