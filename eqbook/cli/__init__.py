"""The command line. Each command imports its work when it runs, so that --help is quick."""

from pathlib import Path
from typing import Annotated

import typer

from eqbook.cli import terminal
from eqbook.version import __version__

app = typer.Typer(
    help="Environmental qualification calculations, written as Excel records that a reviewer can "
    "check.\n\n"
    "To try it: eqbook example dc170, and then eqbook calc dc170.xlsx",
    epilog="Exit status: 0 done, 1 a check failed or diff found changes, 2 bad input.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

Output = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="Where to write.")
]
Force = Annotated[bool, typer.Option("--force", help="Replace the output if it exists.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]
Name = Annotated[
    str | None, typer.Argument(metavar="[NAME]", help="Which one. Leave it out for the list.")
]


def main() -> None:
    terminal.prepare_streams()
    app(prog_name="eqbook")


def _show_version(wanted: bool) -> None:
    if wanted:
        terminal.say(f"eqbook {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


@app.command()
def calc(
    inputs: Annotated[
        list[Path],
        typer.Argument(
            metavar="INPUT...",
            help="Workbooks, CSV files, logs or INP.DAT. They merge into one record.",
        ),
    ],
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="The record. By default INPUT-record.xlsx, in this folder.",
        ),
    ] = None,
    force: Force = False,
    as_json: AsJson = False,
    kelvin_offset: Annotated[
        float | None, typer.Option(metavar="K", help="Use this in place of the Settings sheet's.")
    ] = None,
    activation_energy: Annotated[
        float | None, typer.Option(metavar="EV", help="For logs and histories that have none.")
    ] = None,
    temperature_unit: Annotated[
        str | None, typer.Option(metavar="C|F|K", help="For columns that state none.")
    ] = None,
    time_unit: Annotated[
        str | None, typer.Option(metavar="s|min|h|d|yr", help="For columns that state none.")
    ] = None,
    date_order: Annotated[
        str | None, typer.Option(metavar="dmy|mdy", help="For dates that fit either.")
    ] = None,
    decimal: Annotated[
        str | None, typer.Option(metavar="point|comma", help="For numbers that fit either.")
    ] = None,
    encoding: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="Of text files, such as cp1251, if names come out wrong."
        ),
    ] = None,
    full_listing: Annotated[
        bool, typer.Option("--full-listing", help="List every cell, not every filled column.")
    ] = False,
    steps: Annotated[
        bool, typer.Option("--steps", help="Print the working, step by step.")
    ] = False,
) -> None:
    """Calculate, and write a reconciled record."""
    with terminal.refusing(as_json):
        from eqbook.cli import calculating
        from eqbook.inputs.model import Options

        options = Options(
            kelvin_offset,
            activation_energy,
            temperature_unit,
            time_unit,
            date_order,
            decimal,
            encoding,
        )
        calculating.calc(
            inputs,
            output,
            options,
            force=force,
            as_json=as_json,
            full_listing=full_listing,
            steps=steps,
        )


@app.command()
def template(name: Name = None, output: Output = None, force: Force = False) -> None:
    """List the blank templates, or write one."""
    with terminal.refusing():
        from eqbook.cli import starting

        starting.template(name, output, force=force)


@app.command()
def example(name: Name = None, output: Output = None, force: Force = False) -> None:
    """List the worked examples, or write one's input."""
    with terminal.refusing():
        from eqbook.cli import starting

        starting.example(name, output, force=force)


@app.command()
def verify(
    records: Annotated[
        list[Path],
        typer.Argument(
            metavar="RECORD_OR_FOLDER...", help="A folder is searched with its subfolders."
        ),
    ],
    fingerprint: Annotated[
        str | None, typer.Option(metavar="TEXT", help="As printed on the signed copy.")
    ] = None,
    source: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="FILE", help="An input or log that the record should name. May be repeated."
        ),
    ] = None,
    engine: Annotated[
        str,
        typer.Option(
            metavar="libreoffice", help="Also recalculate with LibreOffice.", show_default=False
        ),
    ] = "formualizer",
    as_json: AsJson = False,
) -> None:
    """Check that archived records are as issued."""
    with terminal.refusing(as_json):
        from eqbook.cli import auditing

        raise typer.Exit(
            auditing.verify(records, fingerprint, source or [], engine, as_json=as_json)
        )


@app.command()
def diff(
    old: Annotated[Path, typer.Argument(help="The earlier record.")],
    new: Annotated[Path, typer.Argument(help="The later record.")],
    output: Output = None,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """Show what changed between two records."""
    with terminal.refusing(as_json):
        from eqbook.cli import auditing

        raise typer.Exit(auditing.diff(old, new, output, force=force, as_json=as_json))


@app.command()
def listing(
    workbook: Annotated[Path, typer.Argument(help="Any workbook. It is not changed.")],
    output: Output = None,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """List any workbook's formulas, and what looks wrong."""
    with terminal.refusing(as_json):
        from eqbook.cli import listings

        listings.listing(workbook, output, force=force, as_json=as_json)


@app.command()
def pdf(
    record: Annotated[Path, typer.Argument(help="The record to print.")],
    output: Output = None,
    force: Force = False,
) -> None:
    """Print a record as PDF/A, through LibreOffice."""
    with terminal.refusing():
        from eqbook.cli import auditing

        auditing.pdf(record, output, force=force)


@app.command()
def selftest(output: Output = None, force: Force = False, as_json: AsJson = False) -> None:
    """Show that this installation gives the published results."""
    with terminal.refusing(as_json):
        from eqbook.cli import starting

        raise typer.Exit(starting.selftest(output, force=force, as_json=as_json))
