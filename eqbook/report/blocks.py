"""What a report is made of. The template and the terminal each show every kind."""

from dataclasses import dataclass, field
from typing import Any

from eqbook.report.notation import Pieces


@dataclass
class Heading:
    """One of level 0 is not in the contents."""

    text: str
    level: int = 1


@dataclass
class Paragraph:
    """One that `leads` stays on a page with what follows."""

    pieces: Pieces
    leads: bool = False


@dataclass
class Step:
    """`symbol` = `equation` = `numbers` = `result`, where any but the last may be missing.

    A step that a `condition` settles has that, in symbols and in numbers, in their place.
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
    """A value that a section takes from elsewhere. `source` is the user's, for its input row."""

    name: Pieces
    value: Pieces
    place: str
    source: str = ""


@dataclass
class Givens:
    each: list[Given]


@dataclass
class Table:
    """A column's width is a share, and by default as its content needs.

    A row of one cell is a heading. `style` is ruled, form, signatures or conclusions.
    """

    header: list[Pieces]
    rows: list[list[Pieces]]
    caption: Pieces = field(default_factory=list)
    widths: list[float] = field(default_factory=list)
    to_the_right: list[bool] = field(default_factory=list)
    style: str = "ruled"


@dataclass
class Figure:
    caption: str
    drawing: str


@dataclass
class Contents:
    depth: int


Block = Heading | Paragraph | Step | Givens | Table | Figure | Contents
