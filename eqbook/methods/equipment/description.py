"""The fields of an equipment's conclusion, with their labels and formats.

The summary, the terminal, the page and the report all show `FIELDS`. To add a field, give it a
column in `calculation`, a formula in `formulas`, and an entry here.
"""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal, NamedTuple

from eqbook.layout.model import DATE, Look, Result, Role
from eqbook.layout.numbers import number_text, years
from eqbook.methods.shared.formulas.verdicts import REASON_LABEL
from eqbook.methods.shared.words import NONE, NOT_QUALIFIED, QUALIFIED
from eqbook.result_names import ITEM, REASON, REPLACE_BY, VERDICT, Values

EQUIPMENT, MEMBERS = "equipment", "members"
"""The record's tables of equipment and of its members. The first is also the method's name."""

OWNER = "owner"
"""The column in which a member has the row number of its equipment."""

DOUBTS_LABEL = "In doubt"

Tone = Literal["pass", "fail", "neutral"]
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

    def formula(self, text: str, **options: Any) -> Result:
        """Declare the field's live column."""
        return Result(self.name, self.label, self.unit, text, **{"look": self.look, **options})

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
    words: str = values[CONCLUSION.name]
    return words.upper() if words == NOT_QUALIFIED else words


def _reason(values: Values) -> str:
    """Return what fails. A `shortfall`, if given, has the life against the required life."""
    reason = _without_own_name(values[REASON], values)
    return f"{reason} ({values['shortfall']})" if "shortfall" in values else reason


def _governing(values: Values) -> str:
    """Return the member with the shortest life. A `basis`, if given, says how that was found."""
    member, basis = values[GOVERNING.name], values.get("basis", "")
    if member == values[ITEM]:
        return str(basis)
    return _without_own_name(member, values) + (f" ({basis})" if basis else "")


def _without_own_name(text: str, values: Values) -> str:
    return text.removeprefix(f"{values[ITEM]}: ").removeprefix(f"{values[ITEM]} / ")


CONCLUSION = ConclusionField(
    "conclusion",
    "Conclusion",
    look=Look(role=Role.RESULT, alarm=NOT_QUALIFIED, width=22),
    phrase=_conclusion,
    is_headline=True,
    span=2,
)
WHAT_FAILS = ConclusionField(REASON, REASON_LABEL, phrase=_reason, span=2, stretches=True)
LIFE = ConclusionField("life", "Life", "yr", is_headline=True)
GOVERNING = ConclusionField(
    "governing", "Governed by", look=Look(width=20), phrase=_governing, stretches=True
)
REPLACEMENT = ConclusionField(REPLACE_BY, "Replace by", look=Look(DATE))
NOT_ASSESSED = ConclusionField(
    "not_assessed", "Not assessed", look=Look(role=Role.LINK, width=22), span=2
)
FIELDS = [CONCLUSION, WHAT_FAILS, LIFE, GOVERNING, REPLACEMENT, NOT_ASSESSED]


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
    if conclusion == NOT_QUALIFIED:
        return "fail"
    return "pass" if conclusion.startswith(QUALIFIED) else "neutral"


def caveat(values: Values) -> str:
    """Return what must be said beside a passing verdict, so that it claims no more than it may."""
    if values[VERDICT] == QUALIFIED and values[CONCLUSION.name] != QUALIFIED:
        return f"The conclusion reads: {values[CONCLUSION.name]}."
    return ""
