"""`eqbook listing`."""

from pathlib import Path

from eqbook.audit.foreign.listing import list_file
from eqbook.cli.terminal import say, say_json, showing_progress
from eqbook.files import check_destination, save
from eqbook.xlsx.addresses import quote
from eqbook.xlsx.values import show


def listing(path: Path, output: Path | None, *, force: bool, as_json: bool) -> None:
    """Print or save the formula listing of a workbook."""
    if output:
        check_destination(output, [path], ".xlsx")
    with showing_progress():
        found = list_file(path)
        if output:
            save(output, found.to_bytes(), force=force)
    if as_json:
        say_json({"formulas": found.rows(), "findings": list(map(vars, found.findings))})
        return
    for listed in () if output else found.formulas:
        label = f"{listed.quantity}  " if listed.quantity else ""
        say(
            f"{quote(listed.sheet)}!{listed.cells}  {label}{listed.formula}  "
            f"gives {show(listed.value)}"
        )
    say(found.tally)
    for finding in found.findings:
        say(f"{finding.where}: {finding.message} [{finding.code}]", indent=2)
    if output:
        say(f"Written: {output}")
