"""The sheet Equipment: each piece's life, its verdict and its conclusion."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from eqbook.inputs.model import Inputs, InputTable
from eqbook.layout.model import Formula, Look, Quantity, Table
from eqbook.methods.equipment import description as fields
from eqbook.methods.equipment import words
from eqbook.methods.equipment.description import EQUIPMENT
from eqbook.methods.equipment.formulas import zones
from eqbook.methods.equipment.formulas.members import MemberFormulas
from eqbook.methods.equipment.formulas.named_items import named_item_sections
from eqbook.methods.equipment.formulas.sources import SOURCES, none_left_out
from eqbook.methods.equipment.table import REQUIREMENTS
from eqbook.methods.equipment_list.formulas.cells import PIECES
from eqbook.methods.shared.formulas import verdicts
from eqbook.methods.shared.formulas.columns import DASH, WHOLE, if_any, link, rows_of
from eqbook.methods.shared.formulas.conversions import typed
from eqbook.methods.shared.formulas.decisions import NOT_ASSESSED, SPELLINGS
from eqbook.methods.shared.formulas.proofs import alike, is_named, owns, proof, yes_if_all
from eqbook.methods.shared.formulas.sections import Chapter, Declared, Formulas, Section
from eqbook.methods.shared.formulas.verdicts import ConditionFormula, lacks, text_literal
from eqbook.methods.shared.words import NOT_AVAILABLE, NOT_QUALIFIED, QUALIFIED

_LIFE = "The life of a piece of equipment is the shortest life of its members."
_REQUIREMENTS = "Whether these are met is the engineer's judgement. eqbook does not calculate them."
_VERDICT = (
    "The equipment is qualified only if all its members are, and if they fit together. What fails "
    "names the failing member with the shortest life, or else the first other failure. If any "
    "live check fails, every verdict fails."
)
_CONCLUSION = (
    "The conclusion is the first of these that applies: not qualified, open questions, no "
    "requirement, qualified. The questions, and what was not assessed, are fixed at issue."
)
_SIZE = "{last} - {first} + 1"


def declare(inputs: Inputs, earlier: Declared) -> Formulas:
    """Declare the members of all equipment, and from them its verdicts and conclusions."""
    sources = [source for source in SOURCES if (source.table, "reason") in earlier]
    if not sources:
        return Formulas([])
    named, requirements = named_item_sections(inputs, earlier), inputs.get(REQUIREMENTS)
    of_tests = {
        (section.table.name, column.name) for section in named for column in section.table.columns
    }
    members = MemberFormulas(inputs, {*earlier, *of_tests}, sources)
    of_members = [
        *named,
        *members.sections(),
        _requirements(requirements) if requirements else None,
    ]
    of_equipment = [
        _lives(members),
        _verdicts(members, has_requirements=bool(requirements)),
        _conclusions(members.names),
    ]
    return Formulas(
        [
            Chapter(
                "Equipment",
                "One conclusion for each piece of equipment",
                [*of_members, *of_equipment],
            )
        ],
        row_counts={"requirements": len(requirements or ())},
        python_decides=[NOT_ASSESSED, SPELLINGS],
    )


def _table(columns: Sequence[Quantity | None]) -> Table:
    return rows_of(EQUIPMENT, "Equipment", columns, EQUIPMENT)


def _requirements(table: InputTable) -> Section:
    """Declare whether each row of Requirements says that it is met."""
    is_met = f'IF({typed(table, "met")} = "yes", "yes", "no")' if table.has("met") else '"no"'
    tests = [
        is_named("requirement", table=table),
        alike(typed(table, "component"), "{equipment.item@owner}"),
        "{number} >= N({equipment.first_requirement@owner})",
        "{number} <= N({equipment.last_requirement@owner})",
    ]
    columns = [
        link("owner", "Equipment no.", 11),
        Formula("is_met", "Is met", "", is_met, look=Look(alarm="no")),
        proof(yes_if_all(*tests)),
    ]
    return Section(
        "Other requirements", [_REQUIREMENTS], rows_of("requirements", "Requirement", columns)
    )


def _lives(members: MemberFormulas) -> Section:
    """Declare each piece's life, what is required of it, and the conditions of a pass."""
    shortest = '{first} + MATCH("yes", {members.governs@first:last}, 0) - 1'
    required = "{members.required_years@shortest}"
    if has_end_date := members.has_end_date or (PIECES, "until") in members.earlier:
        required = f"IF(ISNUMBER({{required_until}}), {DASH}, {required})"
    due = if_any("MIN", "members.replace_by@first:last")
    unknown = text_literal(NOT_AVAILABLE)
    due = f"IF(COUNTIF({{members.replace_by@first:last}}, {unknown}) > 0, {unknown}, {due})"
    allowance = "MAX({members.ramp_allowance@first:last})"
    from_members = [
        ("life", fields.LIFE.formula(if_any("MIN", "members.life@first:last"), scale="life_scale")),
        (
            "life",
            Formula("shortest", "No. of the shortest", "", shortest, look=WHOLE, when=["life"]),
        ),
        ("life", fields.GOVERNING.formula("{members.item@shortest}", when=["life"])),
        ("owner" if has_end_date else "", fields.REQUIRED_UNTIL.formula(_end_date(members))),
        ("required_years", fields.REQUIRED_LIFE.formula(required, when=["life"])),
        (
            "replace_by",
            fields.REPLACEMENT.formula(
                f"IF(COUNT({{members.installed@first:last}}) > 0, {due}, {DASH})"
            ),
        ),
        (
            "replaced_every",
            fields.REPLACED_EVERY.formula(if_any("MIN", "members.replaced_every@first:last")),
        ),
        (
            "ramp_allowance",
            fields.RAMP_ALLOWANCE.formula(f"IF({allowance} > 0, {allowance}, {DASH})"),
        ),
        (
            "plant_dose",
            Formula(
                "plant_dose", "Plant dose", "rad", if_any("MAX", "members.plant_dose@first:last")
            ),
        ),
    ]
    is_complete = f"IF({{number}} = 1, AND({none_left_out(members.sources)}), TRUE)"
    columns = [
        link("first", "First member"),
        link("last", "Last member"),
        *(zones.from_the_list() if _is_listed(members) else ()),
        *(column for needed, column in from_members if needed in members.names),
        proof(yes_if_all(owns("members.owner"), is_complete)),
    ]
    return Section("Equipment life", [_LIFE], _table(columns))


def _is_listed(members: MemberFormulas) -> bool:
    return (PIECES, "item") in members.earlier


def _end_date(members: MemberFormulas) -> str:
    """Return the formula for the latest Required until, of the members or in the list."""
    cells = ["{members.until@first:last}"] if "until" in members.names else []
    latest = f"IF(COUNT({cells[0]}) > 0, MAX({cells[0]}), {DASH})" if cells else DASH
    if (PIECES, "until") not in members.earlier:
        return latest
    listed = "{pieces.until@piece}"
    has_date = f"IF(ISNUMBER({{piece}}), ISNUMBER({listed}), FALSE)"
    return f"IF({has_date}, MAX({', '.join([listed, *cells])}), {latest})"


def _verdicts(members: MemberFormulas, *, has_requirements: bool) -> Section:
    """Declare the first row that fails each condition, the conditions, and the verdict."""
    parts = [_members_pass("life" in members.names), *_members_fit(members.names)]
    if _is_listed(members) and (is_tested := zones.accident_tested(members.names)):
        parts.append(([], is_tested))
    parts += [_requirements_met()] if has_requirements else []
    links = [column for columns, _ in parts for column in columns]
    judged = verdicts.verdict_columns([condition for _, condition in parts])
    return Section("Equipment verdicts", [_VERDICT], _table([*links, *judged]))


_Judged = tuple[list[Quantity], ConditionFormula]
"""A condition, with the columns that find what fails it."""


def _members_pass(has_lives: bool) -> _Judged:
    """Declare the failing member with the shortest life, or else the first failing comparison."""
    cells, columns = "{members.verdict@first:last}", list[Quantity]()
    place = f'MATCH("{NOT_QUALIFIED}", {cells}, 0)'
    if has_lives:
        least = if_any("MIN", "members.failing_life@first:last")
        columns.append(
            Formula("least_failing", "Shortest life that fails", "yr", least, scale="failing_scale")
        )
        worst = 'MATCH("yes", {members.is_worst@first:last}, 0)'
        place = f"IF(ISNUMBER({{least_failing}}), {worst}, {place})"
    failing = f'IF(COUNTIF({cells}, "{QUALIFIED}") = {_SIZE}, {DASH}, {{first}} + {place} - 1)'
    columns.append(Formula("failing", "No. of the worst to fail", "", failing, look=WHOLE))
    reason = '{members.item@failing} & ": " & {members.reason@failing}'
    return columns, ConditionFormula("members_pass", "All members pass", lacks("failing"), reason)


def _members_fit(of_members: Collection[str]) -> Iterator[_Judged]:
    """Yield the conditions that the members last to one end date, and do not conflict."""
    dated, undated = map(text_literal, (words.EXPIRES, words.UNDATED))
    expires = f"IF(ISNUMBER({{members.installed@expiring_row}}), {dated}, {undated})"
    for mark, name, label, row, fault, reason in (
        ("lasts", "all_last", "All last to the end date", "expiring_row", "to expire", expires),
        (
            "dose_agrees",
            "doses_agree",
            "The doses agree",
            "dose_row",
            "with a lower dose",
            text_literal(words.LOWER_DOSE),
        ),
        (
            "service_agrees",
            "services_agree",
            "The temperatures agree",
            "service_row",
            "with a cooler item",
            text_literal(words.COOLER_SERVICE),
        ),
    ):
        if mark in of_members:
            sound = [
                "yes",
                *([words.ANSWERED] if f"{mark.partition('_')[0]}_answer" in of_members else []),
            ]
            first = verdicts.first_with_fault(
                row, f"No. of the first {fault}", f"members.{mark}", "no", *sound
            )
            skipped = f"COUNTIF({{members.{mark}@first:last}}, {DASH}) = {_SIZE}"
            named = f'{{members.item@{row}}} & ": " & {reason}'
            yield [first], ConditionFormula(name, label, lacks(row), named, skipped)


def _requirements_met() -> _Judged:
    """Declare the condition that every row of Requirements is met."""
    ends = ("first_requirement", "last_requirement")
    first = verdicts.first_with_fault(
        "unmet_row",
        "No. of the first not met",
        "requirements.is_met",
        "no",
        "yes",
        ends=":".join(ends),
    )
    are_its_own = f"IF(ISNUMBER({{{ends[0]}}}), AND({owns('requirements.owner', *ends)}), TRUE)"
    columns = [
        link(ends[0], "First requirement", 11),
        link(ends[1], "Last requirement", 11),
        proof(yes_if_all(are_its_own), "requirements_proof"),
        replace(first, when=ends[:1]),
    ]
    reason = f'{{requirements.item@unmet_row}} & ": {words.NOT_MET}"'
    return columns, ConditionFormula(
        "requirements_met", "Other requirements are met", lacks("unmet_row"), reason, lacks(ends[0])
    )


def _conclusions(of_members: Collection[str]) -> Section:
    """Declare the conclusion, with what is fixed at issue beside it."""
    counts = {
        name: f"COUNT({{members.{name}@first:last}})" if name in of_members else "0"
        for name in ("life", "named_by", "required_years")
    }
    has_all = (
        f'IF({counts["required_years"]} + {counts["named_by"]} = {counts["life"]}, "yes", "no")'
    )
    text = f'IF({{has_requirement}} = "yes", "{QUALIFIED}", "{words.NO_REQUIREMENT}")'
    text = f'IF({{open_questions}} = 0, {text}, "{words.OPEN_QUESTIONS}")'
    text = f'IF({{verdict}} = "{QUALIFIED}", {text}, "{NOT_QUALIFIED}")'
    columns = [
        fields.NOT_ASSESSED.constant(),
        fields.OPEN_QUESTIONS.constant(),
        Formula("has_requirement", "All lives have a requirement", "", has_all),
        fields.CONCLUSION.formula(text, look=replace(fields.CONCLUSION.look, span=2)),
    ]
    return Section("Equipment", [_CONCLUSION], _table(columns))
