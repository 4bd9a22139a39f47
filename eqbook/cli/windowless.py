"""Running with no console, as after a double click, where a failure would otherwise be silent."""

import ctypes
import io
import sys
import tempfile
import traceback
import webbrowser
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path

_ERROR_ICON, _IN_FRONT = 0x10, 0x10000
_LONGEST_MESSAGE = 2000


@contextmanager
def showing_failure() -> Iterator[None]:
    """Collect what the block prints as errors, and show it in a window if the block fails."""
    errors = io.StringIO()
    try:
        with redirect_stdout(sys.stdout or io.StringIO()), redirect_stderr(errors):
            yield
    except SystemExit as ending:
        if ending.code:
            show(f"eqbook has stopped.\n\n{errors.getvalue()}")
        raise
    except Exception:
        show(
            "eqbook has stopped because of a fault. Install it again, and report this message if "
            f"that does not help.\n\n{traceback.format_exc()[-_LONGEST_MESSAGE:]}"
        )
        raise SystemExit(1) from None


def show(message: str) -> None:
    """Show a message in a dialog on Windows, and elsewhere in the browser."""
    if sys.stderr:
        print(message, file=sys.stderr)
    if sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, message, "eqbook", _ERROR_ICON | _IN_FRONT)
        return
    # The file must outlive this process, for the browser to read it.
    with tempfile.NamedTemporaryFile(prefix="eqbook-", suffix=".txt", delete=False) as file:
        file.write(message.encode("utf-8-sig", "replace"))
    webbrowser.open(Path(file.name).as_uri())
