"""Calculating each assessed item's life used, its life left, and its verdict."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from eqbook.inputs.model import Doubt, Inputs, InputTable
from eqbook.inputs.settings import Settings
from eqbook.methods.activation_energy.calculation.energies import OF_THE_FIT
from eqbook.methods.qualified_life.calculation import mechanisms
from eqbook.methods.qualified_life.calculation.lives import AgedItems
from eqbook.methods.qualified_life.equations import inverse_shift
from eqbook.methods.remaining_life.calculation import doubts
from eqbook.methods.remaining_life.calculation.dates import check_assessments, days
from eqbook.methods.remaining_life.calculation.final_results import FinalResults, combine_results
from eqbook.methods.remaining_life.calculation.item_periods import item_periods_of, periods_of
from eqbook.methods.remaining_life.calculation.trace import Trace, trace_of
from eqbook.methods.remaining_life.table import ASSESSMENTS, PERIODS
from eqbook.methods.service import calculation as service
from eqbook.methods.shared.calculation.checks import Checker, or_text
from eqbook.methods.shared.calculation.computed import Computed, Tables
from eqbook.methods.shared.calculation.links import follow, groups, links_to, per_owner, row_ranges
from eqbook.methods.shared.calculation.verdicts import Condition, judge, long_enough
from eqbook.methods.shared.equations import LIMIT_TOLERANCE, Column
from eqbook.methods.shared.method import Outcomes
from eqbook.methods.shared.words import NOT_AVAILABLE, NOT_LIMITING, NOT_REACHABLE
from eqbook.methods.weighted_temperature.calculation import Histories
from eqbook.problems import InputError

_OF_THE_ITEM = [
    *("slope", "rise", "duty", "aging_kelvin", "aging_hours", "dose_rate", "dose_left", "interval"),
    *("cycle_years", "cycle_life", "radiation_scale", *OF_THE_FIT),
]
_RESULTS = (
    "life_used", "life_used_at_end", "thermal_life", "radiation_life", "cycle_life",
    "qualified_life", "governed_by", "remaining_life", "replace_by", "maximum_future_temperature",
    "verdict", "reason",
)  # fmt: skip


@dataclass(frozen=True)
class RemainingLives:
    items: AgedItems
    services: pd.DataFrame
    periods: pd.DataFrame
    item_periods: pd.DataFrame
    rows: pd.DataFrame
    final: FinalResults
    trace: Trace
    warnings: list[Doubt]

    @property
    def tables(self) -> Tables:
        final = ("life", "reason", "replaced_every", "required_years", "installed", "until")
        renamed = self.final.rows.rename(columns={name: f"final_{name}" for name in final})
        return {
            "services": Computed(self.services),
            "periods": Computed(self.periods),
            "stints": Computed(self.item_periods),
            "assessments": Computed(self.rows, _RESULTS),
            "aged items": Computed(renamed),
        }


def final_results(earlier: Outcomes) -> FinalResults | None:
    """Return the items' final results, or None if there are no items."""
    if remaining := earlier.get(RemainingLives):
        return remaining.final
    return combine_results(items) if (items := earlier.get(AgedItems)) else None


def calculate(
    inputs: Inputs, items: AgedItems | None, histories: Histories | None
) -> RemainingLives:
    """Calculate how much life each assessed item has used and has left, and judge it."""
    if not (items and inputs.get(ASSESSMENTS)):
        raise InputError(
            f"{inputs[PERIODS].entries[0].place('service')}: no item uses these periods. Add the "
            f"table {ASSESSMENTS.name}, with a row for each item to assess."
        )
    table, settings = inputs[ASSESSMENTS], inputs.settings
    periods = periods_of(inputs[PERIODS], histories)
    services = groups(periods["item"])
    rows = _assessments(table, items, services, periods)
    check_assessments(Checker(table.entries, rows))
    item_periods = item_periods_of(
        Checker(table.entries, rows), periods, histories, settings.hours_per_year
    )
    rows = rows.join(row_ranges(item_periods["owner"], len(rows), "stint")).join(
        _used(rows, item_periods)
    )
    rows = rows.join(_lives(rows, item_periods, settings)).join(_hottest(rows, settings))
    rows = rows.join(_judged(rows, items))
    warnings = [
        *doubts.about_assessments(Checker(table.entries, rows), item_periods, items, histories),
        *doubts.about_doses(Checker(table.entries, rows), item_periods, periods),
        *doubts.about_periods(Checker(inputs[PERIODS].entries, periods), histories, settings),
    ]
    final, trace = combine_results(items, rows, table.entries), trace_of(rows, item_periods)
    return RemainingLives(items, services, periods, item_periods, rows, final, trace, warnings)


def _assessments(
    table: InputTable, items: AgedItems, services: pd.DataFrame, periods: pd.DataFrame
) -> pd.DataFrame:
    """Return each assessment with its item's data, its service and its dates."""
    typed, year = table.frame, table.settings.hours_per_year / 24
    link = links_to(items.rows["item"], typed["item"])
    used = links_to(services["item"], typed["service"])
    item, ends = follow(items.rows, link), follow(services, used)
    installed = typed["installed"].where(typed["installed"].notna(), item["installed"])
    return (
        typed[["item", "assessed", "until"]]
        .join(item[_OF_THE_ITEM])
        .assign(
            aged_item=link,
            original_life=item["qualified_life"],
            original_scale=item["life_scale"],
            original_kelvin=item["service_kelvin"],
            has_doses=item["dose_left"].notna(),
            service=used,
            service_name=typed["service"],
            first_period=ends["first"],
            last_period=ends["last"],
            opening=follow(periods["start"], ends["first"]),
            installed=installed,
            served=(days(typed["assessed"]) - days(installed)) / year,
            required_years=(days(typed["until"]) - days(installed)) / year,
        )
    )


def _used(rows: pd.DataFrame, item_periods: pd.DataFrame) -> pd.DataFrame:
    """Return the share of its life that each mechanism has used, at both dates.

    A share of a life of 0 is "not available".
    """
    used: dict[str, Column] = {}
    left = rows["dose_left"]
    for when, years, name in (("now", "served", ""), ("at_end", "required_years", "_at_end")):
        dose = per_owner(item_periods[f"dose_{when}"], item_periods["owner"], "sum")
        is_spent = (left < 0) | ((left == 0) & (dose > 0))
        shares = {
            f"thermal_{when}": per_owner(
                item_periods[f"used_{when}"], item_periods["owner"], "sum"
            ),
            f"radiation_{when}": (dose / left).mask((left <= 0), 0),
            f"cycles_{when}": rows[years] / rows["cycle_years"],
        }
        largest = 100 * pd.DataFrame(shares).max(axis=1)
        used |= shares | {
            f"radiation_{when}": or_text(shares[f"radiation_{when}"], is_spent, NOT_AVAILABLE),
            f"life_used{name}": or_text(largest, is_spent, NOT_AVAILABLE),
        }
    return pd.DataFrame(used)


def _lives(rows: pd.DataFrame, item_periods: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """Return each mechanism's life over the periods, the shortest, and what remains of it."""
    by_dose = per_owner(item_periods["dose_years"], item_periods["owner"], "sum")
    lives = pd.DataFrame(
        {"thermal_life": per_owner(item_periods["lived"], item_periods["owner"], "sum")}
    ).assign(radiation_years=by_dose, radiation_life=mechanisms.infinite_as_text(by_dose))
    lives = lives.join(mechanisms.shortest(lives.join(rows[["cycle_years", "radiation_scale"]])))
    life = lives["qualified_life"]
    return lives.assign(
        remaining_life=life - rows["served"],
        remaining_scale=np.maximum(life, lives["life_scale"]),
        replace_by=service.replacement_dates(rows, life, settings),
    )


def _hottest(rows: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """Return the highest future temperature at which the thermal life lasts as required."""
    rest, hours = 1 - rows["thermal_now"], settings.hours_per_year
    future = (rows["required_years"] - rows["served"]) * hours
    shift = inverse_shift(
        rows["slope"], future, rows["aging_hours"] * rest.where(rest > LIMIT_TOLERANCE)
    )
    inverse = 1 / rows["aging_kelvin"] + shift
    hottest = or_text(settings.celsius(1 / inverse), inverse <= 0, NOT_LIMITING)
    return pd.DataFrame({"shift": shift}).assign(
        maximum_future_temperature=hottest.where(shift.notna(), NOT_REACHABLE)
    )


def _judged(rows: pd.DataFrame, items: AgedItems) -> pd.DataFrame:
    """Judge each assessed item by its evidence, and by whether it lasts as required."""

    def of_the_item(column: "Column | None") -> Column:
        assert column is not None
        return follow(column, rows["aged_item"])

    evidence = {
        name: Condition(
            of_the_item(condition.is_met), condition.reason, of_the_item(condition.applies)
        )
        for name, condition in mechanisms.evidence(items.table).items()
    }
    return judge(
        **evidence, long_enough=long_enough(rows["qualified_life"], rows["required_years"])
    )
