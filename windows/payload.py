"""Put together the files that the installer unpacks, and print eqbook's version.

python payload.py FOLDER

FOLDER gets `eqbook.exe`, `runtime` with Python and the libraries, and `licences`.
"""

import asyncio
import io
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from importlib import metadata, resources
from pathlib import Path

import locks
import rattler
from rattler.package_streaming import download_and_extract

_LICENCE_FILE = re.compile(r"(^|/)(licenses/|licen[cs]e|copying|notice)", re.IGNORECASE)
_UNUSED = (
    *(f"Lib/{name}" for name in ("ensurepip", "idlelib", "test", "tkinter", "turtledemo", "venv")),
    *("DLLs/_tkinter.pyd", "DLLs/*test*.pyd", "**/*.pdb", "**/__pycache__"),
    *(f"Lib/site-packages/{name}/**/tests" for name in ("matplotlib", "pandas", "scipy")),
    "Lib/site-packages/bin",
    "Lib/site-packages/.lock",
    "Lib/site-packages/*.dist-info/direct_url.json",
    "Lib/site-packages/*.dist-info/uv_*.json",
)
# With -I, another Python's environment variables and packages cannot reach this one.
_SHEBANG = b"#!<launcher_dir>\\runtime\\python.exe -I\n"
_COMMAND = 'from eqbook.cli import main\n\nif __name__ == "__main__":\n    main()\n'
_LICENCES_INTRODUCTION = """\
eqbook's installation holds the software below. Each has a folder here with its licence texts,
where its makers supply any.

The typst library has these fonts built in: Libertinus Serif (SIL Open Font License 1.1),
New Computer Modern (GUST Font License) and DejaVu Sans Mono (Bitstream Vera licence).
"""


class Licences:
    """The folder of licence texts, and its index."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._index: list[str] = []

    def add(self, software: str, licence: str, texts: dict[str, Path]) -> None:
        """Copy the `texts`, each under its name. Software with no licence at all is refused."""
        if not (licence or texts):
            sys.exit(f"{software} states no licence, so it cannot be bundled.")
        for name, path in texts.items():
            (self._folder / software).mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, self._folder / software / name)
        self._index.append(f"{software}: {licence or 'see its folder'}")

    def add_library(self, library: metadata.Distribution) -> None:
        files = (file for file in library.files or () if _LICENCE_FILE.search(file.as_posix()))
        texts = {
            "-".join(file.parts[1:]).removeprefix("licenses-"): Path(file.locate())
            for file in files
            if file.suffix not in (".py", ".pyc") and Path(file.locate()).is_file()
        }
        stated = library.metadata.get("License-Expression") or library.metadata.get("License", "")
        licence = "" if "\n" in stated else stated  # Some put the whole text there.
        self.add(f"{library.name}-{library.version}", licence, texts)

    def write_index(self) -> None:
        text = "\n".join([_LICENCES_INTRODUCTION, *sorted(self._index, key=str.lower), ""])
        (self._folder / "README.txt").write_text(text, "utf-8", newline="\r\n")


def add_python(runtime: Path, licences: Licences) -> None:
    """Unpack the locked Python, with every DLL beside python.exe, where Windows looks first."""
    base_url = rattler.Channel(locks.CHANNEL).base_url
    runtime.mkdir(parents=True)
    for package in locks.python_packages():
        with tempfile.TemporaryDirectory() as name:
            folder, url = Path(name), f"{base_url}{locks.PLATFORM}/{package.file_name}"
            sha256, _ = asyncio.run(download_and_extract(rattler.Client(), url, folder))
            if sha256.hex() != package.sha256:
                sys.exit(f"{package.file_name} does not have the checksum in python.lock.")
            for pattern in ("python*.exe", "*.dll", "Library/bin/*.dll"):
                for path in folder.glob(pattern):
                    shutil.copy(path, runtime)
            for subfolder in ("DLLs", "Lib"):
                if (folder / subfolder).is_dir():
                    shutil.copytree(folder / subfolder, runtime / subfolder, dirs_exist_ok=True)
            texts = {path.name: path for path in folder.glob("info/licenses/*")}
            licences.add(package.name_and_version, package.licence, texts)


def add_libraries(site_packages: Path, licences: Licences) -> None:
    """Install the locked libraries and eqbook, and check that they are all that eqbook needs."""
    install = ["uv", "pip", "install", "--quiet", "--link-mode", "copy", "--target", site_packages]
    install += locks.FOR_WINDOWS
    subprocess.run([*install, "--require-hashes", "-r", locks.LIBRARIES_LOCK], check=True)
    with tempfile.TemporaryDirectory() as wheels:
        build = ["uv", "build", "--quiet", "--wheel", "--out-dir", wheels, locks.HERE.parent]
        subprocess.run(build, check=True)
        # With no index, this fails if the lock file no longer meets eqbook's requirements.
        subprocess.run([*install, "--no-index", *Path(wheels).glob("*.whl")], check=True)
    for library in metadata.distributions(path=[str(site_packages)]):
        licences.add_library(library)


def add_command(folder: Path, licences: Licences) -> None:
    """Write eqbook.exe as pip would: distlib's launcher, Python's path, and a zipped script."""
    script = io.BytesIO()
    with zipfile.ZipFile(script, "w") as archive:
        archive.writestr(zipfile.ZipInfo("__main__.py"), _COMMAND)
    launcher = resources.files("distlib").joinpath("t64.exe").read_bytes()
    (folder / "eqbook.exe").write_bytes(launcher + _SHEBANG + script.getvalue())
    licences.add_library(metadata.distribution("distlib"))


def remove_unused(runtime: Path) -> None:
    for path in [path for pattern in _UNUSED for path in runtime.glob(pattern)]:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)


def assemble(folder: Path) -> str:
    """Fill the folder, and return the version of eqbook that is in it."""
    runtime, licences = folder / "runtime", Licences(folder / "licences")
    site_packages = runtime / "Lib" / "site-packages"
    add_python(runtime, licences)
    add_libraries(site_packages, licences)
    add_command(folder, licences)
    shutil.copy(locks.HERE / "user_path.py", runtime)
    remove_unused(runtime)
    licences.add("NSIS", "Zlib, and others", {"copyright": Path("/usr/share/doc/nsis/copyright")})
    licences.write_index()
    return next(iter(metadata.distributions(name="eqbook", path=[str(site_packages)]))).version


if __name__ == "__main__":
    print(assemble(Path(sys.argv[1])))
