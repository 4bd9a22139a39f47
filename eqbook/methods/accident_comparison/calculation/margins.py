"""Calculating each comparison's margins and its verdict."""

from dataclasses import dataclass

import pandas as pd

from eqbook.inputs.model import Doubt, InputTable
from eqbook.inputs.settings import Settings
from eqbook.methods.accident_comparison.calculation import envelope
from eqbook.methods.accident_comparison.calculation.doubts import doubts_about
from eqbook.methods.accident_comparison.calculation.envelope import SIDES
from eqbook.methods.accident_comparison.equations import percent_margin
from eqbook.methods.accident_comparison.words import (
    COOLER,
    ENDS_EARLY,
    LATE,
    LOWER,
    NO_DOSE,
    NO_PRESSURE,
    TOO_SMALL,
)
from eqbook.methods.activation_energy.calculation.energies import energies
from eqbook.methods.activation_energy.calculation.fitting import Fits
from eqbook.methods.profiles.calculation import AS_TYPED, CHARTS, Profiles, hours_held
from eqbook.methods.shared.calculation.checks import Checker
from eqbook.methods.shared.calculation.computed import Computed, Tables
from eqbook.methods.shared.calculation.links import follow, per_owner, row_ranges
from eqbook.methods.shared.calculation.verdicts import Condition, judge
from eqbook.methods.shared.equations import LIMIT_TOLERANCE, Column, acceleration_factor, meets

MARGINS = ("temperature", "pressure", "dose", "time")


@dataclass(frozen=True)
class Comparisons:
    """The comparisons' results. `terms` has each step's equivalent time, for plant and test."""

    table: InputTable
    rows: pd.DataFrame
    terms: dict[str, pd.DataFrame]
    moments: pd.DataFrame
    trace: pd.DataFrame
    profiles: Profiles
    warnings: list[Doubt]

    @property
    def tables(self) -> Tables:
        results = [
            *(f"{side}_equivalent" for side in SIDES),
            *(f"{name}_margin" for name in MARGINS),
            *envelope.VALUES.values(),
        ]
        return {
            "comparisons": Computed(self.rows, [*results, "verdict", "reason"]),
            "moments": Computed(self.moments),
            **{f"{side} terms": Computed(terms) for side, terms in self.terms.items()},
        }


def calculate(table: InputTable, profiles: Profiles, fits: Fits | None) -> Comparisons:
    """Compare each test's accident with the plant's, and judge its margins."""
    rows = energies(table, fits).assign(
        item=table.frame["item"],
        reference=table.base("reference").fillna(
            follow(profiles.rows["last_kelvin"], profiles.links(table.frame["plant"]))
        ),
        mission=table.base("mission"),
        transient=table.base("transient").fillna(0),
        allowance=table.base("allowance").fillna(0),
    )
    coldest = rows["reference"].clip(upper=profiles.steps["kelvin"].min())
    Checker(table.entries, rows).refuse_extremes("energy", rows["slope"], coldest)
    rows = pd.concat([rows, *(_side(side, table, profiles) for side in SIDES)], axis=1)
    terms = {side: _terms(rows, side, profiles) for side in SIDES}
    terms["plant"] = terms["plant"].join(envelope.peak_times(terms["plant"], rows, profiles))
    rows = rows.join(_equivalents(rows, terms, profiles))
    rows = rows.join(envelope.window(rows, terms["plant"], profiles)).join(_margins(rows, profiles))
    Checker(table.entries, rows).refuse(
        (rows["allowance"] > 0) & meets(rows["allowance"], rows["until"]),
        "allowance",
        "Ramp allowance reaches the end of the comparison, at {until:.6g} h, and leaves nothing "
        "to compare. Shorten it.",
    )
    moments = envelope.moments(rows, profiles)
    rows = rows.join(envelope.least_excess(moments, len(rows)))
    rows = rows.join(_judged(rows, table.settings))
    pairs = rows[list(SIDES)].drop_duplicates().head(CHARTS).to_numpy()
    trace = profiles.trace([(int(number), AS_TYPED) for number in pairs.ravel()], table.settings)
    check = Checker(table.entries, rows)
    cool_energy = rows["fit_cool_energy"].where(rows["fit_cool_energy"] > 0)
    cool_margin = time_margins_with(table.settings.slope(cool_energy), rows, profiles)
    warnings = doubts_about(check, table, moments, profiles, cool_margin)
    return Comparisons(table, rows, terms, moments, trace, profiles, warnings)


def time_margins_with(slope: Column, rows: pd.DataFrame, profiles: Profiles) -> Column:
    """Return the time margins that the comparisons would have with these other slopes."""
    if slope.isna().all():
        return slope
    rows = rows.assign(slope=slope)
    terms = {side: _terms(rows, side, profiles) for side in SIDES}
    return _margins(rows.assign(**_equivalents(rows, terms, profiles)), profiles)["time_margin"]


def _side(side: str, table: InputTable, profiles: Profiles) -> pd.DataFrame:
    """Return the link, peaks and dose of the plant's profile or of the test's."""
    link = profiles.links(table.frame[side])
    profile = follow(profiles.rows, link)
    peaks = {
        "peak": table.settings.celsius(profile["peak_kelvin"]),
        "pressure": profile["peak_pressure"],
    }
    columns = (
        pd.DataFrame(peaks).join(profile[["first", "last"]]).assign(dose=table.base(f"{side}_dose"))
    )
    return columns.add_prefix(f"{side}_").assign(**{side: link})


def _terms(rows: pd.DataFrame, side: str, profiles: Profiles) -> pd.DataFrame:
    """Return each step's equivalent time at the reference temperature.

    The plant's steps take their hotter end and stop at the mission time. The test's take their
    cooler end.
    """
    steps = profiles.steps_of(rows[side])
    comparison, is_plant = follow(rows, steps["owner"]), side == "plant"
    kelvin = steps["hotter" if is_plant else "cooler"]
    start = steps["start"].clip(lower=comparison["transient"])
    end = steps["end"].clip(upper=comparison["mission"] if is_plant else None)
    hours = (end - start).mask(meets(start, end), 0.0)
    factor = acceleration_factor(comparison["slope"], comparison["reference"], kelvin)
    terms = steps.assign(item=comparison["item"], kelvin=kelvin, start=start, end=end, hours=hours)
    return terms.assign(
        equivalent=hours * factor, equivalent_scale=(end * factor).where(hours > 0, 0)
    )


def _equivalents(
    rows: pd.DataFrame, terms: dict[str, pd.DataFrame], profiles: Profiles
) -> pd.DataFrame:
    """Return both sides' total equivalent times. The plant's last temperature is held."""
    plant = follow(profiles.rows, rows["plant"])
    held_from = plant["length"].clip(lower=rows["transient"])
    held = hours_held(rows["mission"], held_from)
    held_hours = held * acceleration_factor(rows["slope"], rows["reference"], plant["last_kelvin"])
    sums = {
        side: per_owner(side_terms["equivalent"], side_terms["owner"], "sum")
        for side, side_terms in terms.items()
    }
    ranges = [
        row_ranges(side_terms["owner"], len(rows), side) for side, side_terms in terms.items()
    ]
    return pd.concat(ranges, axis=1).assign(
        held_from=held_from,
        held=held,
        held_hours=held_hours,
        plant_equivalent=sums["plant"] + held_hours,
        test_equivalent=sums["test"],
    )


def _margins(rows: pd.DataFrame, profiles: Profiles) -> pd.DataFrame:
    """Return the test's margins over the plant in temperature, pressure, dose and time."""

    def margin(quantity: str) -> Column:
        plant = rows[f"plant_{quantity}"]
        return percent_margin(rows[f"test_{quantity}"], plant.where(plant > 0))

    length = follow(profiles.rows["length"], rows["test"])
    is_all_transient = meets(rows["transient"], rows["mission"])
    return pd.DataFrame({"test_length": length}).assign(
        temperature_margin=rows["test_peak"] - rows["plant_peak"],
        pressure_margin=margin("pressure"),
        dose_margin=margin("dose"),
        time_margin=margin("equivalent").mask(
            is_all_transient, percent_margin(length, rows["mission"])
        ),
    )


def _judged(rows: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """Return each comparison's conditions, its verdict and the reason."""

    def margin(name: str) -> Condition:
        found, least = rows[f"{name}_margin"], getattr(settings, f"{name}_margin")
        is_met = found >= least - LIMIT_TOLERANCE * max(least, 1)
        return Condition(is_met, TOO_SMALL.format(name), found.notna())

    def enveloped(name: str, reason: str) -> Condition:
        return Condition(rows[name] >= -LIMIT_TOLERANCE, reason, rows[name].notna())

    has_pressure = rows["test_pressure"].notna() & (rows["unmatched"] == 0)
    is_covered = meets(rows["wanted_from"], rows["since"]) & rows["envelope_margin"].notna()
    return judge(
        dose_given=Condition(rows["test_dose"].notna(), NO_DOSE, rows["plant_dose"] > 0),
        pressure_given=Condition(has_pressure, NO_PRESSURE, rows["plant_pressure"] > 0),
        **{f"{name}_met": margin(name) for name in MARGINS},
        covered=Condition(is_covered, LATE),
        hot_enough=enveloped("envelope_margin", COOLER),
        high_enough=enveloped("pressure_envelope_margin", LOWER),
        outlasts_peak=Condition(meets(rows["test_length"], rows["peak_end"]), ENDS_EARLY),
    )
