"""A report as a file: the record attached to it, and its seal."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property

from eqbook.pdf.file import Pdf
from eqbook.pdf.pages import PageDigest
from eqbook.problems import InputError

WORKBOOK, MANIFEST = "record.xlsx", "eqbook-report.json"
HEADING = "Environmental qualification calculation"
"""The line above the title on a report's first page."""


class NoRecordError(InputError):
    """The file is a valid PDF, but holds no record. It `is_copy` if it shows a report's pages."""

    is_copy = False


@dataclass(frozen=True)
class Manifest:
    """How a report was typeset. From release 0.3.0 on, it is also the report's seal.

    items: the names that an extract is for.
    pages, attachments: the digest of each page, and the SHA-256 of each other attachment.
    colours: the digest of its colour profile.
    sign_off: the lower and the upper edge of the sign-off block on the first page, in points.
    """

    typesetter: str
    paper: str
    items: Sequence[str]
    pages: Sequence[PageDigest] = ()
    attachments: Mapping[str, str] = field(default_factory=dict)
    colours: str = ""
    sign_off: Sequence[float] = ()

    def to_bytes(self) -> bytes:
        return json.dumps(asdict(self)).encode("ascii")


def attachment_digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


class ReportFile(Pdf):
    """A PDF that should be a report."""

    @property
    def workbook(self) -> bytes:
        """The record that is attached to the report."""
        return self._attached(WORKBOOK)

    @cached_property
    def manifest(self) -> Manifest:
        """The report's manifest. Keys that a later release adds are ignored."""
        with self.reading():
            given = json.loads(self._attached(MANIFEST))
            pages = (
                PageDigest(
                    str(page["sha256"]),
                    int(page["length"]),
                    str(page["start"]),
                    list(page["resources"]),
                )
                for page in given.get("pages", ())
            )
            return Manifest(
                str(given["typesetter"]),
                str(given["paper"]),
                list(map(str, given["items"])),
                list(pages),
                dict(given.get("attachments", {})),
                str(given.get("colours", "")),
                list(map(float, given.get("sign_off", ()))),
            )

    def _attached(self, name: str) -> bytes:
        if name in self.attachments:
            return self.attachments[name]
        is_copy = self._shows_a_report()
        cause = (
            "it shows the pages of a report, but another program has printed or redrawn it, and "
            f'has dropped the attachment "{name}". Use the file from eqbook report'
            if is_copy
            else "it holds no eqbook record. Use the workbook, or the file from eqbook report"
        )
        error = NoRecordError(f"{self.name}: {cause}.")
        error.is_copy = is_copy
        raise error

    def _shows_a_report(self) -> bool:
        from eqbook.pdf.rendering import Renderer  # Most files never need it.

        with self.reading():
            text = Renderer(self.data).text(0) if self.pages else ""
        return f"{HEADING} " in text and "Fingerprint" in text
