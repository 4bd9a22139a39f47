"""The formulas by which other sheets get their activation energy."""

from collections.abc import Collection, Mapping, Sequence

from eqbook.inputs.model import InputTable
from eqbook.inputs.schema import TEN_DEGREE_RULE
from eqbook.layout.model import Fill, Formula, Quantity
from eqbook.methods.activation_energy.formulas.materials import Material
from eqbook.methods.shared.formulas.columns import DASH, first_of, link, rows_of
from eqbook.methods.shared.formulas.conversions import conversion, typed
from eqbook.methods.shared.formulas.proofs import links_by_name, proof, yes_if_all
from eqbook.methods.shared.formulas.sections import Chapter, Formulas, Section
from eqbook.methods.shared.table import COOLEST, LOWER_LIMIT

_SLOPE = "{activation_energy} / {Boltzmann_constant}"
SLOPE = Formula("slope", "Slope s", "K", _SLOPE, source="s = Ea / k", when=["activation_energy"])


def names_a_fit(table: InputTable) -> bool:
    """Whether any energy of a table is typed as the name of a fit."""
    return any(name != TEN_DEGREE_RULE for name in table.names("energy"))


def energy_columns(
    table: InputTable,
    row: str = "",
    *,
    reported: bool = False,
    is_linked: bool = False,
    may_lack: bool = False,
) -> list[Quantity]:
    """Declare the energy in eV, whether typed, linked to a fit, or that of the ten-degree rule.

    `is_linked` adds the link even if no fit is named. With `may_lack`, a row may have no energy.
    """
    cell, is_linked = typed(table, "energy", row), is_linked or names_a_fit(table)
    choices = [(cell, conversion(table, "energy", cell))] if table.has("energy") else []
    choices += [("{fit}", "{fits.activation_energy@fit}")] if is_linked else []
    otherwise = DASH if may_lack else None
    if TEN_DEGREE_RULE in table.typed("energy"):
        rule = "{Ten_degree_energy}"
        otherwise = f'IF({cell} = "{TEN_DEGREE_RULE}", {rule}, {DASH})' if otherwise else rule
    energy = Formula(
        "activation_energy", "Activation energy", "eV", first_of(choices, otherwise),
        source="As typed, or linked", when=[row] if row else [], reported=reported,
    )  # fmt: skip
    return [link("fit", "Fit no."), energy] if is_linked else [energy]


def energy_link_test(table: InputTable, row: str = "", *, is_linked: bool = False) -> str:
    """Return the test that the energy's link leads to the fit that it names."""
    cell = typed(table, "energy", row)
    linked = links_by_name(
        table, "energy", "fit", "fits", is_linked=is_linked or names_a_fit(table), row=row
    )
    has_rule = TEN_DEGREE_RULE in table.typed("energy")
    return f'OR({cell} = "{TEN_DEGREE_RULE}", {linked})' if has_rule else linked


def lookup(materials: Sequence[Material], linked: Collection[str]) -> Formulas:
    """Declare the table of fitted lines: each fit, and then the variants that `linked` names."""

    def of_each(formulas: Mapping[str, str]) -> list[Fill]:
        """Return each row's formula, chosen by its name's ending. @ stands for its fit."""
        return [Fill(formulas[ending].replace("{@", f"{{{scope}.")) for scope, ending in rows]

    scopes = {material.name: material.scope for material in materials}
    rows = [(scope, "") for scope in scopes.values()] + [
        (scopes[name.removesuffix(ending)], ending)
        for name in sorted(set(linked) - scopes.keys())
        for ending in (LOWER_LIMIT, COOLEST)
        if name.endswith(ending)
    ]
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
    section = Section("Fits", text, rows_of("fits", "Material", columns))
    return Formulas(
        [Chapter("Fits", "Fits that other sheets use", [section])],
        row_counts={"fits": len(rows)},
        settings=["Extrapolation_limit"],
    )
