"""Digital signatures, made here with invented certificates."""

import asyncio
import io
import socket
import warnings
from datetime import UTC, datetime
from pathlib import Path

import pypdf
import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

import eqbook
from tests.audit.pdf_edits import (
    MARGIN,
    OTHER_SOFTWARE,
    UNSEALED,
    WHITE,
    changed,
    faults,
    in_manifest,
    mark,
    merged,
    place_of,
    verified,
    words,
)
from tests.helpers import codes, run, saved

with warnings.catch_warnings():
    warnings.simplefilter("ignore")
    from pyhanko.keys import load_certs_from_pemder_data, load_private_key_from_pemder_data
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import signers
    from pyhanko_certvalidator.registry import SimpleCertificateStore

PEM = serialization.Encoding.PEM


class Office:
    """A key with its certificate. One with no issuer is an authority."""

    def __init__(self, name, issuer=None, until=2099):
        self.key, self.name = (
            ec.generate_private_key(ec.SECP256R1()),
            x509.Name.from_rfc4514_string(f"CN={name}"),
        )
        where = x509.UniformResourceIdentifier("http://127.0.0.1:9/list.crl")
        uses = [True, True, False, False, False, not issuer, not issuer, False, False]
        self.certificate = (
            x509.CertificateBuilder((issuer or self).name, self.name, self.key.public_key(), 1)
            .not_valid_before(datetime(2000, 1, 1))
            .not_valid_after(datetime(until, 1, 1))
            .add_extension(x509.BasicConstraints(not issuer, None), critical=True)
            .add_extension(x509.KeyUsage(*uses), critical=True)
            .add_extension(
                x509.CRLDistributionPoints([x509.DistributionPoint([where], None, None, None)]),
                critical=False,
            )
            .sign((issuer or self).key, hashes.SHA256())
        )

    def file(self, encoding=PEM):
        return saved(
            self.certificate.public_bytes(encoding), f"{self.name.rfc4514_string()[3:]}.cer"
        )

    def sign(self, path, field="Checked by", name="signed.pdf", **options):
        secret = self.key.private_bytes(
            PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        )
        (certificate,) = load_certs_from_pemder_data(self.certificate.public_bytes(PEM))
        key = load_private_key_from_pemder_data(secret, None)
        signer = signers.SimpleSigner(certificate, key, SimpleCertificateStore())
        writer = IncrementalPdfFileWriter(io.BytesIO(Path(path).read_bytes()))
        details = signers.PdfSignatureMetadata(field, name="Someone else", **options)
        return saved(signers.sign_pdf(writer, details, signer).getvalue(), name)


AUTHORITY = Office("Invented plant authority")
QA, MANAGER = Office("Invented QA office", AUTHORITY), Office("Invented head office", AUTHORITY)


@pytest.fixture
def issued(report):
    changed(report, OTHER_SOFTWARE, name="issued.pdf")  # So that no test waits for the typesetter.
    return Path("issued.pdf")


def brief(found):
    return [
        (signed["signer"], signed["intact"], signed["trusted"]) for signed in found["signatures"]
    ]


def test_the_sign_off_block_has_three_empty_signature_fields(report):
    fields = pypdf.PdfReader(report).get_fields()
    assert {name: (field["/FT"], field.value) for name, field in fields.items()} == {
        f"{step} by": ("/Sig", None) for step in ("Prepared", "Checked", "Approved")
    }
    assert verified(report)["signatures"] == []


@pytest.mark.covers("signatures")
def test_a_signature_names_its_certificate_and_is_trusted_only_if_that_was_given(
    report, monkeypatch
):
    signed = QA.sign(report)
    connect, ports = socket.socket.connect, []  # On Windows, asyncio connects to itself.
    monkeypatch.setattr(
        socket.socket, "connect", lambda plug, to: ports.append(to[1]) or connect(plug, to)
    )
    assert brief(verified(signed)) == [("Invented QA office", True, False)]
    for trusted in (AUTHORITY.file(), AUTHORITY.file(serialization.Encoding.DER), QA.file()):
        found = verified(signed, "--trust", trusted)
        assert (found["ok"], found["notes"], brief(found)) == (
            True,
            [],
            [("Invented QA office", True, True)],
        )
    namesake = Office("Invented plant authority").file()
    assert brief(verified(signed, "--trust", namesake)) == [("Invented QA office", True, False)]
    assert eqbook.verify(signed, trust=[namesake]) == []
    assert codes(eqbook.verify(signed, trust=[namesake], strict=True)) == {"signature-untrusted"}
    assert "Changed after it: nothing." in " ".join(run("verify", signed).stdout.split())
    assert 9 not in ports, "It asked for the list of revoked certificates."


def test_a_signature_is_checked_inside_an_event_loop_as_in_a_notebook(issued):
    async def in_a_cell(signed):
        return eqbook.verify(signed)

    assert asyncio.run(in_a_cell(QA.sign(issued))) == []


def test_a_certificate_counts_as_it_was_at_the_time_of_signing(issued, monkeypatch):
    class Earlier(datetime):
        @classmethod
        def now(cls, tz=None):
            return datetime(2010, 5, 1, tzinfo=UTC)

    expired = Office("Invented former office", AUTHORITY, until=2011)
    too_late = expired.sign(issued, name="late.pdf")
    monkeypatch.setattr("pyhanko.sign.signers.pdf_signer.datetime", Earlier)
    in_time = verified(expired.sign(issued), "--trust", AUTHORITY.file())
    assert (in_time["signatures"][0]["trusted"], in_time["signatures"][0]["signed_at"][:10]) == (
        True,
        "2010-05-01",
    )
    assert brief(verified(too_late, "--trust", AUTHORITY.file()))[0][1:] == (True, False)


def test_what_came_after_each_signature_is_named(issued):
    changed(QA.sign(issued), mark("Text", MARGIN, Contents="Agreed"), incremental=True)
    found = verified(MANAGER.sign("changed.pdf", "Approved by"))
    assert found["ok"]
    assert [signed["changed_after"] for signed in found["signatures"]] == [
        ['a signature in "Approved by"', "a sticky note on page 1"],
        [],
    ]


def test_an_old_report_can_be_signed_in_a_field_of_its_own():
    found = verified(QA.sign(UNSEALED, "Review"))
    assert (found["ok"], brief(found)) == (True, [("Invented QA office", True, False)])


def with_a_changed_byte(path):
    return saved(path.read_bytes().replace(b"Someone else", b"Someone elsf"), "byte.pdf")


def saved_again(path):
    changed(path)
    return "changed.pdf"


def with_a_new_seal(path):
    changed(path, in_manifest(paper="letter"), incremental=True)
    return "changed.pdf"


@pytest.mark.covers("signatures")
@pytest.mark.parametrize(
    ("edit", "intact"),
    [(with_a_changed_byte, False), (saved_again, False), (with_a_new_seal, True)],
)
def test_a_signature_that_does_not_vouch_for_the_file_fails(issued, edit, intact):
    found = verified(edit(QA.sign(issued)), "--trust", AUTHORITY.file())
    assert faults(found) == [("signature-broken", "report")]
    assert found["signatures"][0]["intact"] == intact


def test_a_page_of_an_old_report_cannot_be_changed_after_signing():
    found = changed(QA.sign(UNSEALED, "Review"), merged(words("0.84", 99, 700)), incremental=True)
    assert faults(found) == [("signature-broken", "report")]


def test_what_hid_the_verdict_from_the_signer_fails_also_once_it_is_removed(issued):
    changed(issued, mark("Stamp", place_of(issued, "not"), WHITE), name="shown.pdf")
    found = changed(
        QA.sign("shown.pdf"), lambda writer: writer.pages[0]["/Annots"].pop(), incremental=True
    )
    assert faults(found) == [("signature-broken", "report")]
    assert "The version that was signed was not as issued" in found["findings"][0]["message"]


def test_a_name_in_a_field_is_no_signature(issued):
    forged = mark(
        "Widget", MARGIN, words("Signed"), FT="/Sig", T="QA", V={"Name": "Invented QA office"}
    )
    found = changed(issued, forged)
    assert (faults(found), brief(found)) == (
        [("signature-broken", "report")],
        [("unknown", False, False)],
    )


def test_a_file_that_is_no_certificate_is_refused(report):
    outcome = run("verify", report, "--trust", saved(b"Not one", "a.cer"))
    assert outcome.exit_code == 2 and "holds no certificate" in outcome.stderr
