"""Calculating the minimum energy, and each trial energy's ratio, in bands of ten degrees."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.inputs.settings import Settings
from eqbook.methods.activation_energy.calculation.energies import energies
from eqbook.methods.activation_energy.calculation.fitting import Fits
from eqbook.methods.shared.calculation.checks import Checker
from eqbook.methods.shared.calculation.computed import Computed, Tables
from eqbook.methods.shared.calculation.links import first_where, follow, groups, links_to
from eqbook.methods.shared.equations import Column, acceleration_factor
from eqbook.methods.ten_degree_rule.equations import BAND, minimum_energy
from eqbook.problems import Finding

ENDS = ("lowest", "highest")


@dataclass(frozen=True)
class Studies:
    """The studies' results. `bands` has a table for each study."""

    studies: pd.DataFrame
    trials: pd.DataFrame
    bands: list[pd.DataFrame]
    warnings: Sequence[Finding] = ()

    @property
    def tables(self) -> Tables:
        return {
            "studies": Computed(self.studies, [f"minimum_energy_at_{end}" for end in ENDS]),
            "trials": Computed(self.trials),
            **{f"bands {number}": Computed(rows) for number, rows in enumerate(self.bands, 1)},
        }


def calculate(table: InputTable, fits: Fits | None) -> Studies:
    """Return the least energy that the ten-degree rule needs in each study's range."""
    trials = energies(table, fits).assign(item=table.frame["study"])
    named = groups(trials["item"])
    study = links_to(named["item"], trials["item"])
    studies = pd.concat([named, *(_end(end, table, study) for end in ENDS)], axis=1)
    check = Checker(table.entries, trials)
    check.at(studies["highest_row"], studies).refuse(
        studies["highest"] < studies["lowest"],
        "highest",
        "the highest temperature is below the lowest. Swap them.",
    )
    check.refuse_extremes("energy", trials["slope"], follow(studies["lowest"], study))
    bands = [_bands(study, trials["slope"], table.settings) for study in studies.to_dict("records")]
    return Studies(studies, trials, bands)


def _end(end: str, table: InputTable, study: Column) -> pd.DataFrame:
    """Return each study's lowest or highest temperature, and the minimum energy there."""
    row = first_where(table.frame[end].notna(), study)
    kelvin = follow(table.base(end), row)
    energy = minimum_energy(kelvin, table.settings.boltzmann_constant)
    return pd.DataFrame({f"{end}_row": row, end: kelvin, f"minimum_energy_at_{end}": energy})


def _bands(study: Mapping[Any, Any], slopes: Column, settings: Settings) -> pd.DataFrame:
    """Return a study's bands of ten degrees, with the minimum energy and each trial's ratio."""
    count = int((study["highest"] - study["lowest"]) / BAND + 1e-6) + 1
    start = study["lowest"] + BAND * np.arange(count)
    columns = {
        "number": np.arange(1, count + 1),
        "start": start,
        "from": settings.celsius(start),
        "to": settings.celsius(start + BAND),
        "minimum": minimum_energy(start, settings.boltzmann_constant),
    }
    for trial in range(study["first"], study["last"] + 1):
        columns[f"ratio_{trial}"] = acceleration_factor(slopes[trial - 1], start, start + BAND)
    return pd.DataFrame(columns)
