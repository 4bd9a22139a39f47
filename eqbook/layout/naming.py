"""Making legal and distinct sheet names from a user's text."""

import re
from collections.abc import Iterable

from eqbook.xlsx.text_equality import equality_key

_LONGEST = 31


def legal_names(wanted: Iterable[str], taken: Iterable[str]) -> list[str]:
    """Return a sheet name for each wanted text. None of them equals a name that is `taken`.

    >>> legal_names(["EPR [2]/A", "Summary", "summary"], taken=["Summary"])
    ['EPR _2__A', 'Summary (2)', 'summary (3)']
    """
    used = set(map(equality_key, taken)) | {"history"}  # Excel keeps that one for itself.
    names = []
    for text in wanted:
        legal = re.sub(r"[^\w .,&+=()%°'-]", "_", text).replace("_x", "_ x").strip("' ") or "Sheet"
        name, number = _cut(legal, ""), 1
        while equality_key(name) in used:
            number += 1
            name = _cut(legal, f" ({number})")
        used.add(equality_key(name))
        names.append(name)
    return names


def _cut(text: str, ending: str) -> str:
    """Shorten a name so that it fits with its ending. Excel counts its length in UTF-16 units."""
    units = text.encode("utf-16-le")[: 2 * (_LONGEST - len(ending))]
    return units.decode("utf-16-le", "ignore").rstrip("' ") + ending
