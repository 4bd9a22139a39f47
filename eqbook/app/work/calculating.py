"""The task that turns uploaded files into a record, or into a list of problems."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from eqbook.app import choices
from eqbook.app.uploads import Stored
from eqbook.app.work import results
from eqbook.calculation import Calculation, WrittenRecord
from eqbook.inputs import reader
from eqbook.inputs.model import Inputs, Options, SourceFile
from eqbook.methods.equipment.calculation.conclusions import Equipment
from eqbook.methods.questions.review import without_answers
from eqbook.methods.registry import SCHEMAS
from eqbook.problems import CalculationWarning, EqbookError
from eqbook.record import conclusions
from eqbook.record.conclusions import Conclusion
from eqbook.record.warning_lists import lists_of
from eqbook.record.workings import Workings, run_methods

_FEW_ITEMS = 40
"""With no more, all their results and charts stand on the calculation's own page."""


@dataclass
class CalculationPage:
    """What the page shows of a calculation. If it has `problems`, it has no record.

    `others` are the items that belong to no equipment.
    """

    files: Sequence[Stored]
    options: Options
    account: list[SourceFile] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    warnings: list[CalculationWarning] = field(default_factory=list)
    record: Stored | None = None
    written: WrittenRecord | None = None
    conclusions: list[Conclusion] = field(default_factory=list)
    tally: str = ""
    limits: str = ""
    sentences: list[str] = field(default_factory=list)
    others: list[str] = field(default_factory=list)
    details: results.Details | None = None

    @property
    def download(self) -> Stored | None:
        return self.record

    @property
    def controls(self) -> list[choices.Control]:
        """Return the options that the page offers, given its problems and warnings."""
        messages = [*self.problems, *(warning.message for warning in self.warnings)]
        return choices.controls_to_show(messages, self.options)

    @property
    def warning_lists(self) -> dict[str, list[CalculationWarning]]:
        """The warnings under their headings, without those that a single conclusion shows."""
        shown = set(self.conclusions[0].questions if len(self.conclusions) == 1 else ())
        return lists_of([warning for warning in self.warnings if warning not in shown])

    @property
    def headers(self) -> list[str]:
        """The headers of all the files' columns, to choose from."""
        columns = (
            column for file in self.account for sheet in file.sheets for column in sheet.columns
        )
        return list(dict.fromkeys(column.header for column in columns if column.header))


def calculate(files: Sequence[Stored], options: Options, home: Path) -> CalculationPage:
    """Read the files, write the record, and return the page with its results or problems."""
    outcome = CalculationPage(files, options)
    try:
        reading = reader.read([file.source for file in files], SCHEMAS, options)
        outcome.account, outcome.problems = reading.files, reading.problems
        outcome.warnings = without_answers(reading.warnings)
        if reading.inputs:
            _write(reading.inputs, outcome, home)
    except EqbookError as error:
        outcome.problems = error.problems
    return outcome


def _write(inputs: Inputs, outcome: CalculationPage, home: Path) -> None:
    """Calculate, write the record, and fill in what the page shows of it."""
    workings = run_methods(inputs)
    record = Stored.new(home, f"{outcome.files[0].source.stem}-record.xlsx", ".xlsx")
    outcome.written, outcome.record = Calculation(workings, []).write(record.path), record
    outcome.warnings = workings.warnings
    outcome.conclusions = conclusions.conclusions(workings, every=True)
    if outcome.conclusions:
        outcome.tally = conclusions.tally(workings.outcomes[Equipment].rows)
        outcome.limits = conclusions.limits(workings)
    outcome.sentences = conclusions.details(workings.digests)
    items = list(dict.fromkeys(row.item for row in workings.result_rows()))
    if len(items) <= _FEW_ITEMS:
        outcome.details = results.details_of(record, items)
    else:
        outcome.others = _in_no_equipment(items, workings)


def _in_no_equipment(items: Sequence[str], workings: Workings) -> list[str]:
    """Return the items that are neither a piece of equipment nor a member of one."""
    equipment = workings.outcomes.get(Equipment)
    if not equipment or equipment.rows.empty:
        return list(items)
    concluded = {*equipment.rows["item"], *equipment.members["item"]}
    return [item for item in items if item not in concluded]
