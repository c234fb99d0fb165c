"""Whether reminders are getting out, for the banner on every page and for monitoring."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.db.models import Exists, QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html_join
from django.utils.timesince import timesince
from django.utils.translation import gettext as _

from reminders.models import Mail, Pulse
from reminders.smtp import has_server
from ui.pages import user_of


@dataclass(frozen=True)
class Problem:
    code: str
    text: str
    # False for what is worth saying but may be meant.
    serious: bool = True
    # The outbox's tab that shows it.
    tab: str = ""


@dataclass(frozen=True)
class Health:
    swept_at: datetime | None
    problems: list[Problem]

    @property
    def ok(self) -> bool:
        return not any(problem.serious for problem in self.problems)


def _pulse_with_mail(late_before: datetime) -> QuerySet[Pulse]:
    waiting = Mail.objects.filter(state__in=[Mail.State.QUEUED, Mail.State.SENDING])
    return Pulse.objects.annotate(
        waiting=Exists(waiting),
        stuck=Exists(waiting.filter(queued_at__lt=late_before)),
        failed=Exists(Mail.objects.filter(state=Mail.State.FAILED)),
        ever_sent=Exists(Mail.objects.filter(state=Mail.State.SENT)),
    )


def check() -> Health:
    """Find what keeps reminders from going out, in one query."""
    now, patience = timezone.now(), timedelta(minutes=settings.REMINDERS_LATE_MINUTES)
    pulse: Any = _pulse_with_mail(now - patience).first()
    if pulse is None:
        return Health(None, [Problem("sweep_late", _("Reminders have never been checked."))])
    problems = []
    if now - (pulse.swept_at or pulse.installed_at) > patience:
        text = _("Reminders have never been checked.")
        if pulse.swept_at:
            text = _("Reminders were last checked %s ago.") % timesince(pulse.swept_at, now)
        problems.append(Problem("sweep_late", f"{text} {_('Nobody is being reminded.')}"))
    if pulse.waiting and not has_server():
        text = _("No mail server is set, so reminders are not being sent.")
        # An office may choose to work without mail. One that had a server has lost it.
        problems.append(Problem("no_mail_server", text, bool(pulse.ever_sent), "waiting"))
    elif pulse.waiting and pulse.server_error:
        text = _("The mail server takes no mail, so reminders are waiting.")
        problems.append(Problem("mail_server_down", text, tab="waiting"))
    elif pulse.stuck:
        text = _("Some mail has been waiting for more than %d minutes.")
        text %= settings.REMINDERS_LATE_MINUTES
        problems.append(Problem("mail_late", text, tab="waiting"))
    if pulse.failed:
        problems.append(
            Problem("mail_failed", _("Some mail could not be delivered."), tab="failed")
        )
    return Health(pulse.swept_at, problems)


def banner(request: HttpRequest) -> str:
    """Render the problems as a warning for the office's staff."""
    if not user_of(request).in_office:
        return ""
    return format_html_join(
        "",
        '<p class="sx-note sx-{}" role="status">{} '
        '<a href="{}{}" style="text-decoration:underline">{}</a></p>',
        (
            (
                "danger" if problem.serious else "info",
                problem.text,
                reverse("outbox"),
                f"?show={problem.tab}" if problem.tab else "",
                _("See the outbox"),
            )
            for problem in check().problems
        ),
    )
