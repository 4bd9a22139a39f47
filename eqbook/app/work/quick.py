"""The quick calculation. It fills in a template, and calculates that as any other."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from eqbook.app import choices
from eqbook.app.quick_form import PASTED, QuickForm
from eqbook.app.uploads import Stored
from eqbook.app.work import calculating, results
from eqbook.app.work.calculating import CalculationPage
from eqbook.inputs.model import InputTable, Options
from eqbook.inputs.reader import read_inputs
from eqbook.methods.activation_energy.table import AGING
from eqbook.methods.registry import SCHEMAS
from eqbook.problems import InputError
from eqbook.report.explanation import Explanation

_UNFIT_FOR_A_FILE = re.compile(r"[^\w.-]+")
SAMPLES = (
    {"energy": "1", "aging_temperature": "125", "aging_time": "1000", "service": "50"},
    {"data": "120 15400\n135 4900\n150 1700", "service": "50"},
)
"""Invented forms. Between them, they load all that a quick calculation needs."""


@dataclass
class QuickPage:
    """The answer with its working, or else the `problems`."""

    form: QuickForm
    problems: list[str] = field(default_factory=list)
    calculation: CalculationPage | None = None
    working: Explanation | None = None

    @property
    def controls(self) -> list[choices.Control]:
        """The controls that the pasted data call for. The form has those for the units already."""
        called_for = choices.controls_to_show(self.problems, self.form.options)
        return [control for control in called_for if not control.name.endswith("_unit")]

    @property
    def details(self) -> results.Details | None:
        return self.calculation.details if self.calculation else None

    @property
    def summary(self) -> str:
        return self.working.headline if self.working else "refused"


def answer(form: QuickForm, home: Path) -> QuickPage:
    try:
        outcome = _calculated(form, home, is_kept=False)
    except InputError as error:
        return QuickPage(form, error.problems)
    assert outcome.record
    plans_the_oven = form["aging_time"] and not form["aging_temperature"]
    wanted = "required_aging_temperature" if plans_the_oven else None
    return QuickPage(form, [], outcome, results.working(outcome.record, form.name, wanted))


def as_record(form: QuickForm, paper: str, home: Path) -> CalculationPage:
    """Return the page of an ordinary calculation, with its report and its template to download."""
    outcome = _calculated(form, home, is_kept=True)
    assert outcome.record
    outcome.also = {
        "report": results.report(outcome.record, paper).download,
        "filled-in template": outcome.files[0],
    }
    return outcome


def warm_up(sample: Mapping[str, str], home: Path) -> None:
    """Calculate once, so that the first answer need not wait for libraries and fonts to load."""
    if details := answer(QuickForm(sample), home).details:
        results.drawings(details.record, details.items)


def _calculated(form: QuickForm, home: Path, *, is_kept: bool) -> CalculationPage:
    stem = _UNFIT_FOR_A_FILE.sub("-", form["Calculation number"] or form.name)[:80].strip(".-")
    content = form.template(_pasted(form, home), is_whole=is_kept)
    template = Stored.holding(home, f"{stem or 'quick'}.xlsx", content)
    outcome = calculating.calculate([template], Options(), home)
    if outcome.problems:  # The user has not seen the template, so its cells would mean nothing.
        cell = re.compile(rf"{re.escape(template.name)}, [\w ]+![A-Z0-9:]+: (.)")
        raise InputError(*(cell.sub(lambda it: it[1].upper(), why) for why in outcome.problems))
    return outcome


def _pasted(form: QuickForm, home: Path) -> InputTable | None:
    """Read the pasted data as any file of aging data is read."""
    if not form.pasted:
        return None
    file = Stored.holding(home, PASTED, form.pasted.encode(errors="replace"))
    inputs = read_inputs([file.source], SCHEMAS, replace(form.options, read_as="aging"))
    is_whole = not any(warning.code.startswith("unused-") for warning in inputs.warnings)
    if list(inputs.tables) != [AGING] or len(inputs[AGING].names("material")) > 1 or not is_whole:
        raise InputError(
            f"{PASTED}: give two columns, the oven temperature and the time to failure, for one "
            "material. For anything more, fill in a template."
        )
    return inputs[AGING]
