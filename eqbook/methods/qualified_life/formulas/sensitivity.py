"""The sheet that shows how each thermal life changes with its energy and its temperature."""

from dataclasses import replace
from functools import partial

from eqbook.layout.model import Formula, Look, Quantity, Role
from eqbook.methods.activation_energy.formulas.energies import SLOPE
from eqbook.methods.qualified_life.formulas.evidence import LIFE, REQUIREMENT, Evidence
from eqbook.methods.qualified_life.formulas.mechanisms import other_lives, thermal_name
from eqbook.methods.qualified_life.formulas.ovens import has_ovens, oven_columns
from eqbook.methods.service import formulas as service
from eqbook.methods.shared.formulas.columns import celsius, link, rows_of
from eqbook.methods.shared.formulas.sections import Chapter, Section
from eqbook.methods.shared.formulas.verdicts import would_meet
from eqbook.methods.ten_degree_rule.formulas import CHOI


def sensitivity(given: Evidence) -> Chapter:
    """Declare each thermal life again, with a slightly changed energy or temperature."""
    ovens = oven_columns("{aged items.%s@owner}") if has_ovens(given.table) else []
    oven = "{aging_kelvin}" if ovens else "{aged items.aging_kelvin@owner}"
    slope = "({aged items.activation_energy@owner} + {energy_step}) / {Boltzmann_constant}"
    life = (
        "EXP({slope} * (1 / ({service_kelvin} + {temperature_step}) - 1 / "
        f"{oven})) * {{aged items.aging_hours@owner}} / {{Hours_per_year}}"
    )
    change = f"100 * ({{life}} / {{aged items.{thermal_name(given)}@owner}} - 1)"
    shifted = "{service_kelvin} + {temperature_step} - {Kelvin_offset}"
    fixed, signed = partial(Look, role=Role.LINK), Look("+0.0;-0.0;0.0", role=Role.RESULT)
    columns = [
        link("owner", "Item no."),
        Quantity("energy_step", "Energy change", "eV", look=fixed("+0.00;-0.00;0")),
        Quantity("temperature_step", "Temperature change", "K", look=fixed("+0;-0;0")),
        Formula("slope", "Changed slope", "K", slope, source=SLOPE.source),
        *service.weighting_columns(service.Varies.of(given.table), "{aged items.%s@owner}"),
        *ovens,
        celsius("temperature", "Service temperature then", shifted),
        Formula("life", "Thermal life then", "yr", life, source=f"{CHOI}, Eq. 6"),
        Formula("change", "Change in life", "%", change, look=signed, scale=100),
        _would_meet(given) if given.in_any(*LIFE, REQUIREMENT) else None,
    ]
    text = (
        "Each thermal life is calculated again, with a lower and a higher energy, and with a lower "
        "and a higher effective service temperature. A row that would fail has a no."
    )
    shown = ("item", "energy_step", "temperature_step", "temperature", "life", "change", "meets")
    table = replace(rows_of("variants", "Item", columns), exhibit=shown)
    section = Section("Sensitivity", [text], table)
    return Chapter(
        "Sensitivity", "How the qualified life depends on energy and temperature", [section]
    )


def _would_meet(given: Evidence) -> Formula:
    """Declare whether the item would still last long enough, by heat and by its other lives."""
    others = (f"{{aged items.{life}@owner}}" for life in other_lives(given.table).values())
    lives = ["{life}", *(f"IF(ISNUMBER({other}), {other}, {{life}})" for other in others)]
    shortest = f"MIN({', '.join(lives)})" if lives[1:] else "{life}"
    return would_meet(shortest, "{aged items.required_years@owner}")
