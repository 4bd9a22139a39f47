"""The sheets that repeat each type's rows for every piece, with that piece's conditions.

They have the columns of the input tables, and the other methods read them in place of those.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property

from eqbook import sheet_names
from eqbook.inputs.model import Inputs, InputTable, derived_name
from eqbook.inputs.schema import Schema
from eqbook.layout.model import Formula, Quantity
from eqbook.methods.accident_comparison.table import COMPARISON
from eqbook.methods.design_life.table import PARTS
from eqbook.methods.equipment_list.formulas.cells import column, fetched, key_of, only_if, own_or
from eqbook.methods.equipment_list.table import REPLACEMENTS
from eqbook.methods.equipment_list.units import units_of_conditions
from eqbook.methods.equipment_list.words import APPLIES
from eqbook.methods.qualified_life.table import QUALIFIED_LIFE
from eqbook.methods.remaining_life.formulas.item_periods import years_of
from eqbook.methods.remaining_life.table import ASSESSMENTS
from eqbook.methods.shared.formulas.columns import DASH, EMPTY, link, rows_of
from eqbook.methods.shared.formulas.conversions import typed
from eqbook.methods.shared.formulas.proofs import alike, proof, yes_if_all
from eqbook.methods.shared.formulas.sections import Section
from eqbook.methods.type_test.table import TYPE_TESTS

RENEWED = (QUALIFIED_LIFE, PARTS)
"""The tables whose rows can be replaced."""

_PIECE = "{pieces.item@piece}"
_HAS_RADIATION = f'{{pieces.radiation@piece}} = "{APPLIES}"'
_DATES = (
    "Installed is the latest date in Replacements, or else the piece's. With a Required until, the "
    "required life is the time from Installed to that date."
)
_TEXTS = {
    QUALIFIED_LIFE: ["An item takes its zone's doses only where radiation applies.", _DATES],
    PARTS: [
        "A part's own Metal enclosed, Mission time and Energized go before the piece's.",
        _DATES,
    ],
    COMPARISON: ["A comparison is calculated only for the pieces whose zone has an accident."],
    ASSESSMENTS: ["Each item whose zone names a service is assessed on the date Prepared on."],
}


@dataclass
class RowFormulas:
    """Declares one derived table. `of_pieces` are the columns that the table of pieces has."""

    inputs: Inputs
    schema: Schema
    of_pieces: Collection[str]

    def section(self) -> Section:
        links = [link("piece", "Piece no.")]
        if self._table:
            links.append(link("row", f"No. in {self.schema.name}", 12))
        if self.schema is ASSESSMENTS:
            links.append(link("aged_item", "Item no."))
        if self._is_renewed:
            links += [
                link(f"{end}_replacement", f"{end.title()} replacement", 12)
                for end in ("first", "last")
            ]
        columns = [*links, *self._columns(), proof(self._proof())]
        table = rows_of(derived_name(self.schema), "Name", columns)
        return Section(f"Listed {self.schema.name.lower()}", _TEXTS.get(self.schema, []), table)

    @cached_property
    def _table(self) -> InputTable | None:
        return self.inputs.get(self.schema)

    @cached_property
    def _has_unlisted(self) -> bool:
        """Whether the table also has rows with conditions of their own."""
        return bool(self._table) and not all(
            row.listed_type for row in self.inputs[self.schema].entries
        )

    @cached_property
    def _is_renewed(self) -> bool:
        return self.schema in RENEWED and bool(self.inputs.get(REPLACEMENTS))

    @cached_property
    def _units(self) -> dict[str, str]:
        return (self._table.units if self._table else {}) | units_of_conditions(self.inputs)

    def _own(self, key: str) -> str:
        """Return the formula for the cell of the type's row, or "" if it has no such column."""
        return fetched(self._table, key, "row", self._units) if self._table else ""

    def _of_the_piece(self, key: str) -> str:
        return f"{{pieces.{key}@piece}}" if key in self.of_pieces else ""

    def _columns(self) -> Iterator[Formula | None]:
        """Yield a column for each value that the input table or the list can give."""
        listed = {"component": _PIECE} | self._conditions()
        for field in self.schema.fields:
            if field.kind != "text" and field.key != "item":
                from_its_row = self._own(field.key)
                text = listed.get(field.key, from_its_row)
                if self._has_unlisted and text != from_its_row:
                    text = f"IF(ISNUMBER({{piece}}), {text or DASH}, {from_its_row or DASH})"
                yield column(field, self._units[field.key] if field.unit else "", text)

    def _conditions(self) -> dict[str, str]:
        """Return a listed row's formula for each column that is not simply its type's."""
        of_the_piece, from_its_row = self._of_the_piece, self._own
        tested = {"test_dose": only_if(_HAS_RADIATION, from_its_row("test_dose"))}
        if self.schema is QUALIFIED_LIFE:
            return (
                self._in_service()
                | tested
                | {
                    "dose_rate": only_if(_HAS_RADIATION, of_the_piece("dose_rate")),
                    "accident_dose": of_the_piece("whole_dose"),
                }
            )
        if self.schema is PARTS:
            mission = own_or(from_its_row("mission"), of_the_piece("mission"))
            return self._in_service() | {
                **{
                    key: of_the_piece(key)
                    for key in ("dose_rate", "accident_dose", "beta_dose", "profile")
                },
                "enclosed": own_or(from_its_row("enclosed"), of_the_piece("enclosed")),
                "mission": only_if(f'{{pieces.accident@piece}} = "{APPLIES}"', mission),
            }
        if self.schema is COMPARISON:
            taken = {"plant": "profile", "mission": "mission", "plant_dose": "whole_dose"}
            return tested | {key: of_the_piece(name) for key, name in taken.items()}
        if self.schema is ASSESSMENTS:
            prepared = f"{{{sheet_names.IDENTIFICATION}.Prepared_on}}"
            return {
                "service": of_the_piece("periods"),
                "installed": "",
                "assessed": prepared,
                "until": of_the_piece("until"),
            }
        if self.schema is TYPE_TESTS and from_its_row("aged_life"):
            item = typed(self.inputs[TYPE_TESTS], "aged_life", "row")
            return {"aged_life": only_if(f"{item} <> {EMPTY}", f'{_PIECE} & " / " & {item}')}
        return {}

    def _in_service(self) -> dict[str, str]:
        """Return the formulas that items and parts have alike."""
        installed, required = map(self._of_the_piece, ("installed", "required_life"))
        if self._is_renewed:
            latest = f"MAX({{{REPLACEMENTS.name}.replaced@first_replacement:last_replacement}})"
            installed = f"IF(ISNUMBER({{first_replacement}}), {latest}, {installed or DASH})"
        if until := self._of_the_piece("until"):
            years = years_of(f"({until} - {{installed}})")
            required = f"IF(ISNUMBER({until}), {years}, {required or DASH})"
        share = self._of_the_piece("energized") if self._own("heat_rise") else ""
        return {
            "service": self._of_the_piece("service"),
            "energized": own_or(self._own("energized"), only_if("ISNUMBER({heat_rise})", share)),
            "installed": installed,
            "required_life": required,
        }

    def _proof(self) -> str:
        """Return the proof that each row is the one that its name says, and stands only once."""
        listed = f"AND({', '.join(self._tests_of_a_listed_row())})"
        if not self._has_unlisted:
            return yes_if_all(listed)
        table = self.inputs[self.schema]
        keys = self.schema.unique or self.schema.group
        name = ' & " / " & '.join(typed(table, key, "row") for key in keys)
        unlisted = [f"EXACT({{item}}, {name})"]
        if self.schema.of_types:
            unlisted.append(f"SUMPRODUCT(--({{types.item:all}} = {self._type_of_the_row()})) = 0")
            others = f"ROWS({{{table.name}.*:all}}) - SUM({{types.{key_of(self.schema)}:all}})"
        else:
            others = f"ROWS({{{table.name}.*:all}})"
        are_all_there = (
            f"IF({{number}} = 1, ROWS({{piece:all}}) - COUNT({{piece:all}}) = {others}, TRUE)"
        )
        return yes_if_all(
            f"IF(ISNUMBER({{piece}}), {listed}, AND({', '.join(unlisted)}))", are_all_there
        )

    def _tests_of_a_listed_row(self) -> Iterator[str]:
        """Yield the tests that a row is of its piece's type, and stands in its place."""
        first, last = (f"{{pieces.{end}_{key_of(self.schema)}@piece}}" for end in ("first", "last"))
        order = "aged_item" if self.schema is ASSESSMENTS else "row"
        is_next = f"AND({{piece}} = {{piece:previous}}, {{{order}}} > {{{order}:previous}})"
        yield f"IF({{number}} = {first}, TRUE, {is_next}), {{number}} <= {last}"
        if self.schema is ASSESSMENTS:
            items = derived_name(QUALIFIED_LIFE)
            yield f"EXACT({{item}}, {{{items}.item@aged_item}})"
            yield f"{{piece}} = {{{items}.piece@aged_item}}"
            return
        member = typed(
            self.inputs[self.schema], (self.schema.unique or self.schema.group)[-1], "row"
        )
        yield f'EXACT({{item}}, {_PIECE} & " / " & {member})'
        yield alike("{pieces.type@piece}", self._type_of_the_row())
        if self._is_renewed:
            rows = f"{{replacements.{key_of(self.schema)}_row@first_replacement:last_replacement}}"
            are_its_own = (
                f"COUNTIF({rows}, {{number}}) = {{last_replacement}} - {{first_replacement}} + 1"
            )
            has_none = f"{{last_replacement}} = {DASH}"
            yield f"IF(ISNUMBER({{first_replacement}}), {are_its_own}, {has_none})"
        if self.schema in RENEWED and "until" in self.of_pieces:
            yield "IF(ISNUMBER({required_life}), {required_life} > 0, TRUE)"

    def _type_of_the_row(self) -> str:
        """Return the formula for the Component of the row, or for its own name if that is blank."""
        table = self.inputs[self.schema]
        if not table.has("component"):
            return typed(table, "item", "row")
        component = typed(table, "component", "row")
        if None not in table.typed("component"):
            return component
        return f"IF({component} = {EMPTY}, {typed(table, 'item', 'row')}, {component})"


def replacements(inputs: Inputs, renewed: Collection[Schema]) -> Section:
    """Declare which item and which part each replacement renews, with the proof of that."""
    table = inputs[REPLACEMENTS]
    name = ' & " / " & '.join(typed(table, key) for key in ("equipment", "part"))
    columns: list[Quantity] = []
    tests = [f"EXACT({{item}}, {name})"]
    for schema in renewed:
        row = f"{key_of(schema)}_row"
        columns.append(link(row, f"No. in Listed {schema.name.lower()}", 14))
        item, first, last = (
            f"{{{derived_name(schema)}.{key}@{row}}}"
            for key in ("item", "first_replacement", "last_replacement")
        )
        is_among = f"AND(EXACT({{item}}, {item}), {{number}} >= {first}, {{number}} <= {last})"
        tests.append(f"IF(ISNUMBER({{{row}}}), {is_among}, TRUE)")
    is_used = [f"ISNUMBER({{{column.name}}})" for column in columns]
    if inputs.get(TYPE_TESTS):  # A part that is only tested has no date of its own.
        is_used.append(
            f"SUMPRODUCT(--({{{TYPE_TESTS.name}.part:all}} = {typed(table, 'part')})) > 0"
        )
    columns.append(proof(yes_if_all(*tests, f"OR({', '.join(is_used)})")))
    return Section("Replaced members", [], rows_of("replacements", "Member", columns))
