"""What needs no account: a recipient's own page, and the health URL."""

from datetime import timedelta

from django.contrib.auth.decorators import login_not_required
from django.core.paginator import Paginator
from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from reminders import services
from reminders.digests import URGENCY, load_items, office_name
from reminders.health import check
from reminders.models import Mail, Reminder
from reminders.recipients import contacts_by_ship
from reminders.views.outbox import number
from reminders.wording import Line
from ships.models import User
from ships.plain_text import one_line

LINK_LIFE = timedelta(days=120)
PAGE_SIZE = 100


@login_not_required
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def acknowledge(request: HttpRequest, token: str) -> HttpResponse:
    """Mail scanners follow links, so only a POST changes anything."""
    mail = Mail.objects.filter(token=one_line(token), kind=Mail.Kind.DIGEST).first()
    if mail is None or (mail.sent_at and timezone.now() - mail.sent_at > LINK_LIFE):
        return render(request, "reminders/acknowledge.html", {"office": office_name()}, status=404)
    reminders = Reminder.objects.live().filter(mail=mail).order_by(*URGENCY)
    page = Paginator(reminders, PAGE_SIZE).get_page(request.GET.get("page"))
    lines = _lines(mail, list(page))
    if request.method == "POST":
        undo = request.POST.get("undo", "")
        chosen = {number(pk) for pk in ([undo] if undo else request.POST.getlist("reminder"))}
        allowed = {reminder.pk for reminder, _line, _acknowledged in lines}
        services.acknowledge(
            mail, allowed if "all" in request.POST else chosen & allowed, undo=bool(undo)
        )
        return redirect(request.get_full_path())
    context = {
        "office": office_name(),
        "mail": mail,
        "page": page,
        "lines": lines,
        "settled": len(page) - len(lines),
        "open_count": sum(not acknowledged for _reminder, _line, acknowledged in lines),
        "today": timezone.localdate(),
    }
    return render(request, "reminders/acknowledge.html", context)


def _lines(mail: Mail, reminders: list[Reminder]) -> list[tuple[Reminder, Line, bool]]:
    """As the items stand today, and only while the recipient still has to do with the ship."""
    today, ship_ids = timezone.localdate(), {reminder.ship_id for reminder in reminders}
    items = load_items({reminder.item_id for reminder in reminders})
    contacts = contacts_by_ship(ship_ids)
    staff = any(user.in_office for user in User.objects.filter(email__iexact=mail.address))
    acknowledged = set(
        Reminder.objects.live()
        .filter(ship__in=ship_ids, address=mail.address, acknowledged_at__isnull=False)
        .values_list("item_id", "closes")
    )
    return [
        (each, Line.of(item, today, company=staff), (each.item_id, each.closes) in acknowledged)
        for each in reminders
        if (item := items.get(each.item_id))
        and item.ends_on >= today
        and (staff or mail.address in contacts[each.ship_id])
    ]


@login_not_required
@never_cache
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    """Open to anyone, so it names no ship, address or server."""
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
