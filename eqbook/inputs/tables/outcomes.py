"""Reading a column that says which specimens failed, if its header is not Failed."""

import re
from collections.abc import Sequence

from eqbook.inputs.feedback import Feedback
from eqbook.inputs.model import Entry
from eqbook.inputs.schema import YES_OR_NO
from eqbook.inputs.tables.cells import as_text
from eqbook.inputs.tables.finding import FoundTable
from eqbook.inputs.tables.headers import HeaderCell, key_of
from eqbook.problems import short_list

FAILED = "failed"
_FAILURES = "f failed fail failure failures dead broken broke exact event observed"
_SURVIVORS = (
    "s c suspended suspension censored censor survived survivor running alive rightcensored right "
    "runout unfailed notfailed nofailure didnotfail dnf pass passed ok intact working removed"
)
_WORDS = dict.fromkeys(_FAILURES.split(), "yes") | dict.fromkeys(_SURVIVORS.split(), "no")
_HEADER = re.compile(
    r"(?P<survived>cens|suspen|surviv|run.?out)|(?P<event>event|fail)|(?P<status>status|stat$)"
    r"|result|outcome|state|^f ?(/|or) ?s|^type$|^delta$",
    re.IGNORECASE,
)
_DIGITS = {"1": "yes", "0": "no"}
_CURE = 'Name it Failed, with "yes" for a failure and "no" for a survivor'


def take_as_outcomes(table: FoundTable, index: int, feedback: Feedback) -> bool:
    """If a column says which specimens failed, read it as Failed or refuse it, and return True."""
    heading, origin = as_text(table.line.get(index, "")), table.grid.origin
    cells = {
        row: key_of(as_text(line[index]).removesuffix(".0"))
        for row, line in table.rows
        if index in line
    }
    named, words = _HEADER.search(heading), set(cells.values()) - {""}
    is_spelt_out = words <= _WORDS.keys() and any(len(word) > 2 for word in words)
    is_binary = words in ({"0", "1"}, {"f", "s"}, {"f", "c"})
    is_short = all(len(word) < 16 for word in words) and len(words) <= 4
    if not words or not ((named and is_short) or is_spelt_out or is_binary):
        return False
    meanings, place = _meanings(named, words), origin.cell(table.row, index)
    if FAILED in table.header.columns:
        return _contradicts(
            table, {row: meanings.get(word) for row, word in cells.items()}, index, feedback
        )
    if not words <= meanings.keys():
        feedback.refuse(
            place,
            f'"{heading}" may tell which specimens failed, but programs disagree on what '
            f"{short_list(sorted(words - meanings.keys()), 3)} means there. {_CURE}. If it tells "
            f'something else, give --ignore-column "{heading or index + 1}".',
        )
        return True
    for row, line in table.rows:
        if cells.get(row):
            line[index] = meanings[cells[row]]
    table.header.columns[FAILED] = HeaderCell(index, table.header.schema[FAILED], None)
    table.evidence[index] = ", ".join(f"{word} is {meanings[word]}" for word in sorted(words))
    if not named:
        message = f'In {origin}, "{heading}" is read as Failed: {table.evidence[index]}.'
        feedback.warn("guessed-column", place, message)
    return True


def _meanings(named: re.Match[str] | None, words: set[str]) -> dict[str, str]:
    """Map the column's words to "yes" for failed and "no" for survived.

    Under Censored, 1 and 0 get no meaning, because programs use them in opposite ways.
    """
    kind = named.lastgroup if named else None
    answers = {word: answer for word, answer in YES_OR_NO.items() if len(word) > 1 or word in "yn"}
    if kind == "survived":
        opposite = {word: "no" if answer == "yes" else "yes" for word, answer in answers.items()}
        return _WORDS | opposite if not words <= {"t", "f"} else {}
    if kind == "event":
        return _WORDS | answers | _DIGITS if "t" not in words else {}
    return _WORDS | (_DIGITS if kind == "status" else {})


def _contradicts(
    table: FoundTable, said: dict[int, str | None], index: int, feedback: Feedback
) -> bool:
    """Refuse a second column of outcomes that disagrees with Failed, and return whether it does."""
    column = table.header.columns[FAILED]
    for row, line in table.rows:
        typed = column.field.words.get(as_text(line.get(column.index, "yes")).casefold())
        if typed and said.get(row) not in (None, typed):
            feedback.refuse(
                table.grid.origin.cell(table.row, index),
                f"in row {row + 1}, this column and Failed disagree. Correct one of them, or give "
                f'--ignore-column "{table.line.get(index, index + 1)}".',
            )
            return True
    return False


def warn_of_blank_outcomes(table: FoundTable, entries: Sequence[Entry], feedback: Feedback) -> None:
    """Warn if Failed has only "yes" and blanks, since the user may mean blanks as survivors."""
    if FAILED in table.header.columns and {entry.values.get(FAILED) for entry in entries} == {
        "yes",
        None,
    }:
        blank = next(entry for entry in entries if FAILED not in entry.values)
        message = (
            f'In {table.grid.origin}, some rows under Failed are blank and none says "no". A blank '
            'is read as a failure. If those specimens survived, type "no".'
        )
        feedback.warn("blank-failed", blank.place(FAILED), message)
