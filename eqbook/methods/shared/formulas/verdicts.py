"""Verdicts as cells. They count what passes, so that an error or a stray text never does."""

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
    "What fails is the first condition that is not met. Any failed live check fails every verdict."
)


class Condition(NamedTuple):
    """`test`, `reason` and `skipped` are formulas. Where `skipped` holds, it does not apply."""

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


def says(reason: str) -> str:
    return f'"{reason}"'


def lacks(*operands: str) -> str:
    """Whether any of these does not apply. An error is no dash, and so is never skipped."""
    tests = [f"{{{each}}} = {DASH}" for each in operands]
    return tests[0] if len(tests) == 1 else f"OR({', '.join(tests)})"


def long_enough(life: str, *also_lacking: str) -> Condition:
    test = reaches(f"{{{life}}}", "{required_years}")
    skipped = lacks("required_years", *also_lacking)
    return Condition(LONG_ENOUGH, "Meets the required life", test, says(TOO_SHORT), skipped)


def reason_column(rows: pd.DataFrame, text: str, skipped: str = "") -> Formula:
    text = f'IF({{{FAULTS}}} > 0, "{UNSOUND}", {text})'
    text = f"IF({skipped}, {DASH}, {text})" if skipped else text
    return Result(REASON, REASON_LABEL, "", f'IFERROR({text}, "{IN_ERROR}")', look=long_text(rows))


def verdict_column(when: Sequence[str] = ()) -> Formula:
    text = f'IF({{reason}} = "{NONE}", "{QUALIFIED}", "{NOT_QUALIFIED}")'
    return Result(VERDICT, "Verdict", "", text, when=when, look=Look(alarm=NOT_QUALIFIED, width=13))


def first_unmet(conditions: Sequence[Condition]) -> str:
    """The reason of the first condition that is not met. Their columns must stand side by side."""
    if not conditions:
        return says(NONE)
    row = f"{{{conditions[0].name}}}:{{{conditions[-1].name}}}"
    reasons = ", ".join(each.reason for each in conditions)
    passed = f'COUNTIF({row}, "yes") + COUNTIF({row}, {DASH}) = COLUMNS({row})'
    return f'IF({passed}, "{NONE}", CHOOSE(MATCH("no", {row}, 0), {reasons}))'


def judged(rows: pd.DataFrame, conditions: Sequence[Condition]) -> list[Formula]:
    columns = [each.column for each in conditions]
    return [*columns, verdict_column(), reason_column(rows, first_unmet(conditions))]


def judged_whole(rows: pd.DataFrame, members: str, name: str) -> list[Formula]:
    """For what is made of the rows `first` to `last` of `members`, each called by `name`."""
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
    text = f'IF({{{life}}} - {{Tolerance}} * ABS({{{life}}}) <= {least}, "yes", "no")'
    return Formula("governs", "Is the shortest", "", text, source=source, when=[life])


def against(row: Mapping[str, Any]) -> str:
    """The end of a member's sentence. Only its equipment is called qualified or not."""
    required = row["required_years"]
    why = "between replacements" if pd.notna(row.get("replaced_every")) else "required"
    words = f"; {years(required)} {why}" if pd.notna(required) else ""
    return words + ("" if row["reason"] == NONE else f". It falls short: {row['reason']}")
