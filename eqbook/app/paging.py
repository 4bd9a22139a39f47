"""Showing a long list a page at a time, with a search and in the order that the user chose."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from flask import request, url_for

from eqbook.methods.equipment.description import TONES
from eqbook.problems import natural_order

_KEPT = ("search", "sort", "list", "due", "uses")
_URGENCY = {conclusion: rank for rank, conclusion in enumerate(TONES)}


@dataclass(frozen=True)
class Paged:
    """One page of a list. `count` is the number of rows that match, out of `total`.

    `order` is the attribute that it is sorted by, with a minus in front if downwards.
    """

    rows: Sequence[Any]
    number: int
    last: int
    count: int
    total: int
    search: str
    order: str


def paged(rows: Sequence[Any], size: int, text: str = "", sorts: Collection[str] = ()) -> Paged:
    """Return the page that the request asks for.

    `text` names the attributes to search in, and `sorts` those by which the rows may be sorted.
    """
    text_of: Callable[[Any], Any] = attrgetter(*text.split()) if text else str
    search, order = request.args.get("search", "").strip(), request.args.get("sort", "")
    found = [row for row in rows if not search or search.casefold() in _joined(text_of(row))]
    if (name := order.removeprefix("-")) in sorts:
        found = _sorted(found, attrgetter(name), is_downwards=order != name)
    last = max(1, math.ceil(len(found) / size))
    number = min(max(request.args.get("page", 1, int), 1), last)
    shown = found[(number - 1) * size : number * size]
    return Paged(shown, number, last, len(found), len(rows), search, order)


def here(**changes: Any) -> str:
    """Return the address of this page, with some of its arguments changed. None removes one."""
    given: dict[str, Any] = {name: request.args.get(name) or None for name in _KEPT}
    return url_for(str(request.endpoint), **(request.view_args or {}), **(given | changes))


def _joined(found: Any) -> str:
    texts = found if isinstance(found, tuple) else [found]
    return "\n".join(str(text) for text in texts if text).casefold()


def _sorted(rows: list[Any], value_of: Callable[[Any], Any], *, is_downwards: bool) -> list[Any]:
    """Sort by one column. Its empty cells come last, whatever the direction."""

    def key(row: Any) -> Any:
        value = value_of(row)
        return (_URGENCY.get(value, -1), natural_order(value)) if isinstance(value, str) else value

    filled = [row for row in rows if value_of(row) not in (None, "")]
    empty = [row for row in rows if value_of(row) in (None, "")]
    return [*sorted(filled, key=key, reverse=is_downwards), *empty]
