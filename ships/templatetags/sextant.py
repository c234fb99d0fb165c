"""The pieces that every page is made of."""

from datetime import date
from typing import Any

from django import template
from django.db import models
from django.utils import timezone
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext, ngettext

from ships import labels
from ships.dialog import Action, actions_for, dialogs

register = template.Library()

# Each tone has its own symbol in the style sheet, so colour is never the only signal.
TONES = {
    "good": ("valid", "completed", "closed", "satisfactory", "verified", "sent"),
    "danger": ("lapsed", "expired", "ceased", "overdue", "failed", "major", "deficient"),
    "warning": ("open", "not_corrected", "requested", "pending"),
    "unknown": ("unconfirmed", "none"),
    "info": ("upcoming", "scheduled", "in_progress", "rectified"),
}
TONE_OF = {value: tone for tone, values in TONES.items() for value in values}
LABELS = labels.STATUSES | labels.DUE_STATES


@register.simple_tag
def badge(value: str, label: str = "", tone: str = "") -> SafeString:
    return format_html(
        '<span class="sx-badge sx-{}">{}</span>',
        tone or TONE_OF.get(value, "neutral"),
        label or LABELS.get(value, value),
    )


@register.simple_tag
def button(action: Action | None, size: str = "") -> str:
    if action is None:
        return ""
    return format_html(
        '<a class="sx-button {} {}" href="{}"{}>{}</a>',
        f"sx-{action.tone}" if action.tone else "",
        f"sx-{size}" if size else "",
        action.url,
        " data-dialog" if action.opens_dialog else "",
        action.label,
    )


@register.simple_tag(takes_context=True)
def actions(context: Any, record: models.Model, size: str = "") -> SafeString:
    """A button for everything that this user may do to the record now."""
    offered = actions_for(record, context["request"].user, timezone.localdate())
    return format_html_join(" ", "{}", ((button(action, size),) for action in offered))


@register.simple_tag(takes_context=True)
def action(context: Any, slug: str, record: models.Model | None = None, size: str = "") -> str:
    """One dialog's button, if this user may use it."""
    dialog = dialogs()[slug]
    if not context["request"].user.has_role(*dialog.roles):
        return ""
    if record and not dialog.offered(record, timezone.localdate()):
        return ""
    return button(dialog.action(record.pk if record else None), size)


@register.filter
def days_left(closes: date | None, today: date) -> str:
    if closes is None:
        return ""
    days = (closes - today).days
    if days == 0:
        return gettext("last day")
    if days < 0:
        return ngettext("%d day overdue", "%d days overdue", -days) % -days
    return ngettext("%d day left", "%d days left", days) % days
