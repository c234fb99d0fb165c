"""The words of a mail: one line for each item, in HTML and in plain text."""

import textwrap
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from regulations.dates import DAY, spell
from regulations.iapp.windows import State
from reminders.models.ladders import kind_name
from reminders.planning import is_booked_in_time
from ships.plain_text import one_line
from ships.templatetags.sextant import days_left
from surveys.models import DueItem, DueKind
from surveys.models.due import WINDOW_KINDS

LONGEST_DIGEST = 50
URGENT_DAYS = 14
HEADINGS = {
    "overdue": gettext_lazy("Overdue"),
    "urgent": gettext_lazy("Closing within 14 days"),
    "later": gettext_lazy("Coming up"),
    "undated": gettext_lazy("Outstanding, with no last day"),
}
COLOURS = {"overdue": "#a5171b", "urgent": "#7d4a00", "later": "#134f7e", "undated": "#404a58"}


def absolute(route: str, *args: Any) -> str:
    return settings.SEXTANT_URL + reverse(route, args=args)


def urgency(item: DueItem) -> tuple[date, int, int]:
    return item.closes or date.max, item.ship_id, item.pk or 0


@dataclass(frozen=True)
class Line:
    ship: str
    identifier: str
    company: str
    what: str
    window: str
    left: str
    group: str
    detail: str
    booking: str
    consequence: str
    link: str

    @classmethod
    def of(cls, item: DueItem, today: date, *, link: str = "", company: bool = True) -> "Line":
        """`item.ship` and her company should be loaded."""
        ship = item.ship
        owner = one_line(ship.company.name) if ship.company else _("No company")
        return cls(
            ship=one_line(ship.name),
            identifier=one_line(ship.identifier),
            company=owner if company else "",
            what=kind_name(item.kind),
            window=window(item),
            left=days_left(item.closes, today),
            group=_group(item, today),
            detail=_detail(item),
            booking=_booking(item, today),
            consequence=_consequence(item, today),
            link=link or absolute("ship", ship.pk),
        )

    @property
    def notes(self) -> list[str]:
        return [note for note in (self.detail, self.booking, self.consequence) if note]

    @property
    def text(self) -> str:
        head = " · ".join(filter(None, [self.ship, self.identifier, self.company]))
        lines = [": ".join(filter(None, [self.what, self.left])), self.window, *self.notes]
        body = [_wrap(line, "  ") for line in lines if line]
        return "\n".join([head, *body, f"  {self.link}"])


@dataclass(frozen=True)
class Letter:
    office: str
    subject: str
    heading: str
    introduction: str
    lines: list[Line] = field(default_factory=list)
    # Each is a label, a number and a link.
    figures: list[tuple[str, int, str]] = field(default_factory=list)
    # How many lines were cut; the button leads to them.
    more: int = 0
    button: str = ""
    link: str = ""
    footer: str = ""

    @property
    def groups(self) -> list[tuple[str, str, list[Line]]]:
        return [
            (str(heading), COLOURS[group], lines)
            for group, heading in HEADINGS.items()
            if (lines := [line for line in self.lines if line.group == group])
        ]

    @property
    def rest(self) -> str:
        if not self.more:
            return ""
        text = ngettext(
            "And %s more item, less urgent.", "And %s more items, less urgent.", self.more
        )
        return text % f"{self.more:,}"

    @property
    def text(self) -> str:
        parts = [f"{self.office}\n{self.heading}", _wrap(self.introduction)]
        parts.append("\n".join(f"{label}: {count:,}" for label, count, _link in self.figures))
        for heading, _colour, lines in self.groups:
            parts += [f"{heading}\n{'-' * len(heading)}", *(line.text for line in lines)]
        parts += [self.rest, self.link and f"{self.button}:\n{self.link}", _wrap(self.footer)]
        return "\n\n".join(filter(None, parts)) + "\n"

    @property
    def html(self) -> str:
        """What stands inside <body>, so that the outbox can show it in a page."""
        html = render_to_string("reminders/mail/letter.html", {"letter": self})
        return "\n".join(filter(None, map(str.strip, html.splitlines())))


def digest(
    office: str, today: date, lines: list[Line], *, total: int, overdue: int, link: str
) -> Letter:
    first = lines[0]
    subject = f"{Truncator(first.ship).chars(60)}: {first.what}"
    subject += f", {first.left}" if first.left else ""
    if total > 1:
        subject += " " + _("(and %s more)") % f"{total - 1:,}"
    heading = ngettext("%s item needs attention", "%s items need attention", total) % f"{total:,}"
    if overdue:
        heading += ", " + _("%s overdue") % f"{overdue:,}"
    return Letter(
        office=office,
        subject=subject,
        heading=heading,
        introduction=_("MARPOL Annex VI surveys and certificates, as they stand on %s.")
        % spell(today),
        lines=lines,
        more=total - len(lines),
        button=_("See all and acknowledge") if total > 1 else _("See it and acknowledge"),
        link=link,
        footer=_(
            "Booking a survey inside its window, or acknowledging an item, stops its routine "
            "reminders. You are still told if it becomes overdue."
        ),
    )


def window(item: DueItem) -> str:
    if not item.closes:
        return _("Since %s") % spell(item.opens) if item.opens else ""
    if not item.opens or item.kind == DueKind.FINDING:
        return _("Due by %s") % spell(item.closes)
    text = _("Window %(opens)s to %(closes)s")
    return text % {"opens": spell(item.opens), "closes": spell(item.closes)}


def _wrap(text: str, indent: str = "") -> str:
    return textwrap.fill(text, 74, initial_indent=indent, subsequent_indent=indent)


def _group(item: DueItem, today: date) -> str:
    if item.closes is None:
        return "undated"
    days = (item.closes - today).days
    return "overdue" if days < 0 else "urgent" if days <= URGENT_DAYS else "later"


def _detail(item: DueItem) -> str:
    if item.kind == DueKind.RENEWAL and item.due and item.due != item.closes:
        return _("The certificate's expiry of %s has been extended.") % spell(item.due)
    return "" if item.kind in WINDOW_KINDS else Truncator(one_line(item.reason)).chars(300)


def _booking(item: DueItem, today: date) -> str:
    if not item.booked_for or item.kind in (DueKind.IAPP_ISSUE, DueKind.IEE_ISSUE):
        return ""
    if item.booked_for < today:
        return _("It was booked for %s, but has not been completed.") % spell(item.booked_for)
    if is_booked_in_time(item, today) or item.state_on(today) is State.OVERDUE:
        return _("Booked for %s.") % spell(item.booked_for)
    return _("Booked for %s, which is outside the window.") % spell(item.booked_for)


def _consequence(item: DueItem, today: date) -> str:
    if item.kind in (DueKind.INITIAL, DueKind.IEE_INITIAL):
        return _("The certificate cannot be issued without it (regulation %s).") % item.regulation
    if item.closes is None:
        return _("It stays outstanding under regulation %s until it is done.") % item.regulation
    missed = item.closes < today
    if item.kind in (DueKind.RENEWAL, DueKind.IAPP_ISSUE):
        text = (
            _("She has had no valid IAPP certificate since %s and can be detained.")
            if missed
            else _("If missed, she has no valid IAPP certificate from %s and can be detained.")
        )
    elif item.kind in WINDOW_KINDS:
        text = (
            _("Her IAPP certificate ceased to be valid on %s (regulation 9.9.1). "
              "She can be detained until a late survey revalidates it.")
            if missed
            else _("If missed, her IAPP certificate ceases to be valid on %s "
                   "(regulation 9.9.1) and she can be detained.")
        )  # fmt: skip
    elif item.kind == DueKind.FINDING:
        return _("If it is not corrected, the certificate can be withdrawn (regulation 5.3.3).")
    elif missed:
        return _("Regulation %s has not been met in time.") % item.regulation
    else:
        return _("If missed, regulation %s is not met.") % item.regulation
    return text % spell(item.closes + DAY)
