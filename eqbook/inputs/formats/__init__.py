"""Opening a file as grids of cells. Its content decides the format, and not its name."""

from pathlib import Path

from eqbook import pdf
from eqbook.files import open_file, read_file
from eqbook.inputs.formats import binary, excel, lotus, opendocument
from eqbook.inputs.formats.grid import Grid
from eqbook.problems import InputError
from eqbook.xlsx.package import (
    COMPOUND_SIGNATURE,
    LARGEST_UNPACKED,
    ZIP_SIGNATURE,
    Package,
    refuse_if_encrypted,
)


def workbook_grids(path: Path) -> list[Grid] | None:
    """Return a grid for each sheet, or None if the file is no workbook and no report."""
    with open_file(path) as stream:
        start = stream.read(8)
    if lotus.SIGNATURE.match(start):
        return lotus.grids(read_file(path), path.name)
    if start.startswith(pdf.SIGNATURE):
        from eqbook.pdf.report import ReportFile  # Only a report pays for loading this.

        return excel.grids(Package(ReportFile(read_file(path), path.name).workbook, path.name))
    if (signature := start[:4]) not in (ZIP_SIGNATURE, COMPOUND_SIGNATURE):
        return None
    if path.stat().st_size > LARGEST_UNPACKED:
        raise InputError(
            f"{path.name}: the workbook is over the limit of {LARGEST_UNPACKED >> 30} GiB."
        )
    data = read_file(path)
    refuse_if_encrypted(data, path.name)
    if signature == COMPOUND_SIGNATURE:
        return binary.xls_grids(data, path.name)
    package = Package(data, path.name)
    if "content.xml" in package.parts:
        return opendocument.grids(package)
    if "xl/workbook.bin" in map(str.lower, package.parts):
        return binary.xlsb_grids(package)
    return excel.grids(package)
