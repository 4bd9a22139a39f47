"""The activation energy that the ten-degree rule stands for (Choi)."""

import numpy as np
import pandas as pd

from eqbook.inputs.schema import TEN_DEGREE
from eqbook.methods.shared.calculation.links import (
    Number,
    Workings,
    follow,
    groups,
    refuse_extremes,
    refuse_rows,
    row_numbers,
    table_energies,
)

BAND = 10.0


def minimum_energy(kelvin: Number, boltzmann: float = 8.617e-5) -> Number:
    """The least energy in eV at which life halves from this temperature to ten degrees above.

    Choi (ten-degree rule), Equation 9.

    >>> round(float(minimum_energy(363.15)), 2)
    0.81
    """
    return equivalent_energy(kelvin, kelvin + BAND, boltzmann)


def equivalent_energy(service: Number, aging: Number, boltzmann: float) -> Number:
    """The energy in eV at which Arrhenius and the rule agree between two temperatures."""
    return boltzmann * np.log(2) * service * aging / BAND


def calculate(workings: Workings) -> None:
    table, boltzmann = (
        workings.inputs.tables[TEN_DEGREE.name],
        workings.settings["Boltzmann_constant"],
    )
    studies = workings.add("studies", groups(table.frame["study"]))
    trials = workings.add("trials", table_energies(workings, table))
    trials["item"] = table.frame["study"]
    owner = row_numbers(trials["item"], studies["item"])
    for end in ("lowest", "highest"):
        rows = trials["number"].where(table.frame[end].notna()).groupby(owner).min()
        studies[f"{end}_row"] = rows.to_numpy()
        studies[end] = follow(table.base(end), studies[f"{end}_row"])
        studies[f"minimum_energy_at_{end}"] = minimum_energy(studies[end], boltzmann)
    entries = [table.entries[int(row) - 1] for row in studies["highest_row"]]
    refuse_rows(
        entries,
        studies["highest"] < studies["lowest"],
        "highest",
        "the highest temperature is below the lowest. Swap them.",
    )
    refuse_extremes(table.entries, "energy", trials["slope"], follow(studies["lowest"], owner))
    for study in studies.to_dict("records"):
        count = int((study["highest"] - study["lowest"]) / BAND + 1e-6) + 1
        start = study["lowest"] + BAND * np.arange(count)
        columns = {
            "study": study["number"],
            "start": start,
            "from": workings.celsius(start),
            "to": workings.celsius(start + BAND),
            "minimum": minimum_energy(start, boltzmann),
        }
        for trial in range(study["first"], study["last"] + 1):
            step = BAND / (start * (start + BAND))
            columns[f"ratio_{trial}"] = np.exp(trials["slope"][trial - 1] * step)
        workings.add(f"bands {study['number']}", pd.DataFrame(columns))
