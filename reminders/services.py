"""What people do to the outbox and to their own settings."""

from collections.abc import Collection
from datetime import date

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from regulations.reasons import Refusal
from reminders.changed_ships import mark_changed
from reminders.digests import office_name, set_words
from reminders.emails import Email
from reminders.models import Mail, Preference, Reminder
from reminders.models.outbox import new_token
from reminders.recipients import normal
from reminders.smtp import has_server
from reminders.summary import drop_queued_summaries
from reminders.wording import absolute
from ships.models import User
from ships.roles import REGISTRARS, Actor, require


def resend(mails: QuerySet[Mail], *, actor: Actor) -> int:
    """Queue failed mail again. It is brought up to date as it goes."""
    require(actor, *REGISTRARS)
    now = timezone.now()
    return mails.filter(state__in=[Mail.State.FAILED, Mail.State.DISMISSED]).update(
        state=Mail.State.QUEUED, queued_at=now, due_at=now, failing_since=None
    )


def dismiss(mails: QuerySet[Mail], *, actor: Actor) -> int:
    """Set failed mail aside, so that it stops raising the alarm."""
    require(actor, *REGISTRARS)
    return mails.filter(state=Mail.State.FAILED).update(state=Mail.State.DISMISSED)


def queue_test_mail(address: str, *, actor: Actor, today: date) -> Mail:
    require(actor, *REGISTRARS)
    if not has_server():
        raise Refusal(_("No mail server is set. Set EMAIL_URL and start Sextant again."))
    mail = Mail(kind=Mail.Kind.TEST, state=Mail.State.QUEUED, address=normal(address))
    email = Email(
        office=office_name(),
        subject=_("Test mail from Sextant"),
        heading=_("Mail from Sextant reaches you"),
        introduction=_("Check that the link below opens Sextant: reminders use the same address."),
        button=_("Open Sextant"),
        link=absolute("home"),
        footer=_("Sent by %s.") % actor,
    )
    set_words(mail, email, today)
    mail.save()
    return mail


@transaction.atomic
def acknowledge(mail: Mail, reminder_ids: Collection[int], *, undo: bool = False) -> int:
    """Stop the routine reminders of these items for this recipient, until a last day moves."""
    chosen = list(mail.reminders.live().filter(pk__in=reminder_ids))
    ship_ids = [reminder.ship_id for reminder in chosen]
    mark_changed(ship_ids)
    if undo:
        Reminder.objects.filter(
            ship__in=ship_ids, item_id__in=[each.item_id for each in chosen], address=mail.address
        ).update(acknowledged_at=None)
    else:
        fresh = mail.reminders.filter(pk__in=[each.pk for each in chosen], acknowledged_at=None)
        fresh.update(acknowledged_at=timezone.now())
    return len(chosen)


def preference_of(user: User) -> Preference:
    return Preference.objects.filter(user=user).first() or Preference(user=user)


def choose_summary(user: User, *, wanted: bool) -> None:
    if wanted and not user.in_office:
        raise Refusal(_("The fleet summary is for the office's staff."))
    if wanted and not user.email:
        raise Refusal(_("Your account has no mail address. Ask an administrator to add one."))
    Preference.objects.update_or_create(user=user, defaults={"weekly_summary": wanted})
    if not wanted:
        drop_queued_summaries(normal(user.email))


def new_calendar(user: User, *, scope: str) -> None:
    """Give the user a new calendar address. Any earlier one stops working."""
    if scope not in Preference.Scope.values:
        raise Refusal(_("Choose what the calendar shows."), field="calendar_scope")
    values = {"calendar_token": new_token(), "calendar_scope": scope}
    Preference.objects.update_or_create(user=user, defaults=values)


def revoke_calendar(user: User) -> None:
    Preference.objects.filter(user=user).update(calendar_token="")
