"""One connection to the mail server, and what each of its refusals means."""

import contextlib
import smtplib
from binascii import b2a_qp
from email.header import Header
from email.utils import format_datetime, parseaddr
from functools import lru_cache

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.mail.backends.smtp import EmailBackend
from django.core.mail.message import sanitize_address
from django.core.validators import validate_email
from django.utils import timezone
from django.utils.html import escape

from common.plain_text import one_line
from reminders.models import Mail

# So many broken connections in a row are the server's doing, not the mails'.
MOST_BREAKS = 3
# Well inside SMTP's limit of 998 for a line.
LONGEST_PLAIN_SUBJECT = 200
PAGE = (
    '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">\n'
    '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
    "<title>{}</title></head>\n"
    '<body style="margin:0;padding:16px 0;background:#eceef1">\n{}\n</body></html>\n'
)


class ServerDown(Exception):
    """No mail can go now, and this one is not to blame."""


class NotSent(Exception):
    def __init__(self, reason: str, *, permanent: bool = False, in_doubt: bool = False) -> None:
        super().__init__(reason)
        self.permanent, self.in_doubt = permanent, in_doubt


def has_server() -> bool:
    return bool(settings.EMAIL_URL)


def message_id(mail: Mail) -> str:
    return f"<{mail.uuid.hex}@{_sender(settings.DEFAULT_FROM_EMAIL)[1].rpartition('@')[2]}>"


def as_bytes(mail: Mail) -> bytes:
    """The shape never varies, and `email` takes longer to build it than SMTP to send it."""
    subject = mail.subject if mail.subject.isprintable() else one_line(mail.subject)
    # Quoted-printable text cannot hold "=_".
    boundary = f"=_{mail.uuid.hex}"
    head = [
        f"From: {_sender(settings.DEFAULT_FROM_EMAIL)[0]}",
        f"To: {_recipient(mail.address)}",
        f"Subject: {_encoded(subject)}",
        f"Date: {format_datetime(timezone.now())}",
        f"Message-ID: {message_id(mail)}",
        "Auto-Submitted: auto-generated",
        "MIME-Version: 1.0",
        f'Content-Type: multipart/alternative;\r\n boundary="{boundary}"\r\n',
    ]
    parts = ["\r\n".join(head).encode("ascii")]
    for subtype, body in (("plain", mail.text), ("html", PAGE.format(escape(subject), mail.html))):
        parts += [
            f'--{boundary}\r\nContent-Type: text/{subtype}; charset="utf-8"\r\n'
            "Content-Transfer-Encoding: quoted-printable\r\n".encode(),
            b2a_qp(body.encode()).replace(b"\n", b"\r\n"),
        ]
    return b"\r\n".join([*parts, f"--{boundary}--\r\n".encode()])


def _encoded(subject: str) -> str:
    # Text that looks like an encoded word must be encoded itself, or readers would decode it.
    if subject.isascii() and "=?" not in subject and len(subject) < LONGEST_PLAIN_SUBJECT:
        return subject
    return Header(subject, "utf-8", header_name="Subject").encode(linesep="\r\n")


@lru_cache(maxsize=4)
def _sender(given: str) -> tuple[str, str]:
    """For the header, and for the envelope."""
    try:
        header = sanitize_address(given, "utf-8").replace("\n", "\r\n")
        header.encode("ascii")
    except ValueError:
        raise ServerDown("SEXTANT_MAIL_FROM is not a mail address.") from None
    return header, parseaddr(header)[1]


@lru_cache(maxsize=1)
def _recipient(address: str) -> str:
    try:
        validate_email(address)
        local, _, domain = address.rpartition("@")
        if one_line(address) != address or not local.isascii():
            raise ValueError(address)
        return f"{local}@{domain.encode('idna').decode()}"
    except (ValidationError, ValueError):
        raise NotSent("This is not a mail address.", permanent=True) from None


class Server:
    """Connects when first needed, and again after the server has hung up."""

    def __init__(self) -> None:
        self.backend, self.breaks = EmailBackend(), 0

    def close(self) -> None:
        connection, self.backend.connection = self.backend.connection, None
        if connection:
            with contextlib.suppress(OSError):
                connection.quit()
            connection.close()

    def send(self, mail: Mail) -> None:
        message, recipient = as_bytes(mail), _recipient(mail.address)
        if self.breaks >= MOST_BREAKS:
            raise ServerDown(f"{self.backend.host}:{self.backend.port}: it keeps breaking off.")
        connection, in_doubt, breaks = self._begin(), False, self.breaks
        self.breaks = 0
        try:
            code, reply = connection.docmd("RCPT", f"TO:<{recipient}>")
            if code in (250, 251):
                in_doubt = True
                code, reply = connection.data(message)
                if code == 250:
                    return
        except smtplib.SMTPResponseException as refusal:
            code, reply = refusal.smtp_code, _as_bytes(refusal.smtp_error)
        except OSError as error:
            self._drop()
            self.breaks = breaks + 1
            raise NotSent(f"The connection broke: {_reason(error)}", in_doubt=in_doubt) from None
        try:
            connection.rset()
        except OSError:
            self._drop()
        answer = _answer(code, reply)
        # 530 asks us to sign in, which says nothing about this recipient.
        if code == 530:
            raise ServerDown(answer)
        raise NotSent(answer, permanent=500 <= code < 600)

    def _begin(self) -> smtplib.SMTP:
        """Servers hang up on a connection that has carried enough, so a used one gets a retry."""
        sender = _sender(settings.DEFAULT_FROM_EMAIL)[1]
        while True:
            used = self.backend.connection is not None
            try:
                self.backend.open()
                connection = self.backend.connection
                assert connection is not None
                connection.ehlo_or_helo_if_needed()
                code, reply = connection.docmd("MAIL", f"FROM:<{sender}>")
                if code == 250:
                    return connection
                reason = f"It refuses mail from {sender}: {_answer(code, reply)}"
            except (OSError, UnicodeError) as error:
                reason = _reason(error)
            self._drop()
            if not used:
                raise ServerDown(f"{self.backend.host}:{self.backend.port}: {reason}")

    def _drop(self) -> None:
        connection, self.backend.connection = self.backend.connection, None
        if connection:
            connection.close()


def _as_bytes(reply: bytes | str) -> bytes:
    return reply if isinstance(reply, bytes) else reply.encode()


def _answer(code: int, reply: bytes) -> str:
    return one_line(f"{code} {reply.decode(errors='replace')}")[:500]


def _reason(error: Exception) -> str:
    if isinstance(error, smtplib.SMTPResponseException):
        return _answer(error.smtp_code, _as_bytes(error.smtp_error))
    if isinstance(error, UnicodeError):
        return "The host, user name or password in EMAIL_URL holds a character that SMTP lacks."
    return one_line(getattr(error, "strerror", None) or str(error) or type(error).__name__)
