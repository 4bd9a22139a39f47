"""The first sheet: what was calculated, what came out, and who signs for it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from eqbook import sheet_names
from eqbook.inputs.model import Inputs
from eqbook.inputs.schema import ASSUMPTIONS, TEN_DEGREE_RULE
from eqbook.inputs.settings import IDENTIFICATION
from eqbook.layout.model import (
    FINGERPRINT,
    Block,
    Cells,
    Fill,
    Form,
    Formula,
    Heading,
    Look,
    Quantity,
    Role,
    Sheet,
    Table,
    Text,
)
from eqbook.layout.placing import Placed
from eqbook.layout.references import References
from eqbook.methods.shared.equations import NOT_AVAILABLE, NOT_QUALIFIED, RULE_ENERGY
from eqbook.methods.shared.formulas.columns import link
from eqbook.methods.shared.formulas.sections import Digest
from eqbook.record import overview, reconciliation_sheet
from eqbook.record.conclusions import ROWS_SHOWN, conclusions, grouped_warnings, headlines
from eqbook.record.workings import Workings
from eqbook.version import software_versions
from eqbook.xlsx.addresses import located

_WIDTHS = (25, *(12,) * 7, 5.5)
_ACROSS = len(_WIDTHS)
_LEGEND = (
    (
        "Input",
        Role.INPUT,
        "As typed. Type over it to see the results move; the record then says that it has changed.",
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
        "A row number that stands for a name, or a value for comparison. To change a name or add "
        "a row, rerun eqbook.",
    ),
    (
        "Fitted in Python",
        Role.FITTED,
        "A constant from a maximum-likelihood fit, which live formulas prove.",
    ),
)


def settings_used(inputs: Inputs) -> list[str]:
    return ["Kelvin_offset", *(["Rankine_offset"] if _uses_fahrenheit(inputs) else [])]


def _uses_fahrenheit(inputs: Inputs) -> bool:
    return any(
        unit == "°F" and table.schema[key].kind == "temperature"
        for table in inputs.tables.values()
        for key, unit in table.units.items()
    )


def _row(label: str, text: Any, role: Role = Role.LABEL) -> list[tuple[Any, Role, int]]:
    return [(label, Role.LABEL, 1), (text, role, _ACROSS - 1)]


class Summary:
    def __init__(self, workings: Workings) -> None:
        self.inputs, self.digests, self.warnings = (
            workings.inputs,
            workings.digests,
            workings.warnings,
        )
        self.references = References(workings.pages)

    def sheet(self, contents: Mapping[str, str]) -> Sheet:
        given, warnings = self.inputs.identification, self.warnings
        look = Look(role=Role.STATUS, alarm=reconciliation_sheet.CHANGED, span=_ACROSS - 1)
        status = Formula(
            "status", "Live check", "", reconciliation_sheet.status_formula(), look=look
        )
        blocks = [
            Heading("Environmental qualification: calculation record", Role.TITLE),
            Form(
                [
                    *(_row(label, given[label]) for label in IDENTIFICATION if label in given),
                    _row("Fingerprint", FINGERPRINT, Role.STATUS),
                ]
            ),
            Cells("summary", {"status": reconciliation_sheet.AS_ISSUED}, [status]),
            Heading("Conclusions, as issued"),
            *map(Text, [*headlines(self.digests), *conclusions(self.digests)]),
            *self._counts(),
            *self._replacements(),
            *(block for digest in self.digests for block in self._results(digest)),
            Heading("Warnings"),
            Form([_row(*line) for line in grouped_warnings(warnings)])
            if warnings
            else Text("None."),
            *self._assumptions(),
            *self._sign_off(),
            *self._provenance(),
            *_guide(contents),
        ]
        return Sheet(sheet_names.SUMMARY, blocks, "", _WIDTHS, portrait=True)

    def _counts(self) -> Iterator[Block]:
        judged = [
            each for each in self.digests if (each.table, "verdict") in self.references.placed
        ]
        cells = [
            Formula(
                each.table,
                each.title,
                f"of {each.rows['verdict'].count():,}",
                f'COUNTIF({{{each.table}.verdict:all}}, "{NOT_QUALIFIED}")',
                look=Look("#,##0", role=Role.RESULT),
            )
            for each in judged
        ]
        if cells:
            yield Heading("How many are not qualified")
            yield Cells(
                "counts",
                {each.table: overview.count_not_qualified(each.rows) for each in judged},
                cells,
            )

    def _replacements(self) -> Iterator[Block]:
        for digest in self.digests:
            if (digest.table, "replace_by") in self.references.placed and len(
                due := overview.earliest_due(digest.rows)
            ):
                yield Heading(f"Earliest replacement dates: {digest.title.lower()}")
                columns = [digest.life or "", "replace_by"]
                yield self._table(
                    f"due {digest.table}", replace(digest, columns=columns), list(due.index[:5])
                )

    def _results(self, digest: Digest) -> Iterator[Block]:
        rows = list(overview.most_pressing(digest.rows, digest.life).index[:ROWS_SHOWN])
        yield Heading(digest.title)
        if len(rows) < len(digest.rows):
            order = (
                "that needed attention first when issued"
                if digest.life or "verdict" in digest.rows
                else "that come first"
            )
            yield Text(
                f"The {len(rows)} of {len(digest.rows):,} {order}. The calculation sheets have all."
            )
        yield self._table(f"summary of {digest.title}", digest, rows)

    def _table(self, name: str, digest: Digest, rows: list[int]) -> Table:
        values: dict[str, Any] = {
            "item": digest.rows["item"][rows].tolist(),
            "number": [row + 1 for row in rows],
        }
        columns = []
        for key in digest.columns:
            quantity, values[key], values[f"{key}_scale"] = self._column(digest, key, rows)
            columns.append(quantity)
            if quantity.unit == "°C" and _uses_fahrenheit(self.inputs):
                values[f"{key}_f"] = overview.in_fahrenheit(values[key], self.inputs.settings)
                formula = (
                    f"IF(ISNUMBER({{{key}}}), ({{{key}}} + {{Kelvin_offset}}) * 1.8 - "
                    f"{{Rankine_offset}}, {{{key}}})"
                )
                converted = replace(quantity, name=f"{key}_f", unit="°F", text=formula)
                columns.append(replace(converted, source="Unit conversion"))
        columns = columns[2 - _ACROSS :]  # With °F beside °C, the first may find no room.
        spare = _ACROSS - 2 - len(columns)
        columns = [
            each if spare else replace(each, look=replace(each.look, span=1)) for each in columns
        ]
        label = (
            "Material"
            if digest.scopes
            else self.references.placed[digest.table, "item"].quantity.label
        )
        return Table(
            name,
            values,
            [
                Quantity("item", label),
                *columns,
                *([] if digest.scopes else [link("number", "No.")]),
            ],
        )

    def _column(
        self, digest: Digest, key: str, rows: list[int]
    ) -> tuple[Formula, list[Any], list[float]]:
        """A column that shows another sheet's, with its values and scales."""
        placed = self.references.placed
        formula: str | list[Fill] = f"{{{digest.table}.{key}@number}}"
        sources: list[tuple[Placed | None, int]] = [
            (placed.get((digest.table, key)), row) for row in rows
        ]
        if digest.scopes:
            scopes = [digest.scopes[row] for row in rows]
            sources = [(placed.get((scope, key)), 0) for scope in scopes]
            formula = [
                Fill(f"{{{scope}.{key}}}" if (scope, key) in placed else f'"{NOT_AVAILABLE}"')
                for scope in scopes
            ]
        original = next(
            placed[scope, key] for scope in (*digest.scopes, digest.table) if (scope, key) in placed
        ).quantity
        span = 2 if original.look.width > 13 else 1
        look = Look(original.look.digits, role=Role.RESULT, alarm=original.look.alarm, span=span)
        quantity = Formula(
            key, original.label, original.unit, formula, look=look, scale=f"{key}_scale"
        )
        values = [each.values[row] if each else NOT_AVAILABLE for each, row in sources]
        scales = [
            0 if not each else each.scale[row] if isinstance(each.scale, list) else each.scale
            for each, row in sources
        ]
        return quantity, values, scales

    def _assumptions(self) -> Iterator[Block]:
        table = self.inputs.get(ASSUMPTIONS)
        yield Heading("Assumptions")
        for number, entry in enumerate(table.entries if table else (), 1):
            values = entry.values
            basis = f" Basis: {values['basis']}" if values.get("basis") else ""
            open_item = "NEEDS CONFIRMATION. " if values.get("unconfirmed") == "yes" else ""
            yield Text(f"{number}. {open_item}{values['assumption']}{basis}")
        if any(TEN_DEGREE_RULE in each.typed("energy") for each in self.inputs.tables.values()):
            yield Text(
                f"An energy typed as {TEN_DEGREE_RULE} is {RULE_ENERGY} eV. That holds only if the "
                "equipment passed its aging test."
            )
        yield Text(
            "The methods take aging to follow the Arrhenius equation, with one activation energy "
            "from test to service. The record claims conformance to no standard, and the plant's "
            "own basis governs margins and limits."
        )

    def _sign_off(self) -> Iterator[Block]:
        given = self.inputs.identification
        yield Heading("Sign-off")
        yield Form(
            [
                [
                    (f"{step} by", Role.LABEL, 1), (given.get(f"{step} by"), Role.SIGNATURE, 2),
                    (f"{step} on", Role.LABEL, 1), (given.get(f"{step} on"), Role.SIGNATURE, 1),
                    ("Signature", Role.LABEL, 1), (None, Role.SIGNATURE, 3),
                ]
                for step in ("Prepared", "Checked", "Approved")
            ]
        )  # fmt: skip

    def _provenance(self) -> Iterator[Block]:
        software = ", ".join(f"{name} {version}" for name, version in software_versions().items())
        files = self.inputs.files
        yield Heading("Input files and software")
        rows = [
            row
            for each in files
            for row in (
                _row(each.name, f"SHA-256 {each.sha256}"),
                *(_row("How it was read", text) for text in _paragraphs(each.notes)),
            )
        ]
        yield Form([*rows, _row("Software", software)])


def _paragraphs(sentences: Sequence[str]) -> list[str]:
    """Sentences joined into pieces that fit the tallest row."""
    pieces = [""]
    for sentence in sentences:
        if len(pieces[-1]) > 800:
            pieces.append("")
        pieces[-1] = f"{pieces[-1]} {sentence}".strip()
    return pieces


def _guide(contents: Mapping[str, str]) -> Iterator[Block]:
    yield Heading("How cells look")
    yield Form(
        [
            [
                (name, Role.SAMPLE_INPUT if role is Role.INPUT else role, 1),
                (meaning, Role.NOTE, _ACROSS - 1),
            ]
            for name, role, meaning in _LEGEND
        ]
    )
    yield Heading("Contents")
    names = list(contents)
    values = {
        "sheet": names,
        "purpose": list(contents.values()),
        "jump": [located(name, 0, 0) for name in names],
    }
    yield Table(
        "contents",
        values,
        [
            Quantity("sheet", "Sheet", look=Look(jumps="jump")),
            Quantity("purpose", "What it holds", look=Look(span=_ACROSS - 1)),
        ],
    )
