"""The summary's fixed text: assumptions, sign-off, provenance, and a guide to the record."""

from collections.abc import Iterator, Sequence
from itertools import islice

from eqbook.inputs.model import Inputs
from eqbook.inputs.schema import ASSUMPTIONS, SOURCE, TEN_DEGREE_RULE
from eqbook.layout.model import Block, Form, Heading, Role, Text
from eqbook.layout.placing import Page
from eqbook.methods.shared.equations import RULE_ENERGY
from eqbook.methods.shared.papers import PAPERS
from eqbook.problems import short_list
from eqbook.record.summary import topics
from eqbook.record.summary.grid import ACROSS, labelled
from eqbook.version import software_versions

_MOST_SOURCES = 60
_LEGEND = (
    (
        "Input",
        Role.INPUT,
        "An input, as typed. Type over it to see how the results change. The record then says "
        "that it has changed.",
    ),
    ("Working", Role.WORKING, "A live formula, one step of the calculation."),
    (
        "Result",
        Role.RESULT,
        "A live formula that is reported. It is never rounded, only shown to a few digits.",
    ),
    (
        "Fixed at issue",
        Role.LINK,
        "A row number that links to a name, or a value for comparison. To change a name or add a "
        "row, rerun eqbook.",
    ),
    (
        "Fitted in Python",
        Role.FITTED,
        "A constant from a likelihood or a cubic, which live formulas prove.",
    ),
)


def assumptions(inputs: Inputs) -> Iterator[Block]:
    """Yield the summary's section on assumptions."""
    yield Heading("Assumptions")
    yield from (Text(assumption, topic=topics.ASSUMPTIONS) for assumption in _assumed(inputs))


def _assumed(inputs: Inputs) -> Iterator[str]:
    """Yield the user's assumptions, and then those that the methods make."""
    table = inputs.get(ASSUMPTIONS)
    for number, entry in enumerate(table.entries if table else (), 1):
        values = entry.values
        basis = f" Basis: {values['basis']}" if values.get("basis") else ""
        open_item = "NEEDS CONFIRMATION. " if values.get("unconfirmed") == "yes" else ""
        yield (f"{number}. {open_item}{values['assumption']}{basis}")
    if any(TEN_DEGREE_RULE in table.typed("energy") for table in inputs.tables.values()):
        yield (
            f"An energy typed as {TEN_DEGREE_RULE} is {RULE_ENERGY} eV. That holds only if the "
            "equipment passed its aging test."
        )
    yield (
        "The methods take aging to follow the Arrhenius equation, with one activation energy "
        "from test to service. The record claims conformance to no standard, and the plant's "
        "own basis governs margins and limits."
    )


def sign_off(inputs: Inputs) -> Iterator[Block]:
    """Yield the summary's block for names, dates and signatures."""
    given = inputs.identification
    yield Heading("Sign-off")
    yield Form(
        [
            [
                (f"{step} by", Role.LABEL, 1), (given.get(f"{step} by"), Role.SIGNATURE, 3),
                (f"{step} on", Role.LABEL, 2), (given.get(f"{step} on"), Role.SIGNATURE, 2),
                ("Signature", Role.LABEL, 1), (None, Role.SIGNATURE, 4),
            ]
            for step in ("Prepared", "Checked", "Approved")
        ],
        topics.SIGN_OFF,
    )  # fmt: skip


def provenance(inputs: Inputs) -> Iterator[Block]:
    """Yield the blocks that name each input file, how it was read, and the software."""
    software = ", ".join(f"{name} {version}" for name, version in software_versions().items())
    files = inputs.files
    yield Heading("Input files and software")
    rows = [
        row
        for file in files
        for row in (
            labelled(file.name, f"SHA-256 {file.sha256}"),
            *(labelled("How it was read", text) for text in _paragraphs(file.notes)),
        )
    ]
    yield Form([*rows, labelled("Software", software)], topics.FILES)


def references(pages: Sequence[Page], inputs: Inputs) -> Iterator[Block]:
    """Yield the list of the papers that the formulas cite, and of the user's own sources."""
    cited = {
        run.quantity.source.partition(",")[0] for page in pages for run in page.runs if run.quantity
    }
    papers = [labelled(name, paper) for name, paper in PAPERS.items() if name in cited]
    if rows := [*papers, *(labelled(*source) for source in _own_sources(inputs))]:
        yield from (Heading("References"), Form(rows, topics.REFERENCES))


def _own_sources(inputs: Inputs) -> Iterator[tuple[str, str]]:
    """Yield each source that the inputs name, beside the tables that name it."""
    tables: dict[str, list[str]] = {}
    for schema, table in inputs.tables.items():
        for source in table.names(SOURCE.key):
            tables.setdefault(source, []).append(schema.name)
    for source, names in islice(tables.items(), _MOST_SOURCES):
        yield f"For {short_list(names, 3)}", source
    if (rest := len(tables) - _MOST_SOURCES) > 0:
        yield "Other sources", f"The input tables name {rest:,} more."


def _paragraphs(sentences: Sequence[str]) -> list[str]:
    """Join sentences into pieces that each fit into Excel's tallest row."""
    pieces = [""]
    for sentence in sentences:
        if len(pieces[-1]) > 800:
            pieces.append("")
        pieces[-1] = f"{pieces[-1]} {sentence}".strip()
    return pieces


def legend() -> Iterator[Block]:
    """Yield the legend of the cells' looks."""
    yield Heading("How cells look")
    yield Form(
        [
            [
                (name, Role.SAMPLE_INPUT if role is Role.INPUT else role, 1),
                (meaning, Role.NOTE, ACROSS - 1),
            ]
            for name, role, meaning in _LEGEND
        ]
    )
