"""The formula engine. The library is young, so no other module imports it."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Future, wait
from contextlib import contextmanager
from functools import cache
from typing import Any

import formualizer

from eqbook.background import in_background
from eqbook.xlsx.formulas import Call, Reference, functions, is_external
from eqbook.xlsx.package import LARGEST_UNPACKED
from eqbook.xlsx.values import ErrorValue, Value

_ERRORS = {
    "Div": "#DIV/0!",
    "Na": "#N/A",
    "Name": "#NAME?",
    "Null": "#NULL!",
    "Num": "#NUM!",
    "Ref": "#REF!",
    "Value": "#VALUE!",
}
_LIMITS = dict.fromkeys(
    ("max_input_bytes", "max_expanded_bytes", "max_part_bytes"), LARGEST_UNPACKED
)
_VOLATILE = {"CELL", "INFO", "NOW", "RAND", "RANDARRAY", "RANDBETWEEN", "TODAY"}


class EngineError(Exception):
    """The engine could not load or evaluate the workbook at all."""


@contextmanager
def _guarded() -> Iterator[None]:
    """Turn any failure of the library into an EngineError."""
    try:
        yield
    except (KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # A panic in Rust is no Exception.
        raise EngineError(str(error)) from error


class Engine:
    """A workbook whose every formula is evaluated afresh, whatever values were saved with it."""

    def __init__(self, data: bytes, *, from_1904: bool = False) -> None:
        options = None
        if from_1904:  # The engine does not take that from the file.
            evaluation = formualizer.EvaluationConfig()
            evaluation.date_system = "1904"
            options = formualizer.WorkbookConfig(eval_config=evaluation)
        with _guarded():
            self._book = formualizer.Workbook.from_bytes(data, config=options, load_limits=_LIMITS)
            self._book.set_temporal_egress("serial")
        self._sheets = set(self._book.sheet_names)
        self._evaluation: Future[None] | None = None

    def start(self) -> "Future[None]":
        """Start evaluating in the background. The engine releases Python's lock meanwhile."""
        if self._evaluation is None:
            self._evaluation = in_background(self._evaluate)
        return self._evaluation

    def _evaluate(self) -> None:
        with _guarded():
            self._book.evaluate_all()

    def column(self, sheet: str, row: int, column: int, count: int) -> list[Value]:
        """The values of `count` cells, from one downwards."""
        if sheet not in self._sheets:
            return [None] * count
        cells = formualizer.RangeAddress(sheet, row + 1, column + 1, row + count, column + 1)
        self.start().result()
        with _guarded():
            lines = self._book.sheet(sheet).get_values(cells)
        return [value if type(value) is float else _value(value) for (value,) in lines]

    def value(self, sheet: str, row: int, column: int) -> Value:
        return self.column(sheet, row, column, 1)[0]

    def enter(self, sheet: str, row: int, column: int, value: Value, formula: str | None) -> None:
        """Change one cell, in memory only."""
        wait([self._evaluation] if self._evaluation else [])
        self._evaluation = None
        with _guarded():
            if formula is not None or isinstance(value, ErrorValue):
                self._book.set_formula(sheet, row + 1, column + 1, f"={formula or value}")
            else:
                self._book.set_value(sheet, row + 1, column + 1, value)


class Calculator:
    """Evaluates one formula on given values, which it puts in column A from row 1 down."""

    def __init__(self) -> None:
        self._book = formualizer.Workbook()
        self._book.add_sheet("Pad")

    def evaluate(self, formula: str, values: Sequence[Value]) -> Value:
        """Evaluate a formula whose operands are these values, in A1 and the cells below it."""
        with _guarded():
            for row, value in enumerate(values, 1):
                self._book.set_value("Pad", row, 1, value)
            self._book.set_formula("Pad", 1, 2, f"={formula}")
            return _value(self._book.evaluate_cell("Pad", 1, 2))


def parse(formula: str) -> Call | Reference | Value:
    """Parse a formula into a tree of calls, references and values."""

    def tree(node: dict[str, Any]) -> Call | Reference | Value:
        """Convert one node of the engine's syntax tree to ours."""
        match node["node_type"]:
            case "Function":
                return Call(node["name"], tuple(map(tree, node["args"])))
            case "BinaryOp":
                return Call(node["operator"], (tree(node["left"]), tree(node["right"])))
            case "UnaryOp" if node["operator"] == "-":
                return Call("negate", (tree(node["operand"]),))
            case "Reference":
                return Reference(node["reference"])
        return _value(node["value"])

    with _guarded():
        return tree(formualizer.parse(f"={formula}").to_dict())


def obstacle(formula: str) -> str | None:
    """Return why the engine cannot evaluate a formula, or None if it can."""
    if is_external(formula):
        return "it reads another workbook"
    for name in sorted(functions(formula)):
        if name in _VOLATILE:
            return f"{name}() gives another value each time"
        if not _is_known(name):
            return f"the engine does not have {name}()"
    return None


@cache
def _is_known(function: str) -> bool:
    """Whether the engine has this function."""
    book = formualizer.Workbook()
    book.add_sheet("Trial")
    try:
        book.set_formula("Trial", 1, 1, f"={function}(1)")
        return _value(book.evaluate_cell("Trial", 1, 1)) != ErrorValue("#NAME?")
    except Exception as error:
        return "#NAME?" not in str(error)


def _value(found: Any) -> Value:
    """Convert the engine's value to ours."""
    if isinstance(found, dict):
        kind = found.get("kind", "")
        return ErrorValue(_ERRORS.get(kind, f"#{kind.upper()}!"))
    if found is None or isinstance(found, bool | str):
        return found
    return float(found) if isinstance(found, int | float) else ErrorValue("#VALUE!")
