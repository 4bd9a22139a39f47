"""The questions and notes about accident comparisons."""

import pandas as pd

from eqbook.inputs.model import Doubt, InputTable
from eqbook.inputs.settings import Settings
from eqbook.methods.accident_comparison.calculation import envelope
from eqbook.methods.activation_energy.calculation.energies import (
    curvatures,
    high_energies,
    hot_extrapolations,
    unsourced,
    weak_fits,
)
from eqbook.methods.profiles.calculation import Profiles
from eqbook.methods.shared.calculation.checks import Checker
from eqbook.methods.shared.calculation.links import follow, per_owner
from eqbook.methods.shared.calculation.settings import relaxed_setting
from eqbook.methods.shared.equations import Column, meets, misses

_HOTTEST_USUAL_TEST, _WIDEST_USUAL_MARGIN, _HIGHEST_USUAL_PRESSURE = 250.0, 100.0, 20.0
"""In °C, K and bar."""

_BELOW = {"kelvin": "cooler than the plant", "pressure": "below the plant's pressure"}
OTHER_MARGIN = "with that energy the time margin is {margin:,.4g} %, and {least:g} % is required"


def doubts_about(
    check: Checker,
    table: InputTable,
    moments: pd.DataFrame,
    profiles: Profiles,
    cool_margin: Column,
) -> list[Doubt]:
    """Return all warnings. `cool_margin` is the time margin by the energy of the coolest ovens."""
    rows, settings = check.rows, table.settings
    least = pd.Series(settings.time_margin, rows.index)
    peak = rows[["plant_peak", "test_peak"]].max(axis=1) + settings.kelvin_offset
    coolest = follow(profiles.rows["last_kelvin"], rows["plant"]).clip(upper=rows["reference"])
    return [
        *unsourced(table, check),
        *weak_fits(check, "energy"),
        *curvatures(
            check,
            "energy",
            coolest,
            OTHER_MARGIN,
            margin=cool_margin,
            least=least,
            would_fail=~meets(cool_margin, least),
        ),
        *high_energies(check, "energy", rows["activation_energy"]),
        *hot_extrapolations(check, "energy", peak, settings),
        *profiles.extensions(check, rows["plant"]),
        *_unassessed_margins(check),
        *_shortfalls(check, moments, profiles),
        *_short_tests(check, settings),
        *_other_units(check),
        *_relaxed_margins(check, settings),
    ]


def _unassessed_margins(check: Checker) -> list[Doubt]:
    """Warn where only one of the plant and the test has a dose or a pressure."""
    rows, warnings = check.rows, []
    for name in ("dose", "pressure"):
        plant, test = rows[f"plant_{name}"], rows[f"test_{name}"]
        in_plant = f"the test has a {name} and the plant has none, so that margin is not assessed."
        in_test = f"the plant has a {name} and the test has none. Give the test's."
        warnings += check.warn("margin-not-assessed", plant.isna() & test.notna(), "item", in_plant)
        warnings += check.warn("margin-not-assessed", (plant > 0) & test.isna(), "item", in_test)
    text = "some of the plant's pressures are blank, and the test is not compared with those."
    is_partial = rows["plant_lacks_pressure"] & rows["plant_pressure"].notna()
    return warnings + check.warn("margin-not-assessed", is_partial, "plant", text)


def _shortfalls(check: Checker, moments: pd.DataFrame, profiles: Profiles) -> list[Doubt]:
    """Warn where the test is below the plant: within the envelope, and after its end."""
    rows, warnings = check.rows, []
    rest = rows.assign(since=rows["until"], until=rows["mission"].clip(upper=rows["test_length"]))
    later = envelope.moments(rest, profiles)
    advice = (
        " The time margin counts only heat, and credits hotter hours for cooler ones. Say why the "
        "equipment would stand the plant's conditions at that time."
    )
    for name, words in _BELOW.items():
        text = f"the test is {words} from {{spans}}."
        spans = envelope.shortfalls(moments, name, len(rows))
        warnings += check.warn("not-enveloped", spans != "", "test", text, spans=spans)
        spans = envelope.shortfalls(later, name, len(rows))
        warnings += check.warn(
            "not-enveloped-later", spans != "", "test", text + advice, spans=spans
        )
    lacks = (per_owner(later["unmatched"], later["owner"], "sum") > 0) & (
        rows["pressure_given"] == "yes"
    )
    text = "after {until:,.4g} h the plant has a pressure, and the test has none. Give the test's."
    return warnings + check.warn("not-enveloped-later", lacks, "test", text)


def _short_tests(check: Checker, settings: Settings) -> list[Doubt]:
    """Ask where a few hot hours stand for a long mission, or an allowance hides the whole peak."""
    rows, least = check.rows, settings.minimum_aging_time
    is_accelerated = misses(rows["test_length"], rows["mission"])
    credited = (
        "the test is shorter than the mission, so its hottest hours are credited for the long, "
        "cooler end of the accident. Give a Transient time to leave those hours out, or justify "
        "the credit."
    )
    short = (
        "a test of {test_length:,.4g} h stands for a mission of {mission:,.5g} h. That is under "
        f"the minimum aging time of {least:g} h, and slow effects such as moisture may not show. "
        "Say why it is enough."
    )
    hidden = (
        "the ramp allowance of {allowance:,.4g} h is as long as the plant's peak, so the test is "
        "never compared with that peak. Check the number and its unit."
    )
    hides_peak = (rows["peak_end"] > 0) & meets(rows["allowance"], rows["peak_end"])
    is_usually_short = is_accelerated & misses(rows["test_length"], Settings.minimum_aging_time)
    return [
        *check.warn(
            "peak-credited", is_accelerated & (rows["transient"] == 0), "transient", credited
        ),
        *check.warn(
            "short-test", is_accelerated & misses(rows["test_length"], least), "test", short
        ),
        *check.warn("implausible", hides_peak, "allowance", hidden),
        *relaxed_setting(check, settings, "Minimum_aging_time", is_usually_short),
    ]


def _other_units(check: Checker) -> list[Doubt]:
    """Ask about a test that is so far above the plant that its numbers may be in °F or in psi."""
    rows = check.rows
    is_hot = meets(rows["test_peak"], _HOTTEST_USUAL_TEST) & meets(
        rows["temperature_margin"], _WIDEST_USUAL_MARGIN
    )
    is_high = meets(rows["test_pressure"], _HIGHEST_USUAL_PRESSURE) & meets(
        rows["test_pressure"], 5 * rows["plant_pressure"]
    )
    hot = (
        "the test peaks at {test_peak:.4g} °C, and the plant at only {plant_peak:.4g} °C. Check "
        "that the test's numbers are not in °F."
    )
    high = (
        "the test peaks at {test_pressure:.4g} bar, and the plant at only {plant_pressure:.4g} "
        "bar. Check that the test's numbers are not in psi or kPa."
    )
    return [
        *check.warn("implausible", is_hot, "test", hot),
        *check.warn("implausible", is_high, "test", high),
    ]


def _relaxed_margins(check: Checker, settings: Settings) -> list[Doubt]:
    """Ask about each margin that a comparison is judged by, if it is below its default."""
    warnings = []
    for name, unit in (("temperature", "K"), ("pressure", "%"), ("dose", "%"), ("time", "%")):
        found = f"{name}_margin"
        stake = f"the test has a {name} margin of {{{found}:,.4g}} {unit}"
        is_used = check.rows[found].notna()
        warnings += relaxed_setting(check, settings, found.capitalize(), is_used, stake)
    return warnings
