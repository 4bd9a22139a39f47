"""What the page shows, and how its workers fail."""

import os
from functools import partial

import pytest

import eqbook
from eqbook.app.jobs import Job, Jobs
from eqbook.app.uploads import Stored
from eqbook.app.work import calculating, results
from eqbook.examples import EXAMPLES
from eqbook.inputs.model import Options
from eqbook.report.notation import plain
from tests.helpers import saved
from tests.inputs.test_channels import export


@pytest.mark.slow
@pytest.mark.parametrize("name", ["solenoid-valve", "licence-renewal", "cable-jacket", "neoprene"])
def test_each_value_leads_to_its_own_working(name, tmp_path):
    source = saved(EXAMPLES[name].to_bytes(), "upload")
    outcome = calculating.calculate([Stored(source, "input.xlsx")], Options(), tmp_path)
    rows = eqbook.calculate(source).results.itertuples()
    cells = {(row.item, f"{row.method}.{row.quantity}"): row.value for row in rows}
    shown = [(card.item, result) for card in outcome.details.cards for result in card.results]
    assert len(shown) > 5
    for item, result in shown:
        step = results.working(outcome.record, item, result.quantity).last
        assert plain(step.result) == plain(result.value)
        if isinstance(cells[item, result.quantity], float):
            assert step.value == pytest.approx(cells[item, result.quantity])


def test_a_question_on_a_log_previews_that_file_and_offers_only_its_columns(tmp_path):
    log = export("Measured,Received,Temp (°C)", "{t},{uneven},{c}").encode()
    files = [
        Stored(saved(log, "log"), "room.csv"),
        Stored(saved(EXAMPLES["dc170"].to_bytes(), "book"), "dc170.xlsx"),
    ]
    outcome = calculating.calculate(files, Options(activation_energy=0.8), tmp_path)
    assert [preview.title for preview in outcome.previews] == ["room.csv"]
    assert outcome.headers == ["Measured", "Received", "Temp (°C)"]


def test_a_worker_that_dies_or_raises_is_reported_and_replaced(tmp_path):
    jobs = Jobs(tmp_path)

    def done(task):
        job = jobs.start(Job("", "", ""), task)
        assert job.ended.wait(120)
        return job

    try:
        assert "stopped without an answer" in done(partial(os._exit, 1)).problems[0]
        assert "ZeroDivisionError" in done(partial(divmod, 1, 0)).problems[0]
        assert done(partial(divmod, 7, 2)).outcome == (3, 1)
    finally:
        jobs.close()
