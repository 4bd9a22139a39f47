"""The version of the program, and of the record format that it writes."""

import platform
from datetime import date
from functools import cache

__version__ = "0.6.2"

FORMAT_VERSION = 3

UNDATED = date(2000, 1, 1)
"""The date of a file whose record has no Prepared on. None comes from the clock."""

CORRECTIONS_MADE = 26
"""The length of the list in audit/corrections. A record keeps it, to tell which came later."""


@cache
def software_versions() -> dict[str, str]:
    """Return the version of each program and library that takes part in a result."""
    from importlib.metadata import version

    libraries = ("pandas", "NumPy", "SciPy", "openpyxl", "XlsxWriter", "formualizer")
    versions = {
        "eqbook": __version__,
        "record format": str(FORMAT_VERSION),
        "Python": platform.python_version(),
    }
    return versions | {name: version(name) for name in libraries}
