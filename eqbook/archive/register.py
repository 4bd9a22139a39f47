"""The public way to an archive's register."""

import os
from collections.abc import Sequence
from dataclasses import asdict, fields
from datetime import date, datetime
from pathlib import Path
from typing import Any

import pandas as pd

from eqbook.archive.catalogue import catalogue_of, check_outside
from eqbook.archive.lists import Lists, RegisteredPiece, RegisteredRecord, ScheduledMember, lists_of
from eqbook.archive.register_book import register_workbook
from eqbook.audit.sweep import find_records
from eqbook.files import PathLike, check_destination, save
from eqbook.problems import InputError

Paths = PathLike | Sequence[PathLike]


class Register:
    """The result of `register`. Each list is a DataFrame with the JSON's columns."""

    def __init__(self, lists: Lists, archive: Sequence[Path]) -> None:
        self._lists, self._archive = lists, archive

    @property
    def records(self) -> pd.DataFrame:
        return frame_of(self._lists.records, RegisteredRecord)

    @property
    def equipment(self) -> pd.DataFrame:
        return frame_of(self._lists.equipment, RegisteredPiece)

    @property
    def schedule(self) -> pd.DataFrame:
        return frame_of(self._lists.schedule, ScheduledMember)

    @property
    def undated(self) -> list[str]:
        """The equipment for which the schedule lacks a date, because it has no date installed."""
        return self._lists.undated

    @property
    def ok(self) -> bool:
        """Whether every record verifies, and none is ambiguous."""
        return self._lists.ok

    def write(self, path: PathLike, *, force: bool = False) -> Path:
        """Write the lists as a workbook, which must lie outside the archive."""
        check_output(path := Path(path), self._archive)
        save(path, register_workbook(self._lists), force=force)
        return path


def register(*archive: Paths, due: date | str | None = None, uses: str | None = None) -> Register:
    """Verify the records in some files and folders, and list what is current and what falls due.

    The options are those of `eqbook register`.
    """
    paths, last_day = paths_of(archive, "record or folder"), due_date(due)
    return Register(lists_of(catalogue_of(find_records(paths)), last_day, uses), paths)


def check_output(path: Path, archive: Sequence[Path]) -> None:
    check_destination(path, archive, ".xlsx")
    check_outside(path, archive)


def due_date(due: date | str | None) -> date | None:
    """Return the last day of the schedule. Only ISO's form is taken, as any other may mislead."""
    if not isinstance(due, str):
        return due.date() if isinstance(due, datetime) else due
    try:
        return date.fromisoformat(due.strip())
    except ValueError:
        raise InputError(
            f'--due: "{due}" is not a date with the year first, such as 2030-04-30.'
        ) from None


def paths_of(given: Sequence[Paths], noun: str) -> list[Path]:
    """Return paths that were given one by one or in lists. Having none is refused."""
    groups = ([it] if isinstance(it, str | os.PathLike) else it for it in given)
    if not (paths := [Path(path) for group in groups for path in group]):
        raise InputError(f"Give at least one {noun}.")
    return paths


def frame_of(rows: Sequence[Any], kind: type) -> pd.DataFrame:
    """Return rows of one dataclass as a table."""
    columns = [field.name for field in fields(kind)]
    return pd.DataFrame(list(map(asdict, rows)), columns=columns, dtype=object)
