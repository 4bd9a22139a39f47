"""Asking where an accident comparison and the parts or items describe different accidents."""

import pandas as pd

from eqbook.inputs.model import Doubt
from eqbook.inputs.notation.numbers import Column
from eqbook.inputs.settings import Settings
from eqbook.methods.accident_comparison.calculation.doubts import OTHER_MARGIN
from eqbook.methods.accident_comparison.calculation.margins import Comparisons, time_margins_with
from eqbook.methods.accident_comparison.equations import percent_margin
from eqbook.methods.equipment.calculation.members import (
    AGREEMENT,
    Sources,
    extreme,
    rows_of_items,
    rows_of_parts,
)
from eqbook.methods.equipment.calculation.named_items import TEMPERATURE_TOLERANCE
from eqbook.methods.questions.table import DIFFERS
from eqbook.methods.shared.calculation.checks import Checker
from eqbook.methods.shared.calculation.links import follow, per_owner
from eqbook.methods.shared.equations import misses
from eqbook.methods.shared.words import NONE


def against_comparisons(
    check: Checker, sources: Sources, comparisons: Comparisons, settings: Settings
) -> list[Doubt]:
    """Return the questions. `check` has the members."""
    return [
        *_energies(check, sources, comparisons, settings),
        *_milder_parts(check, sources, comparisons, settings),
        *_milder_comparisons(check, sources, comparisons, settings),
    ]


def _energies(
    check: Checker, sources: Sources, comparisons: Comparisons, settings: Settings
) -> list[Doubt]:
    """Ask about each comparison whose energy is above the lowest of its items and parts."""
    members, link = check.rows, check.rows["comparison"]
    slopes = rows_of_parts(members, sources, "lowest_slope")["lowest_slope"]
    slopes = slopes.fillna(rows_of_items(members["aged_item"], sources, "slope")["slope"])
    lowest, compared = extreme(members, slopes, "min"), follow(comparisons.rows["slope"], link)
    if not (is_higher := misses(AGREEMENT * lowest["value"], compared)).any():
        return []
    margins = time_margins_with(
        per_owner(lowest["value"], link, "min"), comparisons.rows, comparisons.profiles
    )
    text = (
        "the comparison uses {own:.3g} eV, but {other} has only {lowest:.3g} eV. A higher energy "
        "gives a hot test more credit. Use the lowest, or say why not."
    )
    return check.warn(
        DIFFERS,
        is_higher,
        "energy",
        text,
        stake=OTHER_MARGIN,
        own=compared * settings.boltzmann_constant,
        other=lowest["item"],
        lowest=lowest["value"] * settings.boltzmann_constant,
        margin=follow(margins, link),
        least=pd.Series(settings.time_margin, members.index),
    )


def _milder_parts(
    check: Checker, sources: Sources, comparisons: Comparisons, settings: Settings
) -> list[Doubt]:
    """Ask about each part whose accident is shorter or cooler than that of a comparison."""
    members = check.rows
    part = rows_of_parts(members, sources, "mission", "peak_kelvin", "entry")
    compared = follow(comparisons.rows[["mission", "plant_peak"]], members["comparison"])
    longest, hottest = (extreme(members, compared[key], "max") for key in compared.columns)
    of_parts = Checker(part["entry"].tolist(), members)
    shorter = (
        "its mission time is {mission:,.5g} h, but that of the comparison {other} is "
        "{longest:,.5g} h. Only {mission:,.5g} h of the accident count against its life. Correct "
        "one of them, or say why it is needed for less."
    )
    cooler = (
        "its accident profile peaks at {peak:.4g} °C, but the plant profile of the comparison "
        "{other} peaks at {hottest:.4g} °C. Correct one of them, or say why it stays cooler."
    )
    peak = settings.celsius(part["peak_kelvin"])
    return [
        *of_parts.warn(
            DIFFERS,
            misses(part["mission"], longest["value"]),
            "mission",
            shorter,
            cause="{other}",
            mission=part["mission"],
            other=longest["item"],
            longest=longest["value"],
        ),
        *of_parts.warn(
            DIFFERS,
            peak + TEMPERATURE_TOLERANCE < hottest["value"],
            "profile",
            cooler,
            cause="{other}",
            peak=peak,
            other=hottest["item"],
            hottest=hottest["value"],
        ),
    ]


def _milder_comparisons(
    check: Checker, sources: Sources, comparisons: Comparisons, settings: Settings
) -> list[Doubt]:
    """Ask about each comparison that would fail with a member's mission, dose or peak."""
    members, link = check.rows, check.rows["comparison"]
    compared = follow(
        comparisons.rows[["mission", "plant_dose", "plant_peak", "test_dose", "test_peak"]], link
    )
    typed = sources.analysis.table.base("mission") if sources.analysis else pd.Series(dtype=float)
    kelvin = rows_of_parts(members, sources, "peak_kelvin")["peak_kelvin"]
    mission = extreme(members, follow(typed, members["part"]), "max")
    dose = extreme(members, members["accident_dose"], "max")
    peak = extreme(members, settings.celsius(kelvin), "max")

    def ask(
        key: str, what: str, unit: str, value: Column, other: pd.DataFrame, fails: Column
    ) -> list[Doubt]:
        """Ask the comparison with the highest `value`, if another member's is higher still."""
        is_highest = value == value.groupby(members["owner"]).transform("max")
        is_less = is_highest & misses(AGREEMENT * value, other["value"])
        text = (
            f"the comparison takes the plant's {what} as {{own:,.5g}} {unit}, but {{other}} has "
            f"{{higher:,.5g}} {unit}. With that the test has too little margin. Correct one."
        )
        is_asked = is_less & fails & (members["reason"] == NONE)
        return check.warn(
            DIFFERS, is_asked, key, text, own=value, other=other["item"], higher=other["value"]
        )

    short_of_time = misses(
        follow(_time_margins(per_owner(mission["value"], link, "max"), comparisons), link),
        settings.time_margin,
    )
    short_of_dose = misses(
        percent_margin(compared["test_dose"], dose["value"]), settings.dose_margin
    )
    too_cool = misses(compared["test_peak"] - peak["value"], settings.temperature_margin)
    return [
        *ask("mission", "mission time", "h", compared["mission"], mission, short_of_time),
        *ask("plant_dose", "accident dose", "rad", compared["plant_dose"], dose, short_of_dose),
        *ask("plant", "peak temperature", "°C", compared["plant_peak"], peak, too_cool),
    ]


def _time_margins(missions: Column, comparisons: Comparisons) -> Column:
    """Return the time margin of each comparison whose mission is shorter than one of these."""
    rows = comparisons.rows
    slopes = rows["slope"].where(missions > rows["mission"])
    return time_margins_with(slopes, rows.assign(mission=missions), comparisons.profiles)
