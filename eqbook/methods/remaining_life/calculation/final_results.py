"""Each item's final results: those of its remaining life if it has one, or else its own."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from eqbook.inputs.model import Entry, InputTable
from eqbook.methods.qualified_life.calculation.lives import AgedItems
from eqbook.methods.shared.calculation.links import first_where, follow

_REPLACED = ["qualified_life", "life_scale", "reason", "required_years", "replaced_every"]
_REPLACED += ["installed", "assessed", "until"]


@dataclass(frozen=True)
class FinalResults:
    """The final results for the rows of Qualified life, each with a link to any `assessment`.

    `original` has the items' own results.
    """

    table: InputTable
    original: pd.DataFrame
    rows: pd.DataFrame


def combine_results(
    items: AgedItems, assessments: pd.DataFrame | None = None, entries: Sequence[Entry] = ()
) -> FinalResults:
    """Replace each assessed item's own results with those of its remaining life.

    `entries` are the input rows of the assessments.
    """
    rows = items.rows.assign(assessed=None, until=None)[["item", *_REPLACED]].assign(
        has_doses=items.rows["dose_left"].notna(),
        entry=pd.Series(items.table.entries),
        assessment=float("nan"),
    )
    if assessments is not None:
        links = assessments["aged_item"]
        link = first_where(links.notna(), links, len(rows))
        later = assessments.assign(entry=pd.Series(entries))
        later = follow(later.reindex(columns=[*_REPLACED, "entry"]), link)
        rows = rows.assign(
            assessment=link,
            **{key: rows[key].where(link.isna(), later[key]) for key in later.columns},
        )
    return FinalResults(items.table, items.rows, rows.rename(columns={"qualified_life": "life"}))
