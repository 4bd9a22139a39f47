"""The words that say how a material was fitted, and why a statistic is not available."""

from collections.abc import Iterable

from eqbook.inputs.model import Entry

AVAILABLE = "available"
TWO_POINTS = "two points only"
NO_SCATTER = "no scatter"
NOT_SIGNIFICANT = "slope not significant"
FEW_TEMPERATURES = "under three temperatures"
NO_REPLICATES = "no scatter among replicates"


def by_end_points(curve: str) -> str:
    """Return the words that say how a material with property data was fitted."""
    return f"least squares, on the times to the end point by the {curve} curve"


def sources_of(entries: Iterable[Entry]) -> str:
    """Return the different sources of some rows as one text."""
    sources = (entry.values.get("source") for entry in entries)
    return "; ".join(dict.fromkeys(filter(None, sources)))[:600]
