"""Finding the records and reports in the files and folders that a user names."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from eqbook.audit.archived import may_be_report
from eqbook.files import explain_error, is_missing, without_companions
from eqbook.problems import InputError, short_list

_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")


@dataclass
class Sweep:
    """The files to verify, and a message for each folder that could not be searched.

    `others` counts the files in the folders that can be no record.
    """

    records: list[Path] = field(default_factory=list)
    others: int = 0
    unreadable_folders: dict[Path, str] = field(default_factory=dict)


def find_records(paths: Sequence[Path]) -> Sweep:
    """Return the named files, and the workbooks and reports in and under the named folders."""
    sweep, found = Sweep(), []
    for path in paths:
        if is_missing(path):
            raise InputError(f"{path}: there is no such file or folder. Check its name.")
        found += _records_in(path, sweep) if os.path.isdir(path) else [path]  # noqa: PTH112
    sweep.records = without_companions(dict.fromkeys(found))
    if found and not sweep.records:
        raise InputError(
            f"{short_list(found)}: Excel or macOS keeps this file beside a workbook. "
            "Name the workbook."
        )
    return sweep


def _records_in(folder: Path, sweep: Sweep) -> list[Path]:
    """Return the records in a folder, and add its unreadable subfolders to the sweep."""
    unreadable: dict[Path, str] = {}
    files = without_companions(_files_under(folder, unreadable))
    records = sorted(filter(may_be_record, files))
    sweep.others += len(files) - len(records)
    if not (records or unreadable):
        raise InputError(f"{folder}: the folder holds no .xlsx file, and no report.")
    sweep.unreadable_folders |= unreadable
    return records


def _files_under(top: Path, unreadable: dict[Path, str]) -> Iterator[Path]:
    """Yield every file under a folder, and add to `unreadable` each folder that cannot be listed.

    Links to folders are followed, and each folder is searched once. `Path.rglob` is not used,
    because it skips both links and unreadable folders without a word.
    """

    def report(error: OSError) -> None:
        """Note a folder that could not be searched."""
        folder = Path(error.filename)
        unreadable[folder] = (
            "This folder could not be searched, so no record in it was verified. "
            f"{explain_error(error, folder, is_folder=True)}"
        )

    searched = set()
    for folder, subfolders, names in os.walk(top, onerror=report, followlinks=True):
        if (real_folder := os.path.realpath(folder)) in searched:
            subfolders.clear()
            continue
        searched.add(real_folder)
        subfolders.sort()
        yield from (Path(folder, name) for name in names)


def may_be_record(path: Path) -> bool:
    """Whether a file in a folder must be verified."""
    suffix = path.suffix.lower()
    return suffix in _WORKBOOK_SUFFIXES or (suffix == ".pdf" and may_be_report(path))
