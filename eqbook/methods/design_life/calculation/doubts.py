"""The questions and notes about analysed parts."""

import pandas as pd

from eqbook.inputs.model import Doubt, InputTable
from eqbook.inputs.settings import Settings
from eqbook.methods.activation_energy.calculation.energies import (
    by_the_coolest,
    curvatures,
    extrapolations,
    hot_extrapolations,
    weak_fits,
)
from eqbook.methods.design_life.calculation import thermal
from eqbook.methods.profiles.calculation import Profiles
from eqbook.methods.service import calculation as service
from eqbook.methods.shared.calculation.checks import Checker
from eqbook.methods.shared.calculation.settings import relaxed_setting
from eqbook.methods.shared.equations import Column
from eqbook.methods.weighted_temperature.calculation import Histories


def about_cases(
    check: Checker, histories: Histories | None, profiles: Profiles | None, settings: Settings
) -> list[Doubt]:
    """Return the doubts that arise from one part under one library record."""
    cases = check.rows

    def lives_of(changed: pd.DataFrame) -> Column:
        return thermal.recalculated_lives(changed, histories, profiles, settings)

    warnings = [
        *extrapolations(check, settings),
        *weak_fits(check, "material"),
        *hot_extrapolations(check, "material", cases["peak_kelvin"], settings),
    ]
    if cases["fit_cool_energy"].notna().any():
        lives = lives_of(by_the_coolest(cases, settings))
        warnings += curvatures(check, "material", cases["service_kelvin"], lesser_life=lives)
    if service.is_seldom_energized(cases).any():
        lives = lives_of(service.as_fractions(cases))
        warnings += service.small_duties(check, lives.groupby(cases["part"]).transform("min"))
    return warnings


def about_parts(
    check: Checker, table: InputTable, histories: Histories | None, profiles: Profiles | None
) -> list[Doubt]:
    """Return the doubts about each part's conditions."""
    parts, is_blank, settings = check.rows, table.frame.isna(), table.settings
    no_profile = "it has a mission time but no accident profile, so no accident aging is counted."
    no_dose = "no dose is given, so radiation aging is not assessed."
    by_default = parts["thermal_life"] * settings.safety_factor / Settings.safety_factor
    return [
        *(profiles.extensions(check, parts["profile"]) if profiles else ()),
        *service.history_warnings(check, table, histories),
        *check.warn(
            "no-profile", is_blank["profile"] & ~is_blank["mission"], "mission", no_profile
        ),
        *check.warn("no-radiation", ~parts["has_doses"], "part", no_dose),
        *service.cold_rooms(
            check, "service", parts["room"].fillna(parts["service_kelvin"]), settings
        ),
        *relaxed_setting(
            check,
            settings,
            "Safety_factor",
            parts["superseded_by"].isna(),
            "with the default the thermal life is {lesser_life:,.4g} years",
            lesser_life=by_default.clip(lower=0),
        ),
    ]
