"""Live cells that prove what only Python decides: which rows belong together.

A proof must show "yes" in every row. So a wrong link fails reconciliation, and a name that is typed
over later fails the live checks.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from eqbook.inputs.model import InputTable
from eqbook.layout.model import Fill, Formula, Look
from eqbook.methods.shared.formulas.columns import DASH
from eqbook.methods.shared.formulas.conversions import typed
from eqbook.xlsx.text_equality import equality_key, spelling_counts

RERUN = "NOT PROVED: rerun eqbook"
"""Of constants that Python fitted, once an input has moved."""


@dataclass(frozen=True, kw_only=True)
class Proof(Formula):
    """A column of live checks. Each of its cells must show the text `expected`."""

    expected: str = "yes"
    auxiliary: bool = True


def yes_if_all(*tests: str) -> str:
    """Return a formula that gives "yes" if all the tests are true. Empty tests are skipped."""
    return f'IF(AND({", ".join(filter(None, tests))}), "yes", "no")'


def proof(text: str | Sequence[Fill], name: str = "proof", label: str = "Links are right") -> Proof:
    return Proof(name, label, "", text, source="Live check", look=Look(alarm="no", width=8))


def is_named(*keys: str, table: InputTable) -> str:
    """Return the test that the row's name is the one typed in the matching input row."""
    return f"""EXACT({{item}}, {' & " / " & '.join(typed(table, key) for key in keys)})"""


def alike(first: str, second: str) -> str:
    """Return the test that two names are equal apart from letter case."""
    return f"EXACT(LOWER({first}), LOWER({second}))"


def links_by_name(
    table: InputTable, key: str, link: str, target: str, *, is_linked: bool, row: str = ""
) -> str:
    """Return the test that a link leads to the name in an input cell, unless that holds a number.

    `is_linked` says whether any row has such a name, and so whether the column of links exists.
    """
    cell = typed(table, key, row)
    is_name = f"AND(ISTEXT({cell}), {cell} <> {DASH})" if table.is_derived else f"ISTEXT({cell})"
    if not is_linked:
        return f"NOT({is_name})"
    linked = f"IF(ISNUMBER({{{link}}}), EXACT({cell}, {{{target}.item@{link}}}), FALSE)"
    return f"IF({is_name}, {linked}, TRUE)"


def belongs(name: str, link: str, owners: str) -> str:
    """Return the test that the row has its owner's name, and lies within its owner's rows."""
    item, first, last = (f"{{{owners}.{column}@{link}}}" for column in ("item", "first", "last"))
    return f"EXACT({name}, {item}), {{number}} >= {first}, {{number}} <= {last}"


def owns(links: str, first: str = "first", last: str = "last") -> str:
    """Return the test that all the rows from `first` to `last` link back to this row."""
    cells = f"{{{links}@{first}:{last}}}"
    return f"MIN({cells}) = {{number}}, MAX({cells}) = {{number}}"


def is_unique(names: Iterable[str]) -> str:
    """Return the test that no other row has this row's name, so no group is split in two.

    The engine cannot apply EXACT to a range, so it allows for the names that `=` takes as equal.
    """
    spellings = max(spelling_counts(names).values())
    return f"SUMPRODUCT(--({{item:all}} = {{item}})) <= {spellings}"


def has_no_namesake(target: str, targets: Collection[str], names: Iterable[str]) -> str:
    """Return the test that no row of the table `target` has this row's name, in any letter case.

    `targets` are that table's names, and `names` this table's. The test allows for the different
    names that `=` takes as equal.
    """
    spellings, known = spelling_counts(targets), set(map(str.lower, targets))
    unlisted = (name for name in names if name.lower() not in known)
    alike = max((spellings[equality_key(name)] for name in unlisted), default=0)
    return f"SUMPRODUCT(--({{{target}.item:all}} = {{item}})) <= {alike}"


def runs_through(numbers: str, span: str, first: str, last: str) -> str:
    """Return the test that the rows in `span` have each number from `first` to `last` once."""
    cells = f"{{{numbers}@{span}}}"
    total = f"2 * SUM({cells}) = ({first} + {last}) * COUNT({cells})"
    return (
        f"MIN({cells}) = {first}, MAX({cells}) = {last}, COUNT({cells}) = {last} - {first} + 1, "
        f"{total}"
    )
