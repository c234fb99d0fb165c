"""One connection to the mail server, and what each of its refusals means."""

import contextlib
import smtplib
from email.header import Header
from email.utils import formataddr, getaddresses

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.mail import EmailMultiAlternatives
from django.core.mail.backends.smtp import EmailBackend
from django.core.validators import validate_email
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
    """The server takes no mail at all, so every mail must wait."""


class NotSent(Exception):
    """One mail was refused, or the connection broke while it was being sent."""

    def __init__(self, reason: str, *, permanent: bool = False, in_doubt: bool = False) -> None:
        super().__init__(reason)
        self.permanent, self.in_doubt = permanent, in_doubt


def has_server() -> bool:
    return bool(settings.EMAIL_URL)


def message_id(mail: Mail) -> str:
    """Return the Message-ID, which is the same at every attempt."""
    return f"<{mail.uuid.hex}@{_sender()[1].rpartition('@')[2]}>"


def as_bytes(mail: Mail) -> bytes:
    """Build the message, in plain text and HTML, as it goes to the server."""
    subject = mail.subject if mail.subject.isprintable() else one_line(mail.subject)
    message = EmailMultiAlternatives(
        subject=_literal(subject),
        body=mail.text,
        from_email=formataddr(_sender()),
        to=[_recipient(mail.address)],
        headers={"Message-ID": message_id(mail), "Auto-Submitted": "auto-generated"},
    )
    message.attach_alternative(PAGE.format(escape(subject), mail.html), "text/html")
    return b"\r\n".join(message.message().as_bytes().split(b"\n"))


def _literal(subject: str) -> str:
    """Encode any subject but a short, plain one, so that it is read exactly as it was written."""
    # Django would leave "=?" for readers to decode, and may fold before the first word.
    if subject.isascii() and "=?" not in subject and len(subject) < LONGEST_PLAIN_SUBJECT:
        return subject
    return Header(subject, "utf-8", header_name="Subject").encode(linesep="")


def _sender() -> tuple[str, str]:
    """Return the name and the address in SEXTANT_MAIL_FROM."""
    given = settings.DEFAULT_FROM_EMAIL
    try:
        ((name, address),) = getaddresses([given])
        bare_word = given.split() == [address]
        if not given.isprintable() or not ("@" in address or bare_word):
            raise ValueError(given)
        return name, _in_ascii(address)
    except ValueError:
        raise ServerDown("SEXTANT_MAIL_FROM is not a mail address.") from None


def _recipient(address: str) -> str:
    try:
        validate_email(address)
        return _in_ascii(address)
    except (ValidationError, ValueError):
        raise NotSent("This is not a mail address.", permanent=True) from None


def _in_ascii(address: str) -> str:
    local, at, domain = address.rpartition("@")
    if one_line(address) != address or not local.isascii() or not domain:
        raise ValueError(address)
    return f"{local}{at}{domain.encode('idna').decode()}"


class Server:
    """A connection to the mail server, opened when needed and again after a hang-up."""

    def __init__(self) -> None:
        self.backend, self.breaks = EmailBackend(), 0

    def close(self) -> None:
        connection, self.backend.connection = self.backend.connection, None
        if connection:
            with contextlib.suppress(OSError):
                connection.quit()
            connection.close()

    def send(self, mail: Mail) -> None:
        """Send one mail, step by step, to tell a refused mail from a server that is down."""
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
        """Start a message. Reconnect once if the server has hung up on a used connection."""
        sender = _sender()[1]
        while True:
            used = self.backend.connection is not None
            try:
                self.backend.open()
                connection = self.backend.connection
                assert connection is not None
                connection.ehlo_or_helo_if_needed()
                # Django writes the bodies in UTF-8 as they are.
                body = " BODY=8BITMIME" if connection.has_extn("8bitmime") else ""
                code, reply = connection.docmd("MAIL", f"FROM:<{sender}>{body}")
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
