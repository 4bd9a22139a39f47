"""The columns by which other sheets get their energy."""

import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.inputs.schema import TEN_DEGREE_RULE
from eqbook.layout.model import Formula, Quantity
from eqbook.methods.shared.formulas.columns import DASH, first_of, link
from eqbook.methods.shared.formulas.conversions import conversion, typed
from eqbook.methods.shared.formulas.proofs import links_by_name

_SLOPE = "{activation_energy} / {Boltzmann_constant}"
SLOPE = Formula("slope", "Slope s", "K", _SLOPE, source="s = Ea / k", when=["activation_energy"])


def energy_columns(
    table: InputTable, rows: pd.DataFrame, row: str = "", *, reported: bool = False
) -> list[Quantity]:
    """The energy in eV, whether typed, taken from a fit, or that of the ten-degree rule."""
    cell, is_linked = typed(table, "energy", row), bool(rows["fit"].notna().any())
    choices = [(cell, conversion(table, "energy", cell))] if table.has("energy") else []
    choices += [("{fit}", "{fits.activation_energy@fit}")] if is_linked else []
    otherwise = DASH if rows["activation_energy"].isna().any() and not row else None
    if TEN_DEGREE_RULE in table.typed("energy"):
        rule = "{Ten_degree_energy}"
        otherwise = f'IF({cell} = "{TEN_DEGREE_RULE}", {rule}, {DASH})' if otherwise else rule
    energy = Formula(
        "activation_energy", "Activation energy", "eV", first_of(choices, otherwise),
        source="As typed, or linked", when=[row] if row else [], reported=reported,
    )  # fmt: skip
    return [link("fit", "Fit no."), energy] if is_linked else [energy]


def energy_holds(table: InputTable, rows: pd.DataFrame, row: str = "") -> str:
    """That the energy's link leads to the fit that it names."""
    cell = typed(table, "energy", row)
    linked = links_by_name(cell, "fit", "fits", rows)
    has_rule = TEN_DEGREE_RULE in table.typed("energy")
    return f'OR({cell} = "{TEN_DEGREE_RULE}", {linked})' if has_rule else linked
