"""One difference between two records, and the order in which a reviewer wants them."""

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
    """`kind` is record, setting, input, formula, edit, verdict or result. None is absent.

    `name` is for programs, and `label` for people.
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
        """A share of a temperature in °C or °F would mean nothing."""
        numbers = all(isinstance(value, int | float) for value in (self.old, self.new))
        has_share = numbers and self.old and self.unit not in ("°C", "°F")
        return 100 * (self.new - self.old) / abs(self.old) if has_share else None

    def spelt(self, value: Any) -> str:
        if isinstance(value, float):
            return f"{value:.9g} {self.unit}".rstrip()
        return "(none)" if value is None else str(value)

    @property
    def in_words(self) -> str:
        percent = "" if self.percent is None else f" ({self.percent:+.3g} %)"
        return f"{self.label}: {self.spelt(self.old)} -> {self.spelt(self.new)}{percent}"


def plain(value: Any) -> Any:
    return str(value) if isinstance(value, date | ErrorValue) else value
