"""`eqbook report` and `explain`."""

from collections.abc import Sequence
from pathlib import Path

from eqbook import reporting
from eqbook.cli.terminal import say, say_json, showing_progress


def report(
    record: Path, output: Path | None, items: Sequence[str], paper: str, *, force: bool
) -> None:
    """Write a record's report, and print its name."""
    with showing_progress():
        path = reporting.write_report(record, output, items=items, paper=paper, force=force)
    say(f"Written: {path}")


def explain(record: Path, item: str, quantity: str | None, *, as_json: bool) -> None:
    """Print the working of one result."""
    with showing_progress():
        explanation = reporting.explain(record, item, quantity)
    if as_json:
        say_json(explanation.to_json())
        return
    for line in str(explanation).split("\n"):
        say(line)
