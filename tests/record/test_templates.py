"""A blank template says what to fill in, and what it says is enough."""

import io
from itertools import takewhile

import openpyxl
import pytest

import eqbook
from eqbook.examples import EXAMPLES
from eqbook.methods.registry import SCHEMAS
from eqbook.record.templates import TEMPLATES, settings_for, template_bytes
from tests.helpers import refusal, saved, write_text

JOBS = [name for name, template in TEMPLATES.items() if template.tables]


def blank(name):
    return openpyxl.load_workbook(io.BytesIO(template_bytes(TEMPLATES[name])))


def is_dark(cell):
    return cell.font.color is not None and cell.font.color.rgb == "FFFFFFFF"


def copy_the_examples(book, *, only_dark):
    """Type each example of the first sheet into its own sheet, as a user would."""
    rows = list(book.worksheets[0].iter_rows())
    for at, row in enumerate(rows):
        number, _, name = str(row[0].value).partition(". ")
        if number.isdigit():
            header, *examples = takewhile(lambda line: line[0].value, rows[at + 3 :])
            heads = {cell.value: cell for line in book[name].iter_rows() for cell in line}
            assert {head for head, cell in heads.items() if is_dark(cell)} <= {
                it.value for it in header
            }
            for column, head in enumerate(filter(None, (cell.value for cell in header))):
                for below, line in enumerate(examples, 1):
                    if is_dark(heads[head]) or not only_dark:
                        heads[head].offset(below, 0).value = line[column].value
    book.save("filled.xlsx")


@pytest.mark.parametrize("only_dark", [True, False])
@pytest.mark.parametrize("name", JOBS)
def test_the_example_rows_calculate_and_so_do_their_dark_columns_alone(name, only_dark):
    copy_the_examples(blank(name), only_dark=only_dark)
    found = eqbook.calculate("filled.xlsx")
    assert len(found.results)
    assert "not qualified" not in set(found.results["value"])
    assert "unused-sheet" not in {warning.code for warning in found.warnings}


@pytest.mark.parametrize("name", TEMPLATES)
def test_it_opens_on_instructions_that_are_never_read_and_keeps_names_in_view(name):
    book = blank(name)
    assert book.active.title == "Instructions"
    assert all(sheet.freeze_panes[0] in "BC" for sheet in book.worksheets[1:-2])
    assert "the tables are blank" in refusal(saved(template_bytes(TEMPLATES[name])))
    lines = (";".join(str(cell or "") for cell in row) for row in book.active.values)
    assert "no table" in refusal(write_text("\n".join(lines)))


def test_it_shows_only_the_settings_that_apply():
    labels = {row[0] for row in blank("type-test")["Settings"].values}
    assert "Pressure factor" in labels
    assert not labels & {"Safety factor", "Confidence (%)", "Dose margin (%)"}


@pytest.mark.slow
@pytest.mark.parametrize("name", EXAMPLES)
def test_no_setting_that_a_record_uses_is_hidden(record_of, name):
    book = openpyxl.load_workbook(record_of(name))
    shown = settings_for([schema for schema in SCHEMAS if schema.name in book])
    assert settings_for(SCHEMAS).intersection(book.defined_names) <= shown


def test_each_dose_says_whether_it_includes_normal_service():
    doses = [field for schema in SCHEMAS for field in schema.fields if field.kind == "dose"]
    assert len(doses) > 5
    assert all("normal service" in field.help.lower() for field in doses)
