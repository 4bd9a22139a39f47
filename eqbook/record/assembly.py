"""Putting the sheets of a record together."""

import io
from dataclasses import dataclass, replace
from datetime import date, datetime
from zipfile import ZipFile

from eqbook import sheet_names
from eqbook.inputs.model import Inputs
from eqbook.inputs.settings import SETTINGS
from eqbook.layout import printing
from eqbook.layout.model import FINGERPRINT, Kind
from eqbook.layout.placing import Page, Run, lay_out
from eqbook.layout.references import References
from eqbook.layout.writer import WorkbookInfo, write
from eqbook.methods.registry import SPECIAL_CHARTS
from eqbook.methods.shared.calculation.links import MOST_SHEET_ROWS
from eqbook.problems import InputError
from eqbook.record import (
    checks_sheet,
    conclusions_sheet,
    input_sheets,
    listing_sheet,
    long_results,
    reading_sheet,
    reconciliation_sheet,
    seal,
    summary,
    verification_sheet,
)
from eqbook.record.summary.contents import ListedSheet, listed_sheet
from eqbook.record.summary.results import settings_used
from eqbook.record.warning_lists import warnings_sheet
from eqbook.record.workings import Workings, check_size
from eqbook.version import UNDATED
from eqbook.xlsx.package import LARGEST_UNPACKED, LARGEST_WHOLE_PART


@dataclass
class Record:
    """A record that is laid out and sealed, but not yet written."""

    pages: list[Page]
    references: References
    document: WorkbookInfo

    @property
    def formulas(self) -> list[Run]:
        """Every run of formulas. The summary's are last, since they only repeat other faults."""
        first, *others = self.pages
        return [run for page in (*others, first) for run in page.runs if run.formula]

    def to_bytes(self) -> bytes:
        data = write(self.pages, self.references, self.document)
        _refuse_if_too_large(data)
        return data


def _refuse_if_too_large(data: bytes) -> None:
    """Refuse a record that eqbook could not open again, and so could never verify."""
    with ZipFile(io.BytesIO(data)) as archive:
        sizes = {member.filename: member.file_size for member in archive.infolist()}
    if sum(sizes.values()) > LARGEST_UNPACKED or sizes["xl/sharedStrings.xml"] > LARGEST_WHOLE_PART:
        raise InputError(
            "The record would be larger than eqbook can open again, which is "
            f"{LARGEST_UNPACKED >> 30} GiB unpacked, with {LARGEST_WHOLE_PART >> 20} MiB of text. "
            "Split the calculation."
        )


def assemble(workings: Workings, *, full_listing: bool = False) -> Record:
    """Add the summary, inputs, checks and listing to a calculation's sheets, and seal them."""
    inputs = workings.inputs
    used = {*workings.names, *inputs.setting_origins, *settings_used(inputs)}
    settings = {key: inputs.settings[key] for key in SETTINGS if key in used}
    tables = [input_sheets.input_table(table) for table in inputs.tables.values()]
    input_pages = [lay_out(input_sheets.input_sheet(table)) for table in tables]
    short, long = long_results.divide(workings.results)
    body = [
        *map(lay_out, (*conclusions_sheet.sheets(workings), *warnings_sheet(workings.warnings))),
        lay_out(input_sheets.identification_sheet(inputs.identification)),
        *input_pages,
        lay_out(input_sheets.settings_sheet(settings, inputs.setting_origins, used)),
        *workings.pages,
        lay_out(reading_sheet.sheet(inputs.files)),
        lay_out(checks_sheet.sheet(inputs, used, workings.pages)),
        lay_out(
            reconciliation_sheet.sheet(short, long, tables, list(settings), workings.decisions)
        ),
    ]
    last = lay_out(verification_sheet.sheet(tables, settings, long_results.bounds(long)))
    listing = ListedSheet(sheet_names.LISTING, listing_sheet.PURPOSE, Kind.CHECK)
    contents = [*map(listed_sheet, body), listing, listed_sheet(last)]
    first = lay_out(summary.sheet(workings, contents))
    formulas = check_size([first, *body, last])
    if full_listing and formulas > MOST_SHEET_ROWS * 0.94:
        raise InputError(
            f"--full-listing would need {formulas:,} rows, too many for a sheet. Leave it out."
        )
    references = References([first, *body, last])
    references.resolve()
    listed = listing_sheet.sheet([*body, first], input_pages, references, full=full_listing)
    pages, document = [first, *body, lay_out(listed), last], _workbook_info(inputs)
    sources = {file.sha256: file.name for file in inputs.files}
    chart_kinds = [chart.kind for chart in SPECIAL_CHARTS]
    fingerprint = seal.apply(pages, references, document, sources, chart_kinds)
    return Record(pages, references, replace(document, fingerprint=fingerprint))


def _workbook_info(inputs: Inputs) -> WorkbookInfo:
    """Return the workbook's title, its page header and footer, and its date."""
    given = inputs.identification
    title, revision = str(given.get("Title", "Calculation record")), given.get("Revision")
    number = str(given.get("Calculation number", "Unnumbered calculation"))[:36]
    prepared = given.get("Prepared on")
    day = prepared if isinstance(prepared, date) else UNDATED
    return WorkbookInfo(
        title,
        printing.header(f"{number}, revision {revision}" if revision else number, title),
        printing.footer(f"Fingerprint {FINGERPRINT}"),
        datetime(day.year, day.month, day.day),
    )
