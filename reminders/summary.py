"""The weekly summary of the fleet, for the staff who ask for it."""

from datetime import date, timedelta

from django.db import transaction
from django.db.models import Count, Q, Window
from django.db.models.functions import DenseRank
from django.utils.translation import gettext as _

from regulations.dates import spell
from reminders.digests import load_items, office_name, set_words
from reminders.emails import LONGEST_DIGEST, Email
from reminders.grouping import repeated_for_company
from reminders.models import Mail, Preference
from reminders.recipients import normal, ships_without_contact
from reminders.urgency import places
from reminders.wording import absolute, items_in, lines_of
from surveys.models import DueItem

HORIZON = timedelta(days=30)


def monday_of(day: date) -> date:
    return day - timedelta(days=day.weekday())


def subscribers(day: date) -> list[Preference]:
    """Return the subscribers who have not had the summary of that day's week."""
    owed = Preference.objects.filter(weekly_summary=True, summarised_week__lt=monday_of(day))
    return [each for each in owed.select_related("user") if each.user.in_office and each.user.email]


def is_subscribed(address: str) -> bool:
    found = Preference.objects.filter(weekly_summary=True, user__email__iexact=address)
    return any(each.user.in_office for each in found.select_related("user"))


def queue_summaries(today: date) -> int:
    owed = subscribers(today)
    if not owed:
        return 0
    email, monday, addresses = summary(today), monday_of(today), set()
    with transaction.atomic():
        for preference in owed:
            still_owed = Preference.objects.filter(pk=preference.pk, summarised_week__lt=monday)
            if still_owed.update(summarised_week=monday):
                addresses.add(normal(preference.user.email))
        for address in sorted(addresses):
            mail = Mail(kind=Mail.Kind.SUMMARY, state=Mail.State.QUEUED, address=address)
            drop_queued_summaries(address)
            set_words(mail, email, today)
            mail.save()
    return len(addresses)


def drop_queued_summaries(address: str) -> None:
    queued = Mail.objects.filter(kind=Mail.Kind.SUMMARY, state=Mail.State.QUEUED)
    queued.filter(address=address).update(state=Mail.State.CANCELLED)


def summary(today: date) -> Email:
    items = DueItem.objects.outstanding(today).filter(closes__lte=today + HORIZON)
    confirmed = items.filter(unconfirmed=False)
    counts = confirmed.aggregate(
        overdue=Count("pk", filter=Q(closes__lt=today)),
        closing=Count("pk", filter=Q(closes__gte=today)),
    )
    once = confirmed.exclude(repeated_for_company())
    ranked = once.annotate(place=Window(DenseRank(), order_by=places(today)))
    shown = ranked.filter(place__lte=LONGEST_DIGEST).values_list("pk", flat=True)
    lines = lines_of(list(load_items(set(shown)).values()), today)
    due, until = absolute("due-list"), today + HORIZON
    overdue, closing = counts["overdue"], counts["closing"]
    unconfirmed = items.filter(unconfirmed=True).count()
    no_contact = ships_without_contact().count()
    subject = _("Fleet summary: %(overdue)d overdue, %(closing)d closing within 30 days")
    return Email(
        office=office_name(),
        subject=subject % counts,
        heading=_("The fleet in the week of %s") % spell(monday_of(today)),
        introduction=_("As it stands on %s.") % spell(today),
        figures=[
            (_("Overdue"), overdue, f"{due}?state=overdue&unconfirmed=no"),
            (_("Closing within 30 days"), closing, f"{due}?closes_from={today}&closes_to={until}"),
            (_("Unconfirmed windows"), unconfirmed, f"{due}?unconfirmed=yes"),
            (_("Ships with no contact"), no_contact, absolute("untold-ships")),
        ],
        lines=lines,
        more=max(0, once.count() - items_in(lines)),
        button=_("See the whole list"),
        link=f"{due}?closes_to={until}&unconfirmed=no",
        footer=_("You asked for this summary. Stop it under “Mail and calendar” in Sextant."),
    )
