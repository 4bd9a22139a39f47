"""Names that a new reader of the code can rely on."""

import ast
from collections import Counter

from tests.helpers import PACKAGE

NODES = [
    node for path in PACKAGE.rglob("*.py") for node in ast.walk(ast.parse(path.read_text("utf-8")))
]


def test_no_two_public_classes_have_the_same_name():
    names = Counter(node.name for node in NODES if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1 and name[0] != "_"] == []


def test_a_variable_is_named_after_what_it_holds():
    assert {node.id for node in NODES if isinstance(node, ast.Name)} & {"each", "own"} == set()
