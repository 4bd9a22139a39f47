"""Write templates/, worked_examples/ and the generated pages of docs/.

python -m docs.regenerate [FOLDER]
"""

import sys
from collections.abc import Iterator
from pathlib import Path

from docs import validation
from docs.markdown import table, write_page
from docs.validation import FIGURE_HEADER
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

WITH_REPORT = ("dc170", "solenoid-valve")
"""The examples whose reports are kept. A PDF is too heavy to keep in git for each."""


def figures(example: Example, workings: Workings) -> list[tuple[str, ...]]:
    return [
        (figure.label, figure.printed, f"{computed(figure, workings):.10g}", figure.why)
        for figure in example.figures
    ]


def example_page(name: str, example: Example, workings: Workings) -> Iterator[str]:
    yield f"# {example.title}"
    yield example.about
    yield f"Source: {example.source}." if example.source else "The data are invented."
    files = [f"{name}.xlsx", f"{name}-record.xlsx"]
    if name in WITH_REPORT:
        files.append(f"{name}-report.pdf")
    links = ", ".join(f"[{file}]({file})" for file in files)
    yield f"The files are {links}. These commands write the input, the record and the report:"
    yield f"```console\n$ eqbook example {name}\n$ eqbook calc {name}.xlsx --report\n```"
    leading = [f"**{conclusion.sentence}**" for conclusion in conclusions(workings)]
    yield "\n".join(f"- {line}" for line in (*leading, *details(workings.digests)))
    if example.figures:
        yield table(FIGURE_HEADER, figures(example, workings))


def input_tables() -> Iterator[str]:
    yield "# Input tables"
    yield (
        "eqbook recognises a table by its headers. The sheet's name matters only if the headers "
        "fit two tables. *Italic* columns are optional. "
        "[Reading files](reading-files.md) says how freely a table may be typed."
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
    labels = ", ".join(IDENTIFICATION_FIELDS)
    yield from ("## Record", f"This sheet has the same layout, with the labels {labels}.")


def corrections() -> Iterator[str]:
    yield "# Corrections"
    yield (
        "**An earlier release of eqbook could give a wrong result in the situations on this "
        "page.** To find out whether your records are affected, run "
        "`eqbook verify --current FOLDER` on your archive after each upgrade."
    )
    yield (
        "An affected record still verifies, because nobody has changed it since it was signed. But "
        "`eqbook verify` adds CORRECTED SINCE ISSUE, and gives the item, its result as issued and "
        "its result today. With `--current`, the record fails. If a result differs from today's "
        "and no correction explains the difference, the record always fails."
    )
    yield (
        "Some faults were in the reading of input files. A record holds its inputs as they were "
        "read, so calculating it again cannot show such a fault. `eqbook verify` reports one only "
        "if the record shows a sign of it. A sign can be a false alarm, and some faults leave no "
        "sign. For those, only the original input files can tell."
    )
    rows = (
        (f"`{correction.code}`", correction.touches, correction.action)
        for correction in CORRECTIONS
    )
    yield table(("Code", "What went wrong", "What to do"), rows)


def regenerate(root: Path) -> None:
    (root / "templates").mkdir(exist_ok=True)
    for name, template in TEMPLATES.items():
        (root / "templates" / f"{name}.xlsx").write_bytes(template_bytes(template))
    published, sources = [], []
    for name, example in EXAMPLES.items():
        folder = root / "worked_examples" / name
        folder.mkdir(parents=True, exist_ok=True)
        workings = calculate_example(example, folder / f"{name}.xlsx")
        Calculation(workings, []).write(folder / f"{name}-record.xlsx", force=True)
        if name in WITH_REPORT:
            write_report(folder / f"{name}-record.xlsx", folder / f"{name}-report.pdf", force=True)
        write_page(folder / "README.md", example_page(name, example, workings))
        published += ((name, *row) for row in figures(example, workings))
        sources += [f"- **{name}**: {example.source}."] if example.source else []
    index = ((f"[{name}]({name}/README.md)", example.title) for name, example in EXAMPLES.items())
    write_page(
        root / "worked_examples" / "README.md",
        ["# Worked examples", table(("Name", "What it shows"), index)],
    )
    write_page(root / "docs" / "validation.md", validation.page(published, sources))
    write_page(root / "docs" / "input-tables.md", input_tables())
    write_page(root / "docs" / "corrections.md", corrections())


if __name__ == "__main__":
    regenerate(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parent.parent)
