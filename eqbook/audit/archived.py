"""Opening a file from the archive: a record, or a report with its record inside."""

import io
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from eqbook import pdf
from eqbook.audit import sign_off
from eqbook.audit.inspection import Inspection
from eqbook.files import UnreadableError, named, read_file
from eqbook.inputs.model import Options
from eqbook.inputs.reader import read_inputs
from eqbook.methods.registry import SCHEMAS
from eqbook.problems import InputError
from eqbook.record.seal import SealError
from eqbook.record.workings import Workings, run_methods

if TYPE_CHECKING:
    from eqbook.pdf.report import ReportFile


class Archived:
    """An archived file. `data` is its workbook, and `pdf` is None unless it is a report."""

    def __init__(self, path: Path) -> None:
        self.path, self.data = path, read_file(path)
        self.pdf: ReportFile | None = None
        if self.data.startswith(pdf.SIGNATURE):
            from eqbook.pdf import report  # Only a report pays for loading the PDF libraries.

            self.pdf = report.ReportFile(self.data, path.name)
            self.data = self.pdf.workbook

    @cached_property
    def inspection(self) -> Inspection:
        return Inspection(self.data, self.path.name)

    @cached_property
    def today(self) -> Workings:
        """What today's Python makes of the inputs as they were issued."""
        with self.as_input() as path:
            inputs = read_inputs([path], SCHEMAS, Options(), as_issued=True)
        # A date that was entered after issue must not raise or settle a question.
        for signed in sign_off.entries(self.inspection.book, self.inspection.seal):
            if not signed.at_issue:
                inputs.identification.pop(signed.label, None)
        return run_methods(inputs)

    @contextmanager
    def as_input(self) -> Iterator[Path]:
        """Give the workbook as a file on disk, for the input readers."""
        if not self.pdf:
            yield self.path
            return
        with tempfile.TemporaryDirectory(prefix="eqbook-") as folder:
            (path := Path(folder, "record")).write_bytes(self.data)
            yield named(path, self.path.name)


def open_record(path: Path) -> Archived:
    """Open a record for a command that needs one. Any other file is refused as bad input."""
    archived = Archived(path)
    try:
        archived.inspection  # noqa: B018
    except SealError as error:
        raise InputError(f"{path}: {error.args[1]}") from None
    return archived


def may_be_report(path: Path) -> bool:
    """Whether a PDF in an archive must be verified. Other kinds of PDF are passed over.

    A report counts even if it is damaged or has lost its record, and so does a file that cannot be
    opened, since it may be a report.
    """
    from eqbook.pdf.report import NoRecordError

    try:
        Archived(path)
    except UnreadableError:
        return True
    except NoRecordError as error:
        return error.is_copy or path.stem.endswith("-report")
    except InputError:
        return path.stem.endswith("-report") or _names_a_manifest(_content(path))
    return True


def _names_a_manifest(data: bytes) -> bool:
    """Whether a PDF that cannot be read strictly has a report's manifest, when it is repaired."""
    import pikepdf

    try:
        with pikepdf.open(io.BytesIO(data)) as repaired:
            is_listed = any(name.startswith("eqbook-report") for name in repaired.attachments)
    except pikepdf.PikepdfError:
        is_listed = False
    return is_listed or b"eqbook-report" in data


def _content(path: Path) -> bytes:
    """Return a file's bytes, or no bytes if it cannot be read."""
    try:
        return read_file(path)
    except InputError:
        return b""
