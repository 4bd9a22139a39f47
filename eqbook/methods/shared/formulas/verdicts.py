"""Verdicts as formulas. They count what passes, so an error or stray text can never pass."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import pandas as pd

from eqbook.layout.model import Formula, Look, Result
from eqbook.layout.numbers import years
from eqbook.methods.shared.equations import NONE, NOT_QUALIFIED, QUALIFIED, TOO_SHORT
from eqbook.methods.shared.formulas.columns import DASH, WHOLE, long_text, reaches
from eqbook.result_names import LONG_ENOUGH, REASON, VERDICT

FAULTS = "Live_faults"
"""The defined name of the count of unusable inputs and broken links."""

REASON_LABEL = "What fails"
UNSOUND, IN_ERROR = "a live check fails", "a cell is in error"
HOW = (
    "The column What fails names the first condition that is not met. If any live check fails, "
    "every verdict fails."
)


class ConditionFormula(NamedTuple):
    """One condition of a verdict. `test`, `reason` and `skipped` are formulas.

    It does not apply where `skipped` is true. An empty `test` means that it is never met.
    """

    name: str
    label: str
    test: str
    reason: str
    skipped: str = ""

    @property
    def column(self) -> Formula:
        text = f'IF({self.test}, "yes", "no")' if self.test else '"no"'
        text = f"IF({self.skipped}, {DASH}, {text})" if self.skipped else text
        return Formula(self.name, self.label, "", text, look=Look(alarm="no"))


def text_literal(reason: str) -> str:
    """Return a text as it is written inside a formula."""
    return f'"{reason}"'


def lacks(*operands: str) -> str:
    """Return the test that any operand is a dash. An error is no dash, so it is not skipped."""
    tests = [f"{{{operand}}} = {DASH}" for operand in operands]
    return tests[0] if len(tests) == 1 else f"OR({', '.join(tests)})"


def long_enough(life: str, *also_lacking: str) -> ConditionFormula:
    """Return the condition that a life meets the required life."""
    test = reaches(f"{{{life}}}", "{required_years}")
    skipped = lacks("required_years", *also_lacking)
    return ConditionFormula(
        LONG_ENOUGH, "Meets the required life", test, text_literal(TOO_SHORT), skipped
    )


def reason_column(rows: pd.DataFrame, text: str, skipped: str = "") -> Formula:
    """Declare the column What fails. A failed live check or an error overrides `text`."""
    text = f'IF({{{FAULTS}}} > 0, "{UNSOUND}", {text})'
    text = f"IF({skipped}, {DASH}, {text})" if skipped else text
    return Result(REASON, REASON_LABEL, "", f'IFERROR({text}, "{IN_ERROR}")', look=long_text(rows))


def verdict_column(when: Sequence[str] = ()) -> Formula:
    text = f'IF({{reason}} = "{NONE}", "{QUALIFIED}", "{NOT_QUALIFIED}")'
    return Result(VERDICT, "Verdict", "", text, when=when, look=Look(alarm=NOT_QUALIFIED, width=13))


def first_unmet(conditions: Sequence[ConditionFormula]) -> str:
    """Return the formula for the first unmet condition's reason. The columns must be adjacent."""
    if not conditions:
        return text_literal(NONE)
    row = f"{{{conditions[0].name}}}:{{{conditions[-1].name}}}"
    reasons = ", ".join(condition.reason for condition in conditions)
    passed = f'COUNTIF({row}, "yes") + COUNTIF({row}, {DASH}) = COLUMNS({row})'
    return f'IF({passed}, "{NONE}", CHOOSE(MATCH("no", {row}, 0), {reasons}))'


def verdict_columns(rows: pd.DataFrame, conditions: Sequence[ConditionFormula]) -> list[Formula]:
    """Declare a column for each condition, and then the verdict and its reason."""
    columns = [condition.column for condition in conditions]
    return [*columns, verdict_column(), reason_column(rows, first_unmet(conditions))]


def verdict_by_members(rows: pd.DataFrame, members: str, name: str) -> list[Formula]:
    """Declare the verdict of rows that each consist of the rows `first` to `last` of `members`."""
    verdicts = f"{{{members}.verdict@first:last}}"
    all_pass = f'COUNTIF({verdicts}, "{QUALIFIED}") = {{last}} - {{first}} + 1'
    failing = f'IF({all_pass}, {DASH}, {{first}} + MATCH("{NOT_QUALIFIED}", {verdicts}, 0) - 1)'
    reason = (
        f'IF({lacks("failing")}, "{NONE}", {{{name}@failing}} & ": " & '
        f"{{{members}.reason@failing}})"
    )
    first = Formula("failing", "No. of the first to fail", "", failing, look=WHOLE)
    return [first, verdict_column(), reason_column(rows, reason)]


def is_shortest(life: str, least: str, source: str = "") -> Formula:
    """Declare the column that says whether a life ties with the `least` one."""
    text = f'IF({{{life}}} - {{Tolerance}} * ABS({{{life}}}) <= {least}, "yes", "no")'
    return Formula("governs", "Is the shortest", "", text, source=source, when=[life])


def requirement_phrase(row: Mapping[str, Any]) -> str:
    """Return the end of a member's sentence: its requirement, and what fails.

    It never says "qualified", which only the whole equipment can be.
    """
    required = row["required_years"]
    why = "between replacements" if pd.notna(row.get("replaced_every")) else "required"
    words = f"; {years(required)} {why}" if pd.notna(required) else ""
    return words + ("" if row["reason"] == NONE else f". It falls short: {row['reason']}")
