"""Each item's final results: those of its remaining life if it has one, or else its own."""

from dataclasses import dataclass

import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.methods.qualified_life.calculation.lives import AgedItems
from eqbook.methods.remaining_life.calculation.lives import RemainingLives
from eqbook.methods.shared.calculation.links import first_where, follow
from eqbook.methods.shared.method import Outcomes

_WORDS = [
    "qualified_life",
    "life_scale",
    "reason",
    "replace_by",
    "required_years",
    "replaced_every",
]


@dataclass(frozen=True)
class FinalResults:
    """The final results for the rows of Qualified life, each with a link to any `assessment`."""

    table: InputTable
    rows: pd.DataFrame

    @property
    def is_assessed(self) -> bool:
        return bool(self.rows["assessment"].notna().any())


def final_results(earlier: Outcomes) -> FinalResults | None:
    """Return the items' final results, or None if there are no items."""
    items = earlier.get(AgedItems)
    return combine_results(items, earlier.get(RemainingLives)) if items else None


def combine_results(items: AgedItems, remaining: RemainingLives | None) -> FinalResults:
    """Replace each assessed item's own results with those of its remaining life."""
    rows = items.rows[["item", *_WORDS]].assign(
        has_doses=items.rows["dose_left"].notna(),
        entry=pd.Series(items.table.entries),
        assessment=float("nan"),
    )
    if remaining:
        links = remaining.rows["aged_item"]
        link = first_where(links.notna(), links, len(rows))
        later = remaining.rows.assign(entry=pd.Series(remaining.table.entries))
        later = follow(later.reindex(columns=[*_WORDS, "entry"]), link)
        rows = rows.assign(
            assessment=link,
            **{key: rows[key].where(link.isna(), later[key]) for key in later.columns},
        )
    return FinalResults(items.table, rows.rename(columns={"qualified_life": "life"}))
