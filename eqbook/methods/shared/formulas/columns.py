"""What the methods' sheets are made of: sections, common columns, and digests for the summary."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.inputs.schema import TEN_DEGREE_RULE
from eqbook.layout.model import NOT_APPLICABLE, Block, Heading, Quantity, Role, Sheet, Table, Text
from eqbook.methods.shared.calculation.links import NOT_QUALIFIED, QUALIFIED
from eqbook.methods.shared.formulas.conversions import conversion, typed

DASH = f'"{NOT_APPLICABLE}"'
ABSOLUTE_ZERO = 273.0
"""The scale of round-off in a temperature in °C, which is a difference from one in K."""

_SHORT_TABLE = 24


@dataclass(frozen=True)
class Section:
    """One table with its equations. `name` is that of its sheet, where it gets one of its own."""

    name: str
    equations: Sequence[str]
    table: Table


@dataclass(frozen=True)
class Digest:
    """What the summary shows of a table of results. `sentence` puts one row into plain words.

    Where each row comes from single cells, `scopes` names them; otherwise `table` names the rows.
    """

    title: str
    table: str
    rows: pd.DataFrame
    columns: Sequence[str]
    sentence: Callable[[Mapping[Any, Any]], str]
    life: str | None = None
    scopes: Sequence[str] = ()


@dataclass
class Presentation:
    sheets: list[Sheet]
    digests: list[Digest] = field(default_factory=list)


def rows_of(
    name: str, frame: pd.DataFrame, label: str, columns: Iterable[Quantity | None], method: str = ""
) -> Table:
    """A table whose rows are numbered, for links to point at, and named."""
    keys = (link("number", "No.", width=6.5), Quantity("item", label, width=23))
    return Table(name, frame, [*keys, *filter(None, columns)], method=method)


def arrange(name: str, purpose: str, sections: Iterable[Section | None]) -> list[Sheet]:
    """Short tables share a sheet. Otherwise each gets its own, so that its headings repeat."""
    present = list(filter(None, sections))
    if len(present) == 1:
        return [Sheet(name, [Heading(purpose, Role.TITLE), *_body(present[0])], purpose)]
    if all(len(section.table.values) <= _SHORT_TABLE for section in present):
        blocks = [block for each in present for block in (Heading(each.name), *_body(each))]
        return [Sheet(name, [Heading(purpose, Role.TITLE), *blocks], purpose)]
    return [
        Sheet(each.name, [Heading(each.name, Role.TITLE), *_body(each)], purpose)
        for each in present
    ]


def _body(section: Section) -> list[Block]:
    return [*equations(*section.equations), replace(section.table, topic=section.name)]


def equations(*lines: str) -> list[Text]:
    return [Text(line, Role.EQUATION) for line in lines if line]


def link(name: str, label: str, width: float = 9) -> Quantity:
    """A row number, fixed when the record is issued. Names are looked up in Python, because a
    spreadsheet's own look-ups ignore case and read * and ? as wildcards."""
    return Quantity(name, label, role=Role.LINK, digits="0", width=width)


def long_text(name: str, label: str, rows: pd.DataFrame, formula: str | None = None) -> Quantity:
    """Where tables share a sheet, it spans columns, so as not to widen one for them all."""
    return Quantity(name, label, "", formula, width=33, span=3 if len(rows) <= _SHORT_TABLE else 1)


def celsius(name: str, label: str, formula: str, source: str = "", **options: Any) -> Quantity:
    return Quantity(
        name,
        label,
        "°C",
        formula,
        source,
        digits=options.pop("digits", "0.00"),
        scale=ABSOLUTE_ZERO,
        **options,
    )


def result(quantity: Quantity, name: str = "") -> Quantity:
    return replace(quantity, reported=name or quantity.name)


def verdict(condition: str, when: Sequence[str] = ()) -> Quantity:
    formula = f'IF({condition}, "{QUALIFIED}", "{NOT_QUALIFIED}")'
    return result(
        Quantity("verdict", "Verdict", "", formula, when=when, alarm=NOT_QUALIFIED, width=13)
    )


def reaches(value: str, limit: str) -> str:
    """The test that a value meets a limit that is not negative, round-off forgiven."""
    return f"{value} >= {limit} * (1 - {{Tolerance}})"


def first_of(choices: Sequence[tuple[str, str]], otherwise: str | None) -> str:
    """The first formula whose operand is a number. Without `otherwise`, the last is not tested."""
    formula = otherwise or choices[-1][1]
    for operand, chosen in reversed(choices if otherwise else choices[:-1]):
        formula = f"IF(ISNUMBER({operand}), {chosen}, {formula})"
    return formula


def energy_columns(table: InputTable, rows: pd.DataFrame, row: str = "") -> list[Quantity]:
    """The energy in eV, whether typed, taken from a fit, or that of the ten-degree rule."""
    cell, is_linked = typed(table, "energy", row), bool(rows["fit"].notna().any())
    choices = [(cell, conversion(table, "energy", cell))] if table.has("energy") else []
    choices += [("{fit}", "{fits.activation_energy@fit}")] if is_linked else []
    otherwise = DASH if rows["energy"].isna().any() and not row else None
    if TEN_DEGREE_RULE in table.typed("energy"):
        rule = "{Ten_degree_energy}"
        otherwise = f'IF({cell} = "{TEN_DEGREE_RULE}", {rule}, {DASH})' if otherwise else rule
    energy = Quantity(
        "energy",
        "Activation energy",
        "eV",
        first_of(choices, otherwise),
        "As typed, or linked",
        when=[row] if row else [],
    )
    return [link("fit", "Fit no."), energy] if is_linked else [energy]


SLOPE = Quantity(
    "slope", "Slope s", "K", "{energy} / {Boltzmann_constant}", "s = Ea / k", when=["energy"]
)
