"""Tracing each rule in rules.py to its tests and its published figures."""

import ast
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from fnmatch import fnmatchcase
from pathlib import Path

from docs.rules import Rule
from eqbook.examples import EXAMPLES
from eqbook.problems import counted
from tests.methods.every_table import declared_conditions
from tests.methods.limits import PAIRS

ROOT = Path(__file__).resolve().parent.parent
HEADER = ("Name", "Rule", "Source", "Tests", "Published figures")
_LIMITS = "tests/methods/test_limits.py"
_NO_EQUATIONS = {"exp", "log"}


class UntracedError(Exception):
    """A rule has no test, or the code has an equation or a condition that no rule names."""


def traced(groups: Mapping[str, Sequence[Rule]]) -> dict[str, list[tuple[str, ...]]]:
    """Return the table's rows for each group of rules, or raise UntracedError."""
    rules, tests = [rule for group in groups.values() for rule in group], marked_tests()
    if faults := list(_faults(rules, tests)):
        raise UntracedError("\n".join(faults))
    return {
        title: [
            (f"`{rule.name}`", rule.statement, rule.source, _tests(rule, tests), _figures(rule))
            for rule in group
        ]
        for title, group in groups.items()
    }


def marked_tests() -> dict[str, Counter[str]]:
    """Count, for each rule, the tests in each file that are marked as covering it."""
    found: dict[str, Counter[str]] = defaultdict(Counter)
    for path in sorted(ROOT.glob("tests/**/test_*.py")):
        marks = (mark for test in _functions(path) for mark in test.decorator_list)
        for mark in marks:
            if isinstance(mark, ast.Call) and ast.unparse(mark.func) == "pytest.mark.covers":
                for name in map(ast.literal_eval, mark.args):
                    found[name][path.relative_to(ROOT).as_posix()] += 1
    return dict(found)


def _functions(path: Path) -> list[ast.FunctionDef]:
    body = ast.parse(path.read_text("utf-8")).body
    return [node for node in body if isinstance(node, ast.FunctionDef)]


def _matching(patterns: str, names: Collection[str]) -> list[str]:
    return [name for name in names if any(fnmatchcase(name, one) for one in patterns.split(", "))]


def _faults(rules: Sequence[Rule], tests: Mapping[str, Counter[str]]) -> Iterator[str]:
    equations = {
        function.name
        for path in ROOT.glob("eqbook/methods/*/equations.py")
        for function in _functions(path)
        if not function.name.startswith("_")
    }
    conditions = declared_conditions()
    for kind, names in (("equations", equations - _NO_EQUATIONS), ("conditions", conditions)):
        patterns = ", ".join(filter(None, (getattr(rule, kind) for rule in rules)))
        for name in sorted(names - set(_matching(patterns, names))):
            yield f"No rule has {name} among its {kind}."
        for pattern in patterns.split(", "):
            if not _matching(pattern, names):
                yield f"A rule has {pattern} among its {kind}, but the code has none such."
    for name in sorted(conditions - {pair.condition for pair in PAIRS}):
        yield f"The condition {name} has no pair of inputs at its limit."
    for name in sorted(tests.keys() - {rule.name for rule in rules}):
        yield f"A test covers {name}, but there is no such rule."
    for rule in rules:
        if not _tests(rule, tests):
            yield f"The rule {rule.name} has no test."
        if rule.figures and not _figures(rule):
            yield f"No published figure is of {rule.figures}."


def _tests(rule: Rule, tests: Mapping[str, Counter[str]]) -> str:
    counts = {path: str(count) for path, count in tests.get(rule.name, {}).items()}
    if pairs := _matching(rule.conditions, [pair.condition for pair in PAIRS]):
        counts[_LIMITS] = counted(len(pairs), "pair")
    return ", ".join(f"[{Path(path).stem}](../{path}) ({count})" for path, count in counts.items())


def _figures(rule: Rule) -> str:
    """Count a rule's figures in each example. A pattern may start with "example:"."""
    counts = Counter(
        name
        for name, example in EXAMPLES.items()
        for figure in example.figures
        if _matching(rule.figures, [figure.quantity, f"{name}:{figure.quantity}"])
    )
    return ", ".join(f"{name} ({count})" for name, count in counts.items())
