"""Handling columns with unknown headers. One that could change the answer is refused."""

import re
from difflib import SequenceMatcher
from itertools import combinations

from eqbook.inputs.feedback import Feedback
from eqbook.inputs.formats.grid import Raw
from eqbook.inputs.model import Options
from eqbook.inputs.notation.units import UNITS, parse_unit
from eqbook.inputs.schema import ORIGIN_HEADER, Field
from eqbook.inputs.tables.cells import as_text
from eqbook.inputs.tables.finding import FoundTable, ignored_in, is_numeric
from eqbook.inputs.tables.headers import key_of, match_field
from eqbook.inputs.tables.outcomes import take_as_outcomes
from eqbook.problems import suggest

_REMARK = re.compile(
    r"^(note|comment|remark|date|specimen|sample|batch|lot|id|no\b|nr\b|#|run|unit$)", re.IGNORECASE
)
_NOTES = re.compile(r"note|comment|remark", re.IGNORECASE)
_PROPERTY = re.compile(
    r"elongation|strength|retain|retention|hardness|modulus|mass|weight|loss|resist|compression"
    r"|response|value|property|breakdown|force|stress|density|gel|\b(eab|oit|tensile)\b",
    re.IGNORECASE,
)
_DERIVED = re.compile(
    r"1 ?/|\b(ln|log\w*|inv\w*|kelvin|abs\w*|[xyk]|oven|rank|order)\b|temp|time|life", re.IGNORECASE
)
_LIVES = re.compile(r"li[fv]e|fail|ttf|end point", re.IGNORECASE)
_TELLING_UNITS = ("dose", "dose rate", "pressure")


def settle_unread(table: FoundTable, options: Options, feedback: Feedback) -> bool:
    """Read, refuse or warn about each unknown column. Return whether the rows can be read."""
    before, origin = len(feedback.problems), table.grid.origin
    ignored = ignored_in(table.line, options.ignore_columns)
    feedback.matched.update(ignored.values())
    claimed = {column.index for column in table.header.columns.values()}
    for index in sorted({index for _, line in table.rows for index in line} - claimed):
        heading = as_text(table.line.get(index, ""))
        if index in ignored or heading == ORIGIN_HEADER:
            table.evidence[index] = "--ignore-column" if index in ignored else "a record's own"
        elif not heading and index > max(table.line) and not origin.sheet:
            feedback.refuse(
                origin.cell(next(row for row, line in table.rows if index in line), index),
                "this row has more cells than the header. If a number or a name holds the "
                "character that separates the columns, put it in quotation marks. If not, give "
                "the column a header.",
            )
        else:
            _handle_column(table, index, heading, feedback)
    return len(feedback.problems) == before


def _handle_column(table: FoundTable, index: int, heading: str, feedback: Feedback) -> None:
    """Refuse, warn about or adopt a column whose header no field has."""
    header, place = table.header, table.grid.origin.cell(table.row, index)
    cells = [line[index] for _, line in table.rows if index in line]
    has_lives = "lives by oven" in header.schema.also_from
    is_harmless = bool(_NOTES.search(heading)) or any(
        repeated.index == index for repeated in header.repeated
    )
    doubt = None if is_harmless else _resembled_column(table, heading, cells)
    if has_lives and not (is_harmless or (doubt and not re.search("(?i)fail", heading))):
        if take_as_outcomes(table, index, feedback):
            return
        doubt = doubt or _possible_property(table, heading, cells)
    if doubt := doubt or _possible_names(table, heading, cells):
        cure = f'If not, give --ignore-column "{heading}".' if heading else "If not, delete it."
        feedback.refuse(place, f"{doubt} {cure}")
        table.evidence[index] = "it could change the answer"
        return
    absent = (field.label for field in header.schema.fields if field.key not in header.columns)
    named = f'The column "{heading}"' if heading else "A column with no header"
    message = f"{named} in {table.grid.origin} is not used.{suggest(heading, absent)}"
    feedback.warn("unused-column", place, message)


def _resembled_column(table: FoundTable, heading: str, cells: list[Raw]) -> str | None:
    """Return a message if the header resembles a known one, or has a unit that only it can have."""
    name, _, rest = heading.replace("[", "(").partition("(")
    unit, header = rest.strip(")] "), table.header
    for field in sorted(
        header.schema.fields, key=lambda candidate: not _resembles(name, candidate, cells)
    ):
        if field.kind == "text" or (field.kind == "name" and not field.links):
            continue
        if field.is_number and not (field.links or any(map(is_numeric, cells))):
            continue
        spelt = parse_unit(unit, field.kind) if unit else None
        if (
            unit
            and not spelt
            and field.kind in UNITS
            and any(parse_unit(unit, kind) for kind in UNITS)
        ):
            continue
        if field.key in header.columns or field.key in header.given:
            if (
                field.kind == "time"
                and header.schema.pools
                and match_field(re.sub(r"\d", "", heading), (field,))
            ):
                return (
                    f'"{heading}" may hold more values of {field.label}. If so, move them to '
                    "separate rows of that column."
                )
        elif _resembles(name.strip(), field, cells) or (spelt and field.kind in _TELLING_UNITS):
            suggested = f"{field.label} ({spelt})" if spelt else field.heading
            return (
                f'"{heading}" may be {field.label}, which would change the answer. If so, head '
                f'it "{suggested}".'
            )
    return None


def _resembles(name: str, field: Field, cells: list[Raw]) -> bool:
    """Whether a header is a field's name with more words, or with a typing mistake."""
    if field.whole and len(set(cells)) == len(cells):
        return False  # It numbers the rows.
    words = [key_of(word) for word in re.split(r"[\W_]+|(?<=[a-z])(?=[A-Z])", name)]
    runs = {"".join(words[start:stop]) for start, stop in combinations(range(len(words) + 1), 2)}
    spellings = {
        key_of(spelling)
        for spelling in (field.label, *(field.also or "").split("|"))
        if len(spelling) > 3
    }
    is_slip = SequenceMatcher(None, key_of(name), key_of(field.label)).ratio() > 0.85
    return bool(runs & spellings or is_slip or (field.hints and re.search(field.hints, name, re.I)))


def _possible_property(table: FoundTable, heading: str, cells: list[Raw]) -> str | None:
    """Return a message if the column may be a measured property. The times are then no lives."""
    column = table.header.columns["time"].index
    if table.header.given or _LIVES.search(as_text(table.line[column])) or len(set(cells)) < 2:
        return None
    times = [line.get(column) for _, line in table.rows]
    is_unknown = heading and not (_REMARK.search(heading) or _DERIVED.search(heading))
    is_likely = (
        _PROPERTY.search(heading)
        or "%" in heading
        or (is_unknown and len(set(times)) < 0.8 * len(times))
    )
    if not (is_likely and all(map(is_numeric, cells[:50]))):
        return None
    return (
        f'"{heading}" may be a measured property, and then the times are not lives. If so, head '
        'it Value, with its unit, and add a column "End point (%)".'
    )


def _possible_names(table: FoundTable, heading: str, cells: list[Raw]) -> str | None:
    """Return a message if the column may name the rows, which would otherwise be fitted as one."""
    first = table.header.schema.fields[0]
    if first.key in table.header.columns or "material" in table.labels or _REMARK.search(heading):
        return None
    if len({raw for raw in cells if not is_numeric(raw)}) < 2:
        return None
    return f"this column may name the rows. If so, rename it to {first.label}."
