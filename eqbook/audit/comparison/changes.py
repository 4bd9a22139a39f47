"""One difference between two records, and the headings under which they are listed."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from eqbook.xlsx.values import ErrorValue

HEADINGS = (VERDICTS, LIVES, INPUTS, EDITS, FORMULAS, OTHERS) = (
    "Verdicts",
    "Lives",
    "Inputs and settings",
    "Typed over since issue",
    "Formulas",
    "Other results",
)


@dataclass(frozen=True)
class Change:
    """One difference. `old` or `new` is None where that record lacks it.

    `kind` is record, setting, input, formula, edit, verdict or result. `name` is for programs, and
    `label` is for people.
    """

    kind: str
    name: str
    old: Any
    new: Any
    unit: str = ""
    label: str = ""
    heading: str = INPUTS

    def __post_init__(self) -> None:
        object.__setattr__(self, "label", self.label or self.name)

    @property
    def percent(self) -> float | None:
        """The change in per cent, or None where that means nothing, as for °C and °F."""
        numbers = all(isinstance(value, int | float) for value in (self.old, self.new))
        has_share = numbers and self.old and self.unit not in ("°C", "°F")
        return 100 * (self.new - self.old) / abs(self.old) if has_share else None

    def as_text(self, value: Any) -> str:
        """Return the old or the new value as text, with its unit."""
        if isinstance(value, float):
            return f"{value:.9g} {self.unit}".rstrip()
        return "(none)" if value is None else str(value)

    @property
    def description(self) -> str:
        percent = "" if self.percent is None else f" ({self.percent:+.3g} %)"
        return f"{self.label}: {self.as_text(self.old)} -> {self.as_text(self.new)}{percent}"


def plain(value: Any) -> Any:
    """Return a date or an error value as text, and any other value as it is."""
    return str(value) if isinstance(value, date | ErrorValue) else value
