"""Where a user makes and revokes their API tokens, and an administrator sees them all."""

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_POST

from api.tokens import make_token, revoke_token, tokens_for
from regulations.reasons import Refusal
from ships.roles import NotAllowed, Role
from ui.fields import DayField
from ui.pages import for_roles, render_page, user_of

STATES = {
    "active": (_("Active"), "good"),
    "suspended": (_("User has no access"), "warning"),
    "expired": (_("Expired"), "neutral"),
    "revoked": (_("Revoked"), "neutral"),
}


class TokenForm(forms.Form):
    name = forms.CharField(label=_("What it is for"), max_length=100)
    expires_on = DayField(label=_("Last day"), required=False)
    read_only = forms.BooleanField(label=_("Read-only: it can change nothing"), required=False)


@for_roles()
@require_http_methods(["GET", "POST"])
def tokens(request: HttpRequest) -> HttpResponse:
    user, today, secret = user_of(request), timezone.localdate(), ""
    form = TokenForm(request.POST or None, label_suffix="")
    if form.is_valid():
        try:
            # Shown in this response alone: a redirect would have to store it somewhere.
            secret = make_token(user, today=today, **form.cleaned_data)[1]
            form = TokenForm(label_suffix="")
        except Refusal as refusal:
            form.add_error(refusal.field or None, str(refusal))
    listed = sorted(tokens_for(user), key=lambda token: token.state_on(today) != "active")
    context = {
        "title": _("API tokens"),
        "form": form,
        "secret": secret,
        "tokens": [(token, *STATES[token.state_on(today)]) for token in listed],
        "sees_all": user.has_role(Role.ADMINISTRATOR),
    }
    return render_page(request, "api/tokens.html", context)


@for_roles()
@require_POST
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    try:
        token = revoke_token(pk, actor=user_of(request), today=timezone.localdate())
    except NotAllowed:
        raise Http404 from None
    messages.success(request, _("“%(name)s” is revoked.") % {"name": token})
    return redirect("api-tokens")
