"""The pieces that every page is made of."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from html import escape
from typing import Any

from django import template
from django.db import models
from django.utils import timezone
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext, ngettext

from regulations.dates import spell
from regulations.reasons import cited
from ships import labels
from ui.banners import BANNERS
from ui.dialogs import Action, actions_for, dialogs

register = template.Library()

# Each tone has its own symbol in the style sheet, so colour is never the only signal.
TONES = {
    "good": ("valid", "completed", "closed", "satisfactory", "verified", "sent"),
    "danger": ("lapsed", "expired", "ceased", "overdue", "failed", "major", "deficient"),
    "warning": ("open", "not_corrected", "requested", "pending", "condition"),
    "unknown": ("unconfirmed", "none"),
    "info": ("upcoming", "scheduled", "in_progress", "rectified", "memorandum"),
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


@register.filter
def tone(value: str) -> str:
    return TONE_OF.get(value, "neutral")


@register.simple_tag
def regulation(paragraph: str) -> str:
    return cited(paragraph, capital=True)


@register.simple_tag
def why(shown: date | str | None, paragraph: str, reason: str) -> str:
    """Show a date, or other words, that opens the reason behind it."""
    if not shown:
        return "—"
    return format_html(
        '<button type="button" class="sx-why" data-why="{}" data-regulation="{}">{}</button>',
        reason,
        regulation(paragraph) if paragraph else "",
        spell(shown) if isinstance(shown, date) else shown,
    )


@register.simple_tag
def button(action: Action | None, size: str = "") -> str:
    if action is None:
        return ""
    # A page has dozens of these, and format_html takes several times as long.
    tone, size = (f"sx-{escape(name)}" if name else "" for name in (action.tone, size))
    dialog = " data-dialog" if action.opens_dialog else ""
    link = f'<a class="sx-button {tone} {size}" href="{escape(action.url)}"{dialog}>'
    return SafeString(f"{link}{escape(str(action.label))}</a>")


@register.simple_tag
def more(offered: Sequence[Action], size: str = "", label: str = "") -> str:
    """Show a menu of actions, the dangerous ones last."""
    if not offered:
        return ""
    ordered = sorted(offered, key=lambda action: action.tone == "danger")
    return format_html(
        '<button type="button" class="sx-button {}" data-menu aria-expanded="false">{}</button>'
        '<span class="sx-menu" popover>{}</span>',
        f"sx-{size}" if size else "",
        label or gettext("More"),
        SafeString("".join(map(button, ordered))),
    )


@register.simple_tag
def buttons(offered: Sequence[Action], size: str = "", shown: int = 1) -> str:
    """Show the first actions as plain buttons, and the rest in a menu."""
    if not offered:
        return ""
    plain = (replace(a, tone="") if a.tone == "primary" else a for a in offered[:shown])
    return format_html(
        '<span class="sx-buttons">{}{}</span>',
        format_html_join("", "{}", ((button(action, size),) for action in plain)),
        more(offered[shown:], size, "" if shown else gettext("Actions")),
    )


@register.simple_tag(takes_context=True)
def menu(context: Any, record: models.Model, size: str = "", shown: int = 1) -> str:
    """Show a record's actions, with all but the first few in a menu."""
    return buttons(actions_for(record, context["request"].user, timezone.localdate()), size, shown)


@register.simple_tag(takes_context=True)
def actions(context: Any, record: models.Model, size: str = "") -> SafeString:
    """Show a button for everything that this user may do to the record now."""
    offered = actions_for(record, context["request"].user, timezone.localdate())
    return format_html_join(" ", "{}", ((button(action, size),) for action in offered))


@register.simple_tag(takes_context=True)
def action(context: Any, slug: str, record: models.Model | None = None, size: str = "") -> str:
    """Show one dialog's button, if this user may use it."""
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


@register.simple_tag(takes_context=True)
def banners(context: Any) -> str:
    shown = [html for banner in BANNERS if (html := banner(context["request"]))]
    if not shown:
        return ""
    return format_html(
        '<aside class="sx-banners sx-page" aria-label="{}">{}</aside>',
        gettext("Notices"),
        format_html_join("", "{}", ((html,) for html in shown)),
    )
