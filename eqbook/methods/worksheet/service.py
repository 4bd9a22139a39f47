"""The worksheet's rows on normal service: the life, the dose and the cycles."""

from collections.abc import Iterator, Sequence

from eqbook.layout.numbers import number_text, years
from eqbook.methods.equipment import words
from eqbook.methods.shared.equations import meets
from eqbook.methods.shared.words import NONE, NOT_LIMITING, THERMAL, TOO_SHORT
from eqbook.methods.worksheet.members import Member
from eqbook.methods.worksheet.model import (
    NO_REQUIREMENT,
    NOT_ASSESSED,
    NOT_MET,
    MatterRow,
    SavedRow,
    Side,
    amount,
    outcome,
    signed,
)

LIFE, DOSE, CYCLES = "Life", "Dose", "Cycles"
_DOSES = ("dose_rate", "accident_dose", "beta_dose")


def lives(equipment: SavedRow, members: Sequence[Member]) -> Iterator[MatterRow]:
    """Yield a line for each member that has a life."""
    until = equipment["required_until"]
    for member in (member for member in members if member.row["life"] is not None):
        life, needed, fault = member.row["life"], member.needed_years, _fault(member)
        spare = None if needed is None else life - needed
        if member.row["named_by"] and not fault:
            continue  # Its type test stands for it.
        yield MatterRow(
            LIFE,
            NO_REQUIREMENT if needed is None and not fault else outcome(not fault),
            _required_life(member, until),
            _demonstrated_life(member, fault),
            member.name,
            Side(signed(spare, "yr")),
            member.section,
            life if spare is None else spare,
        )


def _fault(member: Member) -> str:
    """Return why a member's life does not count as long enough, or ""."""
    row = member.row
    faults = {
        row["reason"]: row["reason"] != NONE,
        words.EXPIRES if row["installed"] else words.UNDATED: row["lasts"] == "no",
        words.COOLER_SERVICE: row["service_agrees"] == "no",
    }
    return next((str(fault) for fault, is_so in faults.items() if is_so), "")


def _required_life(member: Member, until: str | None) -> Side:
    """Return what a member must last for: its interval, the end date or a required life."""
    row, needed = member.row, member.needed_years
    if row["replaced_every"]:
        return Side(
            years(needed), "It must be replaced at this interval.", row.source("replaced_every")
        )
    if until and row["lasts"]:
        since = f"{years(needed)} from {row['installed']}" if row["installed"] else ""
        return Side(f"until {until}", since, row.source("years_to_end", "required_years"))
    if needed is None:
        return Side()
    return Side(years(needed), source=row.source("required_years"))


def _demonstrated_life(member: Member, fault: str) -> Side:
    """Return a member's life, with how it was found and any other fault."""
    detail, source = _evidence(member)
    if isinstance(due := member.row["replace_by"], str) and due[0].isdigit():
        detail += f" Replace by {due}."
    if fault not in ("", TOO_SHORT, words.EXPIRES):
        detail += f" {fault[0].upper()}{fault[1:]}."
    return Side(years(member.row["life"]), detail, source)


def _evidence(member: Member) -> tuple[str, str]:
    """Return a sentence on how a member's life was found, and the source of that evidence."""
    if test := member.test:
        return "By type test.", test.source_between("test steps", "first", "last", "function_test")
    if part := member.part:
        case = part.at("part cases", part["case"])
        assert case
        room = _temperature(case, "service_kelvin", part, "room")
        text = f"{part['material_name']} by analysis, for {room}{_limit(part)}."
        return text, part.source("dataset_title") or case.source("slope")
    item = member.item
    assert item
    oven = _temperature(item, "aging_kelvin", item, "aging_kelvin")
    aged = f"{amount(*item.as_typed('aging_hours', 'time'))} at {oven}"
    room = "the service periods"
    if not member.assessment:
        room = _temperature(item, "service_kelvin", item, "room")
    energy, limit = amount(item["activation_energy"], "eV"), _limit(member.assessment or item)
    return f"Aged {aged}, with {energy}, for {room}{limit}.", item.source(
        "aging_hours", "aging_kelvin"
    )


def _temperature(row: SavedRow, name: str, typed: SavedRow, like: str) -> str:
    """Return a temperature in the unit in which the value `like` was typed."""
    return amount(*typed.as_typed(like, "temperature", row[name]))


def _limit(row: SavedRow) -> str:
    """Return the words that say what limits a life, if that is not heat."""
    return "" if row["governed_by"] in (None, THERMAL) else f"; limited by {row['governed_by']}"


def doses(members: Sequence[Member]) -> Iterator[MatterRow]:
    """Yield a line for each item and analysed part: its service and accident together."""
    for member in members:
        if row := member.item or member.part:
            is_given = (
                row["dose_left"] is not None if member.item else row["rate_given"] is not None
            )
            yield _dose(member, row) if is_given else _without_dose(member, row)
        elif member.test and member.row["dose_agrees"] == "no":
            detail = Side(detail=f"{words.LOWER_DOSE.capitalize()}.")
            yield MatterRow(
                DOSE, NOT_MET, demonstrated=detail, member=member.name, section=member.section
            )


def _without_dose(member: Member, item: SavedRow) -> MatterRow:
    """Return the line for a member that has no doses, or only some of them."""
    if "no" not in (item[f"{key}_given"] for key in ("test_dose", "dose_rate", "accident_dose")):
        return MatterRow(DOSE, NOT_ASSESSED, member=member.name)
    required = _required_dose(member, item)[0] if item["accident_dose"] is not None else Side()
    shown = Side(detail=f"{item['reason'].capitalize()}.")
    return MatterRow(DOSE, NOT_MET, required, shown, member.name, section=member.section)


def _dose(member: Member, row: SavedRow) -> MatterRow:
    """Return the line for a member that has its doses."""
    limit = "test_dose" if member.item else "dose_limit"
    required, total = _required_dose(member, row)
    life = (member.assessment or row)["radiation_life"]
    is_met = life == NOT_LIMITING or (life > 0 and meets(life, member.needed_years or 0))
    is_met &= "no" not in (row["rate_given"], row["dose_given"], member.row["dose_agrees"])
    detail = "The dose of its test." if member.item else "The lowest limit of its material."
    if member.row["dose_agrees"] == "no":
        detail += f" {words.LOWER_DOSE.capitalize()}."
    shown, spare = Side(), None
    if row[limit] is not None:
        value = amount(*row.as_typed("accident_dose", "dose", row[limit]))
        shown = Side(value, detail, row.source(limit))
        spare = 100 * (row[limit] / total - 1) if total else None
    margin = Side(signed(spare, "%"))
    tightness = float("inf") if spare is None else spare
    return MatterRow(
        DOSE, outcome(is_met), required, shown, member.name, margin, member.section, tightness
    )


def _required_dose(member: Member, row: SavedRow) -> tuple[Side, float]:
    """Return the dose that a member must stand, in words and in rad."""

    def dose(rad: float) -> str:
        return amount(*row.as_typed("accident_dose", "dose", rad))

    accident = (row["accident_dose"] or 0.0) + (row["beta_dose"] or 0.0)
    needed, margin = member.needed_years, row.setting("Dose_margin") if member.item else 0.0
    normal = (row["dose_rate"] or 0.0) * (needed or 0.0)
    if member.assessment and member.assessment["radiation_life"] is not None:
        periods = member.assessment.between("stints", "first_stint", "last_stint")
        normal = sum(period["dose_at_end"] for period in periods)
    terms = [f"{dose(accident)} in the accident"]
    terms += [f"{amount(margin, '%')} of that"] if margin and accident else []
    terms += [f"{dose(normal)} in {years(needed)}"] if needed else []
    total = accident * (1 + margin / 100) + normal
    return Side(dose(total), f"{' + '.join(terms)}.", row.source(*_DOSES)), total


def cycles(members: Sequence[Member]) -> Iterator[MatterRow]:
    """Yield a line for each item that has cycles, in its test or in service."""
    for member in members:
        if (item := member.item) and item["test_cycles_given"] is not None:
            yield _cycles(member, item)


def _cycles(member: Member, item: SavedRow) -> MatterRow:
    """Return the line for an item's cycles in service against those in its test."""
    rate, tested, needed = item["cycle_rate"], item["test_cycles"], member.needed_years
    shown = Side(number_text(tested), source=item.source("test_cycles")) if tested else Side()
    if rate is None or tested is None:
        shown = shown._replace(detail="The cycles are only half given.")
        return MatterRow(CYCLES, NOT_MET, Side(), shown, member.name, section=member.section)
    if needed is None:
        return MatterRow(CYCLES, NO_REQUIREMENT, Side(), shown, member.name, section=member.section)
    margin = item.setting("Cycle_margin")
    total = rate * needed * (1 + margin / 100)
    detail = f"{number_text(rate)} a year for {years(needed)} + {amount(margin, '%')}."
    spare = 100 * (tested / total - 1) if total else None
    return MatterRow(
        CYCLES,
        outcome(meets(tested, total)),
        Side(number_text(total), detail, item.source("cycle_rate")),
        shown,
        member.name,
        Side(signed(spare, "%")),
        member.section,
        float("inf") if spare is None else spare,
    )
