"""The task that turns uploaded files into a record, or into a list of problems."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from eqbook.app import choices
from eqbook.app.uploads import Stored
from eqbook.app.work import results
from eqbook.app.work.previews import Preview, doubtful, previews
from eqbook.calculation import Calculation, WrittenRecord
from eqbook.examples import EXAMPLES
from eqbook.inputs import reader
from eqbook.inputs.formats.grid import tidy
from eqbook.inputs.model import Inputs, Options, SourceFile
from eqbook.methods.equipment.calculation.conclusions import Equipment
from eqbook.methods.questions.review import without_answers
from eqbook.methods.registry import SCHEMAS
from eqbook.problems import CalculationWarning, EqbookError, counted
from eqbook.record import conclusions
from eqbook.record.conclusions import Conclusion
from eqbook.record.warning_lists import lists_of
from eqbook.record.workings import Workings, run_methods

_FEW_ITEMS = 40
"""With no more, all their results and charts stand on the calculation's own page."""


@dataclass
class CalculationPage:
    """What the page shows of a calculation. If it has `problems`, it has no record.

    others: the items that belong to no equipment.
    also: further files to download, by what they are.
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
    previews: list[Preview] = field(default_factory=list)
    also: dict[str, Stored] = field(default_factory=dict)

    @property
    def summary(self) -> str:
        if self.problems or not self.written:
            return f"no record, {counted(len(self.problems), 'thing')} to settle"
        found = (
            self.conclusions[0].description.statement if len(self.conclusions) == 1 else self.tally
        )
        said = (found or "calculated").removesuffix(".")
        return f"{said}; fingerprint {self.written.fingerprint[:9]}"

    @property
    def doubts(self) -> list[str]:
        """The messages that ask the user to settle how a file is read, each with its place."""
        asking = (
            f"{warning.where}: {warning.message}"
            for warning in self.warnings
            if choices.names_a_control(warning.message)
        )
        return [*self.problems, *asking]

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
        """The headers to choose from: those of the doubtful files, or else of all."""
        names = {tidy(file.name) for file in doubtful(self.files, self.doubts)}
        files = [file for file in self.account if file.name in names] or self.account
        columns = (column for file in files for sheet in file.sheets for column in sheet.columns)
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
    outcome.previews = list(previews(files, outcome.doubts, options.encoding))
    return outcome


def example(name: str, home: Path) -> CalculationPage:
    """Calculate a worked example, and offer its input too."""
    file = Stored.holding(home, f"{name}.xlsx", EXAMPLES[name].to_bytes())
    return replace(calculate([file], Options(), home), also={"filled-in template": file})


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
