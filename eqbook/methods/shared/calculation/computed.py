"""What Python hands over to be compared with the formulas."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from eqbook.methods.shared.calculation.verdicts import CONDITION


@dataclass(frozen=True)
class Computed:
    """Python's values for one table of the record.

    results: Python's own list of the values that are results. The formulas keep another.
    others: values under the table's name that are not columns of `rows`, such as single cells.
    """

    rows: pd.DataFrame
    results: Sequence[str] = ()
    others: Mapping[str, Any] = field(default_factory=dict)

    @cached_property
    def conditions(self) -> list[str]:
        """The columns that `judge` made, whether or not they apply to any row."""
        kinds = self.rows.dtypes.items()
        return [str(name) for name, kind in kinds if kind.name == "category" and kind == CONDITION]

    @cached_property
    def values(self) -> dict[str, Any]:
        """All values by name, with each row's `number`."""
        columns = {str(name): column for name, column in self.rows.items()}
        return {**columns, "number": range(1, len(self.rows) + 1), **self.others}

    def has_value(self, name: str) -> bool:
        """Whether a value applies in any row."""
        return bool(np.any(pd.notna(np.asarray(self.values.get(name)))))


Tables = Mapping[str, Computed]
"""A method's values, by the names of the record's tables."""
