"""Writing the generated pages."""

from collections.abc import Iterable, Sequence
from pathlib import Path

GENERATED = "<!-- Written by docs/regenerate.py. Change that, or what it reads. -->"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))


def write_page(path: Path, paragraphs: Iterable[str]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n\n".join([GENERATED, *paragraphs]) + "\n", "utf-8", newline="\n")
