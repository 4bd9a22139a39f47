"""Results and warnings in plain words, for the summary and the terminal."""

from collections.abc import Sequence

from eqbook import sheet_names
from eqbook.layout.model import Heading, Look, Quantity, Role, Sheet, Table
from eqbook.methods.shared.equations import NOT_QUALIFIED
from eqbook.methods.shared.formulas.sections import Digest
from eqbook.problems import Finding
from eqbook.record import overview

ROWS_SHOWN = 12
_MOST_SENTENCES = 8
_WARNINGS_OF_A_KIND = 3


def conclusions(digests: Sequence[Digest], most: int = _MOST_SENTENCES) -> list[str]:
    """The results in plain words. What is not qualified leads, and no table crowds out another."""
    ranked: list[tuple[bool, int, int, str]] = []
    for digest in digests:
        rows = overview.most_pressing(digest.rows, digest.life).head(most)
        for rank, row in enumerate(rows.to_dict("records")):
            ranked.append(
                (row.get("verdict") != NOT_QUALIFIED, rank, len(ranked), digest.sentence(row))
            )
    chosen = sorted(sorted(ranked)[:most], key=lambda each: (each[0], each[2]))
    rest = sum(len(digest.rows) for digest in digests) - len(chosen)
    return [sentence for *_, sentence in chosen] + ([f"And {rest:,} more."] if rest else [])


def headlines(digests: Sequence[Digest]) -> list[str]:
    """What must not be missed among many results: how many fail, and what expires first."""
    lines = []
    for digest in digests:
        rows = digest.rows
        if "verdict" in rows and rows["verdict"].count() > ROWS_SHOWN:
            lines.append(
                f"{digest.title}: {overview.count_not_qualified(rows):,} of "
                f"{rows['verdict'].count():,} are not qualified."
            )
        if "replace_by" in rows and len(due := overview.earliest_due(rows)):
            lines.append(
                f"{digest.title}: the first to replace is {due['item'].iloc[0]}, by "
                f"{due['replace_by'].iloc[0]}."
            )
    return lines


def grouped_warnings(warnings: Sequence[Finding]) -> list[tuple[str, str]]:
    """The first few warnings of each code, and a count of the rest."""
    kinds: dict[str, list[str]] = {}
    for warning in warnings:
        kinds.setdefault(warning.code, []).append(warning.message)
    lines = []
    for code, messages in kinds.items():
        shown = (
            messages if len(messages) <= _WARNINGS_OF_A_KIND + 1 else messages[:_WARNINGS_OF_A_KIND]
        )
        lines += [(code, message) for message in shown]
        if rest := len(messages) - len(shown):
            lines.append((code, f"And {rest:,} more of this kind, on the record's sheet Warnings."))
    return lines


def warnings_sheet(warnings: Sequence[Finding]) -> list[Sheet]:
    """All the warnings, where the summary cannot show each."""
    if len(grouped_warnings(warnings)) == len(warnings):
        return []
    ordered = sorted(warnings, key=lambda warning: warning.code)
    values = {
        key: [getattr(warning, key) for warning in ordered] for key in ("code", "where", "message")
    }
    columns = [
        Quantity("code", "Code", look=Look(width=22)),
        Quantity("where", "Where in the input", look=Look(width=28)),
        Quantity("message", "Warning", look=Look(width=90)),
    ]
    return [
        Sheet(
            sheet_names.WARNINGS,
            [Heading(sheet_names.WARNINGS, Role.TITLE), Table("warnings", values, columns)],
            "Every warning",
        )
    ]
