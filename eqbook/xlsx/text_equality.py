"""Which texts Excel's `=` may take as equal.

Excel compares text by the rules of Windows' language settings. It ignores letter case, and is
reported to take "œ" as "oe" and a composed accent as a decomposed one. The exact rules are not
published, so this module errs on the side of "equal".
"""

import unicodedata
from collections import Counter
from collections.abc import Iterable

_LIGATURES = {"æ": "ae", "œ": "oe", "þ": "th"}
_KATAKANA_AS_HIRAGANA = {code: code - 0x60 for code in range(ord("ァ"), ord("ヶ") + 1)}
_SAME_LETTERS = str.maketrans(_LIGATURES) | _KATAKANA_AS_HIRAGANA
_INVISIBLE_CATEGORIES = ("Cc", "Cf")


def equality_key(text: str) -> str:
    """Return a key that is the same for all texts that Excel may take as equal.

    >>> equality_key("Cœur"), equality_key("COEUR"), equality_key("Ｒｏｏｍ １")
    ('coeur', 'coeur', 'room 1')
    """
    if text.isascii() and text.isprintable():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.upper()).casefold().translate(_SAME_LETTERS)
    return "".join(
        letter for letter in letters if unicodedata.category(letter) not in _INVISIBLE_CATEGORIES
    )


def spelling_counts(names: Iterable[str]) -> Counter[str]:
    """Count the different spellings that share each equality key.

    >>> spelling_counts(["Cœur", "Coeur", "Coeur", "Hall"])
    Counter({'coeur': 2, 'hall': 1})
    """
    return Counter(map(equality_key, set(names)))
