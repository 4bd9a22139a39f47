"""The sheet Conclusions: a row for each piece of equipment, to filter and to work from."""

from dataclasses import replace

from eqbook import sheet_names
from eqbook.layout.model import Block, Heading, Kind, Look, Quantity, Role, Sheet, Table
from eqbook.methods.equipment import description as fields
from eqbook.methods.equipment.calculation.conclusions import Equipment
from eqbook.methods.equipment_list.table import EQUIPMENT_LIST
from eqbook.methods.shared.formulas.columns import link
from eqbook.record.summary.results import Results
from eqbook.record.workings import Workings

_FIRST = (fields.TYPE, fields.ZONE)
_PURPOSE = "The conclusion on every piece of equipment"


def sheets(workings: Workings) -> list[Sheet]:
    """Declare the sheet, if there is an equipment list. Its cells show those of the calculation."""
    if not workings.inputs.get(EQUIPMENT_LIST):
        return []
    shown = [*_FIRST, *(field for field in fields.FIELDS if field not in _FIRST)]
    rows = list(workings.outcomes[Equipment].rows.index)
    values, repeated = Results(workings).of_equipment(shown, rows)
    columns = [
        replace(column, look=replace(column.look, span=1, width=field.width))
        for field, column in repeated.items()
    ]
    keyed = [Quantity("item", "Equipment", look=Look(width=16)), *columns, link("number", "No.", 7)]
    blocks: list[Block] = [
        Heading(_PURPOSE, Role.TITLE),
        Table("every conclusion", values, keyed, is_list=True),
    ]
    return [Sheet(sheet_names.CONCLUSIONS, blocks, _PURPOSE, kind=Kind.SUMMARY)]
