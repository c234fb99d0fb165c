"""What is said about one entry of a digest: an item, or the like items of one ship and day."""

import textwrap
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.conf import settings
from django.urls import reverse
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from common.plain_text import one_line
from regulations.certificates.windows import State
from regulations.dates import spell
from reminders.consequences import certificate_name, consequence
from reminders.grouping import Dated, bundles, is_of_company, only_expires
from reminders.models.ladders import kind_name
from reminders.urgency import Group, group_of, in_order, next_last_day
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
    # The number of items that it speaks of, without the verifications.
    size: int = 1
    # Where that is several: a line for each kind of item, which names its certificates.
    parts: tuple[str, ...] = ()
    annex_vi_only: bool = True

    @classmethod
    def of(
        cls,
        item: DueItem,
        today: date,
        *,
        verifications: Sequence[DueItem] = (),
        link: str = "",
        company: bool = True,
        others: Sequence[DueItem] = (),
    ) -> "Line":
        """Describe an item and the `others` of its bundle. Load its ship and her company first."""
        ship, items = item.ship, [item, *others]
        name, identifier = one_line(ship.name), one_line(ship.identifier)
        owner = one_line(ship.company.name) if ship.company else _("No company")
        if ship.company and is_of_company(item):
            name, identifier, company = owner, _("for all its ships"), False
        windows = {window(each) for each in items}
        return cls(
            ship=name,
            identifier=identifier,
            company=owner if company else "",
            what=headline(items, today),
            window=window(item) if not others or (item.opens and len(windows) == 1) else "",
            left=days_left(next_last_day(item, today), today),
            group=group_of(item, today),
            detail=" ".join(filter(None, [_details(items), _printed(item)])),
            booking=_each(items, [_booking(each, today) for each in items]),
            consequence=consequence(items, today),
            size=len(items),
            parts=_parts(items, dated=len(windows) > 1) if others else (),
            annex_vi_only=all(each.is_annex_vi for each in items),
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
        lines = [": ".join(filter(None, [self.what, self.left])), self.window, *self.parts]
        body = [wrap(line, "  ") for line in (*lines, *self.notes) if line]
        return "\n".join([head, *body, f"  {self.link}"])


def lines_of(
    items: list[DueItem], today: date, *, link: str = "", company: bool = True
) -> list[Line]:
    return [
        Line.of(item, today, verifications=verifications, link=link, company=company, others=others)
        for (item, *others), verifications in bundles(in_order(items, today))
    ]


def items_in(lines: list[Line]) -> int:
    return sum(line.size + len(line.verifications) for line in lines)


def headline(items: Sequence[Dated], today: date) -> str:
    """Name the items of a bundle, as in "7 surveys close on 11 Oct 2026"."""
    first = items[0]
    if len(items) == 1:
        return one_line(str(first))
    if first.kind not in WINDOW_KINDS or not first.closes:
        count = len({(each.certificate_kind, str(each)) for each in items})
        text = ngettext(
            "%(what)s: %(count)d certificate", "%(what)s: %(count)d certificates", count
        )
        return text % {"what": kind_name(first.kind), "count": count}
    if only_expires(first):
        texts = (
            _("%(n)d certificates expire on %(day)s"),
            _("%(n)d certificates expired on %(day)s"),
        )
    else:
        texts = _("%(n)d surveys close on %(day)s"), _("%(n)d surveys closed on %(day)s")
    day = next_last_day(first, today) or first.closes
    return texts[day < today] % {"n": len(items), "day": spell(day)}


def window(item: DueItem) -> str:
    if not item.closes:
        return _("Since %s") % spell(item.opens) if item.opens else ""
    if only_expires(item):
        return _("Its last day: %s") % spell(item.closes)
    if not item.opens or item.kind not in WINDOW_KINDS:
        return _("Due by %s") % spell(item.closes)
    text = _("Window %(opens)s to %(closes)s")
    return text % {"opens": spell(item.opens), "closes": spell(item.closes)}


def wrap(text: str, indent: str = "") -> str:
    return textwrap.fill(text, 74, initial_indent=indent, subsequent_indent=indent)


def _parts(items: list[DueItem], *, dated: bool) -> tuple[str, ...]:
    """Name the certificates under each kind of item. `dated` adds each one's first day."""
    names: dict[str, dict[str, None]] = defaultdict(dict)
    for item in items:
        what = _("To renew") if only_expires(item) else kind_name(item.kind)
        if item.kind not in WINDOW_KINDS:
            what = _("For")
        elif dated and item.opens:
            what = _("%(what)s, from %(day)s") % {"what": what, "day": spell(item.opens)}
        track = f" ({item.track})" if item.track else ""
        names[what][certificate_name(item) + track] = None
    return tuple(f"{what}: {', '.join(each)}" for what, each in names.items())


def _each(items: list[DueItem], notes: list[str]) -> str:
    """Give each different note once, after its certificates' names unless it is true of all."""
    if len(set(notes)) == 1:
        return notes[0]
    names: dict[str, dict[str, None]] = defaultdict(dict)
    for item, note in zip(items, notes, strict=True):
        names[note][certificate_name(item)] = None
    return " ".join(f"{', '.join(each)}: {note}" for note, each in names.items() if note)


def _details(items: list[DueItem]) -> str:
    return _each(items, [_detail(item) for item in items])


def _printed(item: DueItem) -> str:
    if not item.remind_by or item.remind_by == item.closes:
        return ""
    return _("The issuer printed an earlier last day, %s: keep to that.") % spell(item.remind_by)


def _detail(item: DueItem) -> str:
    if item.kind == DueKind.RENEWAL and item.due and item.due != item.closes:
        return _("The certificate's expiry of %s has been extended.") % spell(item.due)
    if item.kind in WINDOW_KINDS:
        return ""
    reason = Truncator(one_line(item.reason)).chars(300)
    reason += "" if reason.endswith((".", "!", "?", "…")) else "."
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
