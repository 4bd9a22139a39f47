"""The names of quantities that have the same meaning in every method.

A name that belongs to one method is declared in that method's folder instead.
"""

from collections.abc import Mapping
from typing import Any

ITEM, SOURCE = "item", "source"
"""The name of a row, and the source that the user gave for an input row."""

VERDICT, REASON = "verdict", "reason"
"""Whether a row passes, and the first thing in it that fails."""

REPLACE_BY = "replace_by"

SUPERSEDED_BY = "superseded_by"
"""What counts in place of a row's verdict. It does not apply where the verdict itself counts."""

LONG_ENOUGH = "long_enough"
"""Whether a life meets the required life. It does not apply where no life is required."""

Values = Mapping[str, Any]
"""One row's values by these names and others. What does not apply to the row is left out."""
