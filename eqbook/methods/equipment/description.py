"""The fields of an equipment's conclusion, with their labels and formats.

The summary, the terminal, the page and the report all show `FIELDS`. To add a field, give it a
column in `calculation`, a formula in `formulas`, and an entry here.
"""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any, NamedTuple

from eqbook.layout.model import DATE, Look, Quantity, Result, Role, Tone
from eqbook.layout.numbers import number_text, years
from eqbook.methods.equipment import words
from eqbook.methods.shared.formulas.verdicts import REASON_LABEL
from eqbook.methods.shared.words import NONE, NOT_QUALIFIED, QUALIFIED
from eqbook.result_names import ITEM, REASON, REPLACE_BY, VERDICT, Values

EQUIPMENT, MEMBERS = "equipment", "members"
"""The record's tables of equipment and of its members. The first is also the method's name."""

OWNER = "owner"
"""The column in which a member has the row number of its equipment."""

TONES = {
    NOT_QUALIFIED: Tone.FAIL,
    words.OPEN_QUESTIONS: Tone.DOUBT,
    words.NO_REQUIREMENT: Tone.NEUTRAL,
    QUALIFIED: Tone.PASS,
}
"""The four conclusions with their colours, the most urgent first."""

_PLAIN = Look()


@dataclass(frozen=True)
class ConclusionField:
    """One thing that a conclusion states.

    name: its column in the table of equipment.
    look: its look on the sheet Equipment.
    phrase: makes its text from the equipment's values. By default it is the rounded value.
    is_headline: whether it is stressed, and has its own column on the report's first page.
    span: how many of the summary's columns it needs. One that `stretches` takes any spare ones.
    """

    name: str
    label: str
    unit: str = ""
    _: KW_ONLY
    look: Look = _PLAIN
    phrase: Callable[[Values], str] | None = None
    is_headline: bool = False
    span: int = 1
    stretches: bool = False

    @property
    def width(self) -> float:
        """The width that it needs in a column of its own."""
        return 17 * self.span if self.stretches else max(self.look.width * 0.75, 12)

    def formula(self, text: str, **options: Any) -> Result:
        """Declare the field's live column."""
        return Result(self.name, self.label, self.unit, text, **{"look": self.look, **options})

    def constant(self) -> Quantity:
        """Declare the field's column, if it is fixed at issue."""
        return Quantity(self.name, self.label, self.unit, reported=True, look=self.look)

    def text(self, values: Values) -> str:
        """Return the field as people read it, or "" where it does not apply."""
        if (value := values.get(self.name, NONE)) == NONE:
            return ""
        if self.phrase:
            return self.phrase(values)
        if isinstance(value, int | float):
            return (
                years(value) if self.unit == "yr" else f"{number_text(value)} {self.unit}".rstrip()
            )
        return str(value)


def _conclusion(values: Values) -> str:
    """Return the conclusion with the conditions under which it holds.

    A record of format 2 has those in the conclusion's own cell.
    """
    text = conclusion = str(values[CONCLUSION.name])
    if conclusion not in TONES or conclusion == NOT_QUALIFIED:
        return text
    if every := values.get(REPLACED_EVERY.name):
        text += (
            f"{'' if conclusion == QUALIFIED else ', and only'} if replaced every {years(every)}"
        )
    if seconds := values.get(RAMP_ALLOWANCE.name):
        text += f", with a ramp allowance of {number_text(seconds)} s"
    return text


def _in_the_conclusion(values: Values) -> str:
    """Return no text, for a field that the conclusion's own words state."""
    return ""


def _open_questions(values: Values) -> str:
    count = values[OPEN_QUESTIONS.name]
    return f"{count:,.0f}" if count else ""


def _reason(values: Values) -> str:
    """Return what fails. A `shortfall`, if given, has the life against the required life."""
    reason = without_own_name(values[REASON], values[ITEM])
    return f"{reason} ({values['shortfall']})" if "shortfall" in values else reason


def _governing(values: Values) -> str:
    """Return the member with the shortest life. A `basis`, if given, says how that was found."""
    member, basis = values[GOVERNING.name], values.get("basis", "")
    if member == values[ITEM]:
        return str(basis)
    return without_own_name(member, values[ITEM]) + (f" ({basis})" if basis else "")


def without_own_name(text: str, equipment: str) -> str:
    """Return a member's name or a reason, without the equipment's name in front."""
    return text.removeprefix(f"{equipment}: ").removeprefix(f"{equipment} / ")


CONCLUSION = ConclusionField(
    "conclusion",
    "Conclusion",
    look=Look(role=Role.RESULT, tones=tuple(TONES.items()), width=22),
    phrase=_conclusion,
    is_headline=True,
    span=2,
)
WHAT_FAILS = ConclusionField(REASON, REASON_LABEL, phrase=_reason, span=2, stretches=True)
LIFE = ConclusionField("life", "Life", "yr", is_headline=True)
GOVERNING = ConclusionField(
    "governing", "Governed by", look=Look(width=20), phrase=_governing, stretches=True
)
REQUIRED_LIFE = ConclusionField("required_life", "Required life", "yr", is_headline=True)
REQUIRED_UNTIL = ConclusionField(
    "required_until", "Required until", look=Look(DATE), is_headline=True
)
REPLACED_EVERY = ConclusionField(
    "replaced_every", "Only if replaced every", "yr", phrase=_in_the_conclusion
)
RAMP_ALLOWANCE = ConclusionField(
    "ramp_allowance", "With a ramp allowance", "s", phrase=_in_the_conclusion
)
REPLACEMENT = ConclusionField(REPLACE_BY, "Replace by", look=Look(DATE))
OPEN_QUESTIONS = ConclusionField(
    "open_questions", "Open questions", look=Look("0", role=Role.LINK), phrase=_open_questions
)
NOT_ASSESSED = ConclusionField(
    "not_assessed",
    "Not assessed",
    look=Look(role=Role.LINK, width=22, span=2),
    span=2,
    stretches=True,
)
TYPE = ConclusionField("type", "Type", look=Look(width=16), stretches=True)
ZONE = ConclusionField("zone", "Zone", look=Look(width=16), stretches=True)
FIELDS = [
    CONCLUSION, REPLACED_EVERY, RAMP_ALLOWANCE, LIFE, REQUIRED_LIFE, REQUIRED_UNTIL, WHAT_FAILS,
    OPEN_QUESTIONS, TYPE, ZONE, GOVERNING, REPLACEMENT, NOT_ASSESSED,
]  # fmt: skip


class Description(NamedTuple):
    """An equipment's conclusion in words. `texts` has each field that applies to it."""

    item: str
    tone: Tone
    texts: Mapping[ConclusionField, str]

    @property
    def statement(self) -> str:
        return self.texts[CONCLUSION]

    @property
    def particulars(self) -> dict[ConclusionField, str]:
        return {field: text for field, text in self.texts.items() if field != CONCLUSION}

    @property
    def sentence(self) -> str:
        particulars = (f" {field.label}: {text}." for field, text in self.particulars.items())
        return f"{self.item}: {self.statement}.{''.join(particulars)}"


def describe(values: Values) -> Description:
    """Put one row of the table of equipment into words."""
    texts = {field: text for field in FIELDS if (text := field.text(values))}
    return Description(values[ITEM], _tone(values[CONCLUSION.name]), texts)


def _tone(conclusion: str) -> Tone:
    """Return a conclusion's colour. In format 2, a pass may have more words after "qualified"."""
    return TONES.get(conclusion, Tone.PASS if conclusion.startswith(QUALIFIED) else Tone.NEUTRAL)


def caveat(values: Values) -> str:
    """Return what must be said beside a passing verdict, so that it claims no more than it may."""
    if values[VERDICT] == QUALIFIED and (conclusion := _conclusion(values)) != QUALIFIED:
        return f"The conclusion reads: {conclusion}."
    return ""
