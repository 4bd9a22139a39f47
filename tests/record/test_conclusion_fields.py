"""The summary, the terminal, the page and the report show one description of a conclusion."""

import openpyxl
import pytest

import eqbook
from eqbook.app.uploads import Stored
from eqbook.app.work import calculating
from eqbook.inputs.model import Options
from eqbook.methods.equipment import description
from tests.helpers import LIFE, run, write_book
from tests.report.test_report import pages_of

COIL = {
    "Qualified life": [[*LIFE, "Replacement interval (yr)"], ["Coil", 1, 50, 125, 720, 40, 7 / 3]]
}


@pytest.fixture
def with_a_new_field():
    """The equipment's table has this column already, so only the declaration is new."""
    field = description.ConclusionField("replaced_every", "Service interval", "yr")
    description.FIELDS.append(field)
    yield
    description.FIELDS.remove(field)


@pytest.mark.usefixtures("with_a_new_field")
def test_one_declaration_shows_a_field_everywhere_with_one_rounding(tmp_path):
    source = write_book(COIL)
    assert "Service interval: 2.333 years." in run("calc", source, "-o", "record.xlsx").stdout

    summary = openpyxl.load_workbook("record.xlsx", data_only=True)["Summary"]
    label = next(cell for row in summary for cell in row if "Service interval" in str(cell.value))
    assert label.offset(1, 0).value == pytest.approx(7 / 3)

    assert "Service interval: 2.333 years" in pages_of(eqbook.write_report("record.xlsx"))[0]

    outcome = calculating.calculate([Stored(source, "input.xlsx")], Options(), tmp_path)
    shown = outcome.conclusions[0].description.particulars
    assert {field.label: text for field, text in shown.items()}["Service interval"] == "2.333 years"
