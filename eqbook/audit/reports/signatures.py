"""Checking a report's digital signatures with pyHanko. Nothing here uses the network."""

import io
import logging
import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from asn1crypto import x509

from eqbook.audit.report_checks import ReportCheck, Signature
from eqbook.audit.reports.examination import Examination, examine
from eqbook.background import in_background
from eqbook.pdf.pages import Digester, drawing_of
from eqbook.pdf.report import MANIFEST, WORKBOOK, ReportFile
from eqbook.problems import Finding, InputError

with warnings.catch_warnings():
    warnings.simplefilter("ignore")  # pyHanko imports an algorithm that is on its way out.
    from pyhanko.pdf_utils.reader import PdfFileReader
    from pyhanko.sign import validation
    from pyhanko.sign.fields import enumerate_sig_fields
    from pyhanko.sign.validation.pdf_embedded import EmbeddedPdfSignature
    from pyhanko.sign.validation.settings import KeyUsageConstraints
    from pyhanko.sign.validation.status import SignatureCoverageLevel
    from pyhanko_certvalidator import ValidationContext

for _library in ("pyhanko", "pyhanko_certvalidator"):
    logging.getLogger(_library).addHandler(logging.NullHandler())

_UNKNOWN_SIGNER = "unknown"


def check(
    report: ReportFile,
    now: Examination,
    fingerprint: str,
    trusted: Sequence[bytes],
    checked: ReportCheck,
) -> None:
    """Add each signature to `checked`, and a finding for each that does not hold."""
    roots = list(map(x509.Certificate.load, trusted))
    embedded = _embedded(report)
    for mark in now.signed:
        name, byte_range = mark.field_name, list(map(int, mark.signature.get("/ByteRange", ())))
        found = embedded.get(tuple(byte_range))
        # pyHanko starts an event loop, which fails in a thread that has one, as in Jupyter.
        signature = (
            in_background(partial(_validated, found, roots, name)).result()
            if found
            else Signature(_UNKNOWN_SIGNER, False, False, name)
        )
        if signature.intact:
            changes, fault = _since(report, sum(byte_range[2:]), now, fingerprint)
            signature = replace(signature, changed_after=tuple(changes))
        else:
            fault = (
                "It is broken: the file was changed or saved again after signing, or this is no "
                "real signature. Use a copy of the file as it was signed."
            )
        checked.signatures.append(signature)
        if fault:
            message = f'The signature in the field "{name}" does not hold. {fault}'
            checked.findings.append(Finding("signature-broken", "report", message))


def _embedded(report: ReportFile) -> dict[tuple[int, ...], Any]:
    """Return the signatures that pyHanko can read, by the ranges of bytes that they sign."""
    try:
        reader = PdfFileReader(io.BytesIO(report.data), strict=False)
        if reader.encrypted:
            reader.decrypt("")
        fields = list(enumerate_sig_fields(reader, filled_status=True))
    except Exception:  # Then no signature is shown to be intact.
        return {}
    found = {}
    for name, _, field in fields:
        with suppress(Exception):
            signature = EmbeddedPdfSignature(reader, field, name)
            found[tuple(map(int, signature.byte_range))] = signature
    return found


def _validated(embedded: Any, roots: list[x509.Certificate], field: str) -> Signature:
    """Validate one signature. Its certificate must have been valid at the time that it states."""
    signer = _UNKNOWN_SIGNER
    try:
        signer, moment = _name_in(embedded.signer_cert), embedded.self_reported_timestamp
        context = ValidationContext(roots, moment=moment, allow_fetching=False, weak_hash_algos=())
        status: Any
        if embedded.sig_object_type == "/DocTimeStamp":
            status = validation.validate_pdf_timestamp(embedded, context, skip_diff=True)
        else:
            any_use = KeyUsageConstraints(
                key_usage={"digital_signature", "non_repudiation"}, match_all_key_usages=False
            )
            status = validation.validate_pdf_signature(
                embedded, context, context, key_usage_settings=any_use, skip_diff=True
            )
    except Exception:  # A forged or damaged signature can make the library raise anything.
        return Signature(signer, False, False, field)
    is_whole = status.coverage >= SignatureCoverageLevel.ENTIRE_REVISION
    intact = bool(status.intact and status.valid and is_whole)
    return Signature(
        signer, intact, intact and bool(status.trusted), field, moment and moment.isoformat()
    )


def _name_in(certificate: x509.Certificate) -> str:
    subject = certificate.subject.native
    names = (subject.get(key) for key in ("common_name", "organization_name", "email_address"))
    return ", ".join(map(str, filter(None, names)))[:200] or str(certificate.subject.human_friendly)


def _since(
    report: ReportFile, length: int, now: Examination, fingerprint: str
) -> tuple[list[str], str]:
    """Return what has changed since the file had this length, and why that is a fault if it is."""
    if not report.data[length:].strip():
        return [], ""
    try:
        signed = ReportFile(report.data[:length], report.name)
        then = examine(signed, fingerprint)
        is_same = _issued_parts(signed) == _issued_parts(report)
    except InputError:
        return ["the whole file"], "What was signed is not a report that can be read."
    if not is_same:
        changed = "its pages, its seal or its record"
        return [changed], f"After signing, someone changed {changed}."
    if then.findings and then.findings != now.findings:
        fault = f"The version that was signed was not as issued. {then.findings[0].message}"
        return ["something that the signer saw was removed"], fault
    return list(_changes(then, now)), ""


def _issued_parts(report: ReportFile) -> list[object]:
    """Return what no later version may change. With no seal, that includes the pages."""
    digester, pages = Digester(), () if report.manifest.pages else report.pages
    return [
        *(report.attachments.get(name) for name in (WORKBOOK, MANIFEST)),
        *(digester.digest(drawing_of(page)) for page in pages),
    ]


def _changes(then: Examination, now: Examination) -> Iterator[str]:
    """Yield a few words on each thing that one version has and the other has not."""
    earlier = {mark.field_name for mark in then.signed}
    yield from (
        f'a signature in "{mark.field_name}"'
        for mark in now.signed
        if mark.field_name not in earlier
    )
    yield from (
        brief for key, brief in now.additions.items() if brief and key not in then.additions
    )
    yield from (
        f"{brief} was removed"
        for key, brief in then.additions.items()
        if brief and key not in now.additions
    )
    if now.findings and not then.findings:
        yield "what the findings name"
