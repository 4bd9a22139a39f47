"""Radiation and wear beside heat, and which of the three ends an item's life."""

import numpy as np
import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.methods.qualified_life.equations import cycle_life, dose_left
from eqbook.methods.shared.calculation.checks import or_text
from eqbook.methods.shared.calculation.verdicts import Condition
from eqbook.methods.shared.equations import LIMIT_TOLERANCE, NOT_LIMITING, Column, meets

DOSES, CYCLES = ("test_dose", "dose_rate", "accident_dose"), ("test_cycles", "cycle_rate")
THERMAL, RADIATION, WEAR = "thermal", "radiation", "cycles"
USED_UP = "the accident dose uses up the test dose"


def is_blank(table: InputTable, key: str) -> str:
    """The reason for half-given evidence."""
    return f"{table.schema[key].label.lower()} is blank"


def other_lives(table: InputTable) -> pd.DataFrame:
    """A life that does not limit is infinite in `*_years`, and words in `*_life`."""
    rows = pd.DataFrame({key: table.base(key) for key in (*DOSES, *CYCLES)})
    test, rate, settings = rows["test_dose"], rows["dose_rate"], table.settings
    left = dose_left(test, rows["accident_dose"], settings.dose_margin).where(rate.notna())
    left = left.mask(left.abs() <= LIMIT_TOLERANCE * test, 0)
    by_dose = (left / rate).mask((rate == 0) & left.notna(), np.where(left < 0, 0, np.inf))
    by_wear = cycle_life(rows["test_cycles"], rows["cycle_rate"], settings.cycle_margin)
    return rows.assign(
        dose_left=left,
        radiation_years=by_dose,
        radiation_life=in_words(by_dose),
        radiation_scale=(test / rate).where(rate > 0, 0),
        cycle_years=by_wear,
        cycle_life=in_words(by_wear),
    )


def in_words(years: Column) -> Column:
    return or_text(years, years == np.inf, NOT_LIMITING)


def shortest(rows: pd.DataFrame) -> pd.DataFrame:
    """Of lives that tie, the first governs."""
    lives = {THERMAL: "thermal_life", RADIATION: "radiation_years", WEAR: "cycle_years"}
    least = rows[list(lives.values())].min(axis=1).where(rows["thermal_life"].notna())
    ties = [meets(least, rows[name]) for name in lives.values()]
    governing = pd.Series(np.select(ties, list(lives), ""), rows.index, object).where(least.notna())
    return pd.DataFrame({"qualified_life": least.clip(lower=0), "governed_by": governing}).assign(
        life_scale=rows["radiation_scale"].where(governing == RADIATION, 0)
    )


def evidence(table: InputTable) -> dict[str, Condition]:
    """Each of the doses, and of the cycles, is needed where any of them is typed."""
    given = table.frame.notna()
    return {
        f"{key}_given": Condition(given[key], is_blank(table, key), given[list(keys)].any(axis=1))
        for keys in (DOSES, CYCLES)
        for key in keys
    }
