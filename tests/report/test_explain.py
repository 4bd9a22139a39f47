import math

import pytest

import eqbook
from eqbook.audit.archived import open_record
from eqbook.report.cells import SealedRecord
from eqbook.report.explanation import explain
from tests.helpers import ROOT, K, run, run_json

FROZEN = ROOT / "tests/frozen/format-1"


@pytest.mark.parametrize("old", [False, True])
def test_a_life_is_followed_down_to_its_inputs_and_their_sources(record_of, old):
    record = FROZEN / "solenoid-valve-record.xlsx" if old else record_of("solenoid-valve")
    found = run_json("explain", record, "SV-101 / Potting", "design life")
    inputs = {given["cell"]: given for given in found["inputs"]}
    assert (found["quantity"], round(found["value"], 2)) == ("design_life", 47.44)
    assert inputs["'Aging data'!C2:C7"]["source"] == "Dow Corning report I-0340-13"
    assert inputs["'Parts'!J2"]["value"] == "720 h"
    assert len(run("explain", record, "SV-101 / Potting", "design_life").stdout.split("\n")) < 110


@pytest.mark.slow
def test_every_result_of_every_item_can_be_explained(record_of):
    for record in (record_of("solenoid-valve"), *FROZEN.glob("[cns]*-record.xlsx")):
        inspection = open_record(record).inspection
        sealed = SealedRecord(inspection.seal, inspection.engine)
        for result in (result for result in inspection.results if result.issued != "–"):
            found = explain(sealed, result.item, f"{result.method}.{result.quantity}").to_json()
            issued = (
                result.issued
                if isinstance(result.issued, str)
                else pytest.approx(result.issued, abs=1e-6)
            )
            assert found["value"] == issued, result


def test_the_working_is_the_equation_then_the_numbers(record_of):
    factor = math.exp(1 / K * (1 / 323.15 - 1 / 398.15))
    text = str(eqbook.explain(record_of("heat-rise"), "Rise left out"))
    assert f" = AF × t_a / h_yr = {int(factor)}." in text
    assert f"× 720 h / (8760 h/yr) = {factor * 720 / 8760:.5g} yr" in text


def test_a_slip_gets_the_nearest_names(record_of):
    record = record_of("solenoid-valve")
    outcome = run("explain", record, "coil poting")
    assert (outcome.exit_code, 'Did you mean "Coil potting"' in outcome.stderr) == (2, True)
    assert '"Qualified life"' in run("explain", record, "Coil potting", "qualfied life").stderr


def test_a_corrected_result_is_not_explained_in_silence():
    record = FROZEN / "invented-lax-record.xlsx"
    assert eqbook.explain(FROZEN / "dc170-record.xlsx", "DC-170").notes == []
    names = open_record(record).inspection.results
    assert "CORRECTED SINCE ISSUE" in str(eqbook.explain(record, names[0].item))


def test_a_bare_verdict_says_what_it_does_not_claim(record_of):
    gasket = eqbook.calculate(record_of("neoprene")).results.query("method == 'equipment'")
    explained = eqbook.explain(record_of("neoprene"), gasket["item"].iloc[0], "verdict")
    assert "The conclusion reads: open questions" in str(explained).split("\n")[1]


def test_a_superseded_verdict_says_so(record_of):
    explained = eqbook.explain(record_of("licence-renewal"), "Coil", "qualified-life.verdict")
    assert "superseded by its remaining life" in str(explained).split("\n")[1]
