"""PAdES signatures, with the office's PKCS#12 key or a generated, self-signed one."""

import io
import os
import tempfile
import warnings
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509.oid import NameOID

from certificates.pdf.errors import SigningError

with warnings.catch_warnings():
    # pyHanko imports a key type that we never use, and the warning would reach the terminal.
    warnings.filterwarnings("ignore", "DSA is deprecated")
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import fields, signers

GENERATED_KEY_YEARS = 30


@dataclass(frozen=True, slots=True)
class Key:
    signer: signers.SimpleSigner
    certificate: x509.Certificate

    @property
    def subject(self) -> str:
        names = self.certificate.subject.get_attributes_for_oid(NameOID.COMMON_NAME)
        return str(names[0].value) if names else self.certificate.subject.rfc4514_string()

    @property
    def self_signed(self) -> bool:
        return self.certificate.issuer == self.certificate.subject

    @property
    def fingerprint(self) -> str:
        return self.certificate.fingerprint(hashes.SHA256()).hex()


def office_key(path: Path, password: str, *, now: datetime) -> Key:
    """Load the key in a PKCS#12 file, refusing one whose certificate is not in date."""
    key = _load(path, password)
    first, last = key.certificate.not_valid_before_utc, key.certificate.not_valid_after_utc
    if not first <= now <= last:
        raise SigningError(
            f"The signing key {path.name} is valid from {first:%Y-%m-%d} to {last:%Y-%m-%d} only."
        )
    return key


def generated_key(path: Path, office: str) -> Key:
    """Load the installation's own self-signed key, creating it on first use."""
    if not path.exists():
        try:
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            # The temporary file has mode 0600. Linking fails if another process was first,
            # so every process ends up with the same, complete key.
            with tempfile.NamedTemporaryFile(dir=path.parent) as file:
                file.write(_generate(office))
                file.flush()
                os.fsync(file.fileno())
                os.link(file.name, path)
        except OSError as error:
            if not path.exists():
                raise SigningError(f"The signing key cannot be saved: {error.strerror}.") from error
    return _load(path, "")


def sign(pdf: bytes, key: Key, *, reason: str = "", place: str = "") -> bytes:
    """Sign a PDF with a PAdES B-B signature that permits no later change."""
    metadata = signers.PdfSignatureMetadata(
        field_name="Issuer",
        md_algorithm="sha256",
        subfilter=fields.SigSeedSubFilter.PADES,
        certify=True,
        docmdp_permissions=fields.MDPPerm.NO_CHANGES,
        reason=reason or None,
        location=place or None,
    )
    chain = {cert.dump() for cert in (key.signer.signing_cert, *key.signer.cert_registry) if cert}
    try:
        # pyHanko starts an event loop, which fails in a thread that already runs one.
        with ThreadPoolExecutor(1) as own_thread:
            signed = own_thread.submit(
                signers.sign_pdf,
                IncrementalPdfFileWriter(io.BytesIO(pdf)),
                metadata,
                signer=key.signer,
                # Stating the room, in hex digits, saves pyHanko a trial signature.
                bytes_reserved=2 * (sum(map(len, chain)) + 4096),
            ).result()
    except Exception as error:
        raise SigningError(f"The document could not be signed: {error}.") from error
    return bytes(signed.getvalue())


def _load(path: Path, password: str) -> Key:
    try:
        return _parse(path.read_bytes(), password)
    except OSError as error:
        raise SigningError(
            f"The signing key {path.name} cannot be read: {error.strerror}."
        ) from error
    except ValueError as error:
        raise SigningError(
            f"The signing key {path.name} cannot be opened: the password is wrong, "
            "or it is not a PKCS#12 file with a private key and its certificate."
        ) from error


@lru_cache(maxsize=2)
def _parse(content: bytes, password: str) -> Key:
    secret = password.encode() or None
    private_key, certificate, _ = pkcs12.load_key_and_certificates(content, secret)
    if private_key is None or certificate is None:
        raise ValueError("incomplete")
    signer = signers.SimpleSigner.load_pkcs12_data(content, other_certs=[], passphrase=secret)
    return Key(signer, certificate)


def _generate(office: str) -> bytes:
    private_key = ec.generate_private_key(ec.SECP256R1())
    # X.509 allows a common name 64 bytes.
    short = office.encode()[:50].decode(errors="ignore").strip() or "Sextant"
    name = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, f"{short} (self-signed)")])
    now = datetime.now(UTC)
    usage = x509.KeyUsage(
        digital_signature=True,
        content_commitment=True,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        key_cert_sign=False,
        crl_sign=False,
        encipher_only=False,
        decipher_only=False,
    )
    certificate = (
        x509.CertificateBuilder()
        .subject_name(name)
        .issuer_name(name)
        .public_key(private_key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(now - timedelta(days=1))
        .not_valid_after(now + timedelta(days=365 * GENERATED_KEY_YEARS))
        .add_extension(usage, critical=True)
        .sign(private_key, hashes.SHA256())
    )
    return pkcs12.serialize_key_and_certificates(
        b"sextant", private_key, certificate, None, serialization.NoEncryption()
    )
