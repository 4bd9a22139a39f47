"""Write templates/, worked_examples/ and the generated pages of docs/.

python docs/regenerate.py [FOLDER]
"""

import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from eqbook.audit.corrections import CORRECTIONS
from eqbook.audit.selftest import calculate_example, computed
from eqbook.calculation import Calculation
from eqbook.examples import EXAMPLES
from eqbook.examples.model import Example
from eqbook.inputs.notation.units import UNITS
from eqbook.inputs.settings import IDENTIFICATION_FIELDS, SETTINGS
from eqbook.inputs.tables.cells import unit_choices
from eqbook.methods.registry import SCHEMAS
from eqbook.record.conclusions import conclusions, details
from eqbook.record.templates import TEMPLATES, template_bytes
from eqbook.record.workings import Workings
from eqbook.reporting import write_report

GENERATED = "<!-- Written by docs/regenerate.py. Change that, or what it reads. -->"
FIGURE_HEADER = ("Figure", "Printed", "Computed", "Note")


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))


def write_page(path: Path, paragraphs: Iterable[str]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n\n".join([GENERATED, *paragraphs]) + "\n", "utf-8", newline="\n")


def figures(example: Example, workings: Workings) -> list[tuple[str, ...]]:
    return [
        (figure.label, figure.printed, f"{computed(figure, workings):.10g}", figure.why)
        for figure in example.figures
    ]


def example_page(name: str, example: Example, workings: Workings) -> Iterator[str]:
    yield f"# {example.title}"
    yield example.about
    yield f"Source: {example.source}." if example.source else "The data are invented."
    yield (
        f"The input is [{name}.xlsx]({name}.xlsx), its record "
        f"[{name}-record.xlsx]({name}-record.xlsx), and its report "
        f"[{name}-report.pdf]({name}-report.pdf)."
    )
    yield f"```console\n$ eqbook example {name}\n$ eqbook calc {name}.xlsx --report\n```"
    leading = [f"**{conclusion.sentence}**" for conclusion in conclusions(workings)]
    yield "\n".join(f"- {line}" for line in (*leading, *details(workings.digests)))
    if example.figures:
        yield table(FIGURE_HEADER, figures(example, workings))


def input_tables() -> Iterator[str]:
    yield "# Input tables"
    yield (
        "A table is known by its headers, and the sheet's name only breaks ties. *Italic* columns "
        "are optional. [Reading files](reading-files.md) says how freely a table may be typed."
    )
    for schema in SCHEMAS:
        rows = (
            (
                field.heading if field.required else f"*{field.heading}*",
                field.help,
                ", ".join(filter(None, (field.also or "").split("|"))),
            )
            for field in schema.fields
        )
        yield from (
            f"## {schema.name}",
            schema.help,
            table(("Column", "Meaning", "Also known as"), rows),
        )
    yield from (
        "## Units",
        "A header may have any unit of its kind. Pressures are gauge, unless marked absolute.",
    )
    yield table(
        ("Kind", "Units"), ((kind, unit_choices(kind)) for kind in UNITS if len(UNITS[kind]) > 1)
    )
    yield from ("## Settings", "A label in column A, and its value in column B.")
    rows = (
        (
            setting.field.heading,
            f"{setting.default:g}",
            f"{setting.lowest:g} to {setting.highest:g}",
            setting.field.help,
        )
        for setting in SETTINGS.values()
    )
    yield table(("Setting", "Default", "Range", "Meaning"), rows)
    yield from ("## Record", f"Labels and values likewise: {', '.join(IDENTIFICATION_FIELDS)}.")


def corrections() -> Iterator[str]:
    yield "# Corrections"
    yield (
        "These are the results that a release got wrong. A record issued before a correction still "
        "verifies, since it is as it was signed. But `eqbook verify` says CORRECTED SINCE ISSUE, "
        "with the item and its issued and present result, and `--current` fails it. Any difference "
        "from today's Python that no correction explains fails always."
    )
    yield (
        "A record holds its inputs as they were read, so a fault in reading leaves no such "
        "difference. It is reported where the record shows a sign of it, and a sign may be "
        "innocent."
    )
    rows = (
        (f"`{correction.code}`", correction.touches, correction.action)
        for correction in CORRECTIONS
    )
    yield table(("Code", "What it touches", "What to do"), rows)


def regenerate(root: Path) -> None:
    (root / "templates").mkdir(exist_ok=True)
    for name, template in TEMPLATES.items():
        (root / "templates" / f"{name}.xlsx").write_bytes(template_bytes(template))
    validation, sources = [], []
    for name, example in EXAMPLES.items():
        folder = root / "worked_examples" / name
        folder.mkdir(parents=True, exist_ok=True)
        workings = calculate_example(example, folder / f"{name}.xlsx")
        Calculation(workings, []).write(folder / f"{name}-record.xlsx", force=True)
        write_report(folder / f"{name}-record.xlsx", folder / f"{name}-report.pdf", force=True)
        write_page(folder / "README.md", example_page(name, example, workings))
        validation += ((name, *row) for row in figures(example, workings))
        sources += [f"- **{name}**: {example.source}."] if example.source else []
    index = ((f"[{name}]({name}/README.md)", example.title) for name, example in EXAMPLES.items())
    write_page(
        root / "worked_examples" / "README.md",
        ["# Worked examples", table(("Name", "What it shows"), index)],
    )
    about = (
        "Published values against eqbook's. `eqbook selftest` checks each to half of its last "
        "digit, or where a note says that the print is wrong, against the right value."
    )
    write_page(
        root / "docs" / "validation.md",
        [
            "# Validation",
            about,
            table(("Example", *FIGURE_HEADER), validation),
            "## Sources",
            "\n".join(sources),
        ],
    )
    write_page(root / "docs" / "input-tables.md", input_tables())
    write_page(root / "docs" / "corrections.md", corrections())


if __name__ == "__main__":
    regenerate(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parent.parent)
