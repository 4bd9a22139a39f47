"""What a type test takes from the items that its steps name: dates, doses and a temperature."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from eqbook.methods.design_life.calculation.lives import DesignLives
from eqbook.methods.remaining_life.calculation.dates import dates, days
from eqbook.methods.remaining_life.calculation.final_results import FinalResults
from eqbook.methods.service import calculation as service
from eqbook.methods.shared.calculation.checks import Checker, either
from eqbook.methods.shared.calculation.links import follow, per_owner
from eqbook.methods.shared.equations import Column, meets
from eqbook.methods.type_test.calculation import TypeTests
from eqbook.methods.weighted_temperature.calculation import Histories

TEMPERATURE_TOLERANCE = 1.0
"""In K: how much cooler than the part an item's service may be."""


@dataclass(frozen=True)
class NamedItems:
    """`steps` has a row for each step of a type test, and `tests` one for each tested part."""

    steps: pd.DataFrame
    tests: pd.DataFrame


def named_items(
    tests: TypeTests,
    items: FinalResults | None,
    analysis: DesignLives | None,
    histories: Histories | None,
) -> NamedItems:
    """Return the facts of each step's item, and what each tested part takes from them."""
    steps = _facts_of_the_items(tests, items)
    if analysis and steps["part"].notna().any():
        steps = steps.join(_at_the_part(Checker(tests.table.entries, steps), analysis, histories))
    else:
        unknown = ["cold_rate", "hot_rate", "rate", "service_kelvin", "is_as_hot"]
        steps = steps.reindex(columns=[*steps.columns, *unknown])
    return NamedItems(steps, _of_the_tests(tests.rows, steps))


def _facts_of_the_items(tests: TypeTests, items: FinalResults | None) -> pd.DataFrame:
    """Return each step's item. `part` links to the part whose temperature must be compared."""
    link, test = tests.steps["aging_item"], follow(tests.rows, tests.steps["test"])
    of_final = ["installed", "until", "assessed", "replaced_every", "required_years", "assessment"]
    of_own = [
        "item",
        "interval",
        "slope",
        "service_kelvin",
        "dose_left",
        "accident_dose",
        "dose_rate",
    ]
    final = follow((items.rows if items else pd.DataFrame()).reindex(columns=of_final), link)
    original = follow((items.original if items else pd.DataFrame()).reindex(columns=of_own), link)
    years = pd.Series(np.fmax(final["required_years"], test["required_years"])).fillna(0)
    part = test["part"].where(link.notna() & final["assessment"].isna())
    return tests.steps[["item", "test", "aging_item"]].assign(
        item_name=original["item"],
        item_installed=final["installed"],
        item_until=final["until"],
        item_assessed=final["assessed"],
        item_interval=original["interval"],
        item_every=final["replaced_every"],
        item_required=final["required_years"],
        item_allows=(original["accident_dose"] + original["dose_rate"] * years).where(
            original["dose_left"].notna()
        ),
        part=part,
        slope=original["slope"].where(part.notna()),
        item_kelvin=original["service_kelvin"].where(part.notna()),
    )


def _at_the_part(
    check: Checker, analysis: DesignLives, histories: Histories | None
) -> pd.DataFrame:
    """Return each tested part's effective temperature, weighted with the energy of its item."""
    steps = check.rows
    part = follow(analysis.parts[service.CONDITIONS], steps["part"]).assign(slope=steps["slope"])
    check.refuse_extremes("aged_life", part["slope"], part["coldest"])
    weighted = service.effective_temperature(part, histories)
    is_as_hot = meets(steps["item_kelvin"] + TEMPERATURE_TOLERANCE, weighted["service_kelvin"])
    return weighted.assign(is_as_hot=either(is_as_hot).where(steps["part"].notna()))


def _of_the_tests(tests: pd.DataFrame, steps: pd.DataFrame) -> pd.DataFrame:
    """Return each tested part's own dates and requirement, or else those of its items."""
    owner = steps["test"]

    def of_its_items(name: str, how: str) -> Column:
        return per_owner(steps[f"item_{name}"].astype(float), owner, how)

    def date_of_its_items(name: str, how: str) -> Column:
        return per_owner(days(steps[f"item_{name}"]), owner, how)

    is_compared = per_owner(steps["part"].notna(), owner, "any")
    is_cooler = per_owner(steps["is_as_hot"] == "no", owner, "any")
    return tests[["item"]].assign(
        member_installed=dates(
            days(tests["installed"]).fillna(date_of_its_items("installed", "min"))
        ),
        member_until=dates(date_of_its_items("until", "max")),
        member_assessed=dates(date_of_its_items("assessed", "max")),
        member_interval=tests["interval"].fillna(of_its_items("interval", "min")),
        member_every=np.fmin(tests["replaced_every"], of_its_items("every", "min")),
        member_required=tests["required_years"].fillna(of_its_items("required", "max")),
        item_allows=of_its_items("allows", "min"),
        is_as_hot=either(~is_cooler).where(is_compared),
    )
