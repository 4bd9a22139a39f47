"""Reading the sheets Settings and Record, which have a label and a value in each row."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date

from eqbook import sheet_names
from eqbook.inputs.feedback import Feedback
from eqbook.inputs.formats.grid import Grid, Percent, Raw, Unusable
from eqbook.inputs.model import Place
from eqbook.inputs.notation.numbers import Amount, significant
from eqbook.inputs.notation.units import convert
from eqbook.inputs.schema import Field
from eqbook.inputs.settings import FIXED_CONSTANTS, IDENTIFICATION_FIELDS, SETTINGS, Settings
from eqbook.inputs.tables.cells import CellError, Conventions, as_text, doubtful_share, read_cell
from eqbook.inputs.tables.headers import HeaderCell, key_of, match_field
from eqbook.problems import suggest
from eqbook.xlsx.values import show

_FIELDS = {
    sheet_names.SETTINGS: tuple(setting.field for setting in SETTINGS.values()),
    sheet_names.IDENTIFICATION: tuple(IDENTIFICATION_FIELDS.values()),
}
_HEADERS = {"setting", "settings", "field", "label", "name", "parameter"}


@dataclass(frozen=True)
class Labelled:
    """A value beside a known label."""

    column: HeaderCell
    raw: Raw
    place: Place


def label_sheet(grid: Grid) -> str | None:
    """Return which of the two sheets this is, by its labels or its name, or None."""
    firsts = [line[min(line)] for _, line in grid.head[:50] if len(line) > 1]
    for name, fields in _FIELDS.items():
        known = sum(bool(isinstance(raw, str) and match_field(raw, fields)) for raw in firsts)
        is_named = key_of(grid.title) == key_of(name) and (known or grid.origin.sheet)
        if is_named or (known and known * 2 >= len(firsts)):
            return name
    return None


def labelled_values(grid: Grid, sheet: str, feedback: Feedback) -> Iterator[Labelled]:
    """Yield each value beside a known label. An unknown setting is refused."""
    fields, is_fixed = _FIELDS[sheet], False
    for row, line in grid.head:
        index = min(line)
        label, raw = as_text(line[index]), line.get(index + 1)
        is_fixed |= label == FIXED_CONSTANTS
        if raw is None or key_of(label) in _HEADERS or (row == 0 and label == "0"):
            continue
        if column := match_field(label, fields):
            yield Labelled(column, raw, grid.origin.cell(row, index + 1))
            continue
        if is_fixed and len(line) > 2:
            continue  # A record's own constant, with its meaning beside it.
        place = grid.origin.cell(row, index)
        nearest = suggest(label, (field.heading for field in fields))
        if sheet == sheet_names.SETTINGS:
            feedback.refuse(place, f'there is no setting "{label}".{nearest or " Delete the row."}')
        else:
            feedback.warn(
                "unused-rows", str(place), f'The Record entry "{label}" is not used.{nearest}'
            )


@dataclass
class Labels:
    """The settings and the identification, gathered from all files."""

    feedback: Feedback
    settings: dict[str, float] = field(default_factory=dict)
    identification: dict[str, str | date] = field(default_factory=dict)
    origins: dict[str, str] = field(default_factory=dict)

    def add(self, labelled: Labelled, conventions: Conventions) -> None:
        """Add one value. One that differs from the same label in another file is refused."""
        field, remark = labelled.column.field, ""
        try:
            if field.key in SETTINGS:
                value, remark = _setting(labelled, conventions, self.complete_settings())
                earlier: object = self.settings.setdefault(field.key, value)
                agrees = earlier == value
            else:
                entry = _identifying(labelled.raw, field, conventions)
                earlier = self.identification.setdefault(field.key, entry)
                agrees = earlier == entry
            first = self.origins.setdefault(field.key, f"{labelled.place}{remark}")
            if not agrees:
                raise CellError(f"is {show(earlier)} in {first}, and differs here. Keep one")
        except CellError as error:
            self.feedback.refuse(labelled.place, f"{field.label} {error}.")

    def set_kelvin_offset(self, value: float, origin: str) -> None:
        try:
            self.settings["Kelvin_offset"] = _within_limits("Kelvin_offset", value)
            self.origins["Kelvin_offset"] = origin
        except CellError as error:
            self.feedback.refuse(origin, f"Kelvin offset {error}.")

    def complete_settings(self) -> Settings:
        """Return the settings so far, with the default for each that was not given."""
        rounded = {"Rankine_offset": 460.0} if self.settings.get("Kelvin_offset") == 273 else {}
        return Settings(**{key.lower(): value for key, value in (rounded | self.settings).items()})


def _setting(labelled: Labelled, conventions: Conventions, settings: Settings) -> tuple[float, str]:
    """Return a setting's value in its usual unit, and a remark if it was converted."""
    column, raw = labelled.column, labelled.raw
    field = column.field
    if column.unknown_unit:
        raise CellError(f'cannot be in "{column.unknown_unit}". Label it "{field.heading}"')
    if isinstance(raw, Percent) and field.kind != "percent":
        raw = raw.fraction
    amount = read_cell(raw, field, conventions)
    assert isinstance(amount, Amount)
    if field.kind == "percent" and 0 < amount.value <= 1 and not (amount.unit or column.unit):
        raise CellError(doubtful_share(amount.value, field))
    unit = amount.unit or column.unit or field.unit
    if unit == field.unit:
        return _within_limits(field.key, amount.value), ""
    value = convert(amount.value, field.kind, unit, field.unit, settings)
    remark = f", as {show(amount.value)} {unit}, which Python converted and no live cell checks"
    return _within_limits(field.key, value), remark


def _within_limits(key: str, value: float) -> float:
    """Return a setting's value, and refuse one that is out of its range."""
    setting = SETTINGS[key]
    if not setting.lowest <= value <= setting.highest:
        raise CellError(
            f"is {show(value)}, but must be from {setting.lowest:g} to {setting.highest:g}"
        )
    return significant(value)


def _identifying(raw: Raw, field: Field, conventions: Conventions) -> str | date:
    """Return the value of an entry of the sheet Record."""
    try:
        value = read_cell(raw, field, conventions)
    except CellError:
        if field.kind != "date" or isinstance(raw, Unusable):
            raise
        return as_text(raw)[:200]  # Nothing is calculated from it, so it can stay as typed.
    assert not isinstance(value, Amount)
    return value
