"""The temporary folder that holds the page's uploads and outputs."""

import os
import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_PREFIX = "eqbook-app-"
_ABANDONED_SECONDS = 3600


@contextmanager
def private_folder() -> Iterator[Path]:
    """Create a folder that only this user can open, and send all temporary files into it."""
    _remove_abandoned()
    with tempfile.TemporaryDirectory(prefix=_PREFIX, ignore_cleanup_errors=True) as name:
        before, tempfile.tempdir = tempfile.tempdir, name
        try:
            yield Path(name)
        finally:
            tempfile.tempdir = before


def mark_in_use(home: Path) -> None:
    """Update the folder's time, so that another start does not take it for abandoned."""
    with suppress(OSError):
        os.utime(home)


def _remove_abandoned() -> None:
    """Delete the folders that a power cut or a shutdown has left behind."""
    for folder in Path(tempfile.gettempdir()).glob(f"{_PREFIX}*"):
        with suppress(OSError):
            if time.time() - folder.lstat().st_mtime > _ABANDONED_SECONDS:
                shutil.rmtree(folder)
