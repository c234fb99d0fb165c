"""What is said about one item: where it stands, and what follows if it is missed."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.conf import settings
from django.urls import reverse
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from common.plain_text import one_line
from regulations.certificates.windows import State
from regulations.dates import DAY, spell
from reminders.grouping import group_by_visit
from reminders.models.ladders import kind_name
from reminders.urgency import Group, group_of, in_order
from surveys.due.booked import is_booked_in_time
from surveys.due.kinds import VERIFICATION_KINDS
from surveys.models import DueItem, DueKind
from surveys.models.due import WINDOW_KINDS
from ui.templatetags.sextant import days_left

RED, AMBER, BLUE, GREY = "#a5171b", "#7d4a00", "#134f7e", "#404a58"
COLOURS = dict(zip(Group, (RED, AMBER, RED, BLUE, GREY), strict=True))


def absolute(route: str, *args: Any) -> str:
    return settings.SEXTANT_URL + reverse(route, args=args)


@dataclass(frozen=True)
class Line:
    """The words of one entry in a digest."""

    ship: str
    identifier: str
    company: str
    what: str
    window: str
    left: str
    group: Group
    detail: str
    booking: str
    consequence: str
    link: str
    verifications: tuple[str, ...]

    @classmethod
    def of(
        cls,
        item: DueItem,
        today: date,
        *,
        verifications: Sequence[DueItem] = (),
        link: str = "",
        company: bool = True,
    ) -> "Line":
        """Describe an item. Its ship and her company should be loaded."""
        ship = item.ship
        owner = one_line(ship.company.name) if ship.company else _("No company")
        return cls(
            ship=one_line(ship.name),
            identifier=one_line(ship.identifier),
            company=owner if company else "",
            what=kind_name(item.kind),
            window=window(item),
            left=days_left(item.closes, today),
            group=group_of(item, today),
            detail=_detail(item),
            booking=_booking(item, today),
            consequence=_consequence(item, today),
            link=link or absolute("ship", ship.pk),
            verifications=tuple(
                f"{kind_name(each.kind)} ({each.regulation})" for each in verifications
            ),
        )

    @property
    def colour(self) -> str:
        return COLOURS[self.group]

    @property
    def also(self) -> str:
        return _("Due with it: %s.") % ", ".join(self.verifications) if self.verifications else ""

    @property
    def notes(self) -> list[str]:
        return [note for note in (self.detail, self.booking, self.consequence, self.also) if note]

    @property
    def text(self) -> str:
        head = " · ".join(filter(None, [self.ship, self.identifier, self.company]))
        lines = [": ".join(filter(None, [self.what, self.left])), self.window, *self.notes]
        body = [wrap(line, "  ") for line in lines if line]
        return "\n".join([head, *body, f"  {self.link}"])


def lines_of(
    items: list[DueItem], today: date, *, link: str = "", company: bool = True
) -> list[Line]:
    return [
        Line.of(item, today, verifications=verifications, link=link, company=company)
        for item, verifications in group_by_visit(in_order(items, today))
    ]


def items_in(lines: list[Line]) -> int:
    return sum(1 + len(line.verifications) for line in lines)


def window(item: DueItem) -> str:
    if not item.closes:
        return _("Since %s") % spell(item.opens) if item.opens else ""
    if not item.opens or item.kind not in WINDOW_KINDS:
        return _("Due by %s") % spell(item.closes)
    text = _("Window %(opens)s to %(closes)s")
    return text % {"opens": spell(item.opens), "closes": spell(item.closes)}


def wrap(text: str, indent: str = "") -> str:
    return textwrap.fill(text, 74, initial_indent=indent, subsequent_indent=indent)


def _detail(item: DueItem) -> str:
    if item.kind == DueKind.RENEWAL and item.due and item.due != item.closes:
        return _("The certificate's expiry of %s has been extended.") % spell(item.due)
    if item.kind in WINDOW_KINDS:
        return ""
    reason = Truncator(one_line(item.reason)).chars(300)
    # A verification's reason states the rule, which alone would read as if it had been met.
    return _("Required: %s") % reason if item.kind in VERIFICATION_KINDS else reason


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
