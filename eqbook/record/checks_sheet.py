"""The sheet Live checks, which counts unusable inputs and broken links.

A formula can give a number even though it reads text or a blank, because SUM and MIN skip both. So
no verdict relies on an error reaching it. Each one reads this sheet's count, which must be 0.
"""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from eqbook import sheet_names
from eqbook.inputs.kept_questions import KEPT_QUESTIONS
from eqbook.inputs.logs.outline import OUTLINE
from eqbook.inputs.model import Inputs, InputTable
from eqbook.inputs.schema import ASSUMPTIONS, Field
from eqbook.inputs.settings import SETTINGS
from eqbook.inputs.tables.cells import usable_range
from eqbook.layout.model import (
    GENERAL,
    Block,
    Cells,
    Fill,
    Formula,
    Heading,
    Kind,
    Look,
    Quantity,
    Role,
    Sheet,
    Table,
)
from eqbook.layout.placing import Page
from eqbook.methods.shared.formulas.proofs import Proof
from eqbook.methods.shared.formulas.sections import equations
from eqbook.methods.shared.formulas.verdicts import FAULTS
from eqbook.record.input_sheets import CONSTANTS
from eqbook.record.verification_sheet import copy_name
from eqbook.xlsx.addresses import area

_TEXT = (
    "Any fault here fails every verdict. You may type over a number with another number between "
    "Least and Most. These are faults: text, an error or an empty cell in place of a number; a "
    "changed name, label or unit; an added row; a wrong link. After such a change, run eqbook "
    "again.",
    "No live cell checks how a file was read. That includes how a log became a history, a setting "
    "that was given in another unit, and a number that was typed as text. The sheet How it was "
    "read and the column Read from say what was done. The checker should compare them with the "
    "source.",
)
_WITH_A_LIST = (
    "With an equipment list, the empty cells decide what is calculated for each piece. So filling "
    "in an empty cell is a fault too."
)


class _Check(NamedTuple):
    sheet: str
    what: str
    formula: str
    least: float | None = None
    most: float | None = None


def sheet(inputs: Inputs, names: Collection[str], pages: Sequence[Page]) -> Sheet:
    """Declare the sheet. `names` are the defined names in use, and `pages` are the methods'."""
    tables = (
        table
        for schema, table in inputs.tables.items()
        if schema not in (ASSUMPTIONS, KEPT_QUESTIONS, OUTLINE)
    )
    has_list = any(schema.lists_types for schema in inputs.tables)
    checks = [check for table in tables for check in _table_checks(table, may_fill=not has_list)]
    checks += (*_setting_checks(names), *_proof_checks(pages))
    values = dict(zip(_Check._fields, map(list, zip(*checks, strict=True)), strict=True))
    fills = [Fill(f"IFERROR({check.formula}, 1)") for check in checks]
    bound, count = Look(GENERAL, role=Role.LINK), Look("0", role=Role.RESULT, width=10)
    columns = [
        Quantity("sheet", "Sheet", look=Look(width=22)),
        Quantity("what", "What is checked", look=Look(width=42)),
        Quantity("least", "Least", look=bound),
        Quantity("most", "Most", look=bound),
        Formula("faults", "Faults", "", fills, look=count),
    ]
    total = Formula(
        "total", "Faults in all", "", "SUM({live checks.faults:all})",
        source="Must be 0", look=count, defined_name=FAULTS,
    )  # fmt: skip
    blocks: list[Block] = [
        Heading(sheet_names.CHECKS, Role.TITLE),
        *equations(*_TEXT, _WITH_A_LIST if has_list else ""),
        Cells("all checks", {"total": 0}, [total], 2),
        Table("live checks", values | {"faults": [0] * len(checks)}, columns),
    ]
    purpose = "Checks that the inputs can be used, and that the links are right"
    return Sheet(sheet_names.CHECKS, blocks, purpose, portrait=True, kind=Kind.CHECK)


def _table_checks(table: InputTable, *, may_fill: bool) -> Iterator[_Check]:
    """Yield a check for each column of an input table, and one for cells typed outside it."""
    name = table.schema.name
    for field in table.schema.fields:
        if table.has(field.key) and field.kind != "text":
            yield _column_check(table, field, may_fill=may_fill and not field.once)
    inside = f"COUNTA({{{name}.*:all}}) + COLUMNS({{{name}.*:all}})"
    outside = f"ABS(COUNTA({{{name}.*:columns}}) - ({inside}))"
    yield _Check(name, "Nothing is typed outside the table", outside)


def _column_check(table: InputTable, field: Field, *, may_fill: bool) -> _Check:
    """Count the cells of a column that were changed to something unusable.

    A spreadsheet treats any text as greater than any number, so the upper bound catches text.
    `may_fill` says whether a cell that was issued empty may get a value.
    """
    name, unit = table.schema.name, table.units.get(field.key, "")
    live, issued = (f"{{{defined}.{field.key}:all}}" for defined in (name, copy_name(name)))
    # A blank equals 0 but not "0", and the text "12" equals 12 only as text.
    faults = f'(({live} <> {issued}) + ({live} & "" <> {issued} & "") > 0)'
    bounds: tuple[float, ...] = ()
    if field.fixed or field.kind == "name":
        usable = ""
    elif field.kind == "word":
        usable = " + ".join(f'({live} = "{word}")' for word in field.choices)
    else:
        usable = f'({live} & "" <> "") * ({live} >= {{least}}) * ({live} <= {{most}})'
        bounds = usable_range(field, unit, table.settings)
    if usable and not may_fill:
        usable = f'({usable}) * ({issued} & "" <> "")'
    count = f"SUMPRODUCT({faults} * (1 - ({usable})))" if usable else f"SUMPRODUCT(--{faults})"
    heading = Quantity(field.key, field.label, unit).heading
    return _Check(name, heading, _if_labelled(f"{name}.{field.key}", count), *bounds)


def _setting_checks(names: Collection[str]) -> Iterator[_Check]:
    """Yield a check that each setting and constant in use is within its range."""
    limits = {
        key: (setting.field.heading, setting.lowest, setting.highest)
        for key, setting in SETTINGS.items()
    }
    limits |= {
        constant.name: (constant.label, constant.value, constant.value) for constant in CONSTANTS
    }
    for key, (label, least, most) in limits.items():
        if key in names:
            within = f"AND(ISNUMBER({{{key}}}), {{{key}}} >= {{least}}, {{{key}}} <= {{most}})"
            formula = _if_labelled(key, f"IF({within}, 0, 1)")
            yield _Check(sheet_names.SETTINGS, label, formula, least, most)


def _if_labelled(operand: str, count: str) -> str:
    """Wrap a count of faults so that a changed header or label counts as one fault."""
    return f"IF(EXACT({{{operand}:label}}, {{what}}), {count}, 1)"


def _proof_checks(pages: Sequence[Page]) -> Iterator[_Check]:
    """Yield a check that each column of proofs shows its expected text."""
    for page in pages:
        for (table, name), placed in page.placed.items():
            if isinstance(proof := placed.quantity, Proof):
                cells = f"{{{table}.{name}{'' if placed.single else ':all'}}}"
                place = area(
                    (placed.row, placed.column),
                    (placed.row + len(placed.values) - 1, placed.column),
                )
                formula = f'SUMPRODUCT(--({cells} <> "{proof.expected}"))'
                yield _Check(page.name, f"{proof.label}, in {place}", formula)
