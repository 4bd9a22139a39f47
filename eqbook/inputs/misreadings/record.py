"""What an issued record shows of how its inputs were read."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from eqbook.inputs.logs.account import LOG
from eqbook.inputs.logs.layout.words import IGNORED
from eqbook.inputs.model import InputTable
from eqbook.inputs.schema import Schema
from eqbook.inputs.settings import Settings

Signs = Iterator[tuple[str, str]]
"""Each place that shows a fault, with a sentence on what it shows."""

_RELEASE = re.compile(r"^eqbook (\d{1,9}\.\d{1,9}\.\d{1,9})\S*, record format \d+,")


@dataclass(frozen=True)
class ReadRecord:
    """A record's inputs, and the texts on its sheets Summary and Warnings.

    `account` has the texts of each row of the sheet How it was read.
    """

    texts: Sequence[str]
    account: Sequence[Sequence[str]]
    tables: Mapping[Schema, InputTable]
    settings: Settings

    @property
    def release(self) -> tuple[int, ...]:
        """The version that the summary states. If it states none, the oldest is assumed."""
        return min((tuple(map(int, text.split("."))) for text in self.find(_RELEASE)), default=())

    @property
    def log_columns(self) -> list[Sequence[str]]:
        """The rows of the account that are about a column of a log."""
        rows, is_log = [], False
        for row in self.account:
            is_log = LOG in row or (is_log and bool(row) and row[0].isupper())
            rows += [row] if is_log else []
        return rows

    @property
    def judged_columns(self) -> list[Sequence[str]]:
        """Those of the `log_columns` that have their evidence, and that no option ignored."""
        return [row for row in self.log_columns if IGNORED.evidence not in row and len(row) > 3]

    def find(self, pattern: re.Pattern[str]) -> list[str]:
        """Return each different match of a pattern in the texts."""
        return list(dict.fromkeys(found for text in self.texts for found in pattern.findall(text)))
