"""The tasks that make an archive's register, and that find the impact of new rows."""

import zipfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from eqbook.app import choices
from eqbook.app.uploads import Stored
from eqbook.archive.catalogue import Catalogue, catalogue_of
from eqbook.archive.changes import Effects, effects_of
from eqbook.archive.impact import next_inputs
from eqbook.archive.lists import Lists, lists_of
from eqbook.archive.new_rows import read_new_rows
from eqbook.archive.next_inputs import REMINDER
from eqbook.archive.register import due_date
from eqbook.archive.register_book import by_year
from eqbook.audit.sweep import Sweep, may_be_record
from eqbook.inputs.model import Options
from eqbook.problems import InputError, counted, natural_order, progress


@dataclass(frozen=True)
class RegisterPage:
    catalogue: Catalogue
    by_year = staticmethod(by_year)

    @property
    def summary(self) -> str:
        return counted(len(self.catalogue.records), "record")

    def narrowed(self, due: str | None, uses: str | None) -> Lists:
        return lists_of(self.catalogue, due_date(due or None), uses or None)

    @property
    def names(self) -> dict[str, list[str]]:
        """The names that the records use, by their kind."""
        used = {name for record in self.catalogue.records for name in record.contents.uses}
        found: dict[str, list[str]] = {}
        for kind, text in sorted(used, key=lambda name: (name.kind, natural_order(name.text))):
            found.setdefault(kind, []).append(text)
        return found


@dataclass
class ImpactPage:
    """What the page shows of an impact. If it has `problems`, it has no effects."""

    files: Sequence[Stored]
    options: Options
    problems: list[str] = field(default_factory=list)
    effects: Effects | None = None
    download: Stored | None = None
    reminder = REMINDER

    @property
    def controls(self) -> list[choices.Control]:
        warnings = self.effects.warnings if self.effects else []
        messages = [*self.problems, *(warning.message for warning in warnings)]
        return choices.controls_to_show(messages, self.options)


def register(files: Sequence[Stored]) -> RegisterPage:
    progress.info("Looking for records among %s files", len(files))
    records = [file.source for file in files if may_be_record(file.source)]
    return RegisterPage(catalogue_of(Sweep(records, len(files) - len(records))))


def impact(
    catalogue: Catalogue, files: Sequence[Stored], options: Options, home: Path
) -> ImpactPage:
    outcome = ImpactPage(files, options)
    try:
        new = read_new_rows([file.source for file in files], options)
        outcome.effects = effects_of(catalogue, new)
    except InputError as error:
        outcome.problems = error.problems
        return outcome
    progress.info("Writing the inputs for the next revisions")
    outcome.download = Stored.new(home, "next-revisions.zip", ".zip")
    with zipfile.ZipFile(outcome.download.path, "w") as bundle:
        for name, data in next_inputs(outcome.effects).items():
            bundle.writestr(name, data)
    return outcome
