"""The building blocks of a report. Both the Typst template and the terminal show them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from eqbook.report.notation import Pieces


@dataclass
class Title:
    """A heading. One of level 0 is left out of the contents."""

    text: str
    level: int = 1


@dataclass
class Paragraph:
    """A paragraph. One that `leads` stays on the same page as what follows it."""

    pieces: Pieces
    leads: bool = False


@dataclass
class Step:
    """One line of working: `symbol` = `equation` = `numbers` = `result`.

    Any part but the result may be missing. If a comparison decides the result, `condition` has that
    comparison in symbols and in numbers instead.
    """

    label: str
    result: Pieces
    cell: str
    value: Any
    unit: str
    symbol: Pieces = field(default_factory=list)
    equation: Pieces = field(default_factory=list)
    numbers: Pieces = field(default_factory=list)
    condition: Pieces = field(default_factory=list)
    source: str = ""
    is_result: bool = False


@dataclass
class Given:
    """A value that a section takes from elsewhere. `source` is the user's source for an input."""

    name: Pieces
    value: Pieces
    place: str
    source: str = ""


@dataclass
class Givens:
    rows: list[Given]


@dataclass
class PrintedTable:
    """A table. `widths` are shares of the page, and a row with one cell is a heading.

    `style` is ruled, form, signatures, conclusions, worksheet or listing. A `note` stands below it.
    """

    header: list[Pieces]
    rows: list[list[Pieces]]
    caption: Pieces = field(default_factory=list)
    widths: list[float] = field(default_factory=list)
    to_the_right: list[bool] = field(default_factory=list)
    style: str = "ruled"
    note: str = ""


@dataclass
class Figure:
    """A chart. `draw` gives its SVG, and takes long, so it is called only when that is needed."""

    caption: str
    draw: Callable[[], str]

    @cached_property
    def drawing(self) -> str:
        return self.draw()


@dataclass
class Contents:
    depth: int


@dataclass
class OwnPage:
    """Blocks on a page of their own. The `figures` follow them only if the page has room."""

    blocks: list["Block"]
    figures: list[Figure]


Block = Title | Paragraph | Step | Givens | PrintedTable | Figure | Contents | OwnPage
