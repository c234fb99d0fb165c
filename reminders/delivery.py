"""Sends what is queued: claim, commit, send outside any transaction, and record each at once."""

import logging
import time
from collections.abc import Collection
from contextlib import closing
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from django.conf import settings
from django.db import InterfaceError, OperationalError, connection, transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from reminders.claims import claim_expiry, is_abandoned, new_claim
from reminders.digests import BATCH
from reminders.models import Mail, Pulse
from reminders.refresh import merge_waiting, refresh_mail
from reminders.smtp import NotSent, Server, ServerDown, has_server

logger = logging.getLogger(__name__)

LONGEST_WAIT = timedelta(hours=1)
# The whole server is tried more often, since every mail waits on it.
LONGEST_SERVER_WAIT = timedelta(minutes=10)
GIVE_UP_AFTER = timedelta(days=3)


@dataclass
class Delivered:
    sent: int = 0
    postponed: int = 0
    failed: int = 0
    server_error: str = ""


def deliver(
    *,
    today: date,
    at_once: bool = False,
    seconds: float | None = None,
    only: Collection[int] | None = None,
) -> Delivered:
    """Try once to send each mail that is due. `at_once` ignores the wait after a failure."""
    delivered = Delivered()
    if not has_server():
        return delivered
    rescue()
    pulse, started = Pulse.current(), timezone.now()
    if not at_once and pulse.server_retry_at and started < pulse.server_retry_at:
        return delivered
    queued = Mail.objects.filter(state=Mail.State.QUEUED)
    if only is None:
        merge_waiting()
    else:
        queued = queued.filter(pk__in=only)
    if not at_once:
        queued = queued.filter(due_at__lte=started)
    waiting = sorted(queued.values_list("pk", flat=True))
    deadline = time.monotonic() + (float("inf") if seconds is None else seconds)
    with closing(Server()) as server:
        try:
            while waiting and time.monotonic() < deadline:
                some, waiting = waiting[:BATCH], waiting[BATCH:]
                batch = queued.filter(pk__in=some)
                waiting = _send_batch(batch, server, today, deadline, delivered) + waiting
        except ServerDown as error:
            delivered.server_error = str(error)
    _note_server(pulse, delivered)
    return delivered


def rescue() -> None:
    """Queue again what a dead sender had claimed. It keeps its Message-ID."""
    sending = Mail.objects.filter(state=Mail.State.SENDING)
    for claim, expiry in set(sending.values_list("claimed_by", "due_at")):
        if is_abandoned(claim, expiry):
            held = sending.filter(claimed_by=claim)
            with transaction.atomic():
                # A batch goes in order and each is recorded, so only the first can have left.
                first = held.order_by("pk").values_list("pk", flat=True).first()
                held.filter(pk=first or 0).update(in_doubt=True)
                _release(held)


def _release(held: QuerySet[Mail]) -> None:
    held.update(state=Mail.State.QUEUED, due_at=timezone.now())


def _send_batch(
    batch: QuerySet[Mail], server: Server, today: date, deadline: float, delivered: Delivered
) -> list[int]:
    """Claim, refresh and send some mail. Return the ids that there was no time for."""
    claim, began = new_claim(), time.monotonic()
    # A send starts only while most of the claim is left, so that it cannot outlast it.
    deadline = min(deadline, began + settings.REMINDERS_CLAIM_SECONDS / 5)
    with transaction.atomic():
        ids = list(batch.select_for_update(skip_locked=True).values_list("pk", flat=True))
        Mail.objects.filter(pk__in=ids).update(
            state=Mail.State.SENDING, claimed_by=claim, due_at=claim_expiry()
        )
    held = Mail.objects.filter(pk__in=ids, state=Mail.State.SENDING, claimed_by=claim)
    try:
        mails = refresh_mail(list(held.order_by("pk")), today)
    except Exception:
        _release(held)
        raise
    for place, mail in enumerate(mails):
        if place and time.monotonic() > deadline:
            _release(held)
            return [untried.pk for untried in mails[place:]]
        try:
            _send(mail, server, delivered)
        except ServerDown:
            _release(held)
            raise
    return []


def _send(mail: Mail, server: Server, delivered: Delivered) -> None:
    try:
        server.send(mail)
    except NotSent as refusal:
        _note_failure(mail, refusal, delivered)
    except ServerDown:
        raise
    except Exception as error:
        # Whatever is wrong with this one, the others must still go.
        logger.exception("Mail %s could not be sent", mail.pk)
        server.close()
        _note_failure(mail, NotSent(type(error).__name__, permanent=True), delivered)
    else:
        note_sent(mail)
        delivered.sent += 1


def note_sent(mail: Mail) -> None:
    """Record that the server took a mail, waiting for a database that is busy or restarting."""
    deadline = time.monotonic() + settings.REMINDERS_CLAIM_SECONDS / 2
    while True:
        try:
            Mail.objects.filter(pk=mail.pk).update(
                state=Mail.State.SENT,
                sent_at=timezone.now(),
                attempts=F("attempts") + 1,
                error="",
                failing_since=None,
            )
            return
        except (OperationalError, InterfaceError):
            if time.monotonic() > deadline or connection.in_atomic_block:
                raise
            connection.close()
            time.sleep(1)


def _note_failure(mail: Mail, refusal: NotSent, delivered: Delivered) -> None:
    now = timezone.now()
    since = mail.failing_since or now
    final = refusal.permanent or now - since >= GIVE_UP_AFTER
    Mail.objects.filter(pk=mail.pk, state=Mail.State.SENDING, claimed_by=mail.claimed_by).update(
        state=Mail.State.FAILED if final else Mail.State.QUEUED,
        due_at=_retry_at(mail.attempts, LONGEST_WAIT),
        attempts=mail.attempts + 1,
        failing_since=since,
        error=str(refusal),
        in_doubt=mail.in_doubt or refusal.in_doubt,
    )
    delivered.failed += final
    delivered.postponed += not final


def _note_server(pulse: Pulse, delivered: Delivered) -> None:
    if delivered.server_error:
        Pulse.objects.update(
            server_error=delivered.server_error,
            server_failures=pulse.server_failures + 1,
            server_retry_at=_retry_at(pulse.server_failures, LONGEST_SERVER_WAIT),
        )
    elif pulse.server_error and (delivered.sent or delivered.postponed or delivered.failed):
        Pulse.objects.update(server_error="", server_failures=0, server_retry_at=None)


def _retry_at(failures: int, longest: timedelta) -> datetime:
    wait = timedelta(seconds=settings.REMINDERS_RETRY_SECONDS * 2 ** min(failures, 20))
    return timezone.now() + min(wait, longest)
