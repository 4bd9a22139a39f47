"""`eqbook register` and `impact`."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from eqbook.archive.catalogue import catalogue_of
from eqbook.archive.changes import Effects, Recalculated, effects_of
from eqbook.archive.impact import Impact, check_folder
from eqbook.archive.lists import Lists, lists_of
from eqbook.archive.new_rows import read_new_rows
from eqbook.archive.next_inputs import REMINDER
from eqbook.archive.register import Register, check_output, due_date
from eqbook.audit.sweep import find_records
from eqbook.cli.terminal import DONE, FAILED, say, say_json, say_table, showing_progress
from eqbook.inputs.model import Options
from eqbook.layout.numbers import years
from eqbook.methods.shared.words import QUALIFIED

_OF_A_RECORD = ("record", "number", "revision", "replaced", "remarks", "problems")


def register(
    paths: Sequence[Path],
    due: str | None,
    uses: str | None,
    output: Path | None,
    *,
    force: bool,
    as_json: bool,
) -> int:
    """Print an archive's three lists, and return the exit status."""
    last_day = due_date(due)
    if output:
        check_output(output, paths)
    with showing_progress():
        lists = lists_of(catalogue_of(find_records(paths), in_parallel=True), last_day, uses)
        if output:
            Register(lists, paths).write(output, force=force)
    if as_json:
        names = ("records", "equipment", "schedule")
        document = {name: list(map(asdict, getattr(lists, name))) for name in names}
        say_json(document | {"undated": lists.undated, "passed_over": lists.passed_over})
    else:
        _say_lists(lists)
        if output:
            say(f"Written: {output}")
    return DONE if lists.ok else FAILED


def _say_lists(lists: Lists) -> None:
    _say_list(
        "Records",
        ["Status", "Calculation", "Revision", "File"],
        [
            ([row.standing, row.number, row.revision, row.record], row.remarks)
            for row in lists.records
        ],
    )
    _say_list(
        "Equipment, the most urgent first",
        ["Equipment", "Life", "Replace by", "Calculation", "Conclusion"],
        [
            (
                [row.equipment, _life(row.life), row.replace_by, _source(row), row.statement],
                row.remarks,
            )
            for row in lists.equipment
        ],
    )
    _say_list(
        f"Replacement schedule{f' to {lists.due}' if lists.due else ''}",
        ["Replace by", "Equipment", "Member", "Calculation", "Beware"],
        [
            ([row.replace_by, row.equipment, row.member, _source(row), _beware(row)], [])
            for row in lists.schedule
        ],
    )
    for line in (lists.tally, *lists.gaps):
        say(line)


def _say_list(title: str, header: list[str], rows: list[tuple[list[Any], list[str]]]) -> None:
    """Print a table, with each row's remarks under it."""
    say(title if rows else f"{title}: none.")
    if rows:
        cells = [[cell or "-" for cell in row] for row, _ in rows]
        say_table([header, *cells], remarks=[[], *(remarks for _, remarks in rows)])
    say()


def _life(life: float | None) -> str:
    return "" if life is None else years(life)


def _source(row: Any) -> str:
    """Return the calculation that a row comes from, in few letters."""
    if not row.number:
        return str(row.record)
    return f"{row.number} rev. {row.revision}" if row.revision else str(row.number)


def _beware(row: Any) -> str:
    words = [row.conclusion] if row.conclusion not in ("", QUALIFIED) else []
    return "; ".join([*words, *(["see the equipment's remarks"] if row.remarks else [])])


def impact(
    paths: Sequence[Path],
    new: Sequence[Path],
    output: Path | None,
    *,
    force: bool,
    as_json: bool,
    **options: Any,
) -> int:
    """Print what new rows would do to an archive, and return the exit status."""
    if output:
        check_folder(output, paths)
    with showing_progress():
        sweep, rows = find_records(paths), read_new_rows(new, Options(**options))
        effects = effects_of(catalogue_of(sweep, in_parallel=True), rows, in_parallel=True)
        written = Impact(effects, [*paths, *new]).write(output, force=force) if output else []
    if as_json:
        say_json(
            {
                "changes": list(map(asdict, effects.changes)),
                "records": [
                    {key: getattr(it, key) for key in _OF_A_RECORD} for it in effects.records
                ],
                "untouched": effects.untouched,
                "warnings": list(map(vars, effects.warnings)),
                "written": written,
            }
        )
    else:
        _say_effects(effects)
        for line in (*(f"Written: {path}" for path in written), *([REMINDER] if written else [])):
            say(line)
    return FAILED if effects.changes or effects.not_calculated else DONE


def _say_effects(effects: Effects) -> None:
    if effects.changes:
        say("Changes, the worst first")
    for change in effects.changes:
        say(f"{change.equipment}, in {_source(change)}", indent=2)
        say(f"Now:      {change.old}", indent=4)
        say(f"Would be: {change.new}", indent=4)
    say("Records")
    for record in effects.records:
        _say_record(record)
    if effects.warnings:
        say("From reading the new rows")
    for warning in effects.warnings:
        say(f"{warning.message} [{warning.code}]", indent=2)
    say(effects.tally)


def _say_record(record: Recalculated) -> None:
    done = "NOT CALCULATED." if record.problems else f"new rows for {', '.join(record.shown)}."
    say(f"{record.record}: {done}", indent=2)
    for line in (*record.problems, *record.remarks):
        say(line, indent=4)
