import io
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from pypdf import PdfReader

from certificates.pdf import SigningError, render, signing
from certificates.pdf.specimens import SPECIMENS
from tests.pdfs import pdfsig

pytestmark = pytest.mark.needs("poppler")
NOW = datetime(2026, 6, 1, tzinfo=UTC)


@pytest.fixture(scope="module")
def unsigned():
    return render(*SPECIMENS["seemp_2"])


@pytest.fixture(scope="module")
def office_file(tmp_path_factory):
    authority, own = (rsa.generate_private_key(65537, 2048) for _ in range(2))

    def certificate(name, key):
        return x509.CertificateBuilder(
            issuer_name=x509.Name.from_rfc4514_string("CN=Test Authority"),
            subject_name=x509.Name.from_rfc4514_string(f"CN={name}"),
            public_key=key.public_key(),
            serial_number=x509.random_serial_number(),
            not_valid_before=datetime(2026, 1, 1, tzinfo=UTC),
            not_valid_after=datetime(2027, 1, 1, tzinfo=UTC),
        ).sign(authority, hashes.SHA256())

    path = tmp_path_factory.mktemp("keys") / "office.p12"
    path.write_bytes(
        pkcs12.serialize_key_and_certificates(
            b"office",
            own,
            certificate("Ship Registry", own),
            [certificate("Test Authority", authority)],
            serialization.BestAvailableEncryption("sécret".encode()),
        )
    )
    return path


def test_poppler_accepts_the_signature_and_sees_a_changed_byte(unsigned, tmp_path):
    signed = signing.sign(unsigned, signing.generated_key(tmp_path / "key.p12", "Harbour Office"))
    verdict = pdfsig(signed, tmp_path)
    for words in ("Signature is Valid", "ETSI.CAdES.detached", "Total document signed"):
        assert words in verdict
    assert "Harbour Office (self-signed)" in verdict

    changed = bytearray(signed)
    changed[signed.index(b"stream") + 20] ^= 1
    assert "Digest Mismatch" in pdfsig(bytes(changed), tmp_path)


def test_signing_keeps_the_pdf_a_claim(unsigned, tmp_path):
    signed = signing.sign(unsigned, signing.generated_key(tmp_path / "key.p12", "Office"))
    reader = PdfReader(io.BytesIO(signed))
    assert reader.xmp_metadata.pdfaid_part == "2"
    assert "/OutputIntents" in reader.root_object


def test_the_generated_key_is_private_and_made_once_even_in_a_race(tmp_path):
    path = tmp_path / "keys" / "key.p12"
    with ThreadPoolExecutor(4) as pool:
        keys = list(pool.map(lambda _: signing.generated_key(path, "Регистр " * 20), range(4)))
    assert len({key.fingerprint for key in keys}) == 1
    assert keys[0].self_signed
    assert list(path.parent.iterdir()) == [path]
    assert path.stat().st_mode & 0o777 == 0o600


def test_the_offices_own_key_signs(unsigned, office_file, tmp_path):
    key = signing.office_key(office_file, "sécret", now=NOW)
    verdict = pdfsig(signing.sign(unsigned, key), tmp_path)
    assert not key.self_signed
    assert "Ship Registry" in verdict
    assert "Signature is Valid" in verdict


def test_a_key_that_cannot_be_used_says_why(office_file, tmp_path):
    with pytest.raises(SigningError, match="password is wrong"):
        signing.office_key(office_file, "other", now=NOW)
    with pytest.raises(SigningError, match="to 2027-01-01 only"):
        signing.office_key(office_file, "sécret", now=NOW.replace(year=2027))
    with pytest.raises(SigningError, match="cannot be read"):
        signing.office_key(tmp_path / "absent.p12", "", now=NOW)
