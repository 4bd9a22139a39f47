"""Linking the rows of Requirements to their equipment."""

import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.inputs.notation.numbers import Column
from eqbook.methods.shared.calculation.checks import Checker, either
from eqbook.methods.shared.calculation.links import links_to
from eqbook.problems import refuse, suggest


def requirements_of(table: InputTable, equipment: Column) -> pd.DataFrame:
    """Return each requirement with a link to its `owner`. Refuse one that has no equipment."""
    typed = table.frame["component"]
    alike = equipment.str.lower()
    owner = links_to(equipment, typed).fillna(
        links_to(alike.mask(alike.duplicated(False)), typed.str.lower())
    )
    is_first = ~typed.duplicated()
    refuse(
        f'{entry.place("component")}: no equipment named "{name}" is calculated, so this '
        f"requirement would count for nothing.{suggest(name, equipment) or ' Correct the name.'}"
        for entry, name, is_unknown in zip(
            table.entries, typed, owner.isna() & is_first, strict=True
        )
        if is_unknown
    )
    Checker(table.entries, table.frame).refuse(
        is_first & owner.duplicated(),
        "component",
        '"{component}" is spelt in another way further up. Spell it the same in every row.',
    )
    return pd.DataFrame({"item": table.frame["requirement"], "owner": owner}).assign(
        is_met=either(table.frame["met"] == "yes")
    )
