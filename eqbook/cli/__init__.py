"""The command line. Each command imports its work when it runs, so that --help is quick."""

import gc
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click

from eqbook.cli import terminal, wildcards
from eqbook.memory import collect_seldom
from eqbook.version import __version__

_PATH = click.Path(path_type=Path, readable=False)
_ONE_FILE: dict[str, Any] = {"type": _PATH, "callback": wildcards.one_path}
_FILES: dict[str, Any] = {"type": _PATH, "callback": wildcards.many_paths}
_IDLE_SECONDS = 8 * 3600
_output = click.option("-o", "--output", type=_PATH, metavar="FILE", help="Where to write.")
_force = click.option("--force", is_flag=True, help="Replace the output if it exists.")
_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")
_archive = click.argument("paths", nargs=-1, required=True, **_FILES, metavar="RECORD_OR_FOLDER...")
_paper = click.option(
    "--paper", default="a4", metavar="a4|letter", help="Of the report. Default a4."
)


_READING = (
    click.option(
        "--kelvin-offset", type=float, metavar="K", help="Replaces the value on the Settings sheet."
    ),
    click.option(
        "--activation-energy",
        type=float,
        metavar="EV",
        help="Used for histories that have no energy.",
    ),
    click.option("--temperature-unit", metavar="C|F|K", help="Used for columns that have no unit."),
    click.option("--time-unit", metavar="s|min|h|d|yr", help="Used for columns that have no unit."),
    click.option(
        "--date-order", metavar="dmy|mdy", help="Used for dates that could be read in either order."
    ),
    click.option(
        "--decimal",
        metavar="point|comma",
        help="Used for numbers that could be read with either mark.",
    ),
    click.option("--encoding", metavar="NAME", help="The encoding of text files, such as cp1251."),
    click.option(
        "--as", "read_as", metavar="log|aging", help="Say whether a sheet is a log or aging data."
    ),
    click.option(
        "--column",
        "columns",
        multiple=True,
        metavar="NAME_OR_NUMBER",
        help="A column or sensor of a log that holds temperatures. May be repeated.",
    ),
    click.option(
        "--ignore-column",
        "ignore_columns",
        multiple=True,
        metavar="NAME",
        help="A column to leave unread. May be repeated.",
    ),
)


def _reading(command: Callable[..., None]) -> Callable[..., None]:
    """Add the options that say how input files are read to a command."""
    for option in reversed(_READING):
        command = option(command)
    return command


def main() -> None:
    """Run the command `eqbook`."""
    if sys.stderr is None:  # Started by pythonw.
        _run_without_console(sys.argv[1:])
    else:
        _run(sys.argv[1:], has_console=True)


def launch() -> None:
    """Run the command `eqbook-app`, which opens the page from a double click."""
    _run_without_console(["app"])


def _run_without_console(arguments: Sequence[str]) -> None:
    from eqbook.cli import windowless

    with windowless.showing_failure():
        _run(arguments, has_console=False)


def _run(arguments: Sequence[str], *, has_console: bool) -> None:
    """Run the command line."""
    terminal.prepare_streams()
    collect_seldom()
    try:
        # Click expands no wildcards in arguments that are passed to it like this.
        app(arguments, prog_name="eqbook", obj={"has_console": has_console})
    finally:
        gc.freeze()  # What is left need not be searched at exit.


@click.group(
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog="Exit status: 0 done, 1 a check failed or changes were found, 2 bad input.",
)
@click.version_option(__version__, message="eqbook %(version)s")
def app() -> None:
    """Environmental qualification calculations, as Excel records that a reviewer can check.

    To try it: eqbook example dc170, and then eqbook calc dc170.xlsx
    """


@app.command()
@click.argument("inputs", nargs=-1, required=True, **_FILES, metavar="INPUT...")
@_output
@_force
@_json
@_reading
@click.option(
    "--full-listing",
    is_flag=True,
    help="List every cell, and not only the first cell of each column.",
)
@click.option("--steps", is_flag=True, help="Print the working, step by step.")
@click.option("--report", is_flag=True, help="Write the typeset report too.")
@_paper
def calc(inputs: list[Path], **options: Any) -> None:
    """Calculate, and write a reconciled record.

    Each INPUT is a workbook, a CSV file, a logger's export or EMILY's INP.DAT. They merge into one
    record, by default INPUT-record.xlsx in this folder.
    """
    with terminal.refusing(options["as_json"]):
        from eqbook.cli import calculating

        calculating.calc(inputs, **options)


@app.command()
@click.argument("inputs", nargs=-1, required=True, **_FILES, metavar="INPUT...")
@_json
@_reading
def read(inputs: list[Path], **options: Any) -> None:
    """Show how files are understood, column by column. Nothing is written."""
    with terminal.refusing(options["as_json"]):
        from eqbook.cli import reading

        sys.exit(reading.read(inputs, **options))


@app.command()
@click.argument("name", required=False)
@_output
@_force
def template(**options: Any) -> None:
    """List the blank templates, or write one."""
    with terminal.refusing():
        from eqbook.cli import starting

        starting.template(**options)


@app.command()
@click.argument("name", required=False)
@_output
@_force
def example(**options: Any) -> None:
    """List the worked examples, or write one's input."""
    with terminal.refusing():
        from eqbook.cli import starting

        starting.example(**options)


@app.command()
@_archive
@click.option("--fingerprint", metavar="TEXT", help="As printed on the signed copy.")
@click.option(
    "--source",
    "sources",
    multiple=True,
    **_FILES,
    metavar="FILE",
    help="An input or log that the record should name. May be repeated.",
)
@click.option("--engine", default="formualizer", metavar="libreoffice", help="A second engine.")
@click.option("--current", is_flag=True, help="Fail a record if a later correction applies to it.")
@click.option("--strict", is_flag=True, help="Fail a report whose pages cannot be checked.")
@click.option(
    "--trust",
    multiple=True,
    **_FILES,
    metavar="CERTIFICATE",
    help="A certificate that signatures may lead to. May be repeated.",
)
@_json
def verify(**options: Any) -> None:
    """Check that archived records and reports are as issued.

    A folder is searched with its subfolders.
    """
    with terminal.refusing(options["as_json"]):
        from eqbook.cli import auditing

        sys.exit(auditing.verify(**options))


@app.command()
@click.argument(
    "records", nargs=-1, required=True, type=_PATH, callback=wildcards.two_paths, metavar="OLD NEW"
)
@_output
@_force
@_json
def diff(records: list[Path], **options: Any) -> None:
    """Show what changed between two records."""
    with terminal.refusing(options["as_json"]):
        from eqbook.cli import auditing

        sys.exit(auditing.diff(records[0], records[1], **options))


@app.command()
@_archive
@click.option("--due", metavar="DATE", help="End the schedule on this day, such as 2030-04-30.")
@click.option(
    "--uses", metavar="NAME", help="Only records that use this zone, material, history or profile."
)
@_output
@_force
@_json
def register(**options: Any) -> None:
    """List an archive's current revisions, their equipment, and what falls due."""
    with terminal.refusing(options["as_json"]):
        from eqbook.cli import archive

        sys.exit(archive.register(**options))


@app.command()
@_archive
@click.option(
    "--with",
    "new",
    multiple=True,
    required=True,
    **_FILES,
    metavar="FILE",
    help="New zones, histories, logs, materials, service periods or profiles. May be repeated.",
)
@click.option(
    "-o", "--output", type=_PATH, metavar="FOLDER", help="Write the next revisions' inputs there."
)
@_force
@_json
@_reading
def impact(**options: Any) -> None:
    """Show what new conditions or material data would do to the current records."""
    with terminal.refusing(options["as_json"]):
        from eqbook.cli import archive

        sys.exit(archive.impact(**options))


@app.command()
@click.argument("path", **_ONE_FILE, metavar="WORKBOOK")
@_output
@_force
@_json
def listing(**options: Any) -> None:
    """List any workbook's formulas, and what looks wrong."""
    with terminal.refusing(options["as_json"]):
        from eqbook.cli import listings

        listings.listing(**options)


@app.command()
@click.argument("record", **_ONE_FILE)
@_output
@_force
@click.option(
    "--item",
    "items",
    multiple=True,
    metavar="NAME",
    help="Report only this item, in full. May be repeated.",
)
@_paper
def report(**options: Any) -> None:
    """Typeset a record's calculation, as PDF/A with the record inside."""
    with terminal.refusing():
        from eqbook.cli import reporting

        reporting.report(**options)


@app.command()
@click.argument("record", **_ONE_FILE)
@click.argument("item")
@click.argument("quantity", required=False)
@_json
def explain(**options: Any) -> None:
    """Show where a result comes from, down to its inputs."""
    with terminal.refusing(options["as_json"]):
        from eqbook.cli import reporting

        reporting.explain(**options)


@app.command()
@click.argument("record", **_ONE_FILE)
@_output
@_force
def pdf(**options: Any) -> None:
    """Print a record's sheets as PDF/A, through LibreOffice."""
    with terminal.refusing():
        from eqbook.cli import auditing

        auditing.pdf(**options)


@app.command("app")
@click.option(
    "--port", type=click.IntRange(0, 65535), default=0, metavar="N", help="Default 0: any free one."
)
@click.option("--no-browser", is_flag=True, help="Only print the page's address.")
@click.pass_obj
def page(start: dict[str, bool] | None, port: int, no_browser: bool) -> None:
    """Work in the browser, on a page that only this machine can reach."""
    with terminal.refusing():
        from eqbook.app.server import serve
        from eqbook.cli import windowless

        def announce(address: str) -> None:
            """Print the page's address, and how to stop it."""
            terminal.say(f"eqbook is at {address}")
            terminal.say("To stop it, press Quit on the page, or Ctrl-C here.")
            sys.stdout.flush()

        if not start or start["has_console"]:
            serve(port, announce, opens_browser=not no_browser)
        else:  # Nothing shows that it is running, so it stops by itself when it is forgotten.
            serve(
                port,
                lambda address: None,
                opens_browser=not no_browser,
                idle_limit=_IDLE_SECONDS,
                on_no_browser=windowless.show,
            )


@app.command()
@_output
@_force
@_json
def selftest(**options: Any) -> None:
    """Show that this installation gives the published results."""
    with terminal.refusing(options["as_json"]):
        from eqbook.cli import starting

        sys.exit(starting.selftest(**options))
