"""Verdicts as formulas. They count what passes, so an error or stray text can never pass."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from eqbook.layout.model import Formula, Look, Quantity, Result, Role
from eqbook.methods.shared.formulas.columns import DASH, LONG_TEXT, WHOLE, reaches
from eqbook.methods.shared.words import NONE, NOT_QUALIFIED, QUALIFIED, TOO_SHORT
from eqbook.result_names import LONG_ENOUGH, REASON, SUPERSEDED_BY, VERDICT

FAULTS = "Live_faults"
"""The defined name of the count of unusable inputs and broken links."""

REASON_LABEL = "What fails"
UNSOUND, IN_ERROR = "a live check fails", "a cell is in error"
HOW = (
    "The column What fails names the first condition that is not met. If any live check fails, "
    "every verdict fails."
)
SUPERSEDED = Quantity(SUPERSEDED_BY, "Superseded by", look=Look(role=Role.LINK, width=16))


@dataclass(frozen=True)
class ConditionColumn(Formula):
    """A condition's column. Reconciliation finds the formula side's conditions by this class."""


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
        return ConditionColumn(self.name, self.label, "", text, look=Look(alarm="no"))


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


def would_meet(life: str, required: str) -> Formula:
    """Declare whether a life that is only tried would meet a required life. It is no verdict."""
    text = f'IF(ISNUMBER({required}), IF({reaches(life, required)}, "yes", "no"), {DASH})'
    return Formula("meets", "Meets the required life", "", text, look=Look(alarm="no"))


def reason_column(text: str, skipped: str = "") -> Formula:
    """Declare the column What fails. A failed live check or an error overrides `text`."""
    text = f'IF({{{FAULTS}}} > 0, "{UNSOUND}", {text})'
    text = f"IF({skipped}, {DASH}, {text})" if skipped else text
    return Result(REASON, REASON_LABEL, "", f'IFERROR({text}, "{IN_ERROR}")', look=LONG_TEXT)


def verdict_column(when: Sequence[str] = ()) -> Formula:
    text = f'IF({{reason}} = "{NONE}", "{QUALIFIED}", "{NOT_QUALIFIED}")'
    return Result(VERDICT, "Verdict", "", text, when=when, look=Look(alarm=NOT_QUALIFIED, width=13))


def first_with_fault(
    name: str, label: str, column: str, faulty: str, *sound: str, ends: str = "first:last"
) -> Formula:
    """Declare the number of the first row between `ends` whose `column` has the word `faulty`.

    It is a dash if all have a `sound` word or a dash. Any other word gives an error.
    """
    cells, (first, last) = f"{{{column}@{ends}}}", (f"{{{end}}}" for end in ends.split(":"))
    counts = " + ".join(f"COUNTIF({cells}, {word})" for word in (*map(text_literal, sound), DASH))
    found = f'{first} + MATCH("{faulty}", {cells}, 0) - 1'
    text = f"IF({counts} = {last} - {first} + 1, {DASH}, {found})"
    return Formula(name, label, "", text, look=WHOLE)


def first_unmet(conditions: Sequence[ConditionFormula]) -> str:
    """Return the formula for the first unmet condition's reason. The columns must be adjacent."""
    if not conditions:
        return text_literal(NONE)
    row = f"{{{conditions[0].name}}}:{{{conditions[-1].name}}}"
    reasons = ", ".join(condition.reason for condition in conditions)
    passed = f'COUNTIF({row}, "yes") + COUNTIF({row}, {DASH}) = COLUMNS({row})'
    return f'IF({passed}, "{NONE}", CHOOSE(MATCH("no", {row}, 0), {reasons}))'


def verdict_columns(conditions: Sequence[ConditionFormula]) -> list[Formula]:
    """Declare a column for each condition, and then the verdict and its reason."""
    columns = [condition.column for condition in conditions]
    return [*columns, verdict_column(), reason_column(first_unmet(conditions))]


def verdict_by_members(members: str, name: str) -> list[Formula]:
    """Declare the verdict of rows that each consist of the rows `first` to `last` of `members`."""
    verdicts = f"{{{members}.verdict@first:last}}"
    all_pass = f'COUNTIF({verdicts}, "{QUALIFIED}") = {{last}} - {{first}} + 1'
    failing = f'IF({all_pass}, {DASH}, {{first}} + MATCH("{NOT_QUALIFIED}", {verdicts}, 0) - 1)'
    reason = (
        f'IF({lacks("failing")}, "{NONE}", {{{name}@failing}} & ": " & '
        f"{{{members}.reason@failing}})"
    )
    first = Formula("failing", "No. of the first to fail", "", failing, look=WHOLE)
    return [first, verdict_column(), reason_column(reason)]


def is_shortest(life: str, least: str, source: str = "") -> Formula:
    """Declare the column that says whether a life ties with the `least` one."""
    text = f'IF({{{life}}} - {{Tolerance}} * ABS({{{life}}}) <= {least}, "yes", "no")'
    return Formula("governs", "Is the shortest", "", text, source=source, when=[life])
