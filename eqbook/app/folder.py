"""The temporary folder that holds all that the page is given or makes."""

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
def private() -> Iterator[Path]:
    """Only this user can open it. The temporary files of libraries go into it too."""
    _remove_abandoned()
    with tempfile.TemporaryDirectory(prefix=_PREFIX, ignore_cleanup_errors=True) as name:
        before, tempfile.tempdir = tempfile.tempdir, name
        try:
            yield Path(name)
        finally:
            tempfile.tempdir = before


def keep(home: Path) -> None:
    """Show that it is still in use."""
    with suppress(OSError):
        os.utime(home)


def _remove_abandoned() -> None:
    """A power cut, or a shutdown of Windows, gives no time to clear up."""
    for each in Path(tempfile.gettempdir()).glob(f"{_PREFIX}*"):
        with suppress(OSError):
            if time.time() - each.lstat().st_mtime > _ABANDONED_SECONDS:
                shutil.rmtree(each)
