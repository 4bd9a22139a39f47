import os

import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis.internal.conjecture import providers

import eqbook
from eqbook.examples import EXAMPLES
from eqbook.memory import collect_seldom
from eqbook.xlsx import libreoffice
from tests.app.running import Server

collect_seldom()

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=12,
    phases=[Phase.explicit, Phase.generate],
    suppress_health_check=list(HealthCheck),
)
settings.register_profile(
    "thorough", settings.get_profile("quick"), derandomize=False, max_examples=200
)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))
if settings.default.derandomize:
    # Hypothesis also draws constants from whatever modules are loaded, and has no setting for it.
    # A seeded test's cases would then depend on the tests that ran before it.
    providers._get_local_constants = lambda: providers._local_constants


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def office():
    """LibreOffice's converter. Without it a test is skipped, but never in CI."""
    if not libreoffice.find():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("LibreOffice is not installed")
    return libreoffice.convert


@pytest.fixture(scope="session")
def record_of(tmp_path_factory):
    """The record of a worked example, made once. Its input lies beside it."""
    folder = tmp_path_factory.mktemp("examples")

    def record(name):
        source, path = folder / f"{name}.xlsx", folder / f"{name}-record.xlsx"
        if not path.exists():
            source.write_bytes(EXAMPLES[name].to_bytes())
            eqbook.calculate(source).write(path)
        return path

    return record


@pytest.fixture(scope="session")
def report(record_of):
    """The report of the example heat-rise. One of its conclusions is "not qualified"."""
    record = record_of("heat-rise")
    return eqbook.write_report(record, record.with_suffix(".pdf"))


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """The page's server, on loopback."""
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running
