"""What the checks of a report have found. This module loads no PDF library."""

from dataclasses import dataclass, field

from eqbook.problems import Finding

NOT_CHECKED = "The pages were not checked"


@dataclass(frozen=True)
class Signature:
    """One digital signature.

    signer: the name in its certificate.
    intact: whether it is valid for the version of the file that was signed.
    trusted: whether it is intact, and its certificate leads to one that the auditor gave.
    signed_at: the time that the signer's computer stated, in ISO form.
    changed_after: what has been added to the file or changed in it since.
    """

    signer: str
    intact: bool
    trusted: bool
    field: str = ""
    signed_at: str | None = None
    changed_after: tuple[str, ...] = ()

    @property
    def description(self) -> str:
        when = f" on {self.signed_at[:10]}" if self.signed_at else ""
        start = f'"{self.signer}" signed{when}, in the field "{self.field}".'
        if not self.intact:
            return f"{start} The signature is BROKEN."
        trust = (
            "Its certificate leads to one given with --trust."
            if self.trusted
            else "Its certificate leads to none given with --trust, so anyone may have made it."
        )
        later = "; ".join(self.changed_after) or "nothing"
        return f"{start} The signature is intact. {trust} Changed after it: {later}."


@dataclass
class ReportCheck:
    """`extract` has the items that the report is for, unless it is the whole report."""

    findings: list[Finding]
    notes: list[str]
    pages_checked: bool
    extract: list[str] | None = None
    signatures: list[Signature] = field(default_factory=list)
