"""The last word on each item: that of its remaining life if it is assessed, or else its own."""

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
class Standing:
    """`rows` are those of the table Qualified life, each with its link to an `assessment`."""

    table: InputTable
    rows: pd.DataFrame

    @property
    def is_assessed(self) -> bool:
        return bool(self.rows["assessment"].notna().any())


def standing(earlier: Outcomes) -> Standing | None:
    items = earlier.get(AgedItems)
    return standing_of(items, earlier.get(RemainingLives)) if items else None


def standing_of(items: AgedItems, remaining: RemainingLives | None) -> Standing:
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
    return Standing(items.table, rows.rename(columns={"qualified_life": "life"}))
