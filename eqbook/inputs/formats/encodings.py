"""Detecting the encoding of a text file."""

import codecs
import re

from eqbook.problems import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp949", "cp932", "gbk", "cp950", *(f"cp{page}" for page in range(1250, 1259))]


def detect_encoding(sample: bytes, name: str, stated: str | None) -> str:
    """Return the encoding of a file that starts with `sample`. A byte order mark goes first."""
    for mark, encoding in _MARKS:
        if sample.startswith(mark):
            return encoding
    if stated:
        try:
            sample[:1].decode(stated, "ignore")
        except LookupError:
            raise InputError(f'--encoding: "{stated}" is unknown. Try cp1252 or utf-8.') from None
        if not _decodes(sample, stated):
            raise InputError(f"{name}: the file is not in {stated}. Try without --encoding.")
        return stated
    start = sample[:2000]
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2:
            return encoding
    return "utf-8" if _decodes(sample, "utf-8") else _code_page(sample)


def _decodes(sample: bytes, encoding: str) -> bool:
    """Return whether the start of a file is valid in an encoding."""
    try:
        codecs.getincrementaldecoder(encoding)().decode(sample)
    except UnicodeError:
        return False
    return True


def _code_page(sample: bytes) -> str:
    """Guess the Windows code page of text that is not Unicode.

    Simple rules go first, because a statistical guess often fails on Western text with only a few
    accents.
    """
    for encoding in _CODE_PAGES[:4]:  # Each of these has a degree sign of its own.
        if _decodes(sample, encoding) and re.search("°[CF]|℃|℉", sample.decode(encoding, "ignore")):
            return encoding
    runs = {run.decode("cp1252", "replace") for run in re.findall(rb"[\x80-\xff]{2,}", sample)}
    if all(len(run.strip("\xa0")) < 2 or (len(run) == 2 and run.isalpha()) for run in runs):
        return "cp1252"
    from charset_normalizer import from_bytes

    telling = b"\n".join([line for line in sample.split(b"\n") if not line.isascii()][:200])
    guess = from_bytes(telling, cp_isolation=_CODE_PAGES).best()
    return guess.encoding if guess else "cp1252"
