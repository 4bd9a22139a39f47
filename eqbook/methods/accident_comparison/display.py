"""The accident comparisons in the summary, and their charts."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from eqbook.layout.model import Sheet
from eqbook.methods.accident_comparison.calculation.margins import MARGINS, Comparisons
from eqbook.methods.profiles.display import chart_sheet
from eqbook.methods.shared.display import Digest, Display
from eqbook.methods.shared.words import NONE

AGAINST = " against "
"""It stands between the test's and the plant's profile in the title of a chart."""


def display(comparisons: Comparisons) -> Display:
    shown = [*(f"{name}_margin" for name in (*MARGINS, "envelope")), "reason"]
    digest = Digest("Accident margins", "comparisons", comparisons.rows, shown, _sentence)
    return Display([digest], [_charts(comparisons.trace)])


def _charts(trace: pd.DataFrame) -> Sheet:
    """Declare the sheet that draws each test's profile against the plant's."""
    names = trace.drop_duplicates("line")["item"].tolist()
    charts = [
        (
            f"{names[line + 1]}{AGAINST}{names[line]}",
            [(line, "Plant", "line"), (line + 1, "Test", "dashes")],
        )
        for line in range(0, len(names), 2)
    ]
    return chart_sheet("Comparison charts", "Charts of test against plant", trace, charts)


def _sentence(row: Mapping[str, Any]) -> str:
    if row["reason"] == NONE:
        return f"{row['item']}: the test covers the plant's accident."
    return f"{row['item']}: the accident test falls short: {row['reason']}."
