"""Questions and notes as people are shown them: in the summary, the terminal and the page."""

from collections.abc import Sequence

from eqbook import sheet_names
from eqbook.layout.model import Block, Heading, Kind, Look, Quantity, Role, Sheet, Table
from eqbook.problems import NOTE, CalculationWarning, short_list

OPEN, ANSWERED, NOTES = "Open questions", "Answered questions", "Notes"
HOW_TO_ANSWER = (
    "Each question could overturn a verdict. Correct the input, or add a row to its table Answers "
    "with the Question and About that stand here, and your Answer. Then calculate again."
)
EVERY_WARNING = "warnings"
"""The table on the sheet Warnings."""

_MOST_OF_A_CODE = {OPEN: 10, ANSWERED: 10, NOTES: 3}
_MOST_CONCERNED = 5


def lists_of(warnings: Sequence[CalculationWarning]) -> dict[str, list[CalculationWarning]]:
    """Return the warnings under their headings. Of each code, only the first few are given."""
    found: dict[str, dict[str, list[CalculationWarning]]] = {
        heading: {} for heading in _MOST_OF_A_CODE
    }
    for warning in warnings:
        found[heading_of(warning)].setdefault(warning.code, []).append(warning)
    return {
        heading: [
            warning
            for alike in by_code.values()
            for warning in _first(alike, _MOST_OF_A_CODE[heading])
        ]
        for heading, by_code in found.items()
        if by_code
    }


def heading_of(warning: CalculationWarning) -> str:
    if warning.kind == NOTE:
        return NOTES
    return OPEN if warning.is_open else ANSWERED


def _first(alike: list[CalculationWarning], most: int) -> list[CalculationWarning]:
    """Return the first warnings, and in place of the others one that counts them."""
    if len(alike) <= most + 1:
        return alike
    message = f"And {len(alike) - most:,} more of this kind, on the record's sheet Warnings."
    return [*alike[:most], CalculationWarning(alike[0].code, "", message)]


def answer_line(warning: CalculationWarning) -> str:
    """Return a question's answer, or the row that would answer it. A note has neither."""
    if warning.is_open and warning.about:
        return (
            f'If the input is right, add a row to Answers: Question "{warning.code}", About '
            f'"{warning.about}", and your Answer.'
        )
    return f"Answer: {warning.answer}" if warning.answer else ""


def columns_of(warnings: Sequence[CalculationWarning]) -> dict[str, list[str | None]]:
    """Return the warnings as the columns of a table."""
    keys = ("code", "about", "where", "message", "answer")
    return {key: [getattr(warning, key) for warning in warnings] for key in keys} | {
        "kind": [heading_of(warning).removesuffix("s") for warning in warnings],
        "equipment": [short_list(warning.equipment, _MOST_CONCERNED) for warning in warnings],
    }


def warnings_sheet(warnings: Sequence[CalculationWarning]) -> list[Sheet]:
    """Declare a sheet with every warning, if there are too many for the summary."""
    if sum(map(len, lists_of(warnings).values())) == len(warnings):
        return []
    headings = list(_MOST_OF_A_CODE)
    values = columns_of(
        sorted(warnings, key=lambda warning: (headings.index(heading_of(warning)), warning.code))
    )
    columns = [
        Quantity("kind", "Kind", look=Look(width=16)),
        Quantity("code", "Code", look=Look(width=20)),
        Quantity("about", "About", look=Look(width=18)),
        Quantity("equipment", "Concerns", look=Look(width=18)),
        Quantity("where", "Where in the input", look=Look(width=22)),
        Quantity("message", "Warning", look=Look(width=70)),
        Quantity("answer", "Answer", look=Look(width=36)),
    ]
    table = Table(EVERY_WARNING, values, [column for column in columns if any(values[column.name])])
    blocks: list[Block] = [Heading(sheet_names.WARNINGS, Role.TITLE), table]
    return [Sheet(sheet_names.WARNINGS, blocks, "Every question and note", kind=Kind.SUMMARY)]
