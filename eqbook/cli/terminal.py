"""Printing: results go to standard output, and problems and progress to standard error."""

import codecs
import io
import json
import logging
import re
import shutil
import sys
import textwrap
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import zip_longest
from typing import Any, TextIO

from eqbook.problems import (
    NO_MEMORY,
    EqbookError,
    InputError,
    ReconciliationError,
    printable,
    progress,
)

DONE, FAILED, REFUSED, INTERRUPTED = 0, 1, 2, 130
_PATIENCE_SECONDS = 1.0
_COLOURS = {"fail": "bold red", "doubt": "bold yellow", "neutral": "bold dim", "pass": "bold green"}
_PLAIN_SIGNS = str.maketrans(
    {
        **dict.fromkeys("−–—", "-"),
        **dict.fromkeys("“”", '"'),
        "×": "x",
        "²": "^2",
        "√": "sqrt",
        "°": "deg",
        "±": "+/-",
        "≥": ">=",
        "≤": "<=",
        "σ": "sigma",
        "Σ": "Sum",
        "Δ": "delta ",
        "φ": "phi",
        "Φ": "Phi",
        "θ": "theta",
        "δ": "delta",
        "β": "beta",
        "ν": "nu",
        "π": "pi",
        "ℓ": "l",
        "′": "'",
        "≠": "<>",
        "⁻": "^-",
        "ρ": "rho",
        "…": "...",
        "ⁿ": "^n",
        **dict(zip("⁰¹³⁴⁵⁶⁷⁸⁹", "013456789", strict=True)),
    }
)


def prepare_streams() -> None:
    """Make printing work where a Windows pipe or an old console lacks a character."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="eqbook-respell")


def _respell(error: UnicodeError) -> tuple[str, int]:
    """Replace what cannot be encoded: a sign by its plain spelling, and a letter by its code."""
    assert isinstance(error, UnicodeEncodeError)
    text = error.object[error.start : error.end].translate(_PLAIN_SIGNS)
    return text.encode("ascii", "backslashreplace").decode(), error.end


codecs.register_error("eqbook-respell", _respell)


def say(
    text: str = "",
    *,
    indent: int = 0,
    stream: TextIO | None = None,
    coloured: tuple[str, str] | None = None,
) -> None:
    """Print a line without control characters. An indented line is wrapped in a terminal.

    `coloured` are some of its words and their tone. Only a terminal shows the colour.
    """
    stream = stream or sys.stdout
    text = " " * indent + printable(text)
    if not (stream.isatty() and indent):
        print(text, file=stream)
        return
    width = shutil.get_terminal_size().columns - 1
    wrapped = textwrap.fill(
        text,
        width,
        subsequent_indent=" " * (indent + 2),
        break_long_words=False,
        break_on_hyphens=False,
    )
    if coloured:
        _print_in_colour(wrapped, *coloured, stream)
    else:
        print(wrapped, file=stream)


def _print_in_colour(text: str, words: str, tone: str, stream: TextIO) -> None:
    """Print a wrapped text, with the words that follow its name in colour."""
    from rich.console import Console
    from rich.text import Text

    shown = Text(text)
    if found := re.search(r":\s+(" + r"\s+".join(map(re.escape, words.split())) + ")", text):
        shown.stylize(_COLOURS[tone], *found.span(1))
    Console(file=stream).print(shown, soft_wrap=True)


def say_table(
    rows: Sequence[Sequence[str]], indent: int = 2, remarks: Sequence[Sequence[str]] = ()
) -> None:
    """Print rows with their columns aligned, and under each row its `remarks`."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row, lines in zip_longest(rows, remarks, fillvalue=()):
        cells = (cell.ljust(width) for cell, width in zip(row, widths, strict=True))
        say(" " * indent + "  ".join(cells).rstrip())
        for line in lines:
            say(line, indent=indent + 4)


def say_json(document: Any) -> None:
    """Print a JSON document in ASCII, which reads the same in every code page."""
    print(json.dumps(document, default=str, allow_nan=False))


@contextmanager
def refusing(as_json: bool = False) -> Iterator[None]:
    """Turn a refusal into its messages and its exit status."""
    try:
        try:
            yield
        except MemoryError:
            raise InputError(NO_MEMORY) from None
    except EqbookError as error:
        for problem in error.problems:
            say(problem, stream=sys.stderr)
        if as_json:
            tally = error.reconciliation if isinstance(error, ReconciliationError) else None
            say_json(
                {"errors": error.problems} | ({"reconciliation": vars(tally)} if tally else {})
            )
        raise SystemExit(REFUSED if isinstance(error, InputError) else FAILED) from None
    except KeyboardInterrupt:
        say("Interrupted. No file was left half written.", stream=sys.stderr)
        raise SystemExit(INTERRUPTED) from None


class _Spinner(logging.Handler):
    """Shows the latest step. Rich is loaded only when the work has proved to be slow."""

    def __init__(self) -> None:
        super().__init__()
        self.text = "Working"
        self.status: Any = None

    def emit(self, record: logging.LogRecord) -> None:
        """Show a progress message in the status line."""
        self.text = printable(record.getMessage())
        if self.status:
            self.status.update(self._plain())

    def start(self) -> None:
        """Begin to show the status line."""
        from rich.console import Console
        from rich.live import Live

        self.status = Live(
            self._plain(),
            console=Console(stderr=True),
            transient=True,
            redirect_stdout=sys.stdout.isatty(),
        )
        self.status.start(refresh=True)

    def _plain(self) -> Any:
        """Return a spinner with the message, in which rich reads no markup."""
        from rich.spinner import Spinner
        from rich.text import Text

        return Spinner("line", Text(self.text))


@contextmanager
def showing_progress() -> Iterator[None]:
    """Show progress on a terminal once the work has taken a second, and never in a pipe."""
    if not sys.stderr.isatty():
        yield
        return
    spinner = _Spinner()
    timer = threading.Timer(_PATIENCE_SECONDS, spinner.start)
    progress.addHandler(spinner)
    progress.setLevel(logging.INFO)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()
        progress.removeHandler(spinner)
        if spinner.status:
            spinner.status.stop()
