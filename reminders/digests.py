"""Writes a digest from its reminders and from how their items stand now."""

from collections import defaultdict
from datetime import date

from django.db.models import Count, Exists, F, Max, Min, OuterRef, Q, Window
from django.db.models.functions import DenseRank, Lower
from django.utils import timezone

from common.plain_text import one_line
from reminders import emails
from reminders.models import Mail, Reminder
from reminders.models.ladders import Audience
from reminders.urgency import places
from reminders.wording import absolute, lines_of
from ships.models import Office, User
from surveys.due.rewrite import batches
from surveys.models import DueItem

WRITTEN = ["subject", "text", "html", "written_at", "written_for", "count", "company_id"]
# Mails written at a time, which bounds the memory and the time that SQLite stays locked.
BATCH = 100


def office_name() -> str:
    return one_line(str(Office.current()))


def set_words(mail: Mail, email: emails.Email, today: date) -> None:
    """Copy the subject and both bodies to the mail, without saving it."""
    mail.subject, mail.text, mail.html = email.subject, email.text, email.html
    mail.written_for = today


def write(mails: list[Mail], today: date) -> None:
    """Set the `WRITTEN` fields of digests, without saving. An empty digest gets the count 0."""
    office, started = office_name(), timezone.now()
    outstanding = Exists(DueItem.objects.filter(pk=OuterRef("item_id")))
    live = Reminder.objects.live().filter(outstanding, mail__in=mails).order_by()
    # Counted first: if a reminder is cancelled meanwhile, the count shows the words to be stale.
    totals = {
        row["mail"]: row
        for row in live.values("mail").annotate(
            total=Count("pk"),
            overdue=Count("pk", filter=Q(closes__lt=today)),
            for_office=Count("pk", filter=~Q(audience=Audience.COMPANY)),
            first_company=Min("ship__company"),
            last_company=Max("ship__company"),
        )
    }
    ranked = live.annotate(
        place=Window(DenseRank(), partition_by=F("mail"), order_by=places(today))
    )
    shown = list(ranked.filter(place__lte=emails.LONGEST_DIGEST).values_list("mail", "item_id"))
    items = load_items({item_id for _, item_id in shown})
    by_mail = defaultdict(list)
    for mail_id, item_id in shown:
        if item_id in items:
            by_mail[mail_id].append(items[item_id])
    users = User.objects.filter(is_active=True).annotate(address=Lower("email"))
    users = users.filter(address__in=[mail.address for mail in mails])
    accounts = set(users.values_list("address", flat=True))
    for mail in mails:
        if mail.pk not in totals:
            mail.count = 0
            continue
        if not by_mail[mail.pk]:
            # Its most urgent items were met between two of the queries above.
            write([mail], today)
            continue
        row, own_page = totals[mail.pk], absolute("acknowledge", mail.token)
        one_company = not row["for_office"] and row["first_company"] == row["last_company"]
        # The ship's page would be a dead end for a contact who cannot sign in.
        link = "" if mail.address in accounts else own_page
        lines = lines_of(by_mail[mail.pk], today, link=link, company=not one_company)
        email = emails.digest(
            office, today, lines, total=row["total"], overdue=row["overdue"], link=own_page
        )
        set_words(mail, email, today)
        mail.count, mail.written_at = row["total"], started
        mail.company_id = row["first_company"] if one_company else None


def load_items(item_ids: set[int]) -> dict[int, DueItem]:
    items = DueItem.objects.select_related("ship__company")
    return {item.pk: item for ids in batches(item_ids) for item in items.filter(pk__in=ids)}
