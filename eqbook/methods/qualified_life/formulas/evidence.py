"""What the items' rows have typed in them, which decides the columns of their sheets."""

from collections.abc import Mapping
from typing import Any

from eqbook.inputs.model import InputTable
from eqbook.inputs.schema import TEN_DEGREE_RULE

OVEN, TIME, REQUIREMENT, DATE_INSTALLED, RULE = "oven", "time", "requirement", "installed", "rule"
LIFE = (OVEN, TIME)
"""What a row needs to have a life."""


class Evidence:
    """Which kinds of evidence the rows of Qualified life have together."""

    def __init__(self, table: InputTable) -> None:
        self.table = table
        self._rows = {_kinds(entry.values) for entry in table.entries}

    def in_any(self, *kinds: str) -> bool:
        """Whether at least one row has all of these."""
        return any(row.issuperset(kinds) for row in self._rows)

    def in_all(self, *kinds: str) -> bool:
        return all(row.issuperset(kinds) for row in self._rows)


def _kinds(row: Mapping[str, Any]) -> frozenset[str]:
    """Return the kinds of evidence that one row has."""
    given = {key for key, value in row.items() if value is not None}
    found = {
        OVEN: "aging_temperature" in given,
        TIME: "aging_time" in given or isinstance(row.get("aging_temperature"), str),
        REQUIREMENT: "required_life" in given or "interval" in given,
        DATE_INSTALLED: "installed" in given,
        RULE: row.get("energy") == TEN_DEGREE_RULE,
    }
    return frozenset(kind for kind, is_given in found.items() if is_given)
