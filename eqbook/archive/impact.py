"""The public way to see what new conditions or material data would do to an archive."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from eqbook.archive.catalogue import catalogue_of, check_outside
from eqbook.archive.changes import Effects, effects_of
from eqbook.archive.new_rows import read_new_rows
from eqbook.archive.next_inputs import by_file_name
from eqbook.archive.register import Paths, paths_of
from eqbook.audit.sweep import find_records
from eqbook.calculation import options_of
from eqbook.files import PathLike, already_exists, check_destination, explain_error, save
from eqbook.problems import Finding, InputError, refuse

_OF_A_STATE = ("conclusion", "life", "replace_by")


class Impact:
    """The result of `impact`."""

    def __init__(self, effects: Effects, read_from: Sequence[Path]) -> None:
        self._effects, self._read_from = effects, read_from

    @property
    def changes(self) -> pd.DataFrame:
        """A row for each piece that moves, the worst first, with its old and new results."""
        sides = [(side, key) for side in ("old", "new") for key in _OF_A_STATE]
        rows = [
            [
                *(change.record, change.number, change.revision, change.equipment),
                *(getattr(getattr(change, side), key) for side, key in sides),
                list(change.remarks),
            ]
            for change in self._effects.changes
        ]
        columns = ["record", "number", "revision", "equipment", *map("_".join, sides), "remarks"]
        return pd.DataFrame(rows, columns=columns, dtype=object)

    @property
    def not_calculated(self) -> dict[str, list[str]]:
        """The records that may be affected but could not be calculated, with the reasons."""
        return {record.record: list(record.problems) for record in self._effects.not_calculated}

    @property
    def warnings(self) -> list[Finding]:
        """The warnings from reading the new rows."""
        return list(self._effects.warnings)

    def write(self, folder: PathLike, *, force: bool = False) -> list[Path]:
        """Write the input for each record's next revision, into a folder outside the archive."""
        check_folder(folder := Path(folder), self._read_from)
        files = {folder / name: data for name, data in next_inputs(self._effects).items()}
        if not force:
            taken = (
                path for path, data in files.items() if path.exists() and not _holds(path, data)
            )
            refuse(str(already_exists(path)) for path in taken)
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{folder}: cannot be made. {explain_error(error, folder)}") from None
        for path in files:
            check_destination(path, self._read_from, ".xlsx")
        for path, data in files.items():
            save(path, data, force=force)
        return list(files)


def impact(*archive: Paths, new: Paths, **options: Any) -> Impact:
    """Calculate an archive's current records again, with the rows or logs in the `new` files.

    The options say how those files are read, as in `calculate`.
    """
    paths, files = paths_of(archive, "record or folder"), paths_of([new], "file of new rows")
    sweep, rows = find_records(paths), read_new_rows(files, options_of(**options))
    return Impact(effects_of(catalogue_of(sweep), rows), [*paths, *files])


def next_inputs(effects: Effects) -> dict[str, bytes]:
    """Return the workbook for each next revision, by the name of its file."""
    inputs = filter(None, (record.next_input for record in effects.records))
    return {name: one.to_bytes() for name, one in by_file_name(inputs).items()}


def check_folder(folder: Path, archive: Sequence[Path]) -> None:
    if os.path.isfile(folder):  # noqa: PTH113
        raise InputError(f"{folder}: this is a file. Give a folder for the next revisions' inputs.")
    check_outside(folder, archive)


def _holds(path: Path, data: bytes) -> bool:
    try:
        return path.read_bytes() == data
    except OSError:
        return False
