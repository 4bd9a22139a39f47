"""Working with the text of formulas: filling it, and comparing it across programs."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from eqbook.xlsx.addresses import LAST_COLUMN, Position, column_letters, column_number

_TOKEN = re.compile(
    r"""(?P<text>"(?:[^"]|"")*")
    |(?P<error>\#[A-Z/0]+[!?A])
    |(?P<sheet>(?:'(?:[^']|'')+'|(?:\[[^\]]*\])?[\w.]+)!)
    |(?P<cell>\$?[A-Za-z]{1,3}\$?[0-9]{1,7}(?![\w.(\[]))
    |(?P<lines>\$?[A-Za-z]{1,3}:\$?[A-Za-z]{1,3}(?![\w.($])|\$?[0-9]+:\$?[0-9]+(?![\w.]))
    |(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)
    |(?P<truth>(?i:TRUE|FALSE)(?:\(\)|(?![\w.(])))
    |(?P<function>[\w.]+\()
    |(?P<bracket>\[(?:[^\[\]]|\[[^\]]*\])*\])
    |(?P<name>[\w.\\]+)
    |(?P<space>\s+)
    |(?P<sign>.)""",
    re.VERBOSE | re.DOTALL,
)
_COORDINATE = re.compile(r"(\$?)([A-Za-z]+|[0-9]+)")
_FUNCTION_PREFIX = re.compile(r"(?:_XLFN\.|_XLWS\.)+")


@dataclass(frozen=True)
class Reference:
    """A cell, a range or a defined name, as the formula spells it."""

    text: str


@dataclass(frozen=True)
class Call:
    """A function or an operator with its arguments. A minus sign is the call "negate"."""

    name: str
    arguments: tuple[Any, ...]


def tokens(formula: str) -> Iterator[tuple[str, str]]:
    """Each piece of a formula, as its kind and its text."""
    for match in _TOKEN.finditer(formula):
        kind = match.lastgroup or "sign"
        if kind == "cell" and column_number(match[0].strip("$0123456789")) > LAST_COLUMN:
            kind = "name"
        yield kind, match[0]


@lru_cache(maxsize=1024)
def filler(formula: str, escape: Callable[[str], str] = str) -> Callable[[int, int], str]:
    """Return a function that moves a formula by some rows and columns, as Excel's fill does.

    >>> filler("A1*$B$1+SUM(C:C)")(2, 1)
    'B3*$B$1+SUM(D:D)'
    """
    rows: list[int] = []
    columns: list[int] = []

    def mark(match: re.Match[str]) -> str:
        """Replace a relative row or column with a placeholder, and remember its number."""
        if match[1]:
            return match[0]
        if match[2].isdigit():
            rows.append(int(match[2]))
            return f"{{0[{len(rows) - 1}]}}"
        columns.append(column_number(match[2]))
        return f"{{1[{len(columns) - 1}]}}"

    pattern = "".join(
        _COORDINATE.sub(mark, text)
        if kind in ("cell", "lines")
        else escape(text).replace("{", "{{").replace("}", "}}")
        for kind, text in tokens(formula)
    )
    unmoved, top = [column_letters(column) for column in columns], max(rows, default=0)
    # Most formulas name only their own row, and are filled straight down.
    pieces = pattern.format("\0" * len(rows), unmoved).split("\0")
    has_one_row = len(set(rows)) <= 1 and len(pieces) == len(rows) + 1

    def fill(down: int, right: int) -> str:
        """Return the formula as it reads when it is copied this far down and to the right."""
        if has_one_row and not right:
            return str(top + down).join(pieces)
        letters = [column_letters(max(c + right, 0)) for c in columns] if right else unmoved
        return pattern.format([row + down for row in rows], letters)

    return fill


def normal_form(formula: str, origin: Position = (0, 0)) -> str:
    """Return a formula in a form that does not depend on its cell or on who saved it.

    >>> normal_form("'Data'!A1 * 1.0E-5", (0, 1)) == normal_form("Data!A5*0.00001", (4, 1))
    True
    """

    def relative(match: re.Match[str]) -> str:
        """Write one row or column in R1C1 notation."""
        is_row = match[2].isdigit()
        number = int(match[2]) - 1 if is_row else column_number(match[2])
        distance = number if match[1] else f"[{number - origin[0 if is_row else 1]}]"
        return f"{'R' if is_row else 'C'}{distance}"

    def spell(kind: str, text: str) -> str:
        """Write one token in a form that does not depend on the program that saved it."""
        match kind:
            case "text":
                return text
            case "cell" | "lines":
                return _COORDINATE.sub(relative, text)
            case "sheet":
                return sheet_of(text).casefold() + "!"
            case "number":
                return f"{float(text):.15g}"
            case "truth":
                return text.upper().removesuffix("()")
        return _FUNCTION_PREFIX.sub("", text.upper())

    pieces = tokens(formula.removeprefix("="))
    return " ".join(spell(kind, text) for kind, text in pieces if kind != "space")


def sheet_of(token: str) -> str:
    """The name in a sheet token such as `'Aging data'!`."""
    name = token.removesuffix("!")
    return name[1:-1].replace("''", "'") if name.startswith("'") else name


def functions(formula: str) -> set[str]:
    """Return the names of the functions that a formula calls."""
    return {
        _FUNCTION_PREFIX.sub("", text[:-1].upper())
        for kind, text in tokens(formula)
        if kind == "function"
    }


def is_shareable(formula: str) -> bool:
    """Whether Excel can fill this as a shared formula.

    It cannot if the formula names a sheet, or uses the range operator between functions.

    >>> [is_shareable(each) for each in ("SUM($A$1:A2)", "Data!A1", "SUM(A1:INDEX(A:A,2))")]
    [True, False, False]
    """
    kinds = "".join(
        {"sheet": "!", "cell": "c"}.get(kind, ":" if text == ":" else " ")
        for kind, text in tokens(formula)
    )
    return not re.search("!|(?<!c):|:(?!c)|:c:", kinds)


def is_external(formula: str) -> bool:
    """Whether the formula reads another workbook."""
    return "[" in formula and any(kind == "sheet" and "[" in text for kind, text in tokens(formula))
