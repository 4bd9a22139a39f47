"""Calculating an item's lives by radiation and wear, and which mechanism ends its life."""

import numpy as np
import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.methods.qualified_life.equations import cycle_life, dose_left
from eqbook.methods.qualified_life.words import blank_reason
from eqbook.methods.shared.calculation.checks import or_text
from eqbook.methods.shared.calculation.verdicts import Condition
from eqbook.methods.shared.equations import LIMIT_TOLERANCE, Column, meets
from eqbook.methods.shared.words import NOT_LIMITING, RADIATION, THERMAL, WEAR

DOSES, CYCLES = ("test_dose", "dose_rate", "accident_dose"), ("test_cycles", "cycle_rate")


def other_lives(table: InputTable) -> pd.DataFrame:
    """Return the radiation and cycle lives.

    A life that does not limit is infinite in `*_years`, and is "not limiting" in `*_life`.
    """
    rows = pd.DataFrame({key: table.base(key) for key in (*DOSES, *CYCLES)})
    test, rate, settings = rows["test_dose"], rows["dose_rate"], table.settings
    left = dose_left(test, rows["accident_dose"], settings.dose_margin).where(rate.notna())
    left = left.mask(left.abs() <= LIMIT_TOLERANCE * test, 0)
    by_dose = (left / rate).mask((rate == 0) & left.notna(), np.where(left < 0, 0, np.inf))
    by_wear = cycle_life(rows["test_cycles"], rows["cycle_rate"], settings.cycle_margin)
    return rows.assign(
        dose_left=left,
        radiation_years=by_dose,
        radiation_life=infinite_as_text(by_dose),
        radiation_scale=(test / rate).where(rate > 0, 0),
        cycle_years=by_wear,
        cycle_life=infinite_as_text(by_wear),
    )


def infinite_as_text(years: Column) -> Column:
    """Replace each infinite life with "not limiting"."""
    return or_text(years, years == np.inf, NOT_LIMITING)


def shortest(rows: pd.DataFrame) -> pd.DataFrame:
    """Return the qualified life and the mechanism that governs. In a tie, the first one does."""
    lives = {THERMAL: "thermal_life", RADIATION: "radiation_years", WEAR: "cycle_years"}
    least = rows[list(lives.values())].min(axis=1).where(rows["thermal_life"].notna())
    ties = [meets(least, rows[name]) for name in lives.values()]
    governing = pd.Series(np.select(ties, list(lives), ""), rows.index, object).where(least.notna())
    return pd.DataFrame({"qualified_life": least.clip(lower=0), "governed_by": governing}).assign(
        life_scale=rows["radiation_scale"].where(governing == RADIATION, 0)
    )


def evidence(table: InputTable) -> dict[str, Condition]:
    """Return the conditions that all doses are given if any is, and likewise the cycles."""
    given = table.frame.notna()
    return {
        f"{key}_given": Condition(
            given[key], blank_reason(table, key), given[list(keys)].any(axis=1)
        )
        for keys in (DOSES, CYCLES)
        for key in keys
    }
