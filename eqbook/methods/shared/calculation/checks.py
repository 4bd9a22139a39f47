"""Judging rows: warnings and refusals."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from eqbook.inputs.model import Doubt, Entry
from eqbook.methods.shared.equations import Column
from eqbook.problems import Finding, refuse, steady

LARGEST_EXPONENT = 600
_LEAST_SLOPE = 10


def either(mask: Column, yes: str = "yes", no: str = "no") -> Column:
    return pd.Series(np.where(mask, yes, no), mask.index, object)


def or_text(values: Column, is_text: Column, text: str) -> Column:
    return values.astype(object).mask(is_text, text)


@dataclass(frozen=True)
class Checker:
    """Finds fault with `rows`, each at the entry that it comes from.

    A message may name a row's values in braces. A warning is led by the row's `item`.
    """

    entries: Sequence[Entry]
    rows: pd.DataFrame

    def at(self, links: Column, rows: pd.DataFrame) -> "Checker":
        """For other rows, each of which links to one of these."""
        return Checker([self.entries[int(link) - 1] for link in links], rows)

    def warn(self, code: str, mask: Column, key: str, text: str, **more: Column) -> list[Finding]:
        found = self._found(mask, "{item}: " + text, more)
        return [Doubt(code, entry.place(key).where, message, entry) for entry, message in found]

    def problems(self, mask: Column, key: str, text: str) -> list[str]:
        return [f"{entry.place(key)}: {message}" for entry, message in self._found(mask, text, {})]

    def refuse(self, mask: Column, key: str, text: str) -> None:
        refuse(self.problems(mask, key, text))

    def refuse_extremes(self, key: str, slope: Column, coldest: Column) -> None:
        """Refuse what would overflow or lose its digits in a cell, as no real material does."""
        self.refuse(
            (slope > LARGEST_EXPONENT * coldest) | (slope < _LEAST_SLOPE),
            key,
            "with this energy and these temperatures the Arrhenius term is beyond what a "
            "spreadsheet can hold. Check both, and their units.",
        )

    def _found(self, mask: Column, text: str, more: dict[str, Column]) -> list[tuple[Entry, str]]:
        if not (indices := np.flatnonzero(mask).tolist()):
            return []
        rows = self.rows.assign(**more).iloc[indices].to_dict("records")
        shown = ({k: steady(v) if type(v) is float else v for k, v in row.items()} for row in rows)
        return [
            (self.entries[at], text.format_map(row)) for at, row in zip(indices, shown, strict=True)
        ]
