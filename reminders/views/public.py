"""What needs no account: a recipient's own page, and the health URL."""

from datetime import date, timedelta
from typing import NamedTuple

from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from common.plain_text import one_line
from reminders import services
from reminders.digests import load_items, office_name
from reminders.grouping import bundles
from reminders.health import check
from reminders.models import Mail, Reminder
from reminders.recipients import contacts_by_ship
from reminders.urgency import in_order, places
from reminders.views.outbox import number
from reminders.wording import Line
from ships.models import User
from ui.paging import Page

LINK_LIFE = timedelta(days=120)
PAGE_SIZE = 200


class Entry(NamedTuple):
    line: Line
    # The reminders behind the line, its own first.
    ids: list[int]
    acknowledged: bool


@login_not_required
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def acknowledge(request: HttpRequest, token: str) -> HttpResponse:
    """Show a recipient their items. Only a POST acknowledges, since mail scanners follow links."""
    mail = Mail.objects.filter(token=one_line(token), kind=Mail.Kind.DIGEST).first()
    if mail is None or (mail.sent_at and timezone.now() - mail.sent_at > LINK_LIFE):
        return render(request, "reminders/acknowledge.html", {"office": office_name()}, status=404)
    today = timezone.localdate()
    reminders = Reminder.objects.live().filter(mail=mail).order_by(*places(today), "item_id")
    page = Page.counted(reminders, request, PAGE_SIZE)
    whole = _with_whole_visits(reminders, page)
    entries = _entries(mail, whole, today)
    if request.method == "POST":
        undo = "undo" in request.POST
        pressed = number(request.POST.get("undo" if undo else "reminder", ""))
        chosen = [entry for entry in entries if "all" in request.POST or entry.ids[0] == pressed]
        services.acknowledge(mail, [pk for entry in chosen for pk in entry.ids], undo=undo)
        return redirect(request.get_full_path())
    context = {
        "office": office_name(),
        "mail": mail,
        "page": page,
        "entries": entries,
        "done_count": len(whole) - sum(len(entry.ids) for entry in entries),
        "open_count": sum(not entry.acknowledged for entry in entries),
        "today": today,
    }
    return render(request, "reminders/acknowledge.html", context)


def _with_whole_visits(reminders: QuerySet[Reminder], page: Page) -> list[Reminder]:
    """Add the reminders that share a ship and a last day with the page's first or last."""
    shown = list(page.records)
    ends = Q(pk__in=[])
    for each in shown[:1] + shown[-1:]:
        ends |= Q(ship=each.ship_id, closes=each.closes)
    return list(dict.fromkeys([*shown, *reminders.filter(ends)]))


def _entries(mail: Mail, reminders: list[Reminder], today: date) -> list[Entry]:
    """List the mail's items as they stand today, for the ships that still concern its recipient."""
    ship_ids = {reminder.ship_id for reminder in reminders}
    items = load_items({reminder.item_id for reminder in reminders})
    contacts = contacts_by_ship(ship_ids)
    staff = any(user.in_office for user in User.objects.filter(email__iexact=mail.address))
    acknowledged = set(
        Reminder.objects.live()
        .filter(ship__in=ship_ids, address=mail.address, acknowledged_at__isnull=False)
        .values_list("item_id", "closes")
    )
    ids = {reminder.item_id: reminder.pk for reminder in reminders}
    shown = [
        item
        for item in in_order(list(items.values()), today)
        if item.ends_on >= today and (staff or mail.address in contacts[item.ship_id])
    ]
    return [
        Entry(
            Line.of(item, today, verifications=verifications, company=staff, others=others),
            [ids[each.pk] for each in (item, *others, *verifications)],
            all((each.pk, each.closes or date.max) in acknowledged for each in (item, *others)),
        )
        for (item, *others), verifications in bundles(shown)
    ]


@login_not_required
@never_cache
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    """Report whether reminders go out. It is public, so it names no ship, address or server."""
    try:
        found = check()
    except DatabaseError:
        return JsonResponse({"status": "failing", "problems": ["database"]}, status=503)
    report = {
        "status": "ok" if found.ok else "failing",
        "last_sweep": found.swept_at,
        "problems": [problem.code for problem in found.problems if problem.serious],
        "notes": [problem.code for problem in found.problems if not problem.serious],
    }
    return JsonResponse(report, status=200 if found.ok else 503)
