"""Putting the sheets of a record together."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime

from eqbook.inputs.model import Inputs
from eqbook.inputs.settings import SETTINGS
from eqbook.inputs.survey import INPUT_SHEETS
from eqbook.layout import printing as page_setup
from eqbook.layout.model import FINGERPRINT, Sheet
from eqbook.layout.naming import sheet_names
from eqbook.layout.placing import Page, Run, lay_out
from eqbook.layout.references import References
from eqbook.layout.writer import Document, write
from eqbook.methods.registry import methods_for
from eqbook.methods.shared.calculation.links import MOST_FORMULAS, Workings
from eqbook.methods.shared.formulas.columns import Digest
from eqbook.problems import Finding, InputError
from eqbook.record import input_sheets, seal, summary
from eqbook.record import listing_sheet as listing
from eqbook.record import reconciliation_sheet as reconciliation
from eqbook.record import verification_sheet as verification
from eqbook.record.conclusions import warnings_sheet
from eqbook.version import software_versions
from eqbook.xlsx.addresses import LAST_ROW

_OWN_SHEETS = (
    summary.NAME,
    "Warnings",
    reconciliation.NAME,
    seal.LISTING_SHEET,
    seal.SHEET,
    *INPUT_SHEETS,
)


@dataclass
class Calculated:
    """The calculation sheets, laid out. Their results already have their cells."""

    workings: Workings
    pages: list[Page]
    digests: list[Digest]

    @property
    def results(self) -> list[Run]:
        return [run for page in self.pages for run in page.runs if run.items]


@dataclass
class Record:
    pages: list[Page]
    references: References
    document: Document

    @property
    def formulas(self) -> list[Run]:
        """The summary's come last, so that a fault is named before what only repeats it."""
        first, *others = self.pages
        return [run for page in (*others, first) for run in page.runs if run.formula]

    def to_bytes(self) -> bytes:
        return write(self.pages, self.references, self.document)


def lay_out_methods(workings: Workings) -> Calculated:
    presentations = [method.present(workings) for method in methods_for(workings.inputs)]
    sheets = [sheet for each in presentations for sheet in each.sheets]
    taken = [*_OWN_SHEETS, *(sheet.name for sheet in sheets if not sheet.named_by_user)]
    names = iter(sheet_names((sheet.name for sheet in sheets if sheet.named_by_user), taken))
    pages = [
        lay_out(replace(sheet, name=next(names)) if sheet.named_by_user else sheet)
        for sheet in sheets
    ]
    _check_size(pages, full_listing=False)
    return Calculated(
        workings, pages, [digest for each in presentations for digest in each.digests]
    )


def assemble(calculated: Calculated, warnings: Sequence[Finding], *, full_listing: bool) -> Record:
    workings = calculated.workings
    inputs, used = workings.inputs, _names_used(calculated)
    tables = [input_sheets.input_table(table) for table in inputs.tables.values()]
    input_pages = [lay_out(input_sheets.input_sheet(table)) for table in tables]
    settings = {
        key: inputs.settings[key]
        for key in SETTINGS
        if key in used or key in inputs.setting_origins
    }
    body = [
        *map(lay_out, (*warnings_sheet(warnings), input_sheets.record_sheet(inputs.record))),
        *input_pages,
        lay_out(input_sheets.settings_sheet(inputs, used)),
        *calculated.pages,
        lay_out(reconciliation.sheet(calculated.results, tables, list(settings))),
    ]
    last = lay_out(verification.sheet(tables, settings))
    contents = [
        *(page.sheet for page in body),
        Sheet(seal.LISTING_SHEET, [], listing.PURPOSE),
        last.sheet,
    ]
    software = ", ".join(f"{name} {version}" for name, version in software_versions().items())
    first = summary.Summary(workings, calculated.digests, References(calculated.pages))
    pages = [
        lay_out(first.sheet(warnings, [(each.name, each.purpose) for each in contents], software)),
        *body,
    ]
    _check_size([*pages, last], full_listing=full_listing)
    references = References([*pages, last])
    references.resolve()
    # The listing follows the calculation, and ends with the sheets that only repeat it.
    listed = listing.sheet([*body, pages[0]], input_pages, references, full=full_listing)
    pages += [lay_out(listed), last]
    document = _document(inputs)
    sources = {each.sha256: each.name for each in inputs.files}
    fingerprint = seal.apply(pages, references, document, sources)
    return Record(pages, references, replace(document, fingerprint=fingerprint))


def _names_used(calculated: Calculated) -> set[str]:
    workings = calculated.workings
    formulas = {run.fill.formula for page in calculated.pages for run in page.runs if run.fill}
    used = set(re.findall(r"\{([A-Z]\w*)\}", " ".join(formulas)))
    used |= {name for method in methods_for(workings.inputs) for name in method.settings}
    used |= {"Extrapolation_limit"} if "Fits" in (page.name for page in calculated.pages) else set()
    return (
        used
        | {"Kelvin_offset"}
        | ({"Rankine_offset"} if summary.uses_fahrenheit(workings) else set())
    )


def _check_size(pages: Sequence[Page], *, full_listing: bool) -> None:
    formulas = sum(len(run.values) for page in pages for run in page.runs if run.fill)
    if formulas > MOST_FORMULAS or max(page.rows for page in pages) > LAST_ROW - 10_000:
        raise InputError(
            f"The record would have {formulas:,} formulas. The limits are 5 million formulas, and "
            "1 million rows to a sheet. Split the calculation."
        )
    if full_listing and formulas > LAST_ROW * 0.9:
        raise InputError(
            f"--full-listing would need {formulas:,} rows, too many for a sheet. Leave it out."
        )


def _document(inputs: Inputs) -> Document:
    record = inputs.record
    title, revision = str(record.get("Title", "Calculation record")), record.get("Revision")
    number = str(record.get("Calculation number", "Unnumbered calculation"))[:36]
    prepared = record.get("Prepared on")
    day = prepared if isinstance(prepared, date) else date(2000, 1, 1)
    return Document(
        title,
        page_setup.header(f"{number}, revision {revision}" if revision else number, title),
        page_setup.footer(f"Fingerprint {FINGERPRINT}"),
        datetime(day.year, day.month, day.day),
    )
