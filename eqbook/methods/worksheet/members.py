"""The members of a piece of equipment, each with the rows that hold its results."""

from dataclasses import dataclass
from functools import cached_property

from eqbook.methods.equipment.description import MEMBERS, without_own_name
from eqbook.methods.worksheet.model import SavedRow


@dataclass(frozen=True)
class Member:
    name: str
    row: SavedRow

    @cached_property
    def test(self) -> SavedRow | None:
        return self.row.at("type tests", self.row["test"])

    @cached_property
    def part(self) -> SavedRow | None:
        """Its analysis, unless a type test governs."""
        return None if self.test else self.row.at("parts", self.row["part"])

    @cached_property
    def item(self) -> SavedRow | None:
        return self.row.at("aged items", self.row["aged_item"])

    @cached_property
    def assessment(self) -> SavedRow | None:
        return self.item and self.item.at("assessments", self.item["assessment"])

    @cached_property
    def comparison(self) -> SavedRow | None:
        return self.row.at("comparisons", self.row["comparison"])

    @property
    def section(self) -> str:
        """Where the report works the results that count for it."""
        rows = (self.test, self.part, self.assessment, self.item, self.comparison)
        return next(row.section for row in rows if row)

    @property
    def needed_years(self) -> float | None:
        """How long it must last: its required life, or the time to its equipment's end date."""
        if every := self.row["replaced_every"]:
            return float(every)
        judged = self.assessment or self.item or self.row
        years = (self.row["required_years"] or judged["required_years"], self.row["years_to_end"])
        return max(filter(None, years), default=None)


def members_of(equipment: SavedRow) -> list[Member]:
    return [
        Member(without_own_name(row["item"], equipment["item"]), row)
        for row in equipment.between(MEMBERS, "first", "last")
    ]
