"""The outbox's pages, which show every mail, sent or not."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST, require_safe
from django_stubs_ext import StrOrPromise

from common.plain_text import one_line
from reminders import services
from reminders.emails import LONGEST_DIGEST
from reminders.models import Mail, Pulse, Reminder
from reminders.smtp import has_server
from ships.roles import REGISTRARS
from ui.pages import for_roles, render_page, user_of
from ui.paging import Page

State = Mail.State
PAGE_SIZE = 50
TABS: dict[str, tuple[StrOrPromise, list[str]]] = {
    "": (_("All"), [state for state in State if state != State.DRAFT]),
    "waiting": (_("Waiting"), [State.QUEUED, State.SENDING]),
    "sent": (_("Sent"), [State.SENT]),
    "failed": (_("Failed"), [State.FAILED]),
}


def number(text: str) -> int:
    """Read a primary key from a query string or a form; anything else gives 0."""
    return int(text) if text.isascii() and text.isdigit() and len(text) < 19 else 0


@for_roles()
@require_safe
def outbox(request: HttpRequest) -> HttpResponse:
    user, query = user_of(request), one_line(request.GET.get("q", ""))[:254]
    show = request.GET.get("show", "")
    show = show if show in TABS else ""
    mails = Mail.objects.visible_to(user).filter(state__in=TABS[show][1]).exclude(subject="")
    if query:
        mails = mails.filter(address__contains=query.lower())
    if ship := request.GET.get("ship"):
        mails = mails.filter(pk__in=Reminder.objects.filter(ship=number(ship)).values("mail"))
    page = Page.counted(mails.defer("text", "html").order_by("-pk"), request, PAGE_SIZE)
    context = {
        "title": _("Outbox") if user.in_office else _("Reminders"),
        "page": page,
        "tabs": [(name, label) for name, (label, _states) in TABS.items()],
        "show": show,
        "query": query,
        "pulse": Pulse.objects.first(),
        "has_server": has_server(),
        "may_act": user.has_role(*REGISTRARS),
    }
    return render_page(request, "reminders/outbox.html", context)


@for_roles()
@require_safe
def mail(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    mail = get_object_or_404(Mail.objects.visible_to(user).exclude(subject=""), pk=pk)
    # Whoever holds the recipient's link can acknowledge in their name.
    link, here = reverse("acknowledge", args=[mail.token]), mail.get_absolute_url()
    theirs = bool(user.email) and user.email.lower() == mail.address
    since = mail.written_at or mail.queued_at
    overtaken = Reminder.objects.visible_to(user).filter(mail=mail, cancelled_at__gte=since)
    context = {
        "title": mail.get_kind_display(),
        "mail": mail,
        "html": mail.html if theirs else mail.html.replace(link, here),
        "text": mail.text if theirs else mail.text.replace(link, here),
        "overtaken": overtaken.select_related("ship")[:LONGEST_DIGEST],
        "has_server": has_server(),
        "may_act": user.has_role(*REGISTRARS),
    }
    return render_page(request, "reminders/mail.html", context)


@for_roles(*REGISTRARS)
@require_POST
def resolve_failures(request: HttpRequest) -> HttpResponse:
    """Resend or set aside one failed mail or, with none named, all."""
    user, one = user_of(request), request.POST.get("mail")
    mails = Mail.objects.filter(pk=number(one)) if one else Mail.objects.filter(state=State.FAILED)
    if "dismiss" in request.POST:
        count = services.dismiss(mails, actor=user)
        text = ngettext("%d mail set aside.", "%d mails set aside.", count)
    else:
        count = services.resend(mails, actor=user)
        text = ngettext("%d mail queued again.", "%d mails queued again.", count)
    if count:
        messages.success(request, text % count)
    else:
        messages.warning(request, gettext("Somebody has already dealt with that."))
    return redirect("outbox")
