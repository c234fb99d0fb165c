"""Records that the server has taken a mail: once a message, so it has to be quick.

The record is committed at once but does not wait for the disk, which would take longer than the
sending. That is safe if the sender dies. If the database itself crashes, the last records may be
lost and their mail sent again; the next batch's claim flushes them, so it is one batch at most.
"""

import time

from django.conf import settings
from django.db import InterfaceError, OperationalError, connection
from django.utils import timezone

from reminders.models import Mail

# Compiling this query each time would take as long as sending the message.
SENT = (
    "UPDATE reminders_mail SET state = 'sent', sent_at = %s, attempts = attempts + 1, "
    "error = '', failing_since = NULL WHERE id = %s"
)


def note_sent(mail: Mail) -> None:
    """Unrecorded, it would go again. So wait for a database that is busy or restarting."""
    deadline = time.monotonic() + settings.REMINDERS_CLAIM_SECONDS / 2
    while True:
        try:
            return _write(mail)
        except (OperationalError, InterfaceError):
            if time.monotonic() > deadline or connection.in_atomic_block:
                raise
            connection.close()
            time.sleep(1)


def _write(mail: Mail) -> None:
    values = [connection.ops.adapt_datetimefield_value(timezone.now()), mail.pk]
    with connection.cursor() as cursor:
        if connection.in_atomic_block:
            cursor.execute(SENT, values)
        elif connection.vendor == "postgresql":
            # The setting ends with the statement's own transaction.
            cursor.execute(
                f"{SENT} AND set_config('synchronous_commit', 'off', true) <> ''", values
            )
        else:
            sqlite = connection.connection
            (usual,) = sqlite.execute("PRAGMA synchronous").fetchone()
            sqlite.execute("PRAGMA synchronous=NORMAL")
            try:
                cursor.execute(SENT, values)
            finally:
                sqlite.execute(f"PRAGMA synchronous={int(usual)}")
