"""A long list, a page at a time, narrowed by what the user searches for."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from flask import request


@dataclass(frozen=True)
class Paged:
    """`count` is of the rows that match, and `total` of all."""

    rows: Sequence[Any]
    number: int
    last: int
    count: int
    total: int
    search: str


def paged(rows: Sequence[Any], size: int, text: str = "") -> Paged:
    """`text` is the attribute of a row that is searched, where it is not itself text."""
    text_of: Callable[[Any], str] = attrgetter(text) if text else str
    search = request.args.get("search", "").strip()
    found = (
        [row for row in rows if search.casefold() in text_of(row).casefold()] if search else rows
    )
    last = max(1, math.ceil(len(found) / size))
    number = min(max(request.args.get("page", 1, int), 1), last)
    shown = found[(number - 1) * size : number * size]
    return Paged(shown, number, last, len(found), len(rows), search)
