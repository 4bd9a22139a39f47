"""The two lock files, which fix every file of Python and its libraries in the installer.

Run as a script, through `build.sh --relock`, it writes both again with the newest versions.
"""

import asyncio
import subprocess
from pathlib import Path
from typing import NamedTuple

import rattler

HERE = Path(__file__).resolve().parent
PYTHON_LOCK, LIBRARIES_LOCK = HERE / "python.lock", HERE / "libraries.lock"
PYTHON_VERSION = "3.12"
CHANNEL, PLATFORM = "conda-forge", "win-64"
FOR_WINDOWS = (
    *("--python-platform", "x86_64-pc-windows-msvc"),
    *("--python-version", PYTHON_VERSION),
    *("--only-binary", ":all:"),
)
"""Options that make uv choose wheels as Windows would. pip would read the markers as Linux."""
_NOT_NEEDED = {"ca-certificates", "tk", "tzdata", "vc", "vcomp14"}


class LockedPackage(NamedTuple):
    """One package of conda-forge. `licence` is the name of its licence."""

    file_name: str
    sha256: str
    licence: str

    @property
    def name_and_version(self) -> str:
        return self.file_name.rpartition("-")[0]


def python_packages() -> list[LockedPackage]:
    """Return the locked packages of Python itself and of the DLLs that it needs."""
    lines = PYTHON_LOCK.read_text("ascii").splitlines()
    return [LockedPackage(*line.split(maxsplit=2)) for line in lines]


def _lock_python() -> None:
    windows = rattler.GenericVirtualPackage(
        rattler.PackageName("__win"), rattler.Version("10"), rattler.BuildString("0")
    )
    solving = rattler.solve(
        [CHANNEL],
        [f"python={PYTHON_VERSION}"],
        platforms=[PLATFORM, "noarch"],
        virtual_packages=[windows],
    )
    lines = sorted(
        f"{package.file_name} {package.sha256.hex()} {package.license}\n"
        for package in asyncio.run(solving)
        if package.name.normalized not in _NOT_NEEDED
    )
    PYTHON_LOCK.write_text("".join(lines), "ascii")


def _lock_libraries() -> None:
    options = ("--quiet", "--upgrade", "--generate-hashes", "--no-header", "--no-annotate")
    project = HERE.parent / "pyproject.toml"
    subprocess.run(
        ["uv", "pip", "compile", project, *FOR_WINDOWS, *options, "-o", LIBRARIES_LOCK], check=True
    )


if __name__ == "__main__":
    _lock_python()
    _lock_libraries()
