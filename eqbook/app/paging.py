"""Showing a long list a page at a time, with a search."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from flask import request


@dataclass(frozen=True)
class Paged:
    """One page of a list. `count` is the number of rows that match, out of `total`."""

    rows: Sequence[Any]
    number: int
    last: int
    count: int
    total: int
    search: str


def paged(rows: Sequence[Any], size: int, text: str = "") -> Paged:
    """Return the page that the request asks for. `text` names the attribute to search in."""
    text_of: Callable[[Any], str] = attrgetter(text) if text else str
    search = request.args.get("search", "").strip()
    found = (
        [row for row in rows if search.casefold() in text_of(row).casefold()] if search else rows
    )
    last = max(1, math.ceil(len(found) / size))
    number = min(max(request.args.get("page", 1, int), 1), last)
    shown = found[(number - 1) * size : number * size]
    return Paged(shown, number, last, len(found), len(rows), search)
