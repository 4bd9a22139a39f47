"""The classes with which a sheet is declared. A declaration has no cell address in it.

A formula names its operands in braces:

    {kelvin}                     the same row of this table, a named cell, or a defined name
    {parts.life}                 the matching row of another table
    {x:all}                      a whole column
    {end:previous}, {end:next}   the row above or below
    {library.slope@dataset}      the row whose number stands in this row's `dataset`
    {parts.life@first:last}      the rows from number `first` to number `last`
    {studies.lowest:fixed}       one row of another table, the same for the whole fill
    {Parts.*:all}                the rows of a whole table
    {Parts.*:columns}            its columns and those to their right, from top to bottom
    {Parts.mission:label}        the header of a column, or the label beside a named cell
"""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from enum import Enum, StrEnum, auto
from typing import Any

NOT_APPLICABLE = "–"
AUTOMATIC = "automatic"
DATE = "yyyy-mm-dd"
TEXT = "@"
GENERAL = "General"
COLUMN = "*"
"""As a scale: the largest value in the quantity's own column."""

FROM_PYTHON: Any = None
"""Marks a block whose values are put in later, from Python's table of the same name."""

FINGERPRINT = "\0fingerprint\0"
"""Stands in a text for the fingerprint, which is known only when all else is."""


class Role(Enum):
    """What a cell is for, which decides how it looks and whether it is locked."""

    TITLE = auto()
    HEADING = auto()
    PARAGRAPH = auto()
    EQUATION = auto()
    NOTE = auto()
    HEADER = auto()
    OPTIONAL_HEADER = auto()
    LABEL = auto()
    INPUT = auto()
    SIGNATURE = auto()
    LINK = auto()
    WORKING = auto()
    RESULT = auto()
    FITTED = auto()
    STATUS = auto()
    SAMPLE_INPUT = auto()
    CODE = auto()


class Tone(StrEnum):
    """What a colour says. The page uses these words as the names of its styles."""

    FAIL = auto()
    DOUBT = auto()
    NEUTRAL = auto()
    PASS = auto()


class Kind(Enum):
    """What a sheet is for."""

    SUMMARY = auto()
    INPUT = auto()
    CALCULATION = auto()
    CHARTS = auto()
    CHECK = auto()


@dataclass(frozen=True)
class Fill:
    """A formula for `count` rows. Other tables are matched from their row `first` on."""

    formula: str
    count: int = 1
    first: int = 0


@dataclass(frozen=True)
class Look:
    """How a quantity's cells look.

    `digits` is a number format. `span` is how many columns a cell covers. `alarm` is a text that
    turns the cell red, and `tones` are texts that each give it their colour. `jumps` names the
    values that say where a click on each cell leads.
    """

    digits: str = AUTOMATIC
    _: KW_ONLY
    role: Role | None = None
    width: float = 12
    span: int = 1
    alarm: str = ""
    tones: tuple[tuple[str, Tone], ...] = ()
    jumps: str = ""


@dataclass(frozen=True)
class Quantity:
    """A column of a table, or a single cell. It holds Python's values of the same name.

    reported: whether it is a result.
    auxiliary: whether it only serves a chart or a check, and no result.
    computed: whether its numbers, though constants in the sheet, come from a calculation.
    """

    name: str
    label: str
    unit: str = ""
    _: KW_ONLY
    source: str = ""
    look: Look = Look()
    reported: bool = False
    auxiliary: bool = False
    computed: bool = False
    defined_name: str = ""

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def role(self) -> Role:
        """Return whether the cells look like a label, an input, a working or a result."""
        usual = {Quantity: Role.LABEL, Input: Role.INPUT}.get(type(self), Role.WORKING)
        return self.look.role or (Role.RESULT if self.reported else usual)


@dataclass(frozen=True)
class Formula(Quantity):
    """A quantity whose cells hold formulas, which are reconciled with Python's values.

    when: operands that may be blank. In a row where one is, this does not apply.
    scale: the size, or the name of the size, that round-off is measured against where the value
        is a difference of larger numbers. Otherwise it is measured against the value itself.
    first: the row of other tables that matches its own first row, counted from 0.
    """

    text: str | Sequence[Fill] = ""
    _: KW_ONLY
    when: Sequence[str] = ()
    scale: float | str = 0.0
    first: int = 0


@dataclass(frozen=True, kw_only=True)
class Result(Formula):
    """A formula that is reported as a result."""

    reported: bool = True


@dataclass(frozen=True, kw_only=True)
class Input(Quantity):
    """A quantity that the user types. The rules are XlsxWriter's data validations."""

    rule: Mapping[str, Any] | None = None
    header_rule: Mapping[str, Any] | None = None
    optional: bool = False


@dataclass(frozen=True)
class Heading:
    text: str
    role: Role = Role.HEADING


@dataclass(frozen=True)
class Text:
    """A paragraph. The report finds it, and a form too, by its `topic`."""

    text: str
    role: Role = Role.PARAGRAPH
    topic: str = ""


@dataclass(frozen=True)
class Table:
    """Columns under a header row. `values` maps each column's name to its values.

    Tables of one name on one sheet are the same rows, shown a few columns at a time.
    One that `continues` the table above it, after a heading, has no header row of its own.
    `exhibit` names the columns that the report shows though no result rests on them.
    One that `is_list` has a filter however short it is, and its first column stays in view.
    In any other, the first `name_columns` stay in view.
    """

    name: str
    values: Any
    columns: Sequence[Quantity]
    method: str = ""
    spare_rows: int = 0
    topic: str = ""
    continues: bool = False
    exhibit: Sequence[str] = ()
    is_list: bool = False
    name_columns: int = 0


@dataclass(frozen=True)
class Cells:
    """Single cells, a row each: label, value, unit and source. `values` maps names to values."""

    name: str
    values: Mapping[str, Any]
    cells: Sequence[Quantity]
    column: int = 1
    method: str = ""


@dataclass(frozen=True)
class Line:
    """Single cells side by side, as under the columns of a table."""

    name: str
    values: Mapping[str, Any]
    label: str
    cells: Mapping[int, Quantity]


@dataclass(frozen=True)
class Form:
    """Rows of fixed cells, each a value, its role and the columns that it spans.

    If it has a `name`, formulas can read the cell beside each label, as {name.Label_in_words}.
    """

    rows: Sequence[Sequence[tuple[Any, Role, int]]]
    topic: str = ""
    name: str = ""


@dataclass(frozen=True)
class Links:
    """A row with a label, and a link to each of some sheets.

    `headings` maps headings on this sheet to the texts of further links. A heading that the sheet
    does not have gets no link.
    """

    label: str
    sheets: Sequence[str]
    headings: Mapping[str, str]


@dataclass(frozen=True)
class Series:
    """One series of a chart: two columns, named `table.column`, and the rows to draw."""

    label: str
    x: str
    y: str
    look: str
    rows: range | None = None


@dataclass(frozen=True)
class Axis:
    label: str
    limits: tuple[float, float] | None = None
    digits: str = GENERAL
    logarithmic: bool = False
    step: float | None = None


@dataclass(frozen=True)
class Chart:
    """An Excel chart. The blocks in `beside` stand to its left, in the first `column` columns.

    `kind` is stored in the seal, so that the report can draw some kinds in their own way.
    """

    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    beside: Sequence["Block"] = ()
    column: int = 0
    kind: str = ""


@dataclass(frozen=True)
class EndOfPrint:
    """Marks the end of the print area. What follows is only for the screen."""


Block = Heading | Text | Table | Cells | Line | Form | Links | Chart | EndOfPrint


@dataclass(frozen=True)
class Sheet:
    """One sheet. `symbols` maps a quantity's `name` or `table.name` to a symbol such as T_s."""

    name: str
    blocks: Sequence[Block]
    purpose: str = ""
    widths: Sequence[float] = ()
    portrait: bool = False
    protected: bool = True
    named_by_user: bool = False
    kind: Kind = Kind.CALCULATION
    symbols: Mapping[str, str] = field(default_factory=dict)


SHAPES = ("circle", "square", "diamond", "triangle", "plus", "star")
"""The looks that tell series of one kind apart. With "joined " in front, a line runs through them.
"""

COLUMNS = "columns"
"""The look of a series of columns. It must be the only series, and is not for records."""
