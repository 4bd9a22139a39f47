"""The names of a report's two attachments, and the content of the second."""

from collections.abc import Sequence
from dataclasses import dataclass

WORKBOOK, MANIFEST = "record.xlsx", "eqbook-report.json"


@dataclass(frozen=True)
class Manifest:
    """What `verify` needs to typeset the same pages again."""

    typesetter: str
    paper: str
    items: Sequence[str]
