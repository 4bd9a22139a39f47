"""What Python decides alone, because no formula can work it out. Each record lists its own.

docs/architecture.md has the same list, and a test keeps the two alike.
"""

from typing import NamedTuple


class Decision(NamedTuple):
    what: str
    how_checked: str


READING = Decision(
    "How the files were read",
    "No formula checks this. Compare the input sheets with the source files.",
)
LINKS = Decision(
    "Which rows belong together",
    "Live cells prove each link and that no row is left out. Any fault fails every verdict.",
)
WARNINGS = Decision(
    "Which questions and notes are given, and which question an answer belongs to",
    "No formula checks this. Each answer is printed with its question. A conflict is live.",
)
ILLUSTRATIONS = Decision(
    "Which rows the summary, the charts and other illustrations show",
    "Their numbers are live, and no result depends on them. Sentences are fixed at issue.",
)
IN_EVERY_RECORD = (READING, LINKS, WARNINGS, ILLUSTRATIONS)

LIKELIHOOD = Decision(
    "The three parameters of a fit by likelihood",
    "Live cells prove that the derivatives of the log-likelihood are zero there.",
)
CUBICS = Decision(
    "The coefficients and the root of a cubic",
    "Live cells prove that it is the least-squares cubic, and that the root is its first.",
)
OVENS = Decision(
    "Which ovens count in a fit",
    "Live cells prove it for the linear curve. If an oven is left out because its cubic has no "
    "root, no formula checks that. Look at the chart.",
)
NOT_ASSESSED = Decision(
    "What was not assessed",
    "No formula checks this text. Compare it with the inputs. The conclusion is live.",
)
SPELLINGS = Decision(
    "Whether names that differ only in letter case are the same equipment or part",
    "No formula checks this. Equipment that is kept apart gets the warning similar-names.",
)
