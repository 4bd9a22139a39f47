"""The columns that all of the summary's blocks share."""

from typing import Any

from eqbook.layout.model import Role

WIDTHS = (22, *(10.5,) * 11, 5)
ACROSS = len(WIDTHS)


def labelled(label: str, text: Any, role: Role = Role.LABEL) -> list[tuple[Any, Role, int]]:
    return [(label, Role.LABEL, 1), (text, role, ACROSS - 1)]
