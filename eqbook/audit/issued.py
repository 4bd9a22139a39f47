"""What a record was issued with: its number, its revision and its conclusions."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from eqbook import sheet_names
from eqbook.audit.inspection import Inspection
from eqbook.layout.model import NOT_APPLICABLE
from eqbook.layout.numbers import shown, years
from eqbook.methods.equipment import description
from eqbook.methods.equipment.description import CONCLUSION, EQUIPMENT, LIFE, TONES
from eqbook.record.seal import Seal
from eqbook.result_names import ITEM, REPLACE_BY, VERDICT

_LIVES = (LIFE.name, "qualified_life", "design_life")


@dataclass(frozen=True)
class IssuedConclusion:
    """The conclusion on one piece of equipment. `statement` adds any conditions of a pass."""

    equipment: str
    conclusion: str
    statement: str
    life: float | None
    replace_by: str | None

    @property
    def sentence(self) -> str:
        life = "" if self.life is None else f" Life: {years(self.life)}."
        due = f" Replace by: {self.replace_by}." if self.replace_by else ""
        return f"{self.equipment}: {self.statement}.{life}{due}"

    @property
    def urgency(self) -> tuple[int, float]:
        """A key that sorts failures first, and then the shortest lives."""
        order = list(TONES).index(self.conclusion) if self.conclusion in TONES else 1
        return order, float("inf") if self.life is None else self.life


def identification(seal: Seal) -> dict[str, str]:
    """Return the labels of the sheet Record that had a text or a number at issue."""
    runs = [run for sheet, run in seal.runs() if sheet == sheet_names.IDENTIFICATION and run.values]
    labels = {run.row: str(run.values[0]) for run in runs if run.column == 0}
    return {
        labels[run.row]: str(shown(run.values[0], run.format_at(0)))
        for run in runs
        if run.column == 1 and run.row in labels and run.values[0] is not None
    }


def conclusions(inspection: Inspection) -> list[IssuedConclusion]:
    """Return the conclusions as issued, the most urgent first.

    Format 1 concludes on no equipment, so each of its verdicts stands for one.
    """
    rows = results(inspection.seal)
    if inspection.seal.format > 1:
        rows = {key: values for key, values in rows.items() if key[0] == EQUIPMENT}
        _add_stated_conclusions(inspection, list(rows.values()))
    found = (
        _concluded(method, values) for (method, _), values in rows.items() if VERDICT in values
    )
    return sorted(found, key=lambda concluded: concluded.urgency)


def results(seal: Seal) -> dict[tuple[str, str], dict[str, Any]]:
    """Return each item's issued results that apply, by its method and its name."""
    rows: dict[tuple[str, str], dict[str, Any]] = defaultdict(dict)
    for _, run in seal.runs():
        if run.items and (seal.format == 1 or run.method == EQUIPMENT):
            for offset, (item, value) in enumerate(zip(run.items, run.values, strict=True)):
                rows[run.method, item][ITEM] = item
                if value != NOT_APPLICABLE:
                    rows[run.method, item][run.reported] = shown(value, run.format_at(offset))
    return rows


def _add_stated_conclusions(inspection: Inspection, rows: list[dict[str, Any]]) -> None:
    """Add the conclusions of format 2, whose seal has only their formulas, if those are intact."""
    for sheet, run in inspection.formulas:
        is_wanted = (run.table, run.name) == (EQUIPMENT, CONCLUSION.name) and not run.items
        if is_wanted and not (inspection.alterations or inspection.sheet_changes):
            stated = inspection.engine.column(sheet, run.row, run.column, run.count)
            for values, text in zip(rows[run.first :], stated, strict=False):
                values[CONCLUSION.name] = text


def _concluded(method: str, values: dict[str, Any]) -> IssuedConclusion:
    """Return one item's conclusion. One that is only a method's verdict names that method."""
    values.setdefault(CONCLUSION.name, values[VERDICT])
    statement = description.describe(values).statement
    words = next((words for words in TONES if statement.lower().startswith(words)), statement)
    statement += "" if method == EQUIPMENT else f", by the method {method}"
    return IssuedConclusion(values[ITEM], words, statement, life_in(values), values.get(REPLACE_BY))


def life_in(values: dict[str, Any]) -> float | None:
    """Return the life among one item's results, if it has one."""
    lives = (values.get(name) for name in _LIVES)
    return next((life for life in lives if isinstance(life, int | float)), None)
