"""The formulas for the members of each piece of equipment, and for whether they fit together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from eqbook.inputs.model import Inputs
from eqbook.layout.model import DATE, Formula, Look, Quantity, Role
from eqbook.methods.accident_comparison.table import COMPARISON
from eqbook.methods.design_life.table import PARTS
from eqbook.methods.equipment.description import MEMBERS, OWNER
from eqbook.methods.equipment.formulas.named_items import item_result
from eqbook.methods.equipment.formulas.sources import (
    AGED_ITEMS,
    ANALYSED,
    COMPARED,
    TESTED,
    MemberSource,
    has_items_of_tests,
    in_its_place,
)
from eqbook.methods.equipment.words import ANSWERED
from eqbook.methods.equipment_list.formulas.cells import PIECES
from eqbook.methods.questions.table import ANSWERS, CONFLICT
from eqbook.methods.remaining_life.formulas.item_periods import years_of
from eqbook.methods.service import formulas as service
from eqbook.methods.shared.formulas import verdicts
from eqbook.methods.shared.formulas.columns import (
    DASH,
    LONG_TEXT,
    first_of,
    link,
    number_or_dash,
    reaches,
    rows_of,
)
from eqbook.methods.shared.formulas.conversions import conversion, typed
from eqbook.methods.shared.formulas.proofs import proof, yes_if_all
from eqbook.methods.shared.formulas.sections import Constant, Declared, Section
from eqbook.methods.shared.words import NOT_AVAILABLE, QUALIFIED

DOSE_TOLERANCE = Constant(
    "Dose_tolerance",
    1.0,
    "In per cent. The plant dose may be this much over what a member allows for.",
    "%",
)
_MEMBERS = (
    "The members of a piece of equipment are its parts, aged items and accident comparisons. A "
    "part takes the life and verdict of its type test if it has one, even a failed one, and "
    "otherwise those of its analysis."
)
_END_DATE = (
    "If there is a Required until, every member must last to the latest such date, counted "
    "from its own date installed. One that lasts longer than the Horizon needs no date. Nor does "
    "one that meets its replacement interval, but it must then be replaced at that interval."
)
_DOSES = (
    "A member allows for its accident dose + its beta dose + its normal dose rate × its required "
    "life. The plant dose of a comparison may be at most the Dose tolerance more than that."
)
_ANSWERS = "A conflict fails the equipment, unless the engineer has answered it in Answers."
_OF_A_TEST = {
    "installed": "member_installed",
    "until": "member_until",
    "interval": "member_interval",
    "required_years": "member_required",
    "replaced_every": "member_every",
}
"""The column that a tested part has in place of its own, if its test names an item."""

_SHOWN = {
    "End date": ("years_to_end", "reaches_end", "lasts"),
    "Doses of the members": (
        "accident_dose",
        "beta_dose",
        "dose_rate",
        "allowed_dose",
        "plant_dose",
    ),
}
"""The columns that the report prints, so that a checker sees why a condition is met or not."""

_MARK = Look(alarm="no")


@dataclass
class MemberFormulas:
    """Declares the table of members. `names` are the columns that it has so far."""

    inputs: Inputs
    earlier: Declared
    sources: Sequence[MemberSource]
    names: set[str] = field(default_factory=set)
    has_end_date: bool = False

    def sections(self) -> Iterator[Section]:
        """Yield each section that the inputs call for."""
        for name, texts, declare in (
            ("Members", [_MEMBERS], self._results),
            ("Dates of the members", [service.REPLACEMENT], self._dates),
            ("End date", [_END_DATE], self._end_date),
            ("Doses of the members", [_DOSES], self._doses),
            ("Conflicts", [_ANSWERS], self._conflicts),
        ):
            if columns := list(filter(None, declare())):
                self.names.update(column.name for column in columns)
                shown = ("item", *_SHOWN[name]) if name in _SHOWN else ()
                table = replace(rows_of(MEMBERS, "Member", columns), exhibit=shown)
                yield Section(name, texts, table)

    def _results(self) -> list[Quantity | None]:
        """Declare each member's links, its life, its requirement and its verdict."""
        life = self._taken("life", "Life", "yr", scale="life_scale")
        failing = f'IF({{verdict}} = "{QUALIFIED}", {DASH}, {{life}})'
        worst = verdicts.is_shortest("failing_life", "{equipment.least_failing@owner}")
        of_lives = [
            Formula("failing_life", "Life if it fails", "yr", failing, scale="life_scale"),
            replace(
                worst,
                name="is_worst",
                label="Is the shortest that fails",
                when=(),
                text=f"IF(ISNUMBER({{failing_life}}), {worst.text}, {DASH})",
            ),
        ]
        allowance = "{comparisons.allowance@comparison} * 3600"
        return [
            link(OWNER, "Equipment no.", 11),
            Quantity("basis", "By", look=Look(role=Role.LINK)),
            *(link(source.link, source.label, 11) for source in self.sources),
            link("named_by", "Named by step no.") if has_items_of_tests(self.inputs) else None,
            life,
            verdicts.is_shortest("life", "{equipment.life@owner}") if life else None,
            self._taken("required_years", "Required life", "yr"),
            Formula("ramp_allowance", "Ramp allowance", "s", allowance, when=["comparison"])
            if self.inputs.has(COMPARISON, "allowance")
            else None,
            replace(verdicts.verdict_column(), reported=False),
            self._taken("reason", "What fails", "", look=LONG_TEXT),
            *(of_lives if life else ()),
            proof(yes_if_all(*in_its_place(self.inputs, self.sources))),
        ]

    def _dates(self) -> list[Formula | None]:
        """Declare each member's dates, its replacement interval, and when to replace it."""
        installed = self._taken("installed", "Installed", "", look=Look(DATE))
        until = self._taken("until", "Required until", "", look=Look(DATE))
        self.has_end_date = bool(until or (installed and (PIECES, "until") in self.earlier))
        interval = self._taken("interval", "Replacement interval", "yr") if installed else None
        every = self._taken("replaced_every", "Only if replaced every", "yr")
        if every and self.has_end_date and interval:
            every = replace(every, name="own_every", label="Interval that its verdict needs")
        return [
            installed,
            until,
            interval,
            every,
            self._replace_by(bool(interval)) if installed else None,
        ]

    def _replace_by(self, has_interval: bool) -> Formula:
        """Declare the replacement date, which is not available if a needed date is missing."""
        dated = service.replace_by("installed", "life", has_interval=has_interval)
        years = "MIN({life}, {interval})" if has_interval else "{life}"
        undated = f'IF({years} > {{Horizon}} * (1 + {{Tolerance}}), {DASH}, "{NOT_AVAILABLE}")'
        text = self._if_aged(f"IF(ISNUMBER({{installed}}), {dated.text}, {undated})")
        return Formula(dated.name, dated.label, "", text, source=dated.source, look=dated.look)

    def _end_date(self) -> Iterator[Formula]:
        """Declare whether each member lasts to its equipment's end date."""
        if not self.has_end_date:
            return
        end = "{equipment.required_until@owner}"
        years = (
            f"IF(COUNT({end}, {{installed}}) = 2, {years_of(f'({end} - {{installed}})')}, {DASH})"
        )
        yield Formula("years_to_end", "Time to the end date", "yr", years)
        reached = f"IF(ISNUMBER({{years_to_end}}), {reaches('{life}', '{years_to_end}')}, FALSE)"
        text = f'IF(OR({reached}, {{life}} > {{Horizon}} * (1 + {{Tolerance}})), "yes", "no")'
        text = self._if_aged(f"IF({end} = {DASH}, {DASH}, {text})")
        if "interval" not in self.names:
            yield Formula("lasts", "Lasts to the end date", "", text, look=_MARK)
            return
        yield Formula("reaches_end", "Lasts without replacement", "", text)
        is_replaced = (
            f'{{reaches_end}} = "no", ISNUMBER({{interval}}), {reaches("{life}", "N({interval})")}'
        )
        lasts = f'IF(AND({is_replaced}), "yes", {{reaches_end}})'
        yield Formula("lasts", "Lasts to the end date", "", lasts, look=_MARK)
        every = 'IF(AND({reaches_end} = "no", {lasts} = "yes"), {interval}, {own_every})'
        yield Formula("replaced_every", "Only if replaced every", "yr", every)

    def _doses(self) -> Iterator[Formula]:
        """Declare the dose that each member allows for, if a comparison has a plant dose."""
        of_its_row, of_items = (
            list(self._own_doses()),
            ("type tests", "item_allows") in self.earlier,
        )
        if not (self.inputs.has(COMPARISON, "plant_dose") and (of_its_row or of_items)):
            return
        dose = "{comparisons.plant_dose@comparison}"
        yield Formula("plant_dose", "Plant dose", "rad", dose, when=["comparison"])
        label = "Dose that its items allow for"
        named = Formula("item_allows", label, "rad", "{type tests.item_allows@test}", when=["test"])
        *terms, allowed = [*of_its_row, *([named] if of_items else [])]
        yield from terms
        if of_its_row and of_items:
            yield allowed
            both = "{own_allows}, {item_allows}"
            allowed = Formula("", "", "rad", f"IF(COUNT({both}) > 0, MIN({both}), {DASH})")
        yield replace(allowed, name="allowed_dose", label="Dose allowed for")

    def _own_doses(self) -> Iterator[Formula]:
        """Declare the doses in a member's row of Parts or of Qualified life, and their total."""
        doses, rates = [], []
        if self.inputs.has(PARTS, "accident_dose"):
            is_typed = f"ISNUMBER({typed(self.inputs[PARTS], 'accident_dose', 'part')})"
            doses.append(("{part}", f"IF({is_typed}, {{parts.accident_dose@part}}, {DASH})"))
            rates.append(
                ("{part}", "{parts.dose_rate@part}" if self.inputs.has(PARTS, "dose_rate") else "0")
            )
        if ("aged items", "dose_left") in self.earlier and "aged_item" in self.names:
            doses += [("{named_by}", DASH)] if "named_by" in self.names else []
            is_typed = "ISNUMBER({aged items.dose_left@aged_item})"
            doses.append(
                ("{aged_item}", f"IF({is_typed}, {{aged items.accident_dose@aged_item}}, {DASH})")
            )
            rates.append(("{aged_item}", "{aged items.dose_rate@aged_item}"))
        if not doses:
            return
        dosed, total = partial(Formula, when=["accident_dose"]), "{accident_dose}"
        yield Formula("accident_dose", "Accident dose", "rad", first_of(doses, DASH))
        if self.inputs.has(PARTS, "beta_dose"):
            cell = typed(self.inputs[PARTS], "beta_dose", "part")
            beta = conversion(self.inputs[PARTS], "beta_dose", f"N({cell})")
            yield dosed("beta_dose", "Beta dose", "rad", first_of([("{part}", beta)], "0"))
            total += " + {beta_dose}"
        yield dosed("dose_rate", "Normal dose rate", "rad/yr", first_of(rates, None))
        total += " + {dose_rate} * N({required_years})" if "required_years" in self.names else ""
        yield dosed("own_allows", "Dose that its own row allows for", "rad", total)

    def _conflicts(self) -> Iterator[Quantity]:
        """Declare whether each member agrees with the others, or has an answer if it does not."""
        if "allowed_dose" in self.names:
            plant = "{equipment.plant_dose@owner}"
            is_enough = reaches("{allowed_dose} * (1 + {Dose_tolerance} / 100)", plant)
            skipped = f"OR({{allowed_dose}} = {DASH}, {plant} = {DASH})"
            yield from self._agreement("dose", "Dose agrees", is_enough, skipped)
        if ("type tests", "is_as_hot") in self.earlier:
            mark = "{type tests.is_as_hot@test}"
            skipped = f"IF(ISNUMBER({{test}}), {mark} = {DASH}, TRUE)"
            yield from self._agreement("service", "Temperature agrees", f'{mark} = "yes"', skipped)

    def _agreement(self, kind: str, label: str, test: str, skipped: str) -> Iterator[Quantity]:
        """Declare one kind of agreement, with the link to an answer if Answers has any."""
        otherwise, answer = '"no"', f"{kind}_answer"
        if (answers := self.inputs.get(ANSWERS)) and CONFLICT in answers.typed("question"):
            is_its_code = f'{typed(answers, "question", answer)} = "{CONFLICT}"'
            yield link(answer, f"Answer no. on the {kind}", 11)
            yield proof(
                yes_if_all(f"IF(ISNUMBER({{{answer}}}), {is_its_code}, TRUE)"), f"{answer}_proof"
            )
            otherwise = f'IF(ISNUMBER({{{answer}}}), "{ANSWERED}", "no")'
        text = f'IF({skipped}, {DASH}, IF({test}, "yes", {otherwise}))'
        yield Formula(f"{kind}_agrees", label, "", text, look=_MARK)

    def _if_aged(self, text: str) -> str:
        """Wrap a formula so that it gives a dash for a comparison, and for a test's own item."""
        skipped = [
            f"ISNUMBER({{{name}}})" for name in ("comparison", "named_by") if name in self.names
        ]
        if not skipped:
            return text
        is_skipped = f"OR({', '.join(skipped)})" if len(skipped) > 1 else skipped[0]
        return f"IF({is_skipped}, {DASH}, {text})"

    def _taken(self, name: str, label: str, unit: str, **options: Any) -> Formula | None:
        """Declare a column that takes a result from each member's source, if any source has it."""
        choices = [
            (f"{{{source.link}}}", self._result_of(source, name) or DASH) for source in self.sources
        ]
        if all(cell == DASH for _, cell in choices):
            return None
        if name in _OF_A_TEST and has_items_of_tests(self.inputs):
            choices.insert(0, ("{named_by}", DASH))
        return Formula(name, label, unit, first_of(choices, None), **options)

    def _result_of(self, source: MemberSource, name: str) -> str:
        """Return the formula for a linked row's result, or "" if its table has no such column."""
        if source == AGED_ITEMS:
            return item_result(name, source.link, self.inputs, self.earlier)
        if source == ANALYSED and name == "installed" and self.inputs.has(PARTS, name):
            return number_or_dash(typed(self.inputs[PARTS], name, source.link))
        columns = [source.life if name == "life" else name]
        if source == TESTED and name in _OF_A_TEST:
            columns.insert(0, _OF_A_TEST[name])
        elif source == COMPARED and name != "reason":
            return ""
        found = next((column for column in columns if (source.table, column) in self.earlier), "")
        return found and f"{{{source.table}.{found}@{source.link}}}"
