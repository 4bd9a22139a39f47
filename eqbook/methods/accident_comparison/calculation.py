from dataclasses import dataclass
from typing import Any

import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.inputs.settings import Settings
from eqbook.methods.accident_comparison.equations import cooler_spans, percent_margin
from eqbook.methods.activation_energy.calculation.energies import energies, unsourced
from eqbook.methods.activation_energy.calculation.fitting import Fits
from eqbook.methods.profiles.calculation import AS_TYPED, CHARTS, Profiles, hours_held
from eqbook.methods.shared.calculation.checks import Checker, either, verdict
from eqbook.methods.shared.calculation.links import follow, per_owner, row_ranges
from eqbook.methods.shared.equations import LIMIT_TOLERANCE, acceleration_factor, meets
from eqbook.problems import Finding, some, steady

MARGINS = ("temperature", "pressure", "dose", "time")
SIDES = ("plant", "test")


@dataclass(frozen=True)
class Comparisons:
    """`terms` has, for each side, the equivalent time of each step."""

    table: InputTable
    rows: pd.DataFrame
    terms: dict[str, pd.DataFrame]
    trace: pd.DataFrame
    warnings: list[Finding]


def calculate(table: InputTable, profiles: Profiles, fits: Fits | None) -> Comparisons:
    rows = energies(table, fits).assign(
        item=table.frame["item"],
        reference=table.base("reference"),
        mission=table.base("mission"),
        transient=table.base("transient").fillna(0),
    )
    coldest = rows["reference"].clip(upper=profiles.steps["kelvin"].min())
    Checker(table.entries, rows).refuse_extremes("energy", rows["slope"], coldest)
    rows = pd.concat([rows, *(_side(side, table, profiles) for side in SIDES)], axis=1)
    terms = {side: _terms(rows, side, profiles) for side in SIDES}
    rows = rows.join(_equivalents(rows, terms, profiles))
    rows = rows.join(_margins(rows, table.settings))
    pairs = rows[list(SIDES)].drop_duplicates().head(CHARTS).to_numpy()
    trace = profiles.trace([(int(each), AS_TYPED) for each in pairs.ravel()], table.settings)
    return Comparisons(
        table, rows, terms, trace, _warnings(Checker(table.entries, rows), table, profiles)
    )


def _side(side: str, table: InputTable, profiles: Profiles) -> pd.DataFrame:
    link = profiles.links(table.frame[side])
    profile = follow(profiles.rows, link)
    peaks = {
        "peak": table.settings.celsius(profile["peak_kelvin"]),
        "pressure": profile["peak_pressure"],
    }
    columns = pd.DataFrame(peaks).assign(dose=table.base(f"{side}_dose"))
    return columns.add_prefix(f"{side}_").assign(**{side: link})


def _terms(rows: pd.DataFrame, side: str, profiles: Profiles) -> pd.DataFrame:
    """The plant's steps take their hotter end and stop with the mission. The test's, the cooler."""
    steps = profiles.steps_of(rows[side])
    own, is_plant = follow(rows, steps["owner"]), side == "plant"
    kelvin = steps["hotter" if is_plant else "cooler"]
    start = steps["start"].clip(lower=own["transient"])
    end = steps["end"].clip(upper=own["mission"] if is_plant else None)
    hours = (end - start).mask(meets(start, end), 0.0)
    factor = acceleration_factor(own["slope"], own["reference"], kelvin)
    terms = steps.assign(item=own["item"], kelvin=kelvin, start=start, end=end, hours=hours)
    return terms.assign(equivalent=hours * factor, equivalent_scale=end * factor * (hours > 0))


def _equivalents(
    rows: pd.DataFrame, terms: dict[str, pd.DataFrame], profiles: Profiles
) -> pd.DataFrame:
    plant = follow(profiles.rows, rows["plant"])
    held_from = plant["length"].clip(lower=rows["transient"])
    held = hours_held(rows["mission"], held_from)
    held_hours = held * acceleration_factor(rows["slope"], rows["reference"], plant["last_kelvin"])
    sums = {side: per_owner(own["equivalent"], own["owner"], "sum") for side, own in terms.items()}
    ranges = [row_ranges(own["owner"], len(rows), side) for side, own in terms.items()]
    return pd.concat(ranges, axis=1).assign(
        held_from=held_from,
        held=held,
        held_hours=held_hours,
        plant_equivalent=sums["plant"] + held_hours,
        test_equivalent=sums["test"],
    )


def _margins(rows: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    found = {"temperature": rows["test_peak"] - rows["plant_peak"]}
    for margin, quantity in (("pressure", "pressure"), ("dose", "dose"), ("time", "equivalent")):
        plant = rows[f"plant_{quantity}"]
        found[margin] = percent_margin(rows[f"test_{quantity}"], plant.where(plant > 0))
    margins = pd.DataFrame(found)
    least = pd.Series({margin: getattr(settings, f"{margin}_margin") for margin in MARGINS})
    met = (
        margins.ge(least - LIMIT_TOLERANCE * least.clip(lower=1))
        .apply(either)
        .where(margins.notna())
    )
    judged = margins.add_suffix("_margin").join(met.add_suffix("_met"))
    return judged.assign(verdict=verdict(~(met == "no").any(axis=1)))


def _warnings(check: Checker, table: InputTable, profiles: Profiles) -> list[Finding]:
    rows = check.rows
    warnings = [*unsourced(table, check), *profiles.extensions(check, rows["plant"])]
    for margin in MARGINS[1:]:
        is_expected = (
            margin == "time" or (rows[f"plant_{margin}"] > 0) | rows[f"test_{margin}"].notna()
        )
        text = (
            f"the plant or the test gives no {margin} to compare, so the verdict does not cover "
            "that margin."
        )
        is_lacking = rows[f"{margin}_margin"].isna() & is_expected
        warnings += check.warn("margin-not-assessed", is_lacking, "item", text)
    spans = pd.Series(
        _cooler(row, profiles) if row["transient"] else "" for row in rows.to_dict("records")
    )
    text = (
        "in the transient the test is cooler than the plant from {spans}. The margins do not show "
        "this; justify it separately."
    )
    return warnings + check.warn("not-enveloped", spans != "", "test", text, spans=spans)


def _cooler(row: dict[Any, Any], profiles: Profiles) -> str:
    plant, test = (_outline(int(row[side]), profiles) for side in SIDES)
    spans = cooler_spans(plant, test, min(row["transient"], row["mission"]))
    return some((f"{steady(start):.4g} to {steady(end):.4g} h" for start, end in spans), 3)


def _outline(profile: int, profiles: Profiles) -> tuple[Any, Any]:
    """The corners of a profile as it was typed: their hours, and their temperatures."""
    row: Any = profiles.rows.loc[profile - 1]
    steps = profiles.steps.iloc[row["first"] - 1 : row["last"]]
    if row["is_curve"]:
        return steps["start"].to_numpy(), steps["kelvin"].to_numpy()
    return steps[["start", "end"]].to_numpy().ravel(), steps["kelvin"].to_numpy().repeat(2)
