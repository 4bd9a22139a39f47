"""Calculating how much of a part's life its accident uses up.

A case is one part under one library record, and a term is one accident step of one case. In a large
record, all cases with the same library record and profile share their terms, as time × aging rate.
The mission time then says only how many of those terms count.
"""

from dataclasses import dataclass

import pandas as pd

from eqbook.methods.profiles.calculation import Profiles
from eqbook.methods.shared.calculation.links import follow, per_owner, row_ranges
from eqbook.methods.shared.equations import (
    LIMIT_TOLERANCE,
    Column,
    acceleration_factor,
    aging_rate,
    meets,
)


@dataclass(frozen=True)
class Accident:
    """The accident's terms. `cases` has the columns that it adds to the table of cases."""

    terms: pd.DataFrame
    cases: pd.DataFrame


def mission_cuts(parts: pd.DataFrame, profiles: Profiles) -> pd.DataFrame:
    """Return the `whole` steps within each mission, and the `rest`: a part step or time held."""
    mission = parts["mission"]
    whole = profiles.steps_ended(parts["profile"], mission * (1 + LIMIT_TOLERANCE))
    cut = parts["first_step"] + whole
    is_over = cut > parts["last_step"]
    step = follow(profiles.steps, cut.mask(is_over))
    within = (mission - step["start"]).mask(meets(step["start"], mission), 0.0)
    return pd.DataFrame({"whole": whole, "cut": cut}).assign(
        rest=within.mask(is_over, parts["held"]),
        rest_kelvin=step["hotter"].mask(is_over, parts["held_kelvin"]),
    )


def accident_of(cases: pd.DataFrame, profiles: Profiles, year: float, *, shared: bool) -> Accident:
    """Calculate each case's accident equivalent, from `shared` terms or from its own."""
    if shared:
        return _by_shared_terms(cases, profiles, year)
    terms = _own_terms(cases, profiles)
    return Accident(terms, _equivalents(cases, terms, year))


def _by_shared_terms(cases: pd.DataFrame, profiles: Profiles, year: float) -> Accident:
    """Calculate the accident from one set of terms for each library record and profile."""
    key = ["dataset", "profile"]
    pairs = cases.dropna(subset="profile").drop_duplicates(key).sort_values(key, ignore_index=True)
    steps = profiles.steps_of(pairs["profile"])
    pair = follow(pairs[["material_name", "slope", "dataset"]], steps["owner"])
    rate = aging_rate(pair["slope"], steps["hotter"])
    terms = steps[["step"]].assign(
        item=pair["material_name"].where(steps["owner"].diff() != 0),
        dataset=pair["dataset"],
        aging=steps["duration"] * rate,
        aging_scale=_round_off(steps["duration"], steps["start"]) * rate,
    )
    firsts = pairs[key].join(row_ranges(steps["owner"], len(pairs), "term"))
    first = cases[key].merge(firsts, "left", key)["first_term"]
    last = first + cases["whole"] - 1
    so_far = follow(terms["aging"].groupby(steps["owner"]).cumsum(), last.where(last >= first))
    rest = cases["rest"] * aging_rate(cases["slope"], cases["rest_kelvin"])
    hours = (so_far.fillna(0) + rest) / aging_rate(cases["slope"], cases["service_kelvin"])
    added = {"first_term": first, "last_term": last, "accident_equivalent": hours.fillna(0) / year}
    return Accident(terms, pd.DataFrame(added))


def _round_off(hours: Column, start: Column) -> Column:
    """Return the scale of round-off in a step's duration.

    A duration is a difference of elapsed times, so this matters for a short step late in a profile.
    """
    return start.where((start > 1e4 * hours) & (hours > 0), 0)


def _own_terms(cases: pd.DataFrame, profiles: Profiles) -> pd.DataFrame:
    """Return the equivalent time in service of each accident step of each case."""
    steps = profiles.steps_of(cases["profile"])
    case = follow(cases[["item", "mission", "slope", "service_kelvin"]], steps["owner"])
    start, mission = steps["start"], case["mission"]
    hours = steps["duration"].clip(upper=mission - start).mask(meets(start, mission), 0.0)
    factor = acceleration_factor(case["slope"], case["service_kelvin"], steps["hotter"])
    scale = _round_off(hours, start)
    return steps[["owner", "step", "hotter"]].assign(
        item=case["item"].where(steps["owner"].diff() != 0),
        hours=hours,
        equivalent=hours * factor,
        hours_scale=scale,
        equivalent_scale=scale * factor,
    )


def _equivalents(cases: pd.DataFrame, terms: pd.DataFrame, year: float) -> pd.DataFrame:
    """Return the years of service that age each case as much as its accident does."""
    factor = acceleration_factor(cases["slope"], cases["service_kelvin"], cases["held_kelvin"])
    steps = per_owner(terms["equivalent"], terms["owner"], "sum", len(cases))
    return row_ranges(terms["owner"], len(cases), "term").assign(
        step_hours=steps,
        held_hours=cases["held"] * factor,
        held_scale=(cases["mission"] * factor).where(cases["held"] > 0, 0),
        accident_equivalent=(steps + cases["held"] * factor).fillna(0) / year,
    )
