"""Conclusions and results in plain words, for the summary, the terminal and the page."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

import pandas as pd

from eqbook.layout.numbers import number_text, years
from eqbook.methods.equipment.calculation.conclusions import Equipment
from eqbook.methods.equipment.calculation.verdicts import all_failures
from eqbook.methods.equipment.description import (
    FIELDS,
    TONES,
    Description,
    describe,
    without_own_name,
)
from eqbook.methods.equipment_list.table import EQUIPMENT_LIST
from eqbook.methods.shared.calculation.links import records
from eqbook.methods.shared.display import Digest
from eqbook.methods.shared.words import NONE, TOO_SHORT
from eqbook.problems import CalculationWarning
from eqbook.record import overview
from eqbook.record.workings import Workings
from eqbook.result_names import Values
from eqbook.sheet_names import CONCLUSIONS

ALSO_FAILS, REPLACE = "Also fails", "Replace"
_MATTERS = {
    "humidity": "humid",
    "spray": "spray",
    "submergence": "submer|flood",
    "seismic loads": "seism|earthquake",
    "dose-rate effects": "dose.?rate",
    "synergy": "synerg",
}
"""What eqbook does not calculate, each with the words by which a requirement names it."""


@dataclass(frozen=True)
class Conclusion:
    """The conclusion on one piece of equipment.

    index: its row in the table of equipment, counted from 0.
    remarks: each other failure, and each member that must be replaced, as a label and a text.
    questions: the open questions that concern it.
    """

    index: int
    description: Description
    remarks: list[tuple[str, str]]
    questions: list[CalculationWarning]
    conclusion: str
    life: float | None

    @property
    def sentence(self) -> str:
        return self.description.sentence

    @property
    def texts(self) -> SimpleNamespace:
        """Each field's text as an attribute, which is empty where the field does not apply."""
        texts = self.description.texts
        return SimpleNamespace(**{field.name: texts.get(field, "") for field in FIELDS})


def conclusions(workings: Workings, *, every: bool = False) -> list[Conclusion]:
    """Return the conclusions, most urgent first: all failures and a few others, or `every` one."""
    equipment = workings.outcomes.get(Equipment)
    if not equipment or equipment.rows.empty:
        return []
    rows = (overview.by_urgency if every else overview.most_pressing)(equipment.rows, "life")
    remarks, questions = _remarks(equipment), defaultdict(list)
    for warning in (warning for warning in workings.warnings if warning.is_open):
        for name in warning.equipment:
            questions[name].append(warning)
    return [
        Conclusion(
            index,
            describe(_values(row, equipment.members)),
            remarks[index],
            questions[row["item"]],
            row["conclusion"],
            row["life"] if pd.notna(row["life"]) else None,
        )
        for index, row in zip(rows.index, records(rows), strict=True)
    ]


def _remarks(equipment: Equipment) -> dict[int, list[tuple[str, str]]]:
    """Return the remarks on each piece of equipment, by its index."""
    members, found = equipment.members, defaultdict(list)
    names, reasons = equipment.rows["item"].tolist(), equipment.rows["reason"].tolist()
    for owner, text in all_failures(equipment.rows, members, equipment.requirements):
        if text != reasons[index := owner - 1]:
            found[index].append((ALSO_FAILS, without_own_name(text, names[index])))
    columns = (members[key].tolist() for key in ("owner", "item", "replaced_every"))
    for owner, name, every in zip(*columns, strict=True):
        if pd.notna(every) and reasons[index := int(owner) - 1] == NONE and name != names[index]:
            found[index].append(
                (REPLACE, f"{without_own_name(name, names[index])} every {years(every)}")
            )
    return found


def limits(workings: Workings) -> str:
    """Return the sentences on what eqbook does not calculate.

    A matter is left out only if Requirements covers it for every piece of equipment.
    """
    equipment = workings.outcomes[Equipment]
    typed = equipment.requirements
    rows = list(zip(typed["owner"].tolist(), typed["item"].tolist(), strict=True))
    left = [
        matter
        for matter, words in _MATTERS.items()
        if len({owner for owner, text in rows if re.search(words, text, re.IGNORECASE)})
        < len(equipment.rows)
    ]
    sentences = []
    if left:
        matters = " or ".join(filter(None, (", ".join(left[:-1]), left[-1])))
        sentences.append(f"eqbook does not assess {matters}.")
    if len(typed):
        sentences.append("Whether the rows of Requirements are met is the engineer's judgement.")
    sentences.append("10 CFR 50.49(f) accepts analysis only together with test data or experience.")
    return " ".join(sentences)


def _values(row: Mapping[Any, Any], members: pd.DataFrame) -> Values:
    """Return an equipment's values that apply, and its `shortfall` if a life is too short."""
    values = {name: value for name, value in row.items() if pd.notna(value)}
    if "failing" in values:
        member = members.iloc[int(values["failing"]) - 1]
        if member["reason"] == TOO_SHORT:
            life, required = years(member["life"]), number_text(member["required_years"])
            values["shortfall"] = f"{life} against {required}"
    return values


def tally(rows: pd.DataFrame) -> str:
    """Return how many pieces of equipment have each conclusion."""
    counts = rows["conclusion"].value_counts()
    found = (f"{words} {counts[words]:,}" for words in TONES if words in counts)
    return f"Of {len(rows):,} pieces of equipment: {'; '.join(found)}."


def summary_of_the_rest(workings: Workings) -> list[str]:
    """Return sentences on the equipment that `conclusions` leaves out, if any."""
    equipment = workings.outcomes.get(Equipment)
    rows = equipment.rows if equipment else pd.DataFrame()
    rest = len(rows) - len(overview.most_pressing(rows, "life")) if len(rows) else 0
    if not rest:
        return []
    sheet = CONCLUSIONS if workings.inputs.get(EQUIPMENT_LIST) else "Equipment"
    lines = [
        f"{tally(rows)} All that are not qualified are shown here. The sheet {sheet} has "
        f"{rest:,} more."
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
        lines += map(digest.sentence, records(rows))
        if rest := len(digest.rows) - len(rows):
            lines.append(f"And {rest:,} more like these, in which nothing fails.")
    return lines
