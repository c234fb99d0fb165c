"""The sweep ("Check reminders now"): queues the reminders that are due, a digest to each address.

It plans outside any transaction and writes in short ones, a few hundred ships at a
time. Each leaves the outbox consistent, so the next sweep finishes one that was cut short.
"""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import Exists, Max, OuterRef, Q
from django.utils import timezone

from reminders import digests, summary
from reminders.changed_ships import mark_changed, needs_check
from reminders.claims import claim_expiry, is_abandoned, new_claim
from reminders.models import Mail, Pulse, Reminder, Watch
from reminders.planning import Plan, plan
from reminders.recipients import Rules
from ships.models import Contact, Ship
from surveys.due.rewrite import batches


class SweepRunning(Exception):
    """Another process is sweeping."""


@dataclass
class Swept:
    """How much a sweep queued and cancelled."""

    reminders: int = 0
    digests: int = 0
    summaries: int = 0
    cancelled: int = 0


def sweep(*, today: date, wait_after_changes: bool = False) -> Swept:
    """Queue the reminders that are due, and cancel those that are no longer true.

    With `wait_after_changes`, a ship that has just changed waits for a later sweep that day.
    """
    claim = _claim()
    try:
        pulse, rules, swept = Pulse.current(), Rules.load(), Swept()
        _notice_changes(pulse, rules)
        to_check = Watch.objects.filter(needs_check(today, pulse.edition))
        if wait_after_changes and pulse.swept_for == today:
            waiting = Exists(Reminder.objects.unsent().filter(ship=OuterRef("ship")))
            quiet = timedelta(minutes=settings.REMINDERS_QUIET_MINUTES)
            unchanged = Q(changed_at=None) | Q(changed_at__lt=timezone.now() - quiet)
            to_check = to_check.filter(unchanged | waiting)
        for ship_ids in batches(sorted(to_check.values_list("pk", flat=True))):
            seen = dict(Watch.objects.filter(pk__in=ship_ids).values_list("pk", "changed_at"))
            planned = plan(ship_ids, today, rules)
            with transaction.atomic():
                _renew(claim)
                swept.cancelled += cancel(planned.cancel)
                swept.reminders += _queue(planned, seen, today, pulse.edition)
        drafts = Mail.objects.filter(state=Mail.State.DRAFT).order_by("pk")
        while mails := list(drafts[: digests.BATCH]):
            digests.write(mails, today)
            with transaction.atomic():
                _renew(claim)
                swept.digests += _finish(mails)
        swept.summaries = summary.queue_summaries(today)
        _close_emptied()
        Pulse.objects.filter(claimed_by=claim).update(swept_at=timezone.now(), swept_for=today)
    finally:
        Pulse.objects.filter(claimed_by=claim).update(claimed_by="")
    return swept


def cancel(reminder_ids: Collection[int]) -> int:
    now, live = timezone.now(), Reminder.objects.live()
    return sum(live.filter(pk__in=ids).update(cancelled_at=now) for ids in batches(reminder_ids))


def _claim() -> str:
    pulse, claim = Pulse.current(), new_claim()
    as_read = Pulse.objects.filter(claimed_by=pulse.claimed_by, claimed_until=pulse.claimed_until)
    if not is_abandoned(pulse.claimed_by, pulse.claimed_until):
        raise SweepRunning
    if not as_read.update(claimed_by=claim, claimed_until=claim_expiry()):
        raise SweepRunning
    return claim


def _renew(claim: str) -> None:
    """Extend the claim, or stop if another sweep has taken over."""
    if not Pulse.objects.filter(claimed_by=claim).update(claimed_until=claim_expiry()):
        raise SweepRunning


def _notice_changes(pulse: Pulse, rules: Rules) -> None:
    """Find new ships, new contacts and changed rules, none of which marks a ship itself."""
    new_ships = Ship.objects.filter(~Exists(Watch.objects.filter(ship=OuterRef("pk"))))
    for ship_ids in batches(new_ships.values_list("pk", flat=True)):
        Watch.objects.bulk_create([Watch(ship_id=pk) for pk in ship_ids], ignore_conflicts=True)
    last_contact = Contact.objects.aggregate(last=Max("pk"))["last"] or 0
    if last_contact > pulse.last_contact:
        companies = Contact.objects.filter(pk__gt=pulse.last_contact).values("company")
        unmarked = Watch.objects.filter(ship__company__in=companies, next_on__gt=date.min)
        for ship_ids in batches(unmarked.values_list("pk", flat=True)):
            mark_changed(ship_ids)
    fingerprint = rules.fingerprint()
    if (fingerprint, last_contact) != (pulse.fingerprint, pulse.last_contact):
        pulse.edition += fingerprint != pulse.fingerprint
        pulse.fingerprint, pulse.last_contact = fingerprint, last_contact
        pulse.save(update_fields=["edition", "fingerprint", "last_contact"])


def _queue(planned: Plan, seen: dict[int, datetime | None], today: date, edition: int) -> int:
    # A ship that has changed since she was read, or is changing now, stays marked for next time.
    locked = Watch.objects.filter(pk__in=seen).select_for_update(skip_locked=True)
    steady = {pk for pk, at in locked.values_list("pk", "changed_at") if at == seen[pk]}
    calls = [call for call in planned.calls if call.item.ship_id in steady]
    drafts = _drafts({call.address for call in calls})
    Reminder.objects.bulk_create(
        [
            Reminder(
                ship_id=call.item.ship_id,
                item_id=call.item.pk,
                kind=call.item.kind,
                certificate_kind=call.item.certificate_kind,
                certificate_title=call.item.certificate_title,
                closes=call.item.closes or date.max,
                rung=call.rung,
                day=call.day,
                address=call.address,
                audience=call.audience,
                mail_id=drafts[call.address],
                queued_on=today,
            )
            for call in calls
        ],
        ignore_conflicts=True,
        batch_size=2000,
    )
    Watch.objects.bulk_create(
        [
            Watch(
                ship_id=pk,
                next_on=planned.next_on[pk],
                edition=edition,
                untold=pk in planned.without_contact,
            )
            for pk in steady
        ],
        update_conflicts=True,
        unique_fields=["ship"],
        update_fields=["next_on", "edition", "untold"],
    )
    return len(calls)


def _drafts(addresses: set[str]) -> dict[str, int]:
    found = Mail.objects.filter(state=Mail.State.DRAFT, address__in=addresses)
    drafts = dict(found.values_list("address", "pk"))
    new = Mail.objects.bulk_create(Mail(address=each) for each in sorted(addresses - set(drafts)))
    return drafts | {mail.address: mail.pk for mail in new}


def _finish(mails: list[Mail]) -> int:
    for mail in mails:
        mail.state = Mail.State.QUEUED if mail.count else Mail.State.CANCELLED
        mail.queued_at = mail.due_at = timezone.now()
    Mail.objects.bulk_create(
        mails,
        update_conflicts=True,
        unique_fields=["id"],
        update_fields=[*digests.WRITTEN, "state", "queued_at", "due_at"],
    )
    return sum(bool(mail.count) for mail in mails)


def _close_emptied() -> None:
    """Close queued and failed digests whose reminders have all been cancelled."""
    needed = Exists(Reminder.objects.live().filter(mail=OuterRef("pk")))
    # A sender that joins other mail to this one clears `written_for`, which keeps it open.
    emptied = Mail.objects.filter(~needed, kind=Mail.Kind.DIGEST, written_for__isnull=False)
    for state, closed in (
        (Mail.State.QUEUED, Mail.State.CANCELLED),
        (Mail.State.FAILED, Mail.State.DISMISSED),
    ):
        for mail_ids in batches(emptied.filter(state=state).values_list("pk", flat=True)):
            emptied.filter(state=state, pk__in=mail_ids).update(state=closed)
