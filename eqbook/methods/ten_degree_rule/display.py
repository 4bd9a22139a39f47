"""The ten-degree studies in the summary."""

from collections.abc import Mapping
from typing import Any

from eqbook.methods.shared.display import Digest, Display
from eqbook.methods.ten_degree_rule.calculation import ENDS, Studies
from eqbook.problems import drop_noise


def display(outcome: Studies) -> Display:
    """Return the summary's table of studies."""
    shown = [f"minimum_energy_at_{end}" for end in ENDS]
    return Display([Digest("Ten-degree rule", "studies", outcome.studies, shown, _sentence)])


def _sentence(row: Mapping[str, Any]) -> str:
    """Return one study's result in words."""
    low, high = (drop_noise(row[f"minimum_energy_at_{end}"]) for end in ENDS)
    return (
        f"{row['item']}: the ten-degree rule needs at least {low:.4f} eV at the lowest "
        f"temperature and {high:.4f} eV at the highest."
    )
