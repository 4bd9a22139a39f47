"""Writing numbers, symbols and equations as a person does.

They are made of pieces, which the template typesets and `plain` spells for a terminal. A piece is
text, or a mapping to more pieces from one of italic, bold, faint, code, sub, sup, tenfold, fraction
and the tones.
"""

import math
import re
from collections.abc import Callable, Iterable
from typing import Any

from eqbook.layout.numbers import rounded
from eqbook.record.agreement import AGREEMENT
from eqbook.report.cells import SealedCell
from eqbook.report.expressions import Expression, Range, Total
from eqbook.xlsx.formulas import Call
from eqbook.xlsx.values import from_serial

Pieces = list[Any]
Operand = Callable[[SealedCell | Total], Pieces]

RESULT_DIGITS, TABLE_DIGITS = 5, 6
_COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = range(5)
_RELATIONS = {"=": "=", "<>": "≠", "<": "<", "<=": "≤", ">": ">", ">=": "≥"}
_OPERATORS = {name: (sign, _COMPARISON) for name, sign in _RELATIONS.items()}
_OPERATORS |= {"+": ("+", _SUM), "-": ("−", _SUM), "&": ("&", _SUM)}
_OPERATORS |= {"*": ("×", _PRODUCT), "/": ("/", _PRODUCT)}
_FUNCTIONS = {
    "EXP": "exp",
    "LN": "ln",
    "MIN": "min",
    "MAX": "max",
    "INT": "floor",
    "ROUND": "round",
    "ABS": "abs",
    "SQRT": "√",
    "NORMSDIST": "Φ",
    "SUM": "sum",
    "TINV": "t-inverse",
    "FDIST": "F-tail",
    "NORMSINV": "Φ⁻¹",
}
_TOTALS = {"MIN": "least ", "MAX": "greatest ", "AVERAGE": "mean ", "COUNT": "count of "}
_UNITS = {"1/K": "K⁻¹", "1/K²": "K⁻²"}
_WIDEST_FRACTION = 52
_SURNAMES = ("Kelvin", "Rankine", "Boltzmann", "Student", "Weibull")


def without_round_off(cell: SealedCell) -> float:
    """Return a cell's value without the round-off of a subtraction, which varies by machine."""
    grain = AGREEMENT * cell.run.scale_at(cell.offset) if cell.run.formula else 0
    if abs(cell.value) <= grain:
        return 0.0
    return float(round(cell.value, 3 - math.floor(math.log10(grain))) if grain else cell.value)


def number(value: float, unit: str = "") -> Pieces:
    """Write a number with its unit, in powers of ten if it is very large or small.

    >>> plain(number(-8.617e-5, "eV/K")), plain(number(1440000.0)), plain(number(2.3e7))
    ('−8.617e−5 eV/K', '1440000', '2.3e7')
    """
    pieces: Pieces = [f"{value:z.15g}".replace("-", "−")]
    if value and not 1e-3 <= abs(value) < 1e7:
        digits, exponent = f"{value:.14e}".replace("-", "−").split("e")
        pieces = [
            digits.rstrip("0").rstrip("."),
            {"tenfold": [re.sub(r"^\+?(−?)0*", r"\1", exponent)]},
        ]
    return [*pieces, f"\u00a0{_UNITS.get(unit, unit)}"] if unit else pieces


def value_of(cell: SealedCell, digits: int, *, with_unit: bool = True) -> Pieces:
    """Write a cell's value. A computed number is rounded, and a typed one keeps all its digits."""
    if cell.is_date:
        return [from_serial(cell.value).date().isoformat()]
    if not cell.is_number:
        return [cell.value or ""]
    return number(shown_number(cell, digits), cell.unit if with_unit else "")


def shown_number(cell: SealedCell, digits: int) -> float:
    """Return the number that the report shows. Only a computed number is rounded."""
    is_computed = cell.run.formula or cell.run.role == "fitted"
    return rounded(without_round_off(cell), digits) if is_computed else float(cell.value)


def symbol(text: str) -> Pieces:
    """Write a symbol. A single letter is italic, and what follows an underscore is a subscript.

    >>> symbol("T_s"), symbol("AF")
    ([{'italic': ['T']}, {'sub': ['s']}], ['AF'])
    """
    base, _, index = text.partition("_")
    is_word = len(base) > 1 and base.isascii()
    return [base if is_word else {"italic": [base]}, *([{"sub": [index]}] if index else [])]


def lowered(label: str) -> str:
    """Return a label as it stands inside a sentence: in lower case, unless it starts with a name.

    >>> lowered("Aging time"), lowered("X bar")
    ('aging time', 'X bar')
    """
    is_word = label[1:2].islower() and not label.startswith(_SURNAMES)
    return label[0].lower() + label[1:] if is_word else label


def without_symbol(label: str, text: str) -> str:
    """Remove a symbol from a label that is printed beside that symbol.

    >>> without_symbol("Heat rise ΔT", "ΔT"), without_symbol("X = inv temp", "X")
    ('Heat rise', 'inv temp')
    """
    bare = text.replace("_", "")
    return label.removesuffix(f" {bare}").removeprefix(f"{bare} = ") if bare else label


def joined(parts: Iterable[Pieces], joint: str) -> Pieces:
    """Join pieces of text, as `str.join` does."""
    return [piece for part in parts for piece in (joint, *part)][1:]


def plain(pieces: Pieces) -> str:
    """Return pieces as plain text, for the terminal."""

    def spell(piece: Any) -> str:
        """Return one piece as plain text."""
        if isinstance(piece, str):
            return piece.replace("\u00a0", " ")
        ((kind, inner),) = piece.items()
        if kind == "fraction":
            return " / ".join(f"({side})" if " " in side else side for side in map(plain, inner))
        text = plain(inner)
        if kind == "sup":
            return f"^{text}" if text.isdigit() else f"^({text})"
        return {"sub": "_", "tenfold": "e"}.get(kind, "") + text

    return "".join(map(spell, pieces))


def write(expression: Expression, operand: Operand, *, stack: bool = False) -> Pieces:
    """Write an expression. `operand` gives each cell's symbol or number.

    With `stack`, a quotient of sums is written as a fraction.
    """
    return _EquationWriter(operand, stack).write(expression)[0]


def total_in_symbols(total: Total, operand: Operand) -> Pieces:
    """Write a Total as its sign and one term, such as "Σ t"."""
    term = total.term(total.rows[0])
    term = Call("^", (term, 2.0)) if total.name == "SUMSQ" else term
    return [
        _TOTALS.get(total.name, "Σ\u00a0"),
        *_EquationWriter(operand, False).within(term, _POWER),
    ]


class _EquationWriter:
    def __init__(self, operand: Operand, stack: bool) -> None:
        self.operand, self.stack = operand, stack

    def within(self, expression: Expression, least: int) -> Pieces:
        """Write an expression, in brackets if it binds less tightly than `least`."""
        pieces, level = self.write(expression)
        return pieces if level >= least else ["(", *pieces, ")"]

    def write(self, expression: Expression) -> tuple[Pieces, int]:
        """Return an expression's pieces, and how tightly it binds."""
        match expression:
            case Call():
                return self._call(expression)
            case Range(cells):
                return ["all ", *self.operand(cells[0])], _ATOM
            case SealedCell() | Total():
                pieces = self.operand(expression)
            case float():
                pieces = number(expression)
            case _:
                return [f'"{expression}"'], _ATOM
        text = plain(pieces)
        if text.startswith("−"):
            return pieces, _SUM
        if re.search(r"/|\de|^Σ|^least |^greatest ", text):
            return pieces, _PRODUCT
        return pieces, _POWER if " " in text else _ATOM

    def _call(self, call: Call) -> tuple[Pieces, int]:
        """Write a function or an operator, and return it with its level of precedence."""
        name, arguments, flat = call.name, call.arguments, _EquationWriter(self.operand, False)
        if name == "negate":
            return ["−", *self.within(arguments[0], _PRODUCT)], _PRODUCT
        if name == "^":
            return [*self.within(arguments[0], _ATOM), {"sup": flat.write(arguments[1])[0]}], _POWER
        if name == "PI":
            return ["π"], _ATOM
        if name not in _OPERATORS:
            inner = joined((flat.write(argument)[0] for argument in arguments), ", ")
            return [_FUNCTIONS.get(name, name), "(", *inner, ")"], _ATOM
        sign, level = _OPERATORS[name]
        if name == "/" and self.stack:
            sides = [flat.write(argument)[0] for argument in arguments]
            is_compound = any(
                isinstance(argument, Call) and argument.name in ("+", "-") for argument in arguments
            )
            if is_compound and max(len(plain(side)) for side in sides) <= _WIDEST_FRACTION:
                return [{"fraction": sides}], _PRODUCT
        left = self.within(arguments[0], level)
        right = self.within(arguments[1], level + 1 if name in ("-", "/") else level)
        if level > _COMPARISON and plain(right).startswith("−"):
            right = ["(", *right, ")"]
        return [*left, f" {sign} ", *right], level
