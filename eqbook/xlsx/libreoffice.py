"""LibreOffice, where it is installed: a second engine, a converter and a printer."""

import json
import os
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from eqbook.problems import InputError
from eqbook.xlsx.package import damaged

PDF_A = "pdf:calc_pdf_Export:" + json.dumps({"SelectPdfVersion": {"type": "long", "value": "2"}})

# Without this setting, a headless LibreOffice copies the saved values and recalculates nothing.
_PROFILE = (
    '<oor:items xmlns:oor="http://openoffice.org/2001/registry">'
    '<item oor:path="/org.openoffice.Office.Calc/Formula/Load">'
    '<prop oor:name="OOXMLRecalcMode"><value>0</value></prop>'
    "</item></oor:items>"
)
_PATIENCE_SECONDS = 1800


def find() -> str | None:
    """Return LibreOffice's program from the PATH or its usual folders, or None."""
    roots = filter(None, map(os.environ.get, ("ProgramFiles", "ProgramFiles(x86)")))
    places = [str(Path(root, "LibreOffice", "program", "soffice.exe")) for root in roots]
    places.append("/Applications/LibreOffice.app/Contents/MacOS/soffice")
    return next(filter(None, map(shutil.which, ("soffice", "libreoffice", *places))), None)


def require(alternative: str) -> str:
    """Return LibreOffice's program, or refuse and offer the `alternative`."""
    if program := find():
        return program
    raise InputError(
        "This needs LibreOffice, which was not found. Install it from www.libreoffice.org, "
        f"or {alternative}."
    )


def as_xlsx(data: bytes, name: str) -> bytes:
    """Convert a spreadsheet of another format, or refuse it and say what to install."""
    if not find():
        raise InputError(
            f"{name}: this format needs LibreOffice, which was not found. Install it from "
            "www.libreoffice.org, or save a copy as .xlsx with a program that opens it."
        )
    (converted,) = convert([data])
    if not converted:
        raise damaged(name)
    return converted


def convert(workbooks: Sequence[bytes], target: str = "xlsx") -> list[bytes | None]:
    """Recalculate and save copies of workbooks. The result is None for one that does not open."""
    program = require("do without it")
    with tempfile.TemporaryDirectory(prefix="eqbook-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        (folder / "profile" / "user").mkdir(parents=True)
        (folder / "profile" / "user" / "registrymodifications.xcu").write_text(_PROFILE, "utf-8")
        names = [f"{number}.xlsx" for number in range(len(workbooks))]
        for file, data in zip(names, workbooks, strict=True):
            (folder / file).write_bytes(data)
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        command = [program, profile, "--headless", "--convert-to", target, "--outdir", "out"]
        try:
            subprocess.run(
                [*command, *names], cwd=folder, capture_output=True, timeout=_PATIENCE_SECONDS
            )
        except (OSError, subprocess.TimeoutExpired) as error:
            raise InputError(f"LibreOffice did not finish: {error}") from None
        suffix = "." + target.partition(":")[0]
        outputs = [(folder / "out" / file).with_suffix(suffix) for file in names]
        return [path.read_bytes() if path.exists() else None for path in outputs]
