"""Declaring an input table. The reader, the template and the docs all follow from that."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, Literal, NamedTuple

from eqbook.inputs.notation.units import UNITS

TEN_DEGREE_RULE = "10-degree rule"
MOST_ROWS = 50_000
HIGHEST_ENERGY = 5.0
ORIGIN_HEADER = "Read from"
"""The column that a record adds to each of its input tables."""

YES_OR_NO = {
    **dict.fromkeys(("yes", "y", "true", "t", "1", "x", "ja", "oui", "si", "sí", "✓", "✔"), "yes"),
    **dict.fromkeys(("예", "wahr", "vrai"), "yes"),
    **dict.fromkeys(
        ("no", "n", "false", "f", "0", "nein", "non", "아니오", "falsch", "faux"), "no"
    ),
}


Form = Literal["log", "elapsed log", "EMILY", "lives by oven", "values by oven", "ranges"]


@dataclass(frozen=True, eq=False)
class Field:
    """One column of an input table.

    kind: a kind of unit, or `name`, `text`, `number`, `date` or `word`. A `measure` is a number in
        whatever unit its header names.
    also: other headers that mean the same, parted by "|". An empty one is a unit on its own.
    links: the tables in which a name typed here is looked up.
    endings: words that may follow such a name.
    hints: a pattern for the headers that may mean it, and so must not be passed over.
    most: its largest value, where that is not the usual one of its kind.
    words: each spelling with its meaning. A `word` must be one of them, and a `name` may be.
    once: whether a group of rows has one value, on any of its rows.
    fixed: whether no formula can follow a change to it, so that the record must be issued again.
    if_bound: the cure for a number typed as a bound, such as ">5000".
    given_by: the table that gives this value to the rows of a listed type, which leave it out.
    """

    key: str
    label: str
    kind: str
    unit: str = ""
    help: str = ""
    _: KW_ONLY
    required: bool = True
    also: str | None = None
    links: tuple[str, ...] = ()
    endings: tuple[str, ...] = ()
    most: float | None = None
    whole: bool = False
    hints: str = ""
    sign: Literal["positive", "not negative", "any"] = "positive"
    words: Mapping[str, str] = field(default_factory=dict)
    once: bool = False
    fixed: bool = False
    if_bound: str = ""
    given_by: str = ""

    @property
    def is_number(self) -> bool:
        return self.kind in UNITS or self.kind in ("number", "measure")

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def choices(self) -> list[str]:
        return list(dict.fromkeys(self.words.values()))


@dataclass(frozen=True, eq=False)
class Schema:
    """One input table.

    group: the names that gather rows. Each may be typed on its first row only.
    unique: the names that no two rows may share.
    bare: whether the table can do without its name column, and be named after its sheet or file.
    ordered: whether the order of a group's rows means something.
    pools: whether a group may have rows in several files.
    also_from: the other forms of input that give its rows.
    needs_one_of: optional columns, without all of which a header is that of another table.
    draws_on: the tables from which a row that is only a name takes its values.
    known_by: if given, an incomplete table is refused only if it has one of these columns. Others
        are passed over, as they were by the releases that did not know this table.
    of_types: whether its rows may be those of a type of equipment, which a list then installs.
    lists_types: whether it is that list.
    """

    name: str
    fields: tuple[Field, ...]
    help: str
    _: KW_ONLY
    group: tuple[str, ...] = ()
    unique: tuple[str, ...] = ()
    bare: bool = False
    ordered: bool = False
    pools: bool = False
    also_from: tuple[Form, ...] = ()
    needs_one_of: tuple[str, ...] = ()
    draws_on: tuple[str, ...] = ()
    known_by: tuple[str, ...] = ()
    of_types: bool = False
    lists_types: bool = False

    def __getitem__(self, key: str) -> Field:
        return next(field for field in self.fields if field.key == key)

    def requiring(self, *keys: str) -> "Schema":
        """Return the table for a template whose job cannot do without these columns."""
        fields = (replace(it, required=True) if it.key in keys else it for it in self.fields)
        return replace(self, fields=tuple(fields))

    def name_of(self, values: Mapping[str, Any]) -> str:
        """Return the name of a row or of its group, such as "Valve / Seat"."""
        return " / ".join(values.get(key) or "" for key in self.unique or self.group)


Schemas = tuple[Schema, ...]


def schema_for(schemas: Iterable[Schema], form: Form) -> Schema:
    """Return the table whose rows another form of input, such as a log, gives."""
    return next(schema for schema in schemas if form in schema.also_from)


class Template(NamedTuple):
    """The tables of one job: those that it needs in their order, and those that it may use.

    question: what the job answers. Templates are listed under it.
    """

    about: str
    tables: Sequence[Schema]
    optional: Sequence[Schema] = ()
    question: str = "Something else"


HOW_LONG, WHAT_ENERGY = "How long will it last?", "What is its activation energy?"
HOW_HOT, WILL_IT_SURVIVE = "How hot is the room, on average?", "Does a test cover the accident?"
WHOLE_PLANT = "Is all our equipment qualified?"
QUESTIONS_OF_JOBS = (HOW_LONG, WHAT_ENERGY, HOW_HOT, WILL_IT_SURVIVE, WHOLE_PLANT)


SOURCE = Field(
    "source", "Source", "text", "", "The report, page or table that the row comes from.",
    required=False, also="ref|reference|references|sources|data source",
)  # fmt: skip
ASSUMPTIONS = Schema(
    "Assumptions",
    (
        Field(
            "assumption", "Assumption", "text", "", "What is taken to be true.", also="assumptions"
        ),
        Field("basis", "Basis", "text", "", "Why it may be.", required=False, also="justification"),
        Field(
            "unconfirmed", "Needs confirmation", "word", "", "yes while it is still open.",
            required=False, also="confirmation required", words=YES_OR_NO,
        ),
        SOURCE,
    ),
    "One row per assumption. They are printed on the record's summary.",
)  # fmt: skip
