"""Lotus 1-2-3 sheets, which LibreOffice converts."""

import re
from dataclasses import replace

from eqbook.inputs.formats import excel
from eqbook.inputs.formats.grid import Grid
from eqbook.xlsx import libreoffice
from eqbook.xlsx.package import Package

SIGNATURE = re.compile(rb"\x00\x00(\x02\x00[\x04-\x06]\x04|\x1a\x00[\x00-\x05]\x10)")
"""The first record of .wks and .wk1, or of .wk3, .wk4 and .123, with its version."""


def grids(data: bytes, name: str) -> list[Grid]:
    converted = Package(libreoffice.as_xlsx(data, name), name)
    how = "Lotus 1-2-3 sheet, converted by LibreOffice"
    return [replace(grid, how=how) for grid in excel.grids(converted)]
