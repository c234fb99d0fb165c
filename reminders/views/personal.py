"""A user's own weekly summary and calendar feed."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from regulations.reasons import Refusal
from reminders import services
from reminders.models import Preference
from reminders.wording import absolute
from ships.roles import Role
from ui.pages import for_roles, render_page, user_of


@for_roles()
@require_http_methods(["GET", "POST"])
def preferences(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    if request.method == "POST":
        try:
            messages.success(request, _act(request))
        except Refusal as refusal:
            messages.error(request, str(refusal))
        return redirect("mail-and-calendar")
    preference = services.preference_of(user)
    token = preference.calendar_token
    context = {
        "title": _("Mail and calendar"),
        "preference": preference,
        "feed": token and absolute("calendar", token),
        "scopes": Preference.Scope.choices if user.has_role(Role.SURVEYOR) else [],
    }
    return render_page(request, "reminders/preferences.html", context)


def _act(request: HttpRequest) -> str:
    user = user_of(request)
    match request.POST.get("action"):
        case "start-summary":
            services.choose_summary(user, wanted=True)
            return _("You will get the fleet summary every Monday.")
        case "stop-summary":
            services.choose_summary(user, wanted=False)
            return _("You will get no more summaries.")
        case "new-calendar":
            services.new_calendar(user, scope=request.POST.get("scope", Preference.Scope.FLEET))
            return _("Your calendar has a new address. Any earlier one has stopped working.")
        case "revoke-calendar":
            services.revoke_calendar(user)
            return _("Your calendar's address has stopped working.")
    raise Refusal(_("Use one of the buttons on this page."))
