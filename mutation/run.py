"""Make small changes to the code for verdicts and verification, and see if a test notices.

python mutation/run.py verdicts|equipment|verification [--again | --survivors]

It needs `pip install -e ".[mutation]"`, and Linux or macOS.
"""

import argparse
import json
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
COPIED = ("eqbook", "tests", "benchmarks")
_MEMBERS = "tests/methods/test_members.py"
_SHUFFLE = """

def pytest_collection_modifyitems(items):
    import random

    random.Random(0).shuffle(items)
"""
"""It mixes unlike tests, so that the first one to fail comes sooner."""


class Target(NamedTuple):
    """`functions` maps modules to patterns for their functions. Only `tests` are run."""

    functions: dict[str, str]
    tests: list[str]


TARGETS = {
    "verdicts": Target(
        {
            "methods.shared.equations": "meets misses _less_tolerance",
            "methods.shared.calculation.verdicts": "*",
            "methods.service.calculation": "requirement replacement_dates",
            "methods.service.equations": "replacement_date",
            "methods.qualified_life.calculation.lives": "_judged",
            "methods.qualified_life.calculation.mechanisms": "other_lives shortest evidence",
            "methods.remaining_life.calculation.lives": "_judged",
            "methods.design_life.calculation.lives": "_radiation _design_life _judged",
            "methods.type_test.calculation": "calculate names_of _steps _findings _judged",
            "methods.accident_comparison.calculation.margins": "_margins _judged",
        },
        ["tests/methods/test_limits.py", "tests/methods/test_edges.py", _MEMBERS],
    ),
    "equipment": Target(
        {
            "methods.equipment.calculation.conclusions": "_lives _conclusions _gaps",
            "methods.equipment.calculation.verdicts": "failing_lives judged",
            "methods.equipment.calculation.end_dates": (
                "at_the_end_date _is_limiting member_dates equipment_dates"
            ),
            "methods.equipment.calculation.members": (
                "all_members _spellings _tested _analysed _aged _compared"
            ),
        },
        [_MEMBERS, "tests/methods/test_limits.py"],
    ),
    "verification": Target(
        {"audit.verification": "*", "audit.content": "*", "record.seal": "*"},
        [
            "tests/audit/test_content.py",
            "tests/audit/test_verification.py",
            "tests/audit/test_fails_closed.py",
            "tests/record/test_seal.py",
        ],
    ),
}


def prepare(target: Target, folder: Path) -> None:
    """Copy the code and the tests to a folder, with the settings for mutmut."""
    for name in COPIED:
        shutil.rmtree(folder / name, ignore_errors=True)
        shutil.copytree(
            HERE.parent / name, folder / name, ignore=shutil.ignore_patterns("__pycache__")
        )
    with (folder / "tests" / "conftest.py").open("a", encoding="utf-8") as conftest:
        conftest.write(_SHUFFLE)
    settings = {
        "source_paths": ["eqbook"],
        "also_copy": ["benchmarks"],
        "only_mutate": [f"eqbook/{module.replace('.', '/')}.py" for module in target.functions],
        "pytest_add_cli_args_test_selection": target.tests,
        "pytest_add_cli_args": ["-p", "no:xdist", "--tb=no"],
        # One change to each text is enough. Dropped arguments would make four times the mutants.
        "disable_mutation_types": ["string.lower", "string.upper", "argument.removal"],
        "process_isolation": "forkserver",
        "use_git_change_detection": False,
    }
    lines = (f"{key} = {json.dumps(value)}" for key, value in settings.items())
    pytest = '[tool.pytest.ini_options]\npythonpath = ["."]\nmarkers = ["slow", "covers"]'
    (folder / "pyproject.toml").write_text("\n".join([pytest, "[tool.mutmut]", *lines]), "utf-8")


def patterns(target: Target) -> list[str]:
    """Return mutmut's names for the mutants of the chosen functions."""
    return [
        f"eqbook.{module}.x{'' if name == '*' else '_'}{name}__mutmut_*"
        for module, names in target.functions.items()
        for name in names.split()
    ]


def mutmut(folder: Path, *arguments: str) -> str:
    command = [sys.executable, "-m", "mutmut", *arguments]
    return subprocess.check_output(command, cwd=folder, text=True)


def outcomes(folder: Path) -> dict[str, str]:
    """Return what became of each mutant of the last run, such as "killed" or "survived"."""
    lines = mutmut(folder, "results", "--all", "true").splitlines()
    found = dict(line.strip().split(": ") for line in lines if ": " in line)
    return {name: outcome for name, outcome in found.items() if outcome != "not checked"}


def survivors(folder: Path) -> list[str]:
    found = outcomes(folder)
    return [name for name in found if found[name] not in ("killed", "timeout")]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("target", choices=TARGETS)
    parser.add_argument("--again", action="store_true", help="try new tests on the survivors")
    parser.add_argument("--survivors", action="store_true", help="show those of the last run")
    options = parser.parse_args()
    target, folder = TARGETS[options.target], HERE / "runs" / options.target
    if not options.survivors:
        names = survivors(folder) if options.again else patterns(target)
        prepare(target, folder)
        subprocess.run([sys.executable, "-m", "mutmut", "run", *names], cwd=folder, check=True)
    for name in survivors(folder) if options.survivors else ():
        print(mutmut(folder, "show", name))
    found = outcomes(folder)
    print(f"{len(found)} mutants:", dict(Counter(found.values())))


if __name__ == "__main__":
    main()
