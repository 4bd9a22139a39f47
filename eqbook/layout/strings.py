"""Escaping a text such as `_x0041_`, which Excel would read as the code of a character."""

import re

from xlsxwriter import xmlwriter

# XlsxWriter's own pattern misses a code that overlaps the one before. It serves cells, headers
# and charts alike, and for any other text this one gives the same.
xmlwriter.re_control_chars_1 = re.compile("(_)(?=x[0-9A-Fa-f]{4}_)")


def literal(text: str) -> str:
    """Escape the saved text of a formula that is streamed. XlsxWriter escapes all other text.

    >>> literal("_x0041_x0042_")
    '_x005F_x0041_x005F_x0042_'
    """
    return str(xmlwriter.re_control_chars_1.sub("_x005F_", text)) if "_x" in text else text
