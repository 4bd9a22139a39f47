"""Running the methods, and laying out their sheets."""

from collections.abc import Iterator, Sequence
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
from eqbook.methods.registry import METHODS, SCHEMAS
from eqbook.methods.shared.calculation.links import LIMITS, MOST_FORMULAS, MOST_SHEET_ROWS
from eqbook.methods.shared.formulas.sections import Digest, Presentation
from eqbook.methods.shared.method import Method, Outcomes
from eqbook.methods.shared.symbols import SHARED_SYMBOLS
from eqbook.problems import Finding, InputError, progress
from eqbook.record import converted_units
from eqbook.record.doubts import open_assumptions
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

    `names` are the defined names that it uses.
    """

    inputs: Inputs
    outcomes: Outcomes
    pages: list[Page]
    digests: list[Digest]
    names: set[str]
    warnings: list[Finding]

    @property
    def results(self) -> list[Run]:
        return [run for page in self.pages for run in page.runs if run.items]

    def result_rows(self) -> list[ResultRow]:
        """Return the results that apply, with those of each item together."""
        by_item: dict[tuple[str, str], list[ResultRow]] = {}
        for run in self.results:
            for row in _rows_of(run):
                by_item.setdefault((row.method, row.item), []).append(row)
        return [row for rows in by_item.values() for row in rows]


def run_methods(inputs: Inputs) -> Workings:
    """Run each method that the inputs call for, and lay out its sheets."""
    progress.info("Calculating")
    methods = [
        method for method in METHODS if any(map(inputs.get, (*method.tables, *method.gathers)))
    ]
    earlier = Outcomes()
    with np.errstate(all="ignore"):  # NaN is what does not apply, and a method refuses overflow.
        for method in methods:
            earlier = Outcomes([*earlier.in_order, method.calculate(inputs, earlier)])
    parts = [
        _present(method, outcome) for method, outcome in zip(methods, earlier.in_order, strict=True)
    ]
    pages, settings = _lay_out([*parts, converted_units.present(inputs)])
    check_size(pages)
    warnings = [
        *inputs.warnings,
        *(warning for outcome in earlier.in_order for warning in outcome.warnings),
    ]
    warnings += open_assumptions(inputs)
    digests = [digest for part in parts for digest in part.digests]
    names = {name for table, name in operands(pages) if not table} | settings
    workings = Workings(inputs, earlier, pages, digests, names, list(dict.fromkeys(warnings)))
    if not workings.results:
        raise InputError(
            f"{', '.join(file.name for file in inputs.files)}: there is nothing to calculate from "
            f"{' and '.join(schema.name for schema in inputs.tables)} alone. Add the Parts or the "
            "Accident comparison that uses it."
        )
    return workings


def _present(method: Method[Any], outcome: Any) -> Presentation:
    """Declare a method's sheets, with the symbols that the report uses."""

    def with_symbols(part: Presentation) -> Presentation:
        sheets = [
            replace(sheet, symbols={**SHARED_SYMBOLS, **method.symbols}) for sheet in part.sheets
        ]
        return replace(part, sheets=sheets, lookup=part.lookup and with_symbols(part.lookup))

    return with_symbols(method.present(outcome))


def check_size(pages: Sequence[Page]) -> int:
    """Return the number of formulas, or refuse a record that is too large for a workbook."""
    formulas = sum(len(run.values) for page in pages for run in page.runs if run.fill)
    if formulas > MOST_FORMULAS or any(page.rows > MOST_SHEET_ROWS for page in pages):
        raise InputError(
            f"The record would have {formulas:,} formulas. {LIMITS} Split the calculation."
        )
    return formulas


def _lay_out(parts: Sequence[Presentation]) -> tuple[list[Page], set[str]]:
    """Return the pages, and the settings that only warnings use.

    A lookup sheet is kept only if some formula reads it.
    """
    candidates = [shown for part in parts for shown in (part, part.lookup) if shown]
    sheets = _named([sheet for candidate in candidates for sheet in candidate.sheets])
    laid_out = [[lay_out(next(sheets)) for _ in candidate.sheets] for candidate in candidates]
    tables_read = {table for table, _ in operands(page for pages in laid_out for page in pages)}
    kept: list[Page] = []
    settings: set[str] = set()
    for candidate, pages in zip(candidates, laid_out, strict=True):
        is_lookup = not any(candidate is part for part in parts)
        tables = {placed.table.name for page in pages for placed in page.tables}
        if not is_lookup or tables & tables_read:
            kept += pages
            settings.update(candidate.settings)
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
    assert run.quantity
    for offset, (item, value) in enumerate(zip(run.items, run.values, strict=True)):
        if value != NOT_APPLICABLE:
            cell = located(run.sheet, run.row + offset, run.column)
            value = shown(value, run.format_at(offset))
            yield ResultRow(run.method, item, run.quantity.name, value, run.quantity.unit, cell)
