"""The badge that says whether a ship may trade."""

from django import template
from django.utils.safestring import SafeString

from surveys.models import MayTrade
from ui.templatetags.sextant import badge

register = template.Library()

TONES = {MayTrade.YES: "good", MayTrade.NO: "danger", MayTrade.CANNOT_TELL: "unknown"}


@register.simple_tag
def verdict_badge(answer: str) -> SafeString:
    return badge(answer, str(MayTrade(answer).label), TONES[MayTrade(answer)])
