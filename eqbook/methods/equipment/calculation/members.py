"""Finding which parts, items and tests are the members of each piece of equipment.

Each member links to the row that gives its life and verdict, under `test`, `part`, `aged_item` or
`comparison`. A tested part has both of the first two, and the test governs.

An item that belongs only to a type test is listed too, so that no row is left out. Its test stands
for it, so it has no requirement and no dates of its own here.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from eqbook.methods.accident_comparison.calculation.margins import Comparisons
from eqbook.methods.design_life.calculation.lives import DesignLives
from eqbook.methods.equipment.calculation.named_items import NamedItems
from eqbook.methods.remaining_life.calculation.final_results import FinalResults
from eqbook.methods.shared.calculation.checks import either
from eqbook.methods.shared.calculation.links import first_where, follow, links_to, numbers_of
from eqbook.methods.shared.equations import Column
from eqbook.methods.type_test.calculation import TypeTests

BY_TEST, BY_ANALYSIS, BY_AGING, FOR_A_TEST, ACCIDENT = (
    "type test", "analysis", "aging", "aging, for a type test", "accident test",
)  # fmt: skip
OVER_PERIODS = "aging over the service periods"
LINKS = ("test", "part", "aged_item", "comparison")
AGREEMENT = 1.01
"""Two members agree on a value if neither has more than this times that of the other."""

GAPS = ("lacks_radiation", "lacks_accident", "has_doses")
_OF_SERVICE = ["required_years", "installed", "until", "assessed", "interval", "own_every"]
_COLUMNS = ["item", "owner_name", "basis", *LINKS, "named_by", "life", "life_scale", "reason"]
_COLUMNS += [*_OF_SERVICE, "ramp_allowance", "plant_dose", "item_allows", "is_as_hot"]
_COLUMNS += [*GAPS, "entry"]


@dataclass(frozen=True)
class Sources:
    """The outcomes from which members come. `named` is there if `tests` is."""

    analysis: DesignLives | None
    tests: TypeTests | None
    named: NamedItems | None
    items: FinalResults | None
    comparisons: Comparisons | None


def all_members(sources: Sources, listed: Sequence[str]) -> pd.DataFrame:
    """Return all members, with those of the same equipment together, and the `listed` first."""
    analysis, tests, named = sources.analysis, sources.tests, sources.named
    tested = _tested(tests, named, analysis) if tests and named else None
    pieces = [
        tested,
        _analysed(analysis, tested) if analysis else None,
        _aged(sources.items, tests, tested) if sources.items else None,
        _compared(sources.comparisons) if sources.comparisons else None,
    ]
    present = [piece for piece in pieces if piece is not None and len(piece)]
    if not present:
        return pd.DataFrame(columns=_COLUMNS)
    members = pd.concat(present, ignore_index=True).reindex(columns=_COLUMNS)
    names = members["owner_name"].map(_spellings([frame["owner_name"] for frame in present]))
    members = members.assign(owner_name=names, **{gap: members[gap].eq(True) for gap in GAPS})
    order = links_to(listed, names).fillna(pd.Series(pd.factorize(names)[0] + len(listed) + 1))
    return members.iloc[np.argsort(order, kind="stable")].reset_index(drop=True)


def rows_of_parts(members: pd.DataFrame, sources: Sources, *columns: str) -> pd.DataFrame:
    """Return these columns of the analysis for each member that is in Parts, tested or not."""
    analysis = sources.analysis
    parts = (
        analysis.parts.assign(entry=pd.Series(analysis.table.entries))
        if analysis
        else pd.DataFrame()
    )
    return follow(parts.reindex(columns=list(columns)), members["part"])


def rows_of_items(links: Column, sources: Sources, *columns: str) -> pd.DataFrame:
    """Return these columns of each linked item's own results."""
    items = sources.items
    rows = items.original.assign(entry=pd.Series(items.table.entries)) if items else pd.DataFrame()
    return follow(rows.reindex(columns=list(columns)), links)


def extreme(members: pd.DataFrame, values: Column, how: Literal["min", "max"]) -> pd.DataFrame:
    """Return, beside each member, the "min" or "max" `value` in its equipment, and whose it is."""
    value = values.groupby(members["owner"]).transform(how)
    link = follow(first_where(values == value, members["owner"]), members["owner"])
    return follow(members[["item", "installed"]], link).assign(value=value)


def _spellings(tables: Sequence[Column]) -> dict[str, str]:
    """Map each name to one spelling. Case is ignored, unless one table has both spellings."""
    spelt = [names.drop_duplicates() for names in tables]
    apart = {key for names in spelt for key in names.str.lower()[names.str.lower().duplicated()]}
    first: dict[str, str] = {}
    return {
        name: name if name.lower() in apart else first.setdefault(name.lower(), name)
        for names in spelt
        for name in names
    }


def _tested(tests: TypeTests, named: NamedItems, analysis: DesignLives | None) -> pd.DataFrame:
    """Return a member for each part that has a type test."""
    rows = tests.rows
    owner = follow(tests.table.frame["component"], rows["first"])
    if analysis:
        owner = follow(analysis.table.frame["component"], rows["part"]).fillna(owner)
    return (
        rows[["item", "reason"]]
        .join(named.tests[["item_allows", "is_as_hot"]])
        .assign(
            owner_name=owner,
            basis=BY_TEST,
            test=numbers_of(rows),
            part=rows["part"].mask(rows["part"].duplicated()),
            life=rows["qualified_life"],
            required_years=named.tests["member_required"],
            own_every=named.tests["member_every"],
            **{
                key: named.tests[f"member_{key}"]
                for key in ("installed", "until", "assessed", "interval")
            },
            lacks_radiation=~rows["has_radiation_life"],
            entry=follow(pd.Series(tests.table.entries), rows["first"]),
        )
    )


def _analysed(analysis: DesignLives, tested: pd.DataFrame | None) -> pd.DataFrame:
    """Return a member for each part that has no type test."""
    parts, typed = analysis.parts, analysis.table.frame
    members = parts[
        ["item", "reason", "installed", "interval", "required_years", "life_scale"]
    ].assign(
        owner_name=typed["component"],
        basis=BY_ANALYSIS,
        part=numbers_of(parts),
        life=parts["design_life"],
        own_every=parts["replaced_every"],
        lacks_radiation=~parts["has_doses"],
        lacks_accident=typed["profile"].isna(),
        entry=pd.Series(analysis.table.entries),
    )
    return members if tested is None else members[~members["part"].isin(tested["part"])]


def _aged(
    items: FinalResults, tests: TypeTests | None, tested: pd.DataFrame | None
) -> pd.DataFrame:
    """Return a member for each item that has a life.

    An item with no component that a type test names belongs to that test's equipment.
    """
    rows, owner = items.rows, items.table.frame["component"]
    step = pd.Series(np.nan, rows.index)
    if tests and tested is not None:
        step = first_where(tests.steps["aging_item"].notna(), tests.steps["aging_item"], len(rows))
        step = step.where(owner.isna())
        owner = owner.fillna(follow(tested["owner_name"], follow(tests.steps["test"], step)))
    is_own = step.isna()
    service = rows.assign(interval=items.original["interval"], own_every=rows["replaced_every"])
    kept = rows[["item", "life", "life_scale", "reason", "entry"]]
    return kept.join(service.loc[is_own, _OF_SERVICE]).assign(
        owner_name=owner.fillna(rows["item"]),
        basis=either(is_own, BY_AGING, FOR_A_TEST).mask(rows["assessment"].notna(), OVER_PERIODS),
        aged_item=numbers_of(rows),
        named_by=step,
        lacks_radiation=is_own & ~rows["has_doses"],
        lacks_accident=is_own,
    )[rows["life"].notna()]


def _compared(comparisons: Comparisons) -> pd.DataFrame:
    """Return a member for each accident comparison."""
    rows = comparisons.rows
    return rows[["item", "reason"]].assign(
        owner_name=comparisons.table.frame["component"].fillna(rows["item"]),
        basis=ACCIDENT,
        comparison=numbers_of(rows),
        ramp_allowance=rows["allowance"] * 3600,
        plant_dose=rows["plant_dose"],
        has_doses=rows["plant_dose"].notna() & rows["test_dose"].notna(),
        entry=pd.Series(comparisons.table.entries),
    )
