"""Examining one version of a report's file, from its own content alone."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from eqbook.audit.reports import structure
from eqbook.audit.reports.additions import PageAdditions
from eqbook.audit.reports.marks import Mark, marks_on
from eqbook.audit.reports.pages import IssuedPage, issued_pages
from eqbook.pdf.pages import Digester
from eqbook.pdf.rendering import Renderer, redrawn
from eqbook.pdf.report import MANIFEST, WORKBOOK, ReportFile, attachment_digest
from eqbook.problems import Finding


@dataclass
class Examination:
    """What was found. `additions` names each harmless one briefly, by a key that identifies it."""

    findings: list[Finding] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    additions: dict[object, str] = field(default_factory=dict)
    signed: list[Mark] = field(default_factory=list)


def examine(report: ReportFile, fingerprint: str) -> Examination:
    """Compare a report with its seal, and judge all that was added to it."""
    with report.reading():
        renderer = Renderer(report.data)
        if len(renderer) != len(report.pages):
            raise report.malformed("two programs count its pages differently")
        pages, findings = issued_pages(report, renderer, fingerprint)
        found = Examination([*_changed_attachments(report), *findings, *structure.findings(report)])
        found.signed = [mark for page in report.pages for mark in marks_on(page) if mark.signature]
        found.signed += structure.fields_on_no_page(report, found.signed)
        _judge_pages(report, renderer, pages, found)
    for name in sorted(report.attachments.keys() - {WORKBOOK, MANIFEST}):
        found.notes.append(f'The file "{name}" was attached to the PDF. eqbook has not read it.')
        found.additions[name, attachment_digest(report.attachments[name])] = f'the file "{name}"'
    return found


def _changed_attachments(report: ReportFile) -> Iterator[Finding]:
    """Yield a finding for each sealed attachment that was changed, and for other colours."""
    if report.manifest.pages and Digester().of_colours(report.root) not in (
        "",
        report.manifest.colours,
    ):
        message = "The colour profile was replaced, which can change how every page is shown."
        yield Finding("object-added", "report", message)
    for name, digest in report.manifest.attachments.items():
        if attachment_digest(report.attachments.get(name, b"")) != digest:
            message = f'The attachment "{name}" is not the file that was issued with the report.'
            yield Finding("attachment-changed", "report", message)


def _judge_pages(
    report: ReportFile, renderer: Renderer, pages: list[IssuedPage], found: Examination
) -> None:
    """Add what each page shows beyond what was issued."""
    issued = redrawn([(page.drawing, ()) for page in pages]) if pages else None
    for index, page in enumerate(pages):
        assert issued is not None
        for addition in PageAdditions(report, renderer, page, issued, index).judged():
            if addition.finding:
                found.findings.append(addition.finding)
            else:
                found.notes += [addition.note] if addition.note else []
                found.additions[addition.key] = addition.brief
