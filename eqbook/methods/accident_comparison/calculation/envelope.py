"""Checking that the test is at least as severe as the plant at every moment.

Both profiles are straight between their corners, so the least excess lies at a corner of one of
them. The moments to check are just after the start of each step, and just before its end.
"""

import pandas as pd

from eqbook.methods.accident_comparison.equations import intervals_below_zero
from eqbook.methods.profiles.calculation import Profiles
from eqbook.methods.shared.calculation.links import follow, per_owner, row_ranges
from eqbook.methods.shared.equations import LIMIT_TOLERANCE, Column, meets
from eqbook.problems import drop_noise, short_list

SIDES = ("plant", "test")
VALUES = {"kelvin": "envelope_margin", "pressure": "pressure_envelope_margin"}


def peak_times(terms: pd.DataFrame, rows: pd.DataFrame, profiles: Profiles) -> pd.DataFrame:
    """Return, for each of the plant's steps that is at a peak, until when it is.

    A quantity whose profile ends at its highest value has no peak.
    """
    step = follow(profiles.steps, terms["step"])
    profile = follow(profiles.rows, follow(rows["plant"], terms["owner"]))
    last = follow(profiles.steps, profile["last"])
    until = step["start"].where(step["is_curve"], step["end"])
    return pd.DataFrame(
        {
            f"{name}_peak_until": until.where(
                meets(step[name], profile[f"peak_{name}"])
                & ~meets(last[name], profile[f"peak_{name}"])
            )
            for name in VALUES
        }
    ).assign(profile=step["profile"], last=profile["last"])


def window(rows: pd.DataFrame, plant_terms: pd.DataFrame, profiles: Profiles) -> pd.DataFrame:
    """Return the end of the plant's peak, and the times between which the profiles are compared."""
    plant, test = (follow(profiles.rows, rows[side]) for side in SIDES)
    peaks = plant_terms[[f"{name}_peak_until" for name in VALUES]].max(axis=1).fillna(0)
    peak_end = per_owner(peaks, plant_terms["owner"], "max").clip(upper=rows["mission"])
    transient_end = rows["transient"].clip(lower=peak_end).where(rows["transient"] > 0)
    wanted = plant["start"].clip(lower=rows["allowance"])
    return pd.DataFrame({"peak_end": peak_end, "wanted_from": wanted}).assign(
        since=wanted.clip(lower=test["start"]),
        until=rows["mission"].clip(upper=test["length"]).clip(upper=transient_end),
    )


def moments(rows: pd.DataFrame, profiles: Profiles) -> pd.DataFrame:
    """Return the moments in order of time, with both profiles' values and the test's excess."""
    steps = pd.concat(profiles.steps_of(rows[side], "last") for side in SIDES)
    steps = steps.sort_values("owner", kind="stable")
    found = steps.merge(pd.DataFrame({"edge": ["start", "end"]}), how="cross")
    comparison, is_start = follow(rows, found["owner"]), found["edge"] == "start"
    hours = (
        found["start"]
        .where(is_start, found["end"])
        .clip(lower=comparison["since"])
        .clip(upper=comparison["until"])
    )
    is_inside = (~meets(hours, comparison["until"])).where(
        is_start, ~meets(comparison["since"], hours)
    )
    # Looking a little past the corner passes over an overlap that is only round-off.
    probe = (hours * (1 + LIMIT_TOLERANCE * (2 * is_start - 1))).where(is_inside)
    columns = {"item": comparison["item"], "hours": hours, "probe": probe}
    for side in SIDES:
        columns |= {f"{side}_{end}": comparison[f"{side}_{end}"] for end in ("first", "last")}
        step = columns[f"{side}_step"] = profiles.step_at(comparison[side], probe)
        columns |= {f"{side}_{name}": profiles.value_at(name, step, hours) for name in VALUES}
    excess = {
        f"{name}_excess": columns[f"test_{name}"] - columns[f"plant_{name}"] for name in VALUES
    }
    is_unmatched = (columns["plant_pressure"] > LIMIT_TOLERANCE) & columns["test_pressure"].isna()
    found = found[["owner", "step", "edge"]].assign(
        **columns, **excess, unmatched=is_unmatched.astype(int), order=hours.map(drop_noise)
    )
    # At one corner, the end of a step comes before the start of the next.
    return found.sort_values(["owner", "order", "edge"], kind="stable", ignore_index=True)


def least_excess(moments: pd.DataFrame, count: int) -> pd.DataFrame:
    """Return each comparison's envelope margins, and whether pressures are missing."""
    owner = moments["owner"]
    least = {
        margin: per_owner(moments[f"{name}_excess"], owner, "min")
        for name, margin in VALUES.items()
    }
    is_partial = moments["probe"].notna() & moments["plant_pressure"].isna()
    return row_ranges(owner, count, "moment").assign(
        **least,
        unmatched=per_owner(moments["unmatched"], owner, "sum"),
        plant_lacks_pressure=per_owner(is_partial, owner, "any"),
    )


def shortfalls(moments: pd.DataFrame, name: str, count: int) -> Column:
    """Return, as text for each comparison, the times at which the test is below the plant."""
    words = [""] * count
    for owner, probes in moments.dropna(subset="probe").sort_values("probe").groupby("owner"):
        spans = intervals_below_zero(probes["hours"].tolist(), probes[f"{name}_excess"].tolist())
        words[int(str(owner)) - 1] = short_list(
            f"{drop_noise(start):.4g} to {drop_noise(end):.4g} h" for start, end in spans
        )
    return pd.Series(words)
