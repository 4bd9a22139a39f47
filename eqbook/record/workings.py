"""Running the methods, and laying out their sheets."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from eqbook import sheet_names
from eqbook.inputs.model import Inputs
from eqbook.layout.model import NOT_APPLICABLE, Sheet
from eqbook.layout.naming import legal_names
from eqbook.layout.numbers import shown
from eqbook.layout.placing import Page, Run, lay_out
from eqbook.layout.references import operands
from eqbook.methods.equipment.calculation.conclusions import Equipment
from eqbook.methods.questions.review import review
from eqbook.methods.registry import METHODS, SCHEMAS
from eqbook.methods.shared.calculation.computed import Tables
from eqbook.methods.shared.calculation.links import LIMITS, MOST_FORMULAS, MOST_SHEET_ROWS
from eqbook.methods.shared.display import Digest, Display
from eqbook.methods.shared.formulas.decisions import IN_EVERY_RECORD, Decision
from eqbook.methods.shared.formulas.sections import Formulas
from eqbook.methods.shared.method import Method, Outcomes
from eqbook.methods.shared.symbols import SHARED_SYMBOLS
from eqbook.problems import CalculationWarning, InputError, progress
from eqbook.record import converted_units
from eqbook.record.binding import Binder
from eqbook.record.matching import require_match
from eqbook.xlsx.addresses import located


class ResultRow(NamedTuple):
    method: str
    item: str
    quantity: str
    value: Any
    unit: str
    cell: str


@dataclass(frozen=True)
class Workings:
    """A whole calculation: its inputs, each method's outcome, and its sheets laid out.

    `names` are the defined names that it uses, and `decisions` what only Python decides in it.
    """

    inputs: Inputs
    outcomes: Outcomes
    pages: list[Page]
    digests: list[Digest]
    names: set[str]
    decisions: list[Decision]
    warnings: list[CalculationWarning]

    @property
    def results(self) -> list[Run]:
        """Return the runs of cells that hold results."""
        return [run for page in self.pages for run in page.runs if run.items]

    def result_rows(self) -> list[ResultRow]:
        """Return the results that apply, with those of each item together."""
        by_item: dict[tuple[str, str], list[ResultRow]] = {}
        for run in self.results:
            for row in _rows_of(run):
                by_item.setdefault((row.method, row.item), []).append(row)
        return [row for rows in by_item.values() for row in rows]


class _Part(NamedTuple):
    """Some sheets, with the settings that only their warnings use."""

    sheets: Sequence[Sheet]
    settings: Sequence[str] = ()
    is_lookup: bool = False


def run_methods(inputs: Inputs) -> Workings:
    """Run each method that the inputs call for, and lay out its sheets."""
    progress.info("Calculating")
    inputs, methods = _called_for(inputs)
    outcomes = _calculate(methods, inputs)
    parts: list[_Part] = []
    digests: list[Digest] = []
    decisions: list[Decision] = list(IN_EVERY_RECORD)
    for method, formulas, outcome in zip(
        methods, _declare(methods, inputs), outcomes.in_order, strict=True
    ):
        tables = outcome.tables
        require_match(formulas, tables)
        display = method.display(outcome)
        parts += _parts(formulas, tables, display, {**SHARED_SYMBOLS, **method.symbols})
        digests += display.digests
        decisions += formulas.python_decides
    pages, settings = _lay_out([*parts, _Part(converted_units.sheets(inputs.as_read))])
    check_size(pages)
    names = {name for table, name in operands(pages) if not table} | settings
    workings = Workings(
        inputs.as_read, outcomes, pages, digests, names, decisions, _warnings(inputs, outcomes)
    )
    if not workings.results:
        raise InputError(
            f"{', '.join(file.name for file in inputs.files)}: there is nothing to calculate from "
            f"{' and '.join(schema.name for schema in inputs.tables)} alone. Add the Parts or the "
            "Accident comparison that uses it."
        )
    return workings


def outcomes_of(inputs: Inputs) -> Outcomes:
    """Return Python's results alone, for a look ahead that is never written as a record."""
    inputs, methods = _called_for(inputs)
    return _calculate(methods, inputs)


def _called_for(inputs: Inputs) -> tuple[Inputs, list[Method[Any]]]:
    """Return the inputs with their derived tables, and the methods that they call for."""
    for method in METHODS:
        inputs = method.derive(inputs)
    return inputs, [
        method for method in METHODS if any(map(inputs.get, (*method.tables, *method.gathers)))
    ]


def _calculate(methods: Sequence[Method[Any]], inputs: Inputs) -> Outcomes:
    """Run the methods in order. Each gets the outcomes of those before it."""
    earlier = Outcomes()
    with np.errstate(all="ignore"):  # NaN is what does not apply, and a method refuses overflow.
        for method in methods:
            earlier = Outcomes([*earlier.in_order, method.calculate(inputs, earlier)])
    return earlier


def _declare(methods: Sequence[Method[Any]], inputs: Inputs) -> Iterator[Formulas]:
    """Yield each method's formulas. They see only the inputs and earlier formulas."""
    declared: set[tuple[str, str]] = set()
    for method in methods:
        yield (formulas := method.declare(inputs, declared))
        declared |= {(table, quantity.name) for table, quantity in formulas.quantities()}


def _parts(
    formulas: Formulas, tables: Tables, display: Display, symbols: Mapping[str, str]
) -> Iterator[_Part]:
    """Yield a method's sheets with Python's values, and then its lookup sheets."""
    binder = Binder({name: computed.values for name, computed in tables.items()}, display.charts)

    def with_symbols(*sheets: Sheet) -> list[Sheet]:
        return [replace(sheet, symbols=symbols) for sheet in sheets]

    yield _Part(with_symbols(*binder.sheets(formulas), *display.sheets), formulas.settings)
    if lookup := formulas.lookup:
        yield _Part(with_symbols(*binder.sheets(lookup)), lookup.settings, is_lookup=True)


def _warnings(inputs: Inputs, outcomes: Outcomes) -> list[CalculationWarning]:
    """Return the questions and notes. Equipment reviews them, since it counts the open ones."""
    equipment = outcomes.get(Equipment)
    return equipment.warnings if equipment else review(inputs, outcomes.warnings, {}, {})


def check_size(pages: Sequence[Page]) -> int:
    """Return the number of formulas, or refuse a record that is too large for a workbook."""
    formulas = sum(len(run.values) for page in pages for run in page.runs if run.fill)
    if formulas > MOST_FORMULAS or any(page.rows > MOST_SHEET_ROWS for page in pages):
        raise InputError(
            f"The record would have {formulas:,} formulas. {LIMITS} Split the calculation."
        )
    return formulas


def _lay_out(parts: Sequence[_Part]) -> tuple[list[Page], set[str]]:
    """Return the pages, and the settings that only warnings use.

    A lookup sheet is kept only if some formula reads it.
    """
    sheets = _named([sheet for part in parts for sheet in part.sheets])
    laid_out = [[lay_out(next(sheets)) for _ in part.sheets] for part in parts]
    tables_read = {table for table, _ in operands(page for pages in laid_out for page in pages)}
    kept: list[Page] = []
    settings: set[str] = set()
    for part, pages in zip(parts, laid_out, strict=True):
        tables = {placed.table.name for page in pages for placed in page.tables}
        if not part.is_lookup or tables & tables_read:
            kept += pages
            settings.update(part.settings)
    return kept, settings


def _named(sheets: Sequence[Sheet]) -> Iterator[Sheet]:
    """Yield the sheets, with each name that comes from a user's text made legal and distinct."""
    fixed = [schema.name for schema in SCHEMAS] + [
        sheet.name for sheet in sheets if not sheet.named_by_user
    ]
    wanted = (sheet.name for sheet in sheets if sheet.named_by_user)
    names = iter(legal_names(wanted, [*sheet_names.OWN, *fixed]))
    return (replace(sheet, name=next(names)) if sheet.named_by_user else sheet for sheet in sheets)


def _rows_of(run: Run) -> Iterator[ResultRow]:
    """Yield a row of the results for each cell of a run that applies."""
    assert run.quantity
    for offset, (item, value) in enumerate(zip(run.items, run.values, strict=True)):
        if value != NOT_APPLICABLE:
            cell = located(run.sheet, run.row + offset, run.column)
            value = shown(value, run.format_at(offset))
            yield ResultRow(run.method, item, run.quantity.name, value, run.quantity.unit, cell)
