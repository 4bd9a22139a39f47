"""Parsing numbers that are typed as text. The whole file decides the decimal mark."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Column: TypeAlias = "pd.Series[Any]"
Floats: TypeAlias = NDArray[np.float64]
Number = TypeVar("Number", float, Floats, "pd.Series[Any]")
"""An equation takes floats, arrays or columns, and returns the same."""

FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
"""Turns the wide digits and signs of East Asian keyboards into ASCII."""

_NUMBER = re.compile(
    r"""(?P<sign>[-+−–]?)\s?
    (?P<digits>[0-9]{1,3}(?:[ '’][0-9]{3})+(?:[.,][0-9]+)?|[0-9][0-9.,]*|[.,][0-9]+)
    (?:\s?[eEdD](?P<power>[-+−]?[0-9]{1,3})|\s?[x×*·]\s?10\^(?P<ten>[-+−]?[0-9]{1,3}))?
    (?P<trailing>-$)?\s*(?P<unit>[^0-9]*)""",
    re.VERBOSE,
)
_WRITTEN = {
    ".": re.compile(r"([0-9]*|[1-9][0-9]{0,2}(,[0-9]{3})+)(\.[0-9]*)?"),
    ",": re.compile(r"([0-9]*|[1-9][0-9]{0,2}(\.[0-9]{3})+)(,[0-9]+)?"),
}


@dataclass(frozen=True)
class Typed:
    """A parsed number: its value for each possible decimal mark, and the text after it."""

    readings: dict[str, float]
    unit: str

    @property
    def is_ambiguous(self) -> bool:
        """Return whether the value depends on which mark is the decimal mark."""
        return len(set(self.readings.values())) > 1


@dataclass(frozen=True)
class Amount:
    """A number, with the unit in its own cell if any.

    `guessed` is the point or comma whose meaning had to be assumed, or "".
    """

    value: float
    unit: str | None = None
    guessed: str = ""


@lru_cache(maxsize=65536)
def parse_number(text: str) -> Typed | None:
    """Parse a text that starts with a number, or return None.

    >>> parse_number("62,000 h")
    Typed(readings={'.': 62000.0, ',': 62.0}, unit='h')
    >>> parse_number("0,227-").readings
    {',': -0.227}
    """
    match = _NUMBER.fullmatch(text.translate(FULL_WIDTH).removeprefix("'"))
    if not match or (match["sign"] and match["trailing"]):
        return None
    digits = re.sub("[ '’]", "", match["digits"])
    sign = "-" if match["trailing"] or match["sign"] not in "+" else ""
    power = (match["power"] or match["ten"] or "0").replace("−", "-")
    readings = {
        mark: float(f"{sign}{digits.replace(other, '').replace(mark, '.')}e{power}")
        for mark, other in (".,", ",.")
        # No one groups thousands in front of an exponent.
        if _WRITTEN[mark].fullmatch(digits) and not (other in digits and power != "0")
    }
    return Typed(readings, match["unit"].strip()) if readings else None


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """Return the decimal marks that some of the texts prove.

    >>> decimal_marks(["62,000", "105,5"]), decimal_marks(["62,000", "105"])
    ({','}, set())
    """
    parsed = filter(None, map(parse_number, texts))
    return {next(iter(typed.readings)) for typed in parsed if len(typed.readings) == 1}


def significant(value: float) -> float:
    """Round to the 15 digits that every spreadsheet program keeps."""
    return float(f"{value:.15g}") + 0.0
