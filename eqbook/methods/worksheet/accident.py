"""The worksheet's rows on the accident: its dose, its peaks, its envelope and its length."""

from collections.abc import Iterator
from dataclasses import replace

from eqbook.layout.numbers import years
from eqbook.methods.accident_comparison import words
from eqbook.methods.worksheet.members import Member
from eqbook.methods.worksheet.model import (
    NOT_ASSESSED,
    NOT_MET,
    MatterRow,
    SavedRow,
    Side,
    amount,
    outcome,
    signed,
)

ACCIDENT_DOSE, TEMPERATURE, PRESSURE = "Accident dose", "Peak temperature", "Peak pressure"
ENVELOPE, OPERATING_TIME = "Envelope", "Operating time"
MATTERS = (TEMPERATURE, PRESSURE, ENVELOPE, OPERATING_TIME)
_ENVELOPE_FAULTS = {
    "covered": words.LATE,
    "hot_enough": words.COOLER,
    "high_enough": words.LOWER,
    "outlasts_peak": words.ENDS_EARLY,
}


def profile_of(row: SavedRow, link: str) -> SavedRow:
    profile = row.at("profiles", row[link])
    assert profile
    return profile


def source_of(profile: SavedRow) -> str:
    return profile.source_between("steps", "first", "last", "kelvin")


def by_test(member: Member) -> Iterator[MatterRow]:
    """Yield the lines of one accident comparison."""
    row = member.comparison
    assert row
    plant, test = profile_of(row, "plant"), profile_of(row, "test")
    lines = [
        _dose(row) if row["plant_dose"] else None,
        _temperature(row, plant, test),
        _pressure(row, plant, test),
        _envelope(row, plant, test),
        _time(row, plant, test),
    ]
    return (replace(line, member=member.name, section=row.section) for line in lines if line)


def peak(profile: SavedRow, quantity: str, like: SavedRow | None = None) -> Side:
    """Return a profile's peak "kelvin" or "pressure", in the unit of the profile `like`."""
    name, kind = f"peak_{quantity}", "temperature" if quantity == "kelvin" else quantity
    if profile[name] is None:
        return Side()
    typed = like if like and like[name] is not None else profile
    return Side(amount(*typed.as_typed(name, kind, profile[name])), source=profile.source(name))


def _with_margin(
    matter: str, row: SavedRow, name: str, required: Side, shown: Side, *more: str
) -> MatterRow:
    """Return a line that is met if the margin `name` is, and if the `more` conditions are."""
    spare, least = row[f"{name}_margin"], row.setting(f"{name.title()}_margin")
    is_met = "no" not in (row[condition] for condition in (f"{name}_met", *more))
    margin = Side() if spare is None else Side(signed(spare, "%"), f"needs {amount(least, '%')}")
    return MatterRow(matter, outcome(is_met), required, shown, margin=margin, spare=spare or 0.0)


def _dose(row: SavedRow) -> MatterRow:
    """Return the line for the plant's accident dose against the test's."""

    def side(name: str) -> Side:
        value = amount(*row.as_typed("plant_dose", "dose", row[name]))
        return Side(value, source=row.source(name))

    if row["test_dose"] is None:
        return MatterRow(
            ACCIDENT_DOSE, NOT_MET, side("plant_dose"), Side(detail=_sentence(words.NO_DOSE))
        )
    return _with_margin(ACCIDENT_DOSE, row, "dose", side("plant_dose"), side("test_dose"))


def _temperature(row: SavedRow, plant: SavedRow, test: SavedRow) -> MatterRow:
    """Return the line for the peak temperatures."""
    line = _with_margin(
        TEMPERATURE, row, "temperature", peak(plant, "kelvin"), peak(test, "kelvin", plant)
    )
    found, least = (
        _difference(plant, kelvin) for kelvin in (line.spare, row.setting("Temperature_margin"))
    )
    return replace(line, margin=Side(signed(*found), f"needs {amount(*least)}"))


def _difference(plant: SavedRow, kelvin: float) -> tuple[float, str]:
    """Return a difference of temperatures in the unit of the plant's profile."""
    unit = plant.as_typed("peak_kelvin", "temperature")[1]
    return (1.8 * kelvin if unit == "°F" else kelvin), unit


def _pressure(row: SavedRow, plant: SavedRow, test: SavedRow) -> MatterRow:
    """Return the line for the peak pressures."""
    required, shown = peak(plant, "pressure"), peak(test, "pressure", plant)
    if plant["peak_pressure"] is None:
        return MatterRow(PRESSURE, NOT_ASSESSED, demonstrated=shown)
    if row["pressure_given"] == "no":
        shown = shown._replace(detail=_sentence(words.NO_PRESSURE))
    return _with_margin(PRESSURE, row, "pressure", required, shown, "pressure_given")


def _envelope(row: SavedRow, plant: SavedRow, test: SavedRow) -> MatterRow:
    """Return the line that says whether the test stays above the plant throughout."""
    faults = [_sentence(fault) for name, fault in _ENVELOPE_FAULTS.items() if row[name] == "no"]
    window = f"Compared from {duration(row['wanted_from'])} to {duration(row['until'])}."
    kelvin, bar = row["envelope_margin"], row["pressure_envelope_margin"]
    margins = [signed(*_difference(plant, kelvin))] if kelvin is not None else []
    margins += (
        [signed(*plant.as_typed("peak_pressure", "pressure", bar))] if bar is not None else []
    )
    return MatterRow(
        ENVELOPE,
        outcome(not faults),
        Side(plant["item"], window, source_of(plant)),
        Side(test["item"], " ".join(faults), source_of(test)),
        margin=Side(", ".join(margins), "at the least" if margins else ""),
        spare=kelvin or 0.0,
    )


def _time(row: SavedRow, plant: SavedRow, test: SavedRow) -> MatterRow:
    """Return the line for the mission time against the test's length and aging."""

    def equivalent(side: str) -> str:
        if not row["plant_equivalent"]:
            return ""
        reference = amount(*plant.as_typed("peak_kelvin", "temperature", row["reference"]))
        lead = f"After {duration(row['transient'])}, as" if row["transient"] else "As"
        return f"{lead} much aging as {amount(row[f'{side}_equivalent'], 'h')} at {reference}."

    required = Side(_mission(row), equivalent("plant"), row.source("mission"))
    length = amount(*row.as_typed("mission", "time", row["test_length"]))
    return _with_margin(
        OPERATING_TIME, row, "time", required, Side(length, equivalent("test"), source_of(test))
    )


def by_analysis(member: Member) -> Iterator[MatterRow]:
    """Yield the lines of a part whose accident is analysed. That shows only its aging."""
    part = member.part
    assert part
    plant, expected, used = (
        profile_of(part, "profile"),
        part["expected_life"],
        part["accident_equivalent"],
    )
    for matter, quantity in ((TEMPERATURE, "kelvin"), (PRESSURE, "pressure")):
        yield MatterRow(
            matter, NOT_ASSESSED, peak(plant, quantity), Side(detail="No test."), member.name
        )
    detail = f"The accident uses up {years(used)} of its expected life of {years(expected)}."
    yield MatterRow(
        OPERATING_TIME,
        outcome(part["thermal_life"] > 0),
        Side(_mission(part), f"In the profile {plant['item']}.", part.source("mission")),
        Side("by analysis", detail, part.source("dataset_title")),
        member.name,
        section=part.section,
        spare=-used / expected,
    )


def _mission(row: SavedRow) -> str:
    return amount(*row.as_typed("mission", "time"))


def duration(hours: float) -> str:
    """Return a time in seconds if it is short, and otherwise in hours."""
    return amount(hours * 3600, "s") if hours < 0.1 else amount(hours, "h")


def _sentence(reason: str) -> str:
    return f"{reason[0].upper()}{reason[1:]}."
