"""The questions and notes about an equipment list."""

from collections.abc import Iterator, Sequence

from eqbook.inputs.model import Doubt, Entry, Inputs
from eqbook.inputs.tables.types import name_key
from eqbook.methods.design_life.table import PARTS
from eqbook.methods.equipment_list.calculation.pieces import Piece
from eqbook.methods.equipment_list.calculation.types import Types, replacements_of
from eqbook.methods.equipment_list.table import ZONES
from eqbook.methods.qualified_life.table import QUALIFIED_LIFE
from eqbook.methods.questions.names import almost_equal
from eqbook.methods.questions.table import DIFFERS


def unused_zones(inputs: Inputs) -> list[Doubt]:
    """Return a note on zones that are given without an equipment list."""
    entry = inputs[ZONES].entries[0]
    message = f"The zones in {entry.origin} are not used, because there is no Equipment list."
    return [Doubt("unused-sheet", entry.place("zone").where, message, (entry,))]


def about_the_list(inputs: Inputs, pieces: Sequence[Piece], types: Types) -> list[Doubt]:
    return [
        *_rows_beside_the_list(inputs.as_read, pieces),
        *_idle_replacements(inputs.as_read, pieces, types),
    ]


def _rows_beside_the_list(inputs: Inputs, pieces: Sequence[Piece]) -> Iterator[Doubt]:
    """Ask about rows with conditions of their own that may be meant for listed equipment."""
    by_name = {piece.name.lower(): piece for piece in pieces}
    others: dict[str, tuple[Entry, str]] = {}
    for schema, table in inputs.tables.items():
        has_conditions = schema.of_types and any(field.given_by for field in schema.fields)
        rows = (entry for entry in table.entries if has_conditions and not entry.listed_type)
        for subject, entry in {entry.name_in(schema): entry for entry in rows}.items():
            key = name_key(schema, entry)
            if piece := by_name.get(entry.values[key].lower()):
                message = (
                    f"{subject}: it belongs to {piece.name} in Equipment list, but its row in "
                    f'{schema.name} has conditions of its own and does not follow the zone "'
                    f'{piece.zone.name}". Give it to the type "{piece.type}", or say why not.'
                )
                yield Doubt(DIFFERS, entry.place(key).where, message, (entry,), subject)
            else:
                others.setdefault(entry.values[key], (entry, key))
    for name, listed in almost_equal(others, dict.fromkeys(piece.type for piece in pieces)):
        entry, key = others[name]
        message = (
            f'{name}: its name is almost that of the type "{listed}". If that is a slip, its rows '
            "are missing from every piece of that type. Correct the name."
        )
        concerned = tuple(piece.entry for piece in pieces if piece.type == listed)
        yield Doubt("similar-names", entry.place(key).where, message, concerned, name, listed)


def _idle_replacements(inputs: Inputs, pieces: Sequence[Piece], types: Types) -> Iterator[Doubt]:
    """Note each replacement of a tested part that takes its date from the item its test names."""
    by_name = {piece.name: piece for piece in pieces}
    for (name, member), replaced in replacements_of(inputs).items():
        piece = by_name[name]
        dated = (
            *types.names(piece.type, QUALIFIED_LIFE, "item"),
            *types.names(piece.type, PARTS, "part"),
        )
        if member not in dated:
            message = (
                f"{name} / {member}: its replacement changes nothing, because its life counts from "
                "the date of the item that its test names. Give that item's name under Part."
            )
            yield Doubt("unused-rows", replaced.latest.place("part").where, message, (piece.entry,))
