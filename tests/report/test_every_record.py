"""Every record that `calc` writes gets its report, and `explain` works on each kind of result."""

from pathlib import Path

import pypdf
import pytest
from hypothesis import given

import eqbook
from eqbook.audit.archived import open_record
from eqbook.report.cells import SealedRecord
from eqbook.report.explanation import explain
from tests.helpers import LIFE, about, frames
from tests.methods.by_hand import STEP_NAMES, TEST
from tests.methods.test_properties import qualifications


def assert_reported_and_explained(sheets):
    calculation = eqbook.calculate(frames(sheets))
    record = calculation.write("record.xlsx", force=True)
    report = pypdf.PdfReader(eqbook.write_report(record.path, force=True))
    assert record.fingerprint in report.pages[-1].extract_text().replace("\u200b", "")
    inspection = open_record(Path(record.path)).inspection
    sealed = SealedRecord(inspection.seal, inspection.engine)
    for row in calculation.results.drop_duplicates(["method", "quantity"]).itertuples():
        explained = explain(sealed, row.item, f"{row.method}.{row.quantity}")
        expected = row.value if isinstance(row.value, int | float) else str(row.value)
        found = explained.to_json()["value"]
        assert (found if isinstance(found, float) else str(found)) == about(expected, 1e-6), row
        assert row.item in str(explained)


@pytest.mark.parametrize(
    "lives",
    [("Oven run", "Oven run", None), ("Oven run", 40, "Oven run"), ("Oven run", None, None)],
)
def test_steps_that_take_their_aged_life_from_one_item(lives):
    aged = zip(STEP_NAMES, (None, *lives, None), strict=True)
    assert_reported_and_explained(
        {
            "Qualified life": [LIFE, ["Oven run", 0.9, 50, 121, 1000]],
            "Type tests": [TEST, *(["F", "Seal", n, "pass", 8, 10, 10, life] for n, life in aged)],
        }
    )


@pytest.mark.slow
@given(qualifications())
def test_any_valid_input(sheets):
    assert_reported_and_explained(sheets)
