"""Links between the rows of tables. A link is a row's number, counted from 1, or NaN for none."""

from collections.abc import Iterable
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from eqbook.methods.shared.equations import Column
from eqbook.problems import InputError

MOST_SHEET_ROWS, MOST_FORMULAS = 1_000_000, 5_000_000
LIMITS = f"The limits are {MOST_FORMULAS:,} formulas, and {MOST_SHEET_ROWS:,} rows to a sheet."

_Rows = TypeVar("_Rows", "pd.Series[Any]", pd.DataFrame)


def records(rows: pd.DataFrame) -> list[dict[Any, Any]]:
    """Return `rows.to_dict("records")`, which is many times slower for a few wide rows.

    >>> records(pd.DataFrame({"life": [1.5], "count": [2], "name": ["Coil"]}))
    [{'life': 1.5, 'count': 2, 'name': 'Coil'}]
    """
    names, cells = rows.columns.tolist(), rows.to_numpy(object).tolist()
    plain = ([it.item() if isinstance(it, np.generic) else it for it in row] for row in cells)
    return [dict(zip(names, row, strict=True)) for row in plain]


def numbers_of(rows: _Rows) -> Column:
    """Return each row's own number, counted from 1."""
    return pd.Series(rows.index + 1, index=rows.index)


def links_to(targets: Iterable[str], names: Column) -> Column:
    """Return the row number of each name among the targets, or NaN if it is not there."""
    numbers = {name: float(number) for number, name in enumerate(targets, 1)}
    return pd.Series([numbers.get(name, np.nan) for name in names.tolist()], names.index, float)


def follow(rows: _Rows, links: Column) -> _Rows:
    """Return the rows that the links point at. A missing link gives NaN."""
    found = rows.reindex(links.to_numpy(float, na_value=0).astype(int) - 1)
    found.index = links.index
    return found


def groups(names: Column) -> pd.DataFrame:
    """Return each name with its `first` and `last` row. Equal names must be next to each other."""
    starts = np.flatnonzero(names.ne(names.shift()))
    lasts = [*starts[1:], len(names)]
    return pd.DataFrame({"item": names.iloc[starts].tolist(), "first": starts + 1, "last": lasts})


def expand(first: Column, last: Column, what: str) -> tuple[Column, Column]:
    """Make a row for each number in each range from `first` to `last`.

    Returns each new row's link to its range, and its number.
    """
    counts = (last - first + 1).fillna(0).astype(int).to_numpy()
    if counts.sum() > MOST_SHEET_ROWS:
        raise InputError(
            f"The record would need {counts.sum():,} rows of {what}. {LIMITS} Split the "
            "calculation, or use fewer steps."
        )
    owners = np.repeat(np.arange(len(counts)), counts)
    within = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    return pd.Series(owners + 1), pd.Series(first.to_numpy()[owners].astype(int) + within)


def per_owner(values: Column, owners: Column, how: str, count: int = 0) -> Column:
    """Aggregate values by the owner that each links to. `how` is "sum", "min" or the like."""
    if how == "any":
        return first_where(values, owners, count).notna()
    grouped = values.groupby(owners)
    found = grouped.sum(min_count=1) if how == "sum" else grouped.agg(how)
    return _for_each_owner(found, count or len(found))


def _for_each_owner(found: Column, count: int) -> Column:
    """Return values that are indexed by their owners' numbers, with NaN for any other owner."""
    if not np.array_equal(found.index, numbers := np.arange(1, count + 1)):
        found = found.reindex(numbers)
    found.index = pd.RangeIndex(count)
    return found


def first_where(mask: Column, owners: Column, count: int = 0) -> Column:
    """Return, for each owner, the link to its first row in which the mask is true."""
    links = owners.to_numpy(float, na_value=np.nan)
    count = count or len(np.unique(links[links > 0]))
    rows = np.flatnonzero(mask.to_numpy(bool) & (links > 0) & (links <= count))
    first = np.full(count, np.nan)
    np.fmin.at(first, links[rows].astype(int) - 1, mask.index.to_numpy()[rows] + 1)
    return pd.Series(first)


def row_ranges(owners: Column, count: int, name: str) -> pd.DataFrame:
    """Return each owner's first and last row, in the columns `first_NAME` and `last_NAME`."""
    ends = {f"first_{name}": "min", f"last_{name}": "max"}
    return pd.DataFrame(
        {key: per_owner(numbers_of(owners), owners, ends[key], count) for key in ends}
    )
