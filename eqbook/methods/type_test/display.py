"""The tested parts in the summary."""

from collections.abc import Mapping
from typing import Any

from eqbook.layout.numbers import years
from eqbook.methods.shared.display import Digest, Display, requirement_phrase
from eqbook.methods.type_test.calculation import TypeTests


def display(tests: TypeTests) -> Display:
    shown = ["qualified_life", "required_years", "analysis_life", "reason"]
    return Display(
        [Digest("Parts by type test", "type tests", tests.rows, shown, _sentence, "qualified_life")]
    )


def _sentence(row: Mapping[str, Any]) -> str:
    life = years(row["qualified_life"])
    return f"{row['item']}: life {life} by type test{requirement_phrase(row)}."
