"""How a record of format 1 looks. Its seal does not say, but only one release wrote it."""

import re
from collections.abc import Sequence
from dataclasses import replace

from eqbook.record.seal import SealedRun
from eqbook.xlsx.styles import Appearance

_BASE = Appearance("Arial", 9.0, down="center", wrap=True)
_INK = "1F3552"
_INPUT = replace(_BASE, italic=True, colour="0000C0", fill="FFFBE0")
_LOOKS = {
    "title": replace(_BASE, bold=True, size=14.0, colour=_INK),
    "heading": replace(_BASE, bold=True, size=11.0, colour=_INK),
    "paragraph": replace(_BASE, down="top"),
    "equation": replace(_BASE, down="top", indent=1, colour=_INK),
    "note": replace(_BASE, across="left", indent=1, colour="505050"),
    "header": replace(_BASE, bold=True, across="center", colour="FFFFFF", fill=_INK),
    "input": _INPUT,
    "sample_input": _INPUT,
    "status": replace(_BASE, bold=True, across="left"),
    "signature": replace(_BASE, across="left"),
    "link": replace(_BASE, across="center", colour="606060"),
    "result": replace(_BASE, bold=True, fill="D3E6CE"),
    "fitted": replace(_BASE, bold=True, italic=True, fill="FBE0C8"),
    "code": replace(_BASE, colour="6A6A6A", wrap=False),
}
ALARM = Appearance(bold=True, colour="9C0006", fill="FFC7CE")
_LEGENDS = (
    r"Fitted line\|Failures(\|Survivors \(life is longer\))?(\|Lower confidence limit)?",
    r"History\|Plain mean(\|Weighted temperature)?",
    r"Steps used(\|Curve as typed)?",
    r"Plant\|Test",
)
MARGINS = {"left": 0.5, "right": 0.5, "top": 0.7, "bottom": 0.7}
CHART_HEIGHT, NARROWEST_COLUMN = 270.0, 5.0


def look_of(run: SealedRun, found: Appearance) -> Appearance:
    """Return a run's issued look.

    The seal does not say which cells were right-aligned or were links, so both are taken from
    `found`.
    """
    look = _LOOKS.get(run.role, _BASE)
    if look.across == "general" and found.across == "right":
        look = replace(look, across="right")
    is_link = run.role == "label" and found.colour == "0B4F9E"
    return replace(look, colour=found.colour, underline=True) if is_link else look


def is_its_legend(names: Sequence[str]) -> bool:
    """Whether a chart of format 1 could have these series, in this order."""
    return any(re.fullmatch(legend, "|".join(names), re.DOTALL) for legend in _LEGENDS)
