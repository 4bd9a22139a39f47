"""Recognising a table by its headers."""

import dataclasses
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from eqbook.inputs.formats.grid import Line
from eqbook.inputs.notation.numbers import FULL_WIDTH, Amount
from eqbook.inputs.notation.units import ABSOLUTE, UNITS, parse_unit
from eqbook.inputs.schema import Field, Schema, Schemas

_LONGEST_UNIT = 20
_PRESSURE_REFERENCE = re.compile(
    r"[,(]?(?<![a-z])(?:(?P<absolute>abs(?:olute|\.)?)|gau?ge)(?![a-z])(?:\)(?=.*\())?",
    re.IGNORECASE,
)
_BRACKETED = re.compile(r"(.*?)\s*[(\[]\s*(.*?)\s*[)\]]")


@dataclass(frozen=True)
class HeaderCell:
    """A recognised header. `unit` is None where it states none, or one that is not known."""

    index: int
    field: Field
    unit: str | None
    unknown_unit: str = ""
    exact: bool = False


@dataclass
class Header:
    """The columns of one input table that a header row names."""

    schema: Schema
    columns: dict[str, HeaderCell] = dataclasses.field(default_factory=dict)
    repeated: list[HeaderCell] = dataclasses.field(default_factory=list)
    given: dict[str, Amount] = dataclasses.field(default_factory=dict)
    """What holds for all its rows, as the temperature over an oven's column does."""
    is_titled: bool = False
    """Whether its sheet or file has the table's name."""

    @property
    def missing(self) -> list[Field]:
        """Return the required columns that the header lacks."""
        needed = self.schema.fields[1:] if self.schema.bare else self.schema.fields
        known = self.columns.keys() | self.given.keys()
        return [field for field in needed if field.required and field.key not in known]

    @property
    def lacks_all(self) -> bool:
        """Whether its table needs one of some optional columns, and it has none of them."""
        wanted = self.schema.needs_one_of
        return bool(wanted) and self.columns.keys().isdisjoint(wanted)

    @property
    def is_whole(self) -> bool:
        return not (self.missing or self.lacks_all)


@lru_cache(maxsize=4096)
def key_of(text: str) -> str:
    """Return a header without its case, spaces and punctuation, and with "temperature" shortened.

    >>> key_of("Ageing Temp.") == key_of("aging_temperature")
    True
    """
    letters = re.sub(r"[\W_]+", "", text.casefold())
    return re.sub("temperature?s?", "temp", letters).replace("ageing", "aging")


@lru_cache(maxsize=8192)
def match_field(text: str, fields: tuple[Field, ...], index: int = 0) -> HeaderCell | None:
    """Return the field that a header names, with its unit, or None."""
    if reference := _PRESSURE_REFERENCE.search(text):
        rest = match_field(_PRESSURE_REFERENCE.sub(" ", text, 1).strip(), fields, index)
        if rest and rest.unit in ABSOLUTE.values():
            absolute = next(absolute for absolute in ABSOLUTE if ABSOLUTE[absolute] == rest.unit)
            return replace(rest, unit=absolute) if reference["absolute"] else rest
    for name, unit_text, is_bracketed in _name_and_unit_splits(text):
        for field in _by_key(fields).get(key_of(name), ()):
            unit = parse_unit(unit_text, field.kind) if unit_text else None
            if field.kind == "measure" and is_bracketed:
                unit = unit or unit_text[:_LONGEST_UNIT] or None
            if unit or (name and (is_bracketed or not unit_text)):
                unknown = "" if unit or _is_remark(unit_text, field) else unit_text
                return HeaderCell(index, field, unit, unknown, key_of(name) == key_of(field.label))
    return None


def best_header(line: Line, title: str, schemas: Schemas) -> Header | None:
    """Return the table whose columns this row names best. The sheet's name only breaks ties."""
    texts = {index: raw for index, raw in line.items() if isinstance(raw, str) and len(raw) < 80}

    def merit(header: Header) -> tuple[int, ...]:
        """Return how well a header fits its table. The highest value wins."""
        words = header.schema.name.split()
        named = sum(key_of(word).rstrip("s") in key_of(title) for word in words if word != "data")
        exact = sum(column.exact for column in header.columns.values())
        size = len(header.columns) - header.lacks_all
        return size, header.is_whole, header.is_titled, exact, named

    headers = [_fit(schema, texts, title) for schema in schemas]
    best = max(headers, key=merit)
    if best.schema.known_by and not best.is_titled:
        # A table that earlier releases read stays that table, whatever other columns it has.
        earlier = max((header for header in headers if not header.schema.known_by), key=merit)
        best = earlier if earlier.is_whole else best
    return best if best.columns else None


def with_units(header: Header, line: Line, below: Line) -> Line | None:
    """Return the header row joined with the row below it, if that row holds only units."""
    columns = [*header.columns.values(), *header.repeated]
    cells = {
        column.index: below[column.index]
        for column in columns
        if column.field.is_number and column.index in below
    }
    texts = {
        index: raw
        for index, raw in cells.items()
        if isinstance(raw, str) and not re.search("[0-9]", raw)
    }
    if texts != cells or not any(
        parse_unit(text, kind) for text in texts.values() for kind in UNITS
    ):
        return None
    return line | {
        index: f"{line[index]} ({text.strip('()[]')})"
        for index, text in texts.items()
        if text.strip("()[]-") and "(" not in str(line[index])
    }


def _fit(schema: Schema, texts: dict[int, str], title: str) -> Header:
    """Match a row's texts against one table's fields."""
    header = Header(schema, is_titled=key_of(title) == key_of(schema.name))
    found = (match_field(text, schema.fields, index) for index, text in texts.items())
    # A column with the proper name goes before one that has a synonym.
    for column in sorted(filter(None, found), key=lambda column: not column.exact):
        if column.field.key in header.columns:
            header.repeated.append(column)
        else:
            header.columns[column.field.key] = column
    return header


@cache
def _by_key(fields: tuple[Field, ...]) -> dict[str, list[Field]]:
    """Return the fields that each accepted header could mean."""
    known: dict[str, list[Field]] = {}
    for field in fields:
        others: Iterable[str] = () if field.also is None else field.also.split("|")
        for name in (field.label, *others):
            known.setdefault(key_of(name), []).append(field)
    return known


def _name_and_unit_splits(text: str) -> Iterator[tuple[str, str, bool]]:
    """Yield each way to split a header into a name and a unit, and whether brackets mark it."""
    text = text.translate(FULL_WIDTH).strip(" *:#")
    if bracketed := _BRACKETED.fullmatch(text):
        yield bracketed[1], bracketed[2], True
    if counted := re.fullmatch(r"(\w+)[ _]to[ _]fail(?:ure)?", text, re.IGNORECASE):
        yield "time to failure", counted[1], False
    for gap in re.finditer(r"[\s,/_:-]+|(?=[°℃℉%])", text):
        yield text[: gap.start()], text[gap.end() :], "," in gap[0]
    if key_of(text):
        yield text, "", False
    yield "", text, False
    if joined := re.fullmatch(
        r"((?i:.*temp(?:erature)?))((?i:(?:deg)?[cfk]))|(.*[a-z])([A-Z][a-z]*)", text
    ):
        yield joined[1] or joined[3], joined[2] or joined[4], False


def _is_remark(text: str, field: Field) -> bool:
    """Whether the words in a header's brackets can be ignored, as in "Failed (yes/no)"."""
    is_for_hours = field.kind == "number" and text.casefold() in ("for hours", "h", "hours", "-")
    return is_for_hours or not (field.is_number and text)


def columns_named(name: str, headings: Mapping[int, str]) -> list[int]:
    """Return the columns that an option means: by number, header, or header without its unit."""
    if name.isascii() and name.isdecimal() and int(name[:9]) - 1 in headings:
        return [int(name) - 1]
    for spell in (str.casefold, key_of, lambda text: key_of(re.split(r"[(\[,]", text)[0])):
        wanted = key_of(name) if spell is not str.casefold else name.casefold()
        if wanted and (found := [at for at, text in headings.items() if spell(text) == wanted]):
            return found
    return []
