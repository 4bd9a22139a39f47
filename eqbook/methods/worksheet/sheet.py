"""Putting one piece of equipment's worksheet together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from eqbook.inputs.model import derived_name
from eqbook.layout.numbers import years
from eqbook.methods.equipment.table import REQUIREMENTS
from eqbook.methods.equipment_list import words as zone_words
from eqbook.methods.equipment_list.table import EQUIPMENT_LIST
from eqbook.methods.shared.words import NONE
from eqbook.methods.worksheet import accident, service
from eqbook.methods.worksheet.charts import charts_of
from eqbook.methods.worksheet.members import Member, members_of
from eqbook.methods.worksheet.model import (
    DOES_NOT_APPLY,
    NOT_ASSESSED,
    NOT_MET,
    MatterRow,
    ProfileChart,
    SavedRow,
    Side,
    amount,
    most_telling,
    outcome,
)

EXPLANATION = (
    "Each row shows the members that fail, or else the one with the least margin. The required "
    "dose and cycles of a member, and the margins of its life, dose and cycles, are worked out for "
    "this page from the record's values. Pressures are gauge."
)


@dataclass(frozen=True)
class WorksheetContent:
    """`place` has the labelled facts on where the piece is installed, if it is listed."""

    place: dict[str, str]
    lines: list[MatterRow]
    members: list[Member]
    charts: list[ProfileChart]


def worksheet_of(equipment: SavedRow) -> WorksheetContent:
    """Return the worksheet for one row of the record's table of equipment."""
    members, piece = members_of(equipment), equipment.at("pieces", equipment["piece"])
    has_radiation = not (piece and piece["radiation"] == zone_words.DOES_NOT_APPLY)
    found = [
        *service.lives(equipment, members),
        *(line for line in service.doses(members) if has_radiation or line.met == NOT_MET),
        *service.cycles(members),
        *_in_the_accident(members),
    ]
    matters = [
        service.LIFE,
        service.DOSE,
        accident.ACCIDENT_DOSE,
        service.CYCLES,
        *accident.MATTERS,
    ]
    lines = []
    for matter in matters:
        shown = most_telling(line for line in found if line.matter == matter)
        if shown and shown[0].met == NOT_ASSESSED and matter in accident.MATTERS:
            shown = [replace(shown[0], member="")]
        is_optional = matter == accident.ACCIDENT_DOSE
        lines += shown or ([] if is_optional else [_without_evidence(matter, piece)])
    if equipment["accident_tested"] == "no":
        lines = [_untested(line, equipment) for line in lines]
    ordered = sorted(
        members,
        key=lambda member: (
            member.row["reason"] == NONE,
            bool(member.comparison),
            member.row["life"] or 0,
        ),
    )
    return WorksheetContent(
        _place(piece), [*lines, *_requirements(equipment)], ordered, _charts(members, lines)
    )


def _in_the_accident(members: Sequence[Member]) -> Iterator[MatterRow]:
    """Yield the lines of the comparisons or, if there is none, those of the analysed parts."""
    if compared := [member for member in members if member.comparison]:
        return (line for member in compared for line in accident.by_test(member))
    analysed = (member for member in members if member.part and member.part["profile"])
    return (line for member in analysed for line in accident.by_analysis(member))


def _without_evidence(matter: str, piece: SavedRow | None) -> MatterRow:
    """Return the line for a matter that no member covers, with what the list requires of it."""
    if not piece:
        return MatterRow(matter, NOT_ASSESSED)
    state = {service.DOSE: "radiation"} | dict.fromkeys(accident.MATTERS, "accident")
    if matter in state and piece[state[matter]] == zone_words.DOES_NOT_APPLY:
        detail = f"The zone has no {state[matter]}."
        return MatterRow(matter, DOES_NOT_APPLY, Side(detail=detail))
    return MatterRow(matter, NOT_ASSESSED, _required_by_the_list(matter, piece))


def _required_by_the_list(matter: str, piece: SavedRow) -> Side:
    """Return what the list and the zone require in one matter."""
    if matter == service.LIFE and (piece["until"] or piece["required_life"]):
        text = f"until {piece['until']}" if piece["until"] else years(piece["required_life"])
        return Side(text, source=piece.source("until", "required_life"))
    if matter in accident.MATTERS and (plant := piece.named("profiles", piece["profile"])):
        return {
            accident.TEMPERATURE: accident.peak(plant, "kelvin"),
            accident.PRESSURE: accident.peak(plant, "pressure"),
            accident.ENVELOPE: Side(plant["item"], source=accident.source_of(plant)),
        }.get(matter) or Side(
            amount(*piece.as_typed("mission", "time")) if piece["mission"] else "",
            source=piece.source("mission"),
        )
    return Side()


def _untested(line: MatterRow, equipment: SavedRow) -> MatterRow:
    """Return a line as it stands for equipment whose zone has an accident that no test covers."""
    if line.matter not in accident.MATTERS or not (
        line.required.value or line.matter == accident.ENVELOPE
    ):
        return line
    shown = Side(detail="No accident comparison.")
    return MatterRow(line.matter, NOT_MET, line.required, shown, section=equipment.section)


def _requirements(equipment: SavedRow) -> Iterator[MatterRow]:
    """Yield a line for each row of Requirements, whose outcome is the engineer's judgement."""
    for row in equipment.between("requirements", "first_requirement", "last_requirement"):
        derived = row.at(derived_name(REQUIREMENTS), row["number"])
        typed = row.at(REQUIREMENTS.name, derived["row"] if derived else row["number"])
        assert typed
        source = typed.source("specified")
        yield MatterRow(
            typed["requirement"],
            outcome(row["is_met"] == "yes"),
            Side(typed["specified"], source=source),
            Side(typed["demonstrated"] or "", "The engineer's judgement.", source),
            section=equipment.section,
        )


def _place(piece: SavedRow | None) -> dict[str, str]:
    """Return what the list says of a piece and of its zone."""
    if not piece:
        return {}
    typed, room = piece.at(EQUIPMENT_LIST.name, piece["number"]), piece["service"]
    assert typed
    if not isinstance(room, str):
        room = amount(*piece.as_typed("service", "temperature"))
    facts = {
        "Description": typed["description"],
        "Type": piece["type"],
        "Zone": f"{piece['zone']}, at {room}",
        "Service periods": piece["periods"],
        "Installed": piece["installed"],
        "Energized": piece["energized"] is not None and amount(piece["energized"], "%"),
        "Metal enclosed": piece["enclosed"],
    }
    return {label: text for label, text in facts.items() if text}


def _charts(members: Sequence[Member], lines: Sequence[MatterRow]) -> list[ProfileChart]:
    """Return the charts of the comparison with the tightest envelope, or of the longest mission."""
    tightest = next(line.member for line in lines if line.matter == accident.ENVELOPE)
    compared = sorted(
        (member for member in members if member.comparison),
        key=lambda member: member.name != tightest,
    )
    if compared and (row := compared[0].comparison):
        plant, test = (accident.profile_of(row, side) for side in ("plant", "test"))
        return list(charts_of(plant, row["mission"], test))
    parts = [member.part for member in members if member.part and member.part["profile"]]
    if part := max(parts, key=lambda part: part["mission"], default=None):
        return list(charts_of(accident.profile_of(part, "profile"), part["mission"], None))
    return []
