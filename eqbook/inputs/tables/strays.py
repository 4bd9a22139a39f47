"""Noticing rows of data that stand outside their table, as after a sort that moved the header."""

from datetime import datetime

from eqbook.inputs.feedback import Feedback
from eqbook.inputs.formats.grid import Line, Raw
from eqbook.inputs.schema import Field
from eqbook.inputs.tables.finding import FoundTable, is_numeric
from eqbook.problems import short_list

_SURE = 2


def report_strays(table: FoundTable, feedback: Feedback) -> None:
    """Refuse the rows outside a table that would fit in it, and note those that only might."""
    signs = {row: count for row, line in table.outside if (count := _signs_of_data(table, line))}
    if not signs:
        return
    place, rows = table.grid.origin.cell(min(signs), 0), short_list(row + 1 for row in signs)
    if max(signs.values()) >= _SURE or not table.rows:
        feedback.refuse(
            place,
            f"these rows look like data, but stand under no header: {rows}. Perhaps a sort moved "
            "the header. Move them under it, or delete them.",
        )
    else:
        message = (
            f"In {table.grid.origin}, these rows are under no header and are not used: {rows}."
        )
        feedback.warn("unused-rows", place, message)


def _signs_of_data(table: FoundTable, line: Line) -> int:
    """Count the cells of a line that are like a table's data, unless it cannot be a row of it."""
    fields = {column.index: column.field for column in table.header.columns.values()}
    name = table.header.schema.fields[0]  # It may be typed on the first row only.
    if len(cells := table.used(line)) < 2 or not all(
        _may_hold(field, cells.get(at)) for at, field in fields.items() if field is not name
    ):
        return 0
    if any(str(raw).casefold() in fields[at].words for at, raw in cells.items()):
        return _SURE
    return sum(
        _is_a_value(fields[at], raw) or any(other.get(at) == raw for _, other in table.rows)
        for at, raw in cells.items()
    )


def _may_hold(field: Field, raw: Raw | None) -> bool:
    if raw is None:
        return field.once or not field.required
    is_a_name = isinstance(raw, str) and bool(field.links or field.words)
    return not field.is_number or is_a_name or _is_a_value(field, raw)


def _is_a_value(field: Field, raw: Raw) -> bool:
    """Whether a cell holds the number or the date that its column takes."""
    if isinstance(raw, datetime):
        return field.kind == "date"
    return is_numeric(raw) and (field.is_number or field.kind == "date")
