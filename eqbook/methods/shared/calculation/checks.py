"""Raising warnings and refusals for the rows of a calculation."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from string import Formatter
from typing import Any

import numpy as np
import pandas as pd

from eqbook.inputs.model import Doubt, Entry
from eqbook.methods.shared.calculation.links import records
from eqbook.methods.shared.equations import Column
from eqbook.problems import drop_noise, refuse

LARGEST_EXPONENT = 600
_LEAST_SLOPE = 10
_Row = dict[Any, Any]


def either(mask: Column, yes: str = "yes", no: str = "no") -> Column:
    """Return a column with `yes` where the mask is true, and `no` elsewhere."""
    return pd.Series(np.where(mask, yes, no), mask.index, object)


def or_text(values: Column, is_text: Column, text: str) -> Column:
    """Return the values, with `text` in the rows where `is_text` is true."""
    return values.astype(object).mask(is_text, text)


class _Wording(Formatter):
    """Fills in a message as `str.format` does, but writes a large number in full.

    >>> _Wording().format("{:.4g} rad", 16_004_109.6)
    '16,000,000 rad'
    """

    def format_field(self, value: Any, format_spec: str) -> str:
        text = format(value, format_spec)
        is_large = isinstance(value, float) and "e+" in text and abs(value) < 1e12
        return f"{float(text):,.0f}" if is_large else text


_WORDING = _Wording()


@dataclass(frozen=True)
class Checker:
    """Makes warnings and refusals for `rows`, each pointing at the input row in `entries`.

    A message may name the row's values in braces. A warning starts with the row's `item`.
    """

    entries: Sequence[Entry]
    rows: pd.DataFrame

    def at(self, links: Column, rows: pd.DataFrame) -> "Checker":
        """Return a checker for other rows, each of which links to one of these."""
        return Checker([self.entries[int(link) - 1] for link in links], rows)

    def warn(
        self,
        code: str,
        mask: Column,
        key: str,
        text: str,
        *,
        cause: str = "",
        stake: str = "",
        **more: Column,
    ) -> list[Doubt]:
        """Return a warning for each row where the mask is true, at the input column `key`.

        `cause` and `stake` may name values too. They are those of `Doubt`, and so are the columns
        `lesser_life` and `would_fail` if `more` has them. A stake without a number is left out.
        """
        return [
            Doubt(
                code,
                entry.place(key).where,
                f"{row['item']}: {_WORDING.vformat(text, (), row)}",
                (entry,),
                row["item"],
                cause.format_map(row) or _typed_in(entry, key),
                _WORDING.vformat(stake, (), row) if _has_numbers(stake, row) else "",
                row["lesser_life"] if pd.notna(row.get("lesser_life")) else None,
                row.get("would_fail", False),
            )
            for entry, row in self._rows_where(mask, more)
        ]

    def problems(self, mask: Column, key: str, text: str) -> list[str]:
        """Return a refusal's message for each row where the mask is true, without raising it."""
        return [
            f"{entry.place(key)}: {text.format_map(row)}"
            for entry, row in self._rows_where(mask, {})
        ]

    def refuse(self, mask: Column, key: str, text: str) -> None:
        refuse(self.problems(mask, key, text))

    def refuse_extremes(self, key: str, slope: Column, coldest: Column) -> None:
        """Refuse a slope whose Arrhenius term would overflow in a cell, or lose its digits."""
        self.refuse(
            (slope > LARGEST_EXPONENT * coldest) | (slope < _LEAST_SLOPE),
            key,
            "with this energy and these temperatures the Arrhenius term is beyond what a "
            "spreadsheet can hold. Check both, and their units.",
        )

    def _rows_where(self, mask: Column, more: dict[str, Column]) -> list[tuple[Entry, _Row]]:
        """Return the input row and the values of each row where the mask is true."""
        if not (indices := np.flatnonzero(mask).tolist()):
            return []
        rows = records(self.rows.assign(**more).iloc[indices])
        shown = (
            {k: drop_noise(v) if type(v) is float else v for k, v in row.items()} for row in rows
        )
        return [(self.entries[at], row) for at, row in zip(indices, shown, strict=True)]


def _typed_in(entry: Entry, key: str) -> str:
    """Return the name of the type's row, the zone or the piece in which a value was typed."""
    return typed.name if (typed := entry.source_of(key)) else ""


def _has_numbers(text: str, row: _Row) -> bool:
    """Whether every number that a text names in braces is finite."""
    values = (row[name] for _, name, _, _ in Formatter().parse(text) if name)
    return all(math.isfinite(value) for value in values if isinstance(value, float))
