"""What a correction consists of, and the data that it may examine."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any

from eqbook.audit.inspection import Inspection, RecordedResult
from eqbook.layout.model import NOT_APPLICABLE
from eqbook.methods.equipment.calculation.conclusions import Equipment
from eqbook.methods.equipment.calculation.verdicts import all_failures
from eqbook.record.workings import Workings
from eqbook.sheet_names import READING, SUMMARY, WARNINGS


@dataclass(frozen=True)
class Recalculation:
    """An archived record, and today's calculation of its inputs."""

    record: Inspection
    today: Workings

    @cached_property
    def values(self) -> dict[tuple[str, str, str], Any]:
        """Return today's results by method, item and quantity."""
        return {row[:3]: row.value for row in self.today.result_rows()}

    @cached_property
    def texts(self) -> list[str]:
        """Return every text on the record's sheets Summary and Warnings."""
        runs = (run for sheet, run in self.record.seal.runs() if sheet in (SUMMARY, WARNINGS))
        return [value for run in runs for value in run.values if isinstance(value, str)]

    @cached_property
    def account(self) -> list[list[str]]:
        """Return the texts in each row of the sheet How it was read."""
        cells = sorted(
            (run.row + offset, run.column, value)
            for sheet, run in self.record.seal.runs()
            if sheet == READING
            for offset, value in enumerate(run.values)
            if isinstance(value, str) and value
        )
        return [[text for *_, text in row] for _, row in groupby(cells, key=lambda cell: cell[0])]

    @cached_property
    def failures(self) -> set[str]:
        """Return every failure of today's equipment, in the words of a reason."""
        equipment = self.today.outcomes[Equipment]
        failures = all_failures(equipment.rows, equipment.members, equipment.requirements)
        return {text for _, text in failures}

    def now(self, result: RecordedResult, quantity: str = "") -> Any:
        """Return today's value of a result, or of another quantity of the same item."""
        key = result.method, result.item, quantity or result.quantity
        return self.values.get(key, NOT_APPLICABLE)


@dataclass(frozen=True)
class Correction:
    """A result that a release got wrong.

    explains: whether it accounts for a result that today's Python gives otherwise. It must say
        no to every other difference, which then fails.
    signs: the places that show the fault, where it leaves no difference, each with what it shows.
    """

    code: str
    touches: str
    action: str
    explains: Callable[[Recalculation, RecordedResult], bool] = lambda *_: False
    signs: Callable[[Recalculation], Iterable[tuple[str, str]]] = lambda _: ()
