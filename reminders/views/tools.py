"""Checking reminders by hand, the test mail, the preview of a day, and ships with no contact."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from regulations.dates import DAY
from regulations.reasons import Refusal
from reminders import services
from reminders.delivery import deliver
from reminders.models import Mail
from reminders.preview import check_day, preview
from reminders.recipients import Rules, ships_without_contact
from reminders.summary import monday_of, subscribers
from reminders.sweep import SweepRunning, sweep
from reminders.views.outbox import PAGE_SIZE
from ships.roles import REGISTRARS, STAFF
from ui.fields import DayField
from ui.pages import for_roles, render_page, user_of
from ui.paging import Page

# The worker sends whatever there is no time for while the user waits.
SENDING_SECONDS = 5


class AddressForm(forms.Form):
    address = forms.EmailField(label=_("Send it to"), max_length=254)


class PreviewForm(forms.Form):
    on = DayField(label=_("Day"))

    def clean_on(self) -> Any:
        day, today = self.cleaned_data["on"], timezone.localdate()
        if day < today:
            raise forms.ValidationError(_("Choose today or later. The outbox shows the past."))
        try:
            check_day(day, today)
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from None
        return day


@for_roles(*REGISTRARS)
@require_POST
def sweep_now(request: HttpRequest) -> HttpResponse:
    today = timezone.localdate()
    try:
        count = sweep(today=today).digests
    except SweepRunning:
        messages.info(request, gettext("Reminders are being checked now. Look again in a moment."))
        return redirect("outbox")
    delivered = deliver(today=today, at_once=True, seconds=SENDING_SECONDS)
    text = ngettext("%d new digest.", "%d new digests.", count) % count
    messages.success(request, text if count else gettext("Nothing new is due."))
    if delivered.sent:
        text = ngettext("%d mail sent.", "%d mails sent.", delivered.sent)
        messages.success(request, text % delivered.sent)
    return redirect("outbox")


@for_roles(*REGISTRARS)
@require_http_methods(["GET", "POST"])
def send_test(request: HttpRequest) -> HttpResponse:
    user, today = user_of(request), timezone.localdate()
    data = request.POST if request.method == "POST" else None
    form = AddressForm(data, initial={"address": user.email}, label_suffix="")
    if form.is_valid():
        try:
            mail = services.queue_test_mail(form.cleaned_data["address"], actor=user, today=today)
        except Refusal as refusal:
            form.add_error(None, str(refusal))
        else:
            # Sent from here, so that it also tells a broken mail server from a stopped worker.
            delivered = deliver(today=today, at_once=True, only=[mail.pk])
            if delivered.server_error:
                Mail.objects.filter(pk=mail.pk, state=Mail.State.QUEUED).update(
                    state=Mail.State.DISMISSED, error=delivered.server_error, attempts=1
                )
            return redirect(mail)
    context = {"title": _("Send a test mail"), "form": form}
    return render_page(request, "reminders/test_mail.html", context)


@for_roles(*STAFF)
@require_safe
def preview_day(request: HttpRequest) -> HttpResponse:
    today = timezone.localdate()
    form = PreviewForm(request.GET if "on" in request.GET else {"on": today + DAY})
    context: dict[str, Any] = {"title": _("Preview a day's reminders"), "form": form}
    if form.is_valid():
        day = form.cleaned_data["on"]
        digests = preview(day, today=today, daily=True)
        page = Page.counted(digests, request, PAGE_SIZE)
        chosen = next((each for each in digests if each.address == request.GET.get("to")), None)
        chosen = chosen or next(iter(page.records), None)
        context |= {
            "day": day,
            "page": page,
            "chosen": chosen,
            "email": chosen and chosen.email(day),
            "summaries": len(subscribers(day)) if day in (today, monday_of(day)) else 0,
        }
    return render_page(request, "reminders/preview.html", context)


@for_roles(*STAFF)
@require_safe
def no_contact_ships(request: HttpRequest) -> HttpResponse:
    ships = ships_without_contact().select_related("company").order_by("name", "pk")
    context = {
        "title": _("Ships whose company would not be told"),
        "page": Page.counted(ships, request, PAGE_SIZE),
        "office_is_told": bool(Rules.load().coordinators),
        "may_act": user_of(request).has_role(*REGISTRARS),
    }
    return render_page(request, "reminders/no_contact.html", context)
