"""What was sent to whom, on the ship's page; and on the home page, who would not be told."""

from datetime import date
from itertools import groupby

from django.db.models import Exists, OuterRef
from django.http import HttpRequest
from django.template.loader import render_to_string

from reminders.grouping import bundles
from reminders.models import Mail, Reminder, Watch
from reminders.models.ladders import Audience
from reminders.recipients import ships_without_contact
from reminders.smtp import has_server
from reminders.wording import headline
from ships.models import Contact
from ships.models.users import with_role
from ships.roles import REGISTRARS, Role
from surveys.due.records import ShipRecords
from surveys.models import DueItem
from ui.pages import user_of

SHOWN = 6
LARGEST_VISIT = 30
MOST_COUNTED = 1000


def section(request: HttpRequest, records: ShipRecords, on: date) -> str:
    user, ship = user_of(request), records.ship
    reminders = Reminder.objects.filter(ship=ship, queued_on__lte=on)
    if not user.in_office:
        reminders = reminders.filter(mail__company=user.company_id, audience=Audience.COMPANY)
    rows = list(
        reminders.exclude(mail__state=Mail.State.DRAFT)
        .annotate(outstanding=Exists(DueItem.objects.filter(pk=OuterRef("item_id"))))
        .select_related("mail")
        .defer("mail__text", "mail__html", "mail__subject")
        .order_by("-queued_on", "audience", "mail", "closes")[: LARGEST_VISIT * SHOWN + 1]
    )
    groups = [
        group for _, of_mail in groupby(rows, lambda row: row.mail_id) for group in bundles(of_mail)
    ]
    contacts = list(Contact.objects.filter(company=ship.company_id or 0))
    context = {
        "ship": ship,
        "rows": [
            (
                told[0],
                headline(told, told[0].queued_on),
                told,
                verifications,
                all(map(_dropped, told)),
            )
            for told, verifications in groups[:SHOWN]
        ],
        "more": len(groups) > SHOWN,
        "contacts": [contact.email for contact in contacts],
        "has_server": has_server(),
    }
    return render_to_string("workplace/sections/reminders.html", context)


def _dropped(reminder: Reminder) -> bool:
    """Say whether a reminder became needless before it could be sent."""
    mail, cancelled_at = reminder.mail, reminder.cancelled_at
    if mail.state == Mail.State.SENT:
        return bool(cancelled_at and mail.written_at and cancelled_at <= mail.written_at)
    if mail.state in (Mail.State.FAILED, Mail.State.DISMISSED):
        return False
    return bool(cancelled_at) or not getattr(reminder, "outstanding", True)


def missing_contacts(request: HttpRequest, today: date) -> str:
    if not user_of(request).in_office:
        return ""
    count = ships_without_contact().values("pk")[: MOST_COUNTED + 1].count()
    told = with_role(Role.COORDINATOR) | with_role(Role.ADMINISTRATOR)
    office_is_told = user_of(request).email and user_of(request).has_role(*REGISTRARS)
    context = {
        "count": count,
        "many": count > MOST_COUNTED,
        "office_is_told": office_is_told or told.exclude(email="").exists(),
    }
    if not count and (context["office_is_told"] or not Watch.objects.exists()):
        return ""
    return render_to_string("workplace/sections/missing_contacts.html", context)
