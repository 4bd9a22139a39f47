"""Reading the certificates that an auditor trusts."""

from pathlib import Path

from eqbook.files import read_file
from eqbook.problems import InputError


def read_certificates(path: Path) -> list[bytes]:
    """Return each certificate in a PEM or DER file, as DER."""
    from cryptography import x509  # Only --trust pays for loading it.
    from cryptography.hazmat.primitives.serialization import Encoding

    data = read_file(path)
    try:
        is_text = b"-----BEGIN" in data
        found = (
            x509.load_pem_x509_certificates(data)
            if is_text
            else [x509.load_der_x509_certificate(data)]
        )
    except ValueError:
        raise InputError(
            f"--trust: {path} holds no certificate. Export the certificate without its private "
            "key, as X.509 in DER or Base-64 (.cer, .crt or .pem)."
        ) from None
    return [certificate.public_bytes(Encoding.DER) for certificate in found]
