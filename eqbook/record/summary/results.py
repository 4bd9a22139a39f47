"""The summary's tables. Each of their cells shows a cell of the calculation."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from eqbook.inputs.model import Inputs
from eqbook.layout.model import (
    NOT_APPLICABLE,
    Block,
    Cells,
    Fill,
    Formula,
    Heading,
    Look,
    Quantity,
    Role,
    Table,
    Text,
)
from eqbook.layout.placing import Placed
from eqbook.layout.references import References
from eqbook.methods.equipment import description
from eqbook.methods.equipment.calculation.conclusions import Equipment
from eqbook.methods.equipment.description import EQUIPMENT, ConclusionField
from eqbook.methods.shared.display import Digest
from eqbook.methods.shared.formulas.columns import link
from eqbook.methods.shared.words import NOT_AVAILABLE, QUALIFIED
from eqbook.record import overview
from eqbook.record.conclusions import Conclusion, conclusions, details, limits, summary_of_the_rest
from eqbook.record.summary import topics
from eqbook.record.summary.grid import ACROSS, fit_across
from eqbook.record.workings import Workings


def settings_used(inputs: Inputs) -> list[str]:
    """Return the settings that the summary's own formulas may read."""
    return ["Kelvin_offset", *(["Rankine_offset"] if _uses_fahrenheit(inputs) else [])]


def _uses_fahrenheit(inputs: Inputs) -> bool:
    return any(
        unit == "°F" and table.schema[key].kind == "temperature"
        for table in inputs.tables.values()
        for key, unit in table.units.items()
    )


class Results:
    def __init__(self, workings: Workings) -> None:
        self.workings, self.inputs = workings, workings.inputs
        self.references = References(workings.pages)

    def conclusions(self) -> Iterator[Block]:
        """Yield the table of conclusions or, if there is no equipment, the results in words."""
        concluded = conclusions(self.workings)
        if not concluded:
            yield Heading("Results, as issued")
            yield from (
                Text(detail, topic=topics.RESULTS) for detail in details(self.workings.digests)
            )
            return
        rows = self.workings.outcomes[Equipment].rows
        count = Formula(
            "failing", "Not qualified", f"of {len(rows):,}",
            f'ROWS({{equipment.verdict:all}}) - COUNTIF({{equipment.verdict:all}}, "{QUALIFIED}")',
            look=Look("#,##0", role=Role.RESULT),
        )  # fmt: skip
        yield Heading("Conclusions")
        yield from (Text(line, topic=topics.TALLY) for line in summary_of_the_rest(self.workings))
        if len(rows) > 1:
            yield Cells("tally", {"failing": overview.count_not_qualified(rows)}, [count])
        yield from self._equipment(concluded)
        yield from _remarks(concluded)
        yield Text(limits(self.workings), topic=topics.LIMITS)

    def _equipment(self, concluded: Sequence[Conclusion]) -> Iterator[Table]:
        """Yield the table of conclusions, in several parts if its fields do not fit across."""
        rows = [conclusion.index for conclusion in concluded]
        values, columns = self.of_equipment(description.FIELDS, rows)
        stretching = {field.name for field in columns if field.stretches}
        for part in fit_across(list(columns.values()), ACROSS - 2, stretching):
            keyed = [Quantity("item", "Equipment"), *part, link(topics.NUMBER, "No.")]
            yield Table(topics.CONCLUSIONS, values, keyed)

    def of_equipment(
        self, fields: Sequence[ConclusionField], rows: list[int]
    ) -> tuple[dict[str, Any], dict[ConclusionField, Quantity]]:
        """Return the values of some pieces, and a live column for each field in the record."""
        digest = Digest("", EQUIPMENT, self.workings.outcomes[Equipment].rows, (), str)
        values, columns = _keys(digest, rows), dict[ConclusionField, Quantity]()
        for field in fields:
            if (EQUIPMENT, name := field.name) in self.references.placed:
                quantity, values[name], values[f"{name}_scale"] = self._column(digest, name, rows)
                role = Role.RESULT if field.is_headline else Role.WORKING
                look = replace(quantity.look, span=field.span, role=role)
                columns[field] = replace(quantity, label=field.label, look=look)
        return values, columns

    def details(self, digest: Digest) -> Iterator[Block]:
        """Yield the heading and the table of one method's most urgent results."""
        rows = list(overview.most_pressing(digest.rows, digest.life).index)
        yield Heading(digest.title)
        if rest := len(digest.rows) - len(rows):
            yield Text(f"The calculation sheets have {rest:,} more, in which nothing fails.")
        yield self._table(f"summary of {digest.title}", digest, rows)

    def _is_shown(self, digest: Digest, key: str) -> bool:
        """Whether the record has this column, with a value in any row."""
        tables = digest.scopes or [digest.table]
        found = filter(None, (self.references.placed.get((table, key)) for table in tables))
        return any(value != NOT_APPLICABLE for placed in found for value in placed.values)

    def _table(self, name: str, digest: Digest, rows: list[int]) -> Table:
        """Return a table that repeats some rows of a method's results, as live cells."""
        values, columns = _keys(digest, rows), []
        for key in filter(partial(self._is_shown, digest), digest.columns):
            quantity, values[key], values[f"{key}_scale"] = self._column(digest, key, rows)
            columns.append(quantity)
            if quantity.unit == "°C" and _uses_fahrenheit(self.inputs):
                values[f"{key}_f"] = overview.in_fahrenheit(values[key], self.inputs.settings)
                formula = (
                    f"IF(ISNUMBER({{{key}}}), ({{{key}}} + {{Kelvin_offset}}) * 1.8 - "
                    f"{{Rankine_offset}}, {{{key}}})"
                )
                converted = replace(quantity, name=f"{key}_f", unit="°F", text=formula)
                columns.append(replace(converted, source="Unit conversion"))
        label = (
            "Material"
            if digest.scopes
            else self.references.placed[digest.table, "item"].quantity.label
        )
        return Table(
            name,
            values,
            [
                Quantity("item", label),
                *columns,
                *([] if digest.scopes else [link("number", "No.")]),
            ],
        )

    def _column(
        self, digest: Digest, key: str, rows: list[int]
    ) -> tuple[Formula, list[Any], list[float]]:
        """Declare a column that repeats another sheet's. Return it with its values and scales."""
        placed = self.references.placed
        formula: str | list[Fill] = f"{{{digest.table}.{key}@number}}"
        sources: list[tuple[Placed | None, int]] = [
            (placed.get((digest.table, key)), row) for row in rows
        ]
        if digest.scopes:
            scopes = [digest.scopes[row] for row in rows]
            sources = [(placed.get((scope, key)), 0) for scope in scopes]
            formula = [
                Fill(f"{{{scope}.{key}}}" if (scope, key) in placed else f'"{NOT_AVAILABLE}"')
                for scope in scopes
            ]
        original = next(
            placed[scope, key] for scope in (*digest.scopes, digest.table) if (scope, key) in placed
        ).quantity
        is_wide = original.look.width > 13
        span = 3 if key == "reason" else 2 if is_wide else 1
        look = replace(original.look, role=Role.RESULT, span=span, width=Look.width)
        quantity = Formula(
            key, original.label, original.unit, formula, look=look, scale=f"{key}_scale"
        )
        values = [placed.values[row] if placed else NOT_AVAILABLE for placed, row in sources]
        scales = [
            0
            if not placed
            else placed.scale[row]
            if isinstance(placed.scale, list)
            else placed.scale
            for placed, row in sources
        ]
        return quantity, values, scales


def _remarks(concluded: Sequence[Conclusion]) -> Iterator[Table]:
    """Yield the table of further failures and of the members to replace, if there are any."""
    rows = [
        (conclusion.description.item, label, text, conclusion.index + 1)
        for conclusion in concluded
        for label, text in conclusion.remarks
    ]
    columns = [
        Quantity("item", "Equipment"),
        Quantity("label", "Remark"),
        Quantity("text", "As issued", look=Look(span=ACROSS - 3)),
        link(topics.NUMBER, "No."),
    ]
    if rows:
        values = {column.name: [row[at] for row in rows] for at, column in enumerate(columns)}
        yield Table(topics.REMARKS, values, columns)


def _keys(digest: Digest, rows: list[int]) -> dict[str, Any]:
    """Return the name and the number of each row that is shown."""
    return {"item": digest.rows["item"][rows].tolist(), "number": [row + 1 for row in rows]}
