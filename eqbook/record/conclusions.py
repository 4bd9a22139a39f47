"""Results and warnings in plain words, for the summary, the terminal and the page."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from eqbook import sheet_names
from eqbook.layout.model import Heading, Kind, Look, Quantity, Role, Sheet, Table
from eqbook.layout.numbers import number_text, years
from eqbook.methods.equipment.calculation.conclusions import Equipment
from eqbook.methods.equipment.description import Description, describe
from eqbook.methods.shared.display import Digest
from eqbook.methods.shared.words import NONE, TOO_SHORT
from eqbook.problems import Finding
from eqbook.record import overview
from eqbook.record.doubts import Doubts
from eqbook.record.workings import Workings
from eqbook.result_names import Values

NEVER_ASSESSED = (
    "eqbook never assesses humidity, spray, submergence, seismic loads, dose-rate effects or "
    "synergy. 10 CFR 50.49(f) accepts analysis only together with test data or experience."
)
_WARNINGS_OF_A_KIND = 3


@dataclass(frozen=True)
class Conclusion:
    """The conclusion on one piece of equipment, with the warnings that concern it.

    `index` is its row in the table of equipment, counted from 0.
    """

    index: int
    description: Description
    doubts: list[Finding]

    @property
    def sentence(self) -> str:
        return self.description.sentence


def conclusions(workings: Workings, *, every: bool = False) -> list[Conclusion]:
    """Return the conclusions, most urgent first: all failures and a few passes, or `every` one."""
    equipment = workings.outcomes.get(Equipment)
    if not equipment or equipment.rows.empty:
        return []
    doubts, members = Doubts(workings.inputs, workings.warnings), equipment.members
    rows = (overview.by_urgency if every else overview.most_pressing)(equipment.rows, "life")
    entries = members["entry"].tolist()
    return [
        Conclusion(
            index,
            describe(_values(row, members)),
            doubts.of(entries[row["first"] - 1 : row["last"]]),
        )
        for index, row in zip(rows.index, rows.to_dict("records"), strict=True)
    ]


def _values(row: Mapping[Any, Any], members: pd.DataFrame) -> Values:
    """Return an equipment's values that apply, and its `shortfall` if a life is too short."""
    values = {name: value for name, value in row.items() if pd.notna(value)}
    if "failing" in values:
        member = members.iloc[int(values["failing"]) - 1]
        if member["reason"] == TOO_SHORT:
            life, required = years(member["life"]), number_text(member["required_years"])
            values["shortfall"] = f"{life} against {required}"
    return values


def codes_of(doubts: Sequence[Finding]) -> str:
    """Return the distinct codes of some warnings as one text, or "none"."""
    return ", ".join(dict.fromkeys(finding.code for finding in doubts)) or NONE


def summary_of_the_rest(workings: Workings) -> list[str]:
    """Return sentences on the passing equipment that `conclusions` leaves out, if any."""
    equipment = workings.outcomes.get(Equipment)
    rows = equipment.rows if equipment else pd.DataFrame()
    rest = len(rows) - len(overview.most_pressing(rows, "life")) if len(rows) else 0
    if not rest:
        return []
    lines = [
        f"{overview.count_not_qualified(rows):,} of {len(rows):,} are not qualified, and all of "
        f"those are shown. Nothing fails in the other {rest:,}, which are on the sheet Equipment."
    ]
    if len(due := overview.earliest_due(rows)):
        lines.append(
            f"The first to replace is {due['item'].iloc[0]}, by {due['replace_by'].iloc[0]}."
        )
    return lines


def details(digests: Sequence[Digest]) -> list[str]:
    """Return each method's results as sentences."""
    lines: list[str] = []
    for digest in digests:
        rows = overview.most_pressing(digest.rows, digest.life)
        lines += map(digest.sentence, rows.to_dict("records"))
        if rest := len(digest.rows) - len(rows):
            lines.append(f"And {rest:,} more like these, in which nothing fails.")
    return lines


def grouped_warnings(warnings: Sequence[Finding]) -> list[tuple[str, str]]:
    """Return the first few warnings of each code, and a count of the rest."""
    kinds: dict[str, list[str]] = {}
    for warning in warnings:
        kinds.setdefault(warning.code, []).append(warning.message)
    lines = []
    for code, messages in kinds.items():
        is_few = len(messages) <= _WARNINGS_OF_A_KIND + 1
        shown = messages if is_few else messages[:_WARNINGS_OF_A_KIND]
        lines += [(code, message) for message in shown]
        if rest := len(messages) - len(shown):
            lines.append((code, f"And {rest:,} more of this kind, on the record's sheet Warnings."))
    return lines


def warnings_sheet(warnings: Sequence[Finding]) -> list[Sheet]:
    """Declare a sheet with every warning, if there are too many for the summary."""
    if len(grouped_warnings(warnings)) == len(warnings):
        return []
    ordered = sorted(warnings, key=lambda warning: warning.code)
    values = {
        key: [getattr(warning, key) for warning in ordered] for key in ("code", "where", "message")
    }
    columns = [
        Quantity("code", "Code", look=Look(width=22)),
        Quantity("where", "Where in the input", look=Look(width=28)),
        Quantity("message", "Warning", look=Look(width=90)),
    ]
    return [
        Sheet(
            sheet_names.WARNINGS,
            [Heading(sheet_names.WARNINGS, Role.TITLE), Table("warnings", values, columns)],
            "Every warning",
            kind=Kind.SUMMARY,
        )
    ]
