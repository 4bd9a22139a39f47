"""The writing pass: laid-out pages to the bytes of an .xlsx file."""

import io
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import cycle
from typing import Any

import xlsxwriter

from eqbook.layout import bulk, charts, measure, model, printing, styles
from eqbook.layout.model import FINGERPRINT, Tone
from eqbook.layout.placing import Page, Run, lay_out
from eqbook.layout.references import References
from eqbook.xlsx.addresses import LAST_ROW
from eqbook.xlsx.formulas import filler

_MOST_LINKS = 60_000  # Excel holds 65,530 to a sheet.
_VALIDATED_ROWS = 5000
_ALLOWED = dict.fromkeys(("format_columns", "format_rows", "autofilter"), True)


@dataclass(frozen=True)
class WorkbookInfo:
    """The title, page header and footer, and date of a workbook. None comes from the clock."""

    title: str
    header: str
    footer: str
    created: datetime = datetime(2000, 1, 1)
    fingerprint: str = ""


def write_sheets(sheets: Sequence[model.Sheet], title: str) -> bytes:
    """Write a workbook that is not a record, such as a template or a list of changes."""
    laid_out = [lay_out(sheet) for sheet in sheets]
    references = References(laid_out)
    references.resolve()
    return write(
        laid_out, references, WorkbookInfo(title, printing.header(title, ""), printing.footer(""))
    )


def write(laid_out: Sequence[Page], references: References, document: WorkbookInfo) -> bytes:
    """Return the .xlsx file of pages that are laid out and whose formulas are resolved."""
    buffer = io.BytesIO()
    with warnings.catch_warnings():
        # XlsxWriter drops what it cannot write with no more than a warning.
        warnings.filterwarnings("error", category=UserWarning, module="xlsxwriter")
        book = xlsxwriter.Workbook(buffer, {"in_memory": True})
        book.set_properties({"title": document.title[:255], "created": document.created})
        writer = _SheetWriter(book, references, document)
        for page in laid_out:
            writer.page(page)
        for name, target in references.definitions().items():
            book.define_name(name, f"={target}")
        book.close()
    return bulk.with_bulk_rows(buffer.getvalue(), book.worksheets())


class _SheetWriter:
    def __init__(self, book: Any, references: References, document: WorkbookInfo) -> None:
        self.book, self.references, self.document = book, references, document
        self.formats: dict[tuple[Any, ...], Any] = {}
        self.tones = {tone: book.add_format(look) for tone, look in styles.TONES.items()}

    def page(self, page: Page) -> None:
        """Write one sheet."""
        worksheet = self.book.add_worksheet(page.name, bulk.BulkWorksheet)
        worksheet.set_tab_color(styles.TABS[page.sheet.kind])
        worksheet.set_default_row(measure.ROW_HEIGHT)
        for column, width in enumerate(page.widths):
            worksheet.set_column(column, column, width)
        first_bulk = bulk.first_bulk_row(page) or LAST_ROW
        for row, height in page.heights.items():
            if row < first_bulk:
                worksheet.set_row(row, height)
        for run in page.runs:
            if run.row < first_bulk:
                self._run(worksheet, run)
            self._rules(worksheet, run)
        worksheet.append_runs(
            [run for run in page.runs if run.row >= first_bulk], page.heights, self._palette
        )
        charts.add_charts(self.book, worksheet, page, self.references)
        printing.set_up(worksheet, page)
        worksheet.set_header(self.document.header)
        worksheet.set_footer(self.document.footer.replace(FINGERPRINT, self.document.fingerprint))
        if page.sheet.protected:
            worksheet.protect("", _ALLOWED)

    def _format(self, run: Run, code: str) -> Any:
        """Return XlsxWriter's format for a run and a number format. Each is made once."""
        key = (run.role, code, run.align, bool(run.jumps))
        if key not in self.formats:
            look = styles.look(run.role, code, align=run.align, jump=bool(run.jumps))
            self.formats[key] = self.book.add_format(look)
        return self.formats[key]

    def _palette(self, run: Run) -> dict[str, Any]:
        """Return the cell format for each number format that a run uses, by its digit."""
        return {
            digit: self._format(run, run.formats[int(digit)])
            for digit in sorted(set(run.choices or "0"))
        }

    def _run(self, worksheet: Any, run: Run) -> None:
        """Write the cells of one run."""
        palette = self._palette(run)
        looks = map(palette.__getitem__, run.choices) if run.choices else cycle([palette["0"]])
        fill = filler(run.formula) if run.formula else None
        column, failed = run.column, 0
        for offset, (value, look) in enumerate(zip(run.values, looks, strict=False)):
            row = run.row + offset
            if run.span > 1:
                worksheet.merge_range(row, column, row, column + run.span - 1, "", look)
            if fill:
                failed |= worksheet.write_formula(row, column, fill(offset, 0), look, value)
            elif value is None or value == "":
                failed |= worksheet.write_blank(row, column, None, look)
            elif isinstance(value, str):
                if run.jumps and run.jumps[offset] and offset < _MOST_LINKS:
                    failed |= worksheet.write_url(row, column, f"internal:{run.jumps[offset]}")
                text = value.replace(FINGERPRINT, self.document.fingerprint)
                failed |= worksheet.write_string(row, column, text, look)
            else:
                failed |= worksheet.write_number(row, column, value, look)
        if failed:
            raise ValueError(f"{run.sheet}!{run.cells} could not be written")

    def _rules(self, worksheet: Any, run: Run) -> None:
        """Add the colours that a run's texts give it, and its data validation."""
        quantity, row, column = run.quantity, run.row, run.column
        if not quantity:
            return
        last = row + len(run.values) - 1
        alarms = [(quantity.look.alarm, Tone.FAIL)] if quantity.look.alarm else []
        for text, tone in (*alarms, *quantity.look.tones):
            rule = {
                "type": "cell",
                "criteria": "==",
                "value": f'"{text}"',
                "format": self.tones[tone],
            }
            worksheet.conditional_format(row, column, last, column, rule)
        if isinstance(quantity, model.Input) and quantity.rule:
            last += _VALIDATED_ROWS if last > row else 0
            worksheet.data_validation(row, column, last, column, dict(quantity.rule))
        if isinstance(quantity, model.Input) and quantity.header_rule:
            worksheet.data_validation(row - 1, column, row - 1, column, dict(quantity.header_rule))
