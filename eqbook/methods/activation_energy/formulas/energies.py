"""The formulas by which other sheets get their activation energy."""

from collections.abc import Mapping

import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.inputs.schema import TEN_DEGREE_RULE
from eqbook.layout.model import Fill, Formula, Quantity
from eqbook.methods.activation_energy.calculation.energies import lines
from eqbook.methods.activation_energy.calculation.fitting import Fits
from eqbook.methods.shared.formulas.columns import DASH, first_of, link, rows_of
from eqbook.methods.shared.formulas.conversions import conversion, typed
from eqbook.methods.shared.formulas.proofs import links_by_name, proof, yes_if_all
from eqbook.methods.shared.formulas.sections import Presentation, Section, arrange
from eqbook.methods.shared.table import COOLEST, LOWER_LIMIT

_SLOPE = "{activation_energy} / {Boltzmann_constant}"
SLOPE = Formula("slope", "Slope s", "K", _SLOPE, source="s = Ea / k", when=["activation_energy"])


def energy_columns(
    table: InputTable, rows: pd.DataFrame, row: str = "", *, reported: bool = False
) -> list[Quantity]:
    """Declare the energy in eV, whether typed, linked to a fit, or that of the ten-degree rule."""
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


def energy_link_test(table: InputTable, rows: pd.DataFrame, row: str = "") -> str:
    """Return the test that the energy's link leads to the fit that it names."""
    cell = typed(table, "energy", row)
    linked = links_by_name(cell, "fit", "fits", rows)
    has_rule = TEN_DEGREE_RULE in table.typed("energy")
    return f'OR({cell} = "{TEN_DEGREE_RULE}", {linked})' if has_rule else linked


def lookup(fits: Fits) -> Presentation:
    """Declare the table of fitted lines that other sheets link to."""

    def of_each(formulas: Mapping[str, str]) -> list[Fill]:
        """Return each row's formula, chosen by its name's ending. @ stands for its fit."""
        ends = zip(rows["ending"], rows["owner"], strict=True)
        return [Fill(formulas[ending].replace("{@", f"{{fit {owner}.")) for ending, owner in ends]

    rows = lines(fits)
    energies = {"": "", LOWER_LIMIT: "_lower", COOLEST: "_coolest"}
    intercepts = {
        "": "{@intercept}",
        LOWER_LIMIT: f"{{@intercept}} + ({{@slope}} - {_SLOPE}) * {{@x_mean}}",
        COOLEST: "{@intercept_coolest}",
    }
    names = {ending: f'{{@item}} & "{ending}"' if ending else "{@item}" for ending in energies}
    columns = [
        Formula(
            "activation_energy", "Fitted energy", "eV",
            of_each({energy: f"{{@activation_energy{name}}}" for energy, name in energies.items()}),
        ),
        Formula("intercept", "Fitted intercept", "", of_each(intercepts), scale=100),
        proof(
            of_each(
                {
                    key: yes_if_all(f"EXACT({{item}}, {name})", "N({activation_energy}) > 0")
                    for key, name in names.items()
                }
            )
        ),
    ]  # fmt: skip
    text = ["Other sheets take a fit from this table by its number."]
    section = Section("Fits", text, rows_of("fits", rows, "Material", columns))
    sheets = arrange("Fits", "Fits that other sheets use", [section])
    return Presentation(sheets, settings=["Extrapolation_limit"])
