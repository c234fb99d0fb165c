"""Checks a queued mail against the records just before it is sent."""

from datetime import date

from django.db import transaction
from django.db.models import Count, Max

from reminders import digests, summary
from reminders.changed_ships import needs_check
from reminders.models import Mail, Pulse, Reminder
from reminders.planning import plan
from reminders.recipients import Rules
from reminders.sweep import cancel
from surveys.due.rewrite import batches


def merge_waiting() -> None:
    """Join the digests that have piled up for one address, so that no flood follows an outage.

    A mail in doubt stays apart: if it did arrive, its repeat may be dropped unread.
    """
    waiting = Mail.objects.filter(state=Mail.State.QUEUED, kind=Mail.Kind.DIGEST, in_doubt=False)
    piles = waiting.values("address").annotate(size=Count("pk")).filter(size__gt=1)
    for address in list(piles.values_list("address", flat=True)):
        with transaction.atomic():
            pile = waiting.filter(address=address).select_for_update(skip_locked=True)
            mails = list(pile.only("failing_since").order_by("pk"))
            if len(mails) < 2:
                continue
            *older, newest = (mail.pk for mail in mails)
            Reminder.objects.live().filter(mail__in=older).update(mail=newest)
            Mail.objects.filter(pk__in=older).update(state=Mail.State.MERGED)
            since = min(filter(None, (mail.failing_since for mail in mails)), default=None)
            Mail.objects.filter(pk=newest).update(written_for=None, failing_since=since)


def refresh_mail(mails: list[Mail], today: date) -> list[Mail]:
    """Bring claimed mails up to date, and return those that are still needed."""
    reminders = Reminder.objects.live().filter(mail__in=mails).order_by()
    unchecked = needs_check(today, Pulse.current().edition, "ship__watch__")
    if ship_ids := sorted(set(reminders.filter(unchecked).values_list("ship", flat=True))):
        rules = Rules.load()
        for some in batches(ship_ids):
            cancel(plan(some, today, rules).cancel)
    facts = reminders.values_list("mail").annotate(Count("pk"), Max("ship__watch__changed_at"))
    now = {mail_id: (count, changed_at) for mail_id, count, changed_at in facts}
    stale = []
    for mail in mails:
        count, changed_at = now.get(mail.pk, (0, None))
        changed = changed_at and mail.written_at and changed_at > mail.written_at
        if mail.kind == Mail.Kind.SUMMARY and mail.written_for != today:
            if summary.is_subscribed(mail.address):
                digests.set_words(mail, summary.summary(today), today)
            else:
                mail.state = Mail.State.CANCELLED
            _save(mail)
        elif mail.kind == Mail.Kind.DIGEST and (
            mail.written_for != today or mail.count != count or changed
        ):
            stale.append(mail)
    if stale:
        digests.write(stale, today)
        with transaction.atomic():
            for mail in stale:
                mail.state = mail.state if mail.count else Mail.State.CANCELLED
                _save(mail)
    return [mail for mail in mails if mail.state == Mail.State.SENDING]


def _save(mail: Mail) -> None:
    held = Mail.objects.filter(pk=mail.pk, state=Mail.State.SENDING, claimed_by=mail.claimed_by)
    held.update(state=mail.state, **{name: getattr(mail, name) for name in digests.WRITTEN})
