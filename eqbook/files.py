"""Opening and saving files, so that a failure is explained and destroys nothing."""

import errno
import hashlib
import os
import secrets
import sys
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from io import BufferedReader
from pathlib import Path
from typing import TYPE_CHECKING, Any

from eqbook.background import in_background
from eqbook.problems import InputError

PathLike = str | os.PathLike[str]

_APPLE_DOUBLE = b"\x00\x05\x16\x07"
_RENAME_PAUSES_SECONDS = (0.05, 0.1, 0.2, 0.4, 0.8)
_LARGE_FILE = 2**24
_LONGEST_WINDOWS_PATH = 259
_INVALID_WINDOWS_NAME = 123


if TYPE_CHECKING:
    _LocalPath = Path
else:
    _LocalPath = type(Path())  # Python 3.11 cannot subclass Path itself.


class UnreadableError(InputError):
    """A file is there, but the system does not let it be read."""


class _Named(_LocalPath):
    """A path that opens one file, but shows another name."""

    alias: str

    @property
    def name(self) -> str:
        return self.alias

    def __str__(self) -> str:
        return self.alias

    def __fspath__(self) -> str:
        return super().__str__()

    def __reduce__(self) -> tuple[Any, ...]:
        return named, (Path(self.__fspath__()), self.alias)


def named(path: Path, name: str) -> Path:
    """Return a path for reading the file at `path`, which messages and records call `name`."""
    file = _Named(path)
    file.alias = name
    return file


def open_file(path: Path) -> BufferedReader:
    """Open a file for reading, or say why that cannot be done."""
    try:
        if path.is_dir():
            raise InputError(f"{path}: this is a folder. Name a file in it.")
        if not path.stat().st_size:
            raise InputError(f"{path}: the file is empty. Save or copy it again.")
        return path.open("rb")
    except OSError as error:
        if _means_missing(error, path):
            raise InputError(f"{path}: there is no such file. Check its name and folder.") from None
        raise UnreadableError(f"{path}: cannot be read. {explain_error(error, path)}") from None


def is_missing(path: Path) -> bool:
    """Whether there is certainly nothing at a path. Something out of reach is not missing."""
    try:
        path.stat()
    except OSError as error:
        return _means_missing(error, path)
    return False


def _means_missing(error: OSError, path: Path) -> bool:
    """Return whether an error only means that there is no such file."""
    is_not_found = isinstance(error, FileNotFoundError | NotADirectoryError)
    is_no_name = getattr(error, "winerror", None) == _INVALID_WINDOWS_NAME
    return (is_not_found or is_no_name) and not _is_too_long(error, path)


def read_file(path: Path) -> bytes:
    with open_file(path) as stream:
        return stream.read()


def sha256(path: Path) -> str:
    with open_file(path) as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def sha256_later(path: Path) -> Callable[[], str]:
    """Return a function that gives a file's SHA-256. A large file is hashed on another core."""
    with open_file(path) as stream:
        is_large = stream.seek(0, os.SEEK_END) > _LARGE_FILE
    if is_large:
        return in_background(partial(sha256, path)).result
    return partial(str, sha256(path))


def without_companions(paths: Iterable[Path]) -> list[Path]:
    """Leave out the helper files that Excel (`~$`) and macOS (`._`) keep beside a workbook."""
    return [path for path in paths if not _is_companion(path)]


def _is_companion(path: Path) -> bool:
    """Whether a file is such a helper. Its content decides too, since a user may use that name."""
    if not (path.name.startswith(("~$", "._")) and os.path.isfile(path)):  # noqa: PTH113
        return False
    try:
        with path.open("rb") as stream:
            start = stream.read(4)
    except OSError:  # Excel holds its lock file shut.
        return True
    is_false_workbook = path.suffix.lower().startswith(".xls") and not start.startswith(b"PK")
    return is_false_workbook or start == _APPLE_DOUBLE


def check_destination(path: Path, inputs: Iterable[Path], suffix: str) -> None:
    """Refuse an output path that cannot be used, before any work is done."""
    try:
        exists, is_folder, has_parent = path.exists(), path.is_dir(), path.parent.is_dir()
    except OSError as error:
        raise InputError(f"{path}: cannot be written. {explain_error(error, path)}") from None
    if exists and any(source.exists() and path.samefile(source) for source in inputs):
        raise InputError(f"{path}: this is an input, which is never overwritten. Use another name.")
    if is_folder:
        raise InputError(f"{path}: this is a folder. Give a file name that ends in {suffix}.")
    if not has_parent:
        raise InputError(f"{path}: the folder {path.parent} does not exist. Create it first.")
    if path.suffix.lower() != suffix:
        raise InputError(f"{path}: the name must end in {suffix}.")


def save(
    path: Path, data: bytes, *, force: bool, check: Callable[[bytes], object] | None = None
) -> bool:
    """Write a file safely: write a draft, `check` what reached the disk, and then rename it.

    Returns False if `path` held exactly these bytes already.
    """
    draft = path.with_name(f".eqbook-{secrets.token_hex(4)}.tmp")
    try:
        if path.exists() and path.stat().st_size == len(data) and path.read_bytes() == data:
            if check:
                check(data)
            return False
        if path.exists() and not force:
            raise already_exists(path)
        with draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if check:
            check(draft.read_bytes())
        _rename(draft, path)
    except OSError as error:
        raise InputError(f"{path}: cannot be written. {explain_error(error, path)}") from None
    finally:
        with suppress(OSError):
            draft.unlink()
    return True


def _rename(draft: Path, path: Path) -> None:
    """Rename, and try again for a moment: a virus scanner holds a new file while it reads it."""
    for pause in _RENAME_PAUSES_SECONDS:
        with suppress(PermissionError):
            draft.replace(path)
            return
        time.sleep(pause)
    draft.replace(path)


def already_exists(path: Path) -> InputError:
    """Return the refusal to overwrite a file."""
    return InputError(
        f"{path}: the file exists. Replace it with --force, or choose another name with -o."
    )


def _is_too_long(error: OSError, path: Path) -> bool:
    """Windows reports an over-long path as not found."""
    if sys.platform == "win32" and isinstance(error, FileNotFoundError):
        return len(os.path.abspath(path)) >= _LONGEST_WINDOWS_PATH  # noqa: PTH100
    return error.errno == errno.ENAMETOOLONG


def explain_error(error: OSError, path: Path, *, is_folder: bool = False) -> str:
    """Return the cause of an error of the file system, with its cure where one is known."""
    if _is_too_long(error, path):
        return "Its path is too long for this system. Move it to a folder with a shorter path."
    if isinstance(error, PermissionError) and is_folder:
        return "Ask for permission to read it."
    if isinstance(error, PermissionError):
        return "If it is open in Excel, close it. Otherwise check your access to the folder."
    if error.errno == errno.ENOSPC:
        return "The disk is full. Free some space and try again."
    return f"{error.strerror or error}."
