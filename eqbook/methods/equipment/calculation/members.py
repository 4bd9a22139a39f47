"""Finding which parts, items and tests are the members of each piece of equipment.

Each member links to the row that gives its life and verdict, under `test`, `part`, `aged_item` or
`comparison`. A tested part has both of the first two, and the test governs.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from eqbook.methods.accident_comparison.calculation.margins import Comparisons
from eqbook.methods.design_life.calculation.lives import DesignLives
from eqbook.methods.remaining_life.calculation.final_results import FinalResults
from eqbook.methods.shared.calculation.checks import either
from eqbook.methods.shared.calculation.links import first_where, follow, numbers_of
from eqbook.methods.shared.equations import Column
from eqbook.methods.type_test.calculation import TypeTests

BY_TEST, BY_ANALYSIS, BY_AGING, FOR_A_TEST, ACCIDENT = (
    "type test", "analysis", "aging", "aging, for a type test", "accident test",
)  # fmt: skip
OVER_PERIODS = "aging over the service periods"
LINKS = ("test", "part", "aged_item", "comparison")
GAPS = ("lacks_requirement", "lacks_radiation", "lacks_accident", "has_doses")
_COLUMNS = ["item", "owner_name", "basis", *LINKS, "named_by", "life", "life_scale", "reason"]
_COLUMNS += ["required_years", "replace_by", "replaced_every", "allowance", *GAPS, "entry"]


def all_members(
    analysis: DesignLives | None,
    tests: TypeTests | None,
    items: FinalResults | None,
    comparisons: Comparisons | None,
) -> pd.DataFrame:
    """Return all members, with those of the same equipment next to each other."""
    tested = _tested(tests, analysis) if tests else None
    pieces = [
        tested,
        _analysed(analysis, tested) if analysis else None,
        _aged(items, tests, tested) if items else None,
        _compared(comparisons) if comparisons else None,
    ]
    present = [piece for piece in pieces if piece is not None and len(piece)]
    if not present:
        return pd.DataFrame(columns=_COLUMNS)
    members = pd.concat(present, ignore_index=True).reindex(columns=_COLUMNS)
    names = members["owner_name"].map(_spellings([frame["owner_name"] for frame in present]))
    members = members.assign(owner_name=names, **{gap: members[gap].eq(True) for gap in GAPS})
    return members.iloc[np.argsort(pd.factorize(names)[0], kind="stable")].reset_index(drop=True)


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


def _tested(tests: TypeTests, analysis: DesignLives | None) -> pd.DataFrame:
    """Return a member for each part that has a type test."""
    rows = tests.rows
    owner = follow(tests.table.frame["component"], rows["first"])
    if analysis:
        owner = follow(analysis.table.frame["component"], rows["part"]).fillna(owner)
    return rows[["item", "reason", "replace_by", "replaced_every", "required_years"]].assign(
        owner_name=owner,
        basis=BY_TEST,
        test=numbers_of(rows),
        part=rows["part"].mask(rows["part"].duplicated()),
        life=rows["qualified_life"],
        lacks_requirement=rows["required_years"].isna() & ~rows["item_has_requirement"],
        lacks_radiation=~rows["has_radiation_life"],
        entry=follow(pd.Series(tests.table.entries), rows["first"]),
    )


def _analysed(analysis: DesignLives, tested: pd.DataFrame | None) -> pd.DataFrame:
    """Return a member for each part that has no type test."""
    parts, typed = analysis.parts, analysis.table.frame
    members = parts[
        ["item", "reason", "replace_by", "replaced_every", "required_years", "life_scale"]
    ].assign(
        owner_name=typed["component"],
        basis=BY_ANALYSIS,
        part=numbers_of(parts),
        life=parts["design_life"],
        lacks_requirement=parts["required_years"].isna(),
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
    kept = ["item", "life", "life_scale", "reason", "replace_by", "replaced_every", "entry"]
    return rows[[*kept, "required_years"]].assign(
        owner_name=owner.fillna(rows["item"]),
        basis=either(is_own, BY_AGING, FOR_A_TEST).mask(rows["assessment"].notna(), OVER_PERIODS),
        aged_item=numbers_of(rows),
        named_by=step,
        lacks_requirement=is_own & rows["required_years"].isna(),
        lacks_radiation=is_own & ~rows["has_doses"],
        lacks_accident=is_own,
    )[rows["life"].notna()]


def _compared(comparisons: Comparisons) -> pd.DataFrame:
    rows = comparisons.rows
    return rows[["item", "reason"]].assign(
        owner_name=comparisons.table.frame["component"].fillna(rows["item"]),
        basis=ACCIDENT,
        comparison=numbers_of(rows),
        allowance=rows["allowance"] * 3600,
        has_doses=rows["plant_dose"].notna() & rows["test_dose"].notna(),
        entry=pd.Series(comparisons.table.entries),
    )
