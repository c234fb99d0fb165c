"""What one ship has outstanding, the next thing first."""

from dataclasses import dataclass
from datetime import date

from django.urls import reverse
from django.utils.translation import gettext as _

from regulations.certificates.table import type_of
from regulations.dates import add_years, spell
from ships.models import User
from surveys.due.kinds import PRESSING
from surveys.due.status import ShipStatus
from surveys.models import DueItem, DueKind, Survey
from surveys.models.due import WINDOW_KINDS
from ui.dialogs import Action
from workplace.queue.rows import Row, item_row


@dataclass(frozen=True)
class DueGroup:
    """Items of one sort that share their last day, as the surveys of one visit do."""

    rows: list[Row]
    on: date

    @property
    def items(self) -> list[DueItem]:
        return [row.item for row in self.rows if row.item]

    @property
    def lead(self) -> Row:
        """Return the row that opens last, whose days suit them all."""
        return max(self.rows, key=lambda row: (row.item and row.item.opens) or date.min)

    @property
    def several(self) -> bool:
        return len(self.rows) > 1

    @property
    def certificates(self) -> str:
        titles = (item.certificate_title or item.certificate_kind for item in self.items)
        return " · ".join(dict.fromkeys(titles))

    @property
    def booked(self) -> int:
        """Count the items that are booked for a day that will do."""
        return sum(bool(row.item and row.item.booked_for and not row.warning) for row in self.rows)

    @property
    def warning(self) -> str:
        """Give what a closed group must not hide."""
        differs = any(item.printed_differs for item in self.items) and self.several
        printed = _("An issuer printed other days") if differs else ""
        return next((row.warning for row in self.rows if row.warning), printed)

    @property
    def actions(self) -> list[Action]:
        """Offer one visit for several surveys, to a user who may book any of them."""
        if not self.several:
            return self.lead.actions
        bookable = any(action.slug == "book-survey" for row in self.rows for action in row.actions)
        if not bookable or _sort_of(self.items[0]) != "surveys":
            return []
        opens = max(self.on, *(item.opens or self.on for item in self.items))
        url = f"{reverse('book-visit', args=[self.lead.ship.pk])}?first_day={opens}"
        return [Action(_("Book a visit"), url, opens_dialog=False)]

    @property
    def what(self) -> str:
        if not self.several:
            return self.lead.what
        item, past = self.items[0], self.lead.state == "overdue"
        text = {
            "surveys": _("%(count)d surveys closed on %(day)s")
            if past
            else _("%(count)d surveys close on %(day)s"),
            "expiries": _("%(count)d certificates expired on %(day)s")
            if past
            else _("%(count)d certificates expire on %(day)s"),
            "unconfirmed": _("%(count)d surveys due by %(day)s are not on record"),
        }.get(_sort_of(item), _("%(kind)s: %(count)d items"))
        day = item.closes and spell(item.closes)
        return text % {"count": len(self.rows), "day": day, "kind": DueKind(item.kind).label}


def due_rows(
    status: ShipStatus, user: User | None, *, every_certificate: bool = False
) -> list[Row]:
    """List Annex VI's items, or with `every_certificate` all that she owes."""
    # A track has one periodic survey in hand at a time: booking a later one would block the next.
    tracks, later = set(), set()
    for item in status.all_due if every_certificate else status.due:
        if item.kind in Survey.PERIODIC and not item.unconfirmed:
            track = track_of(item)
            if track in tracks and not item.survey_id:
                later.add(item.key)
            tracks.add(track)
    return [
        item_row(item, None if item.key in later else user, status.on)
        for item in by_urgency(status, every_certificate=every_certificate)
    ]


def track_of(item: DueItem) -> str:
    """Name the track of a periodic survey. Its key goes on with its term and its number."""
    return item.key.rsplit(":", 2)[0]


def grouped(rows: list[Row], on: date) -> list[DueGroup]:
    """Join the rows that share their days, each group where its first row stood."""
    groups: dict[tuple[str, date | None], DueGroup] = {}
    for row in rows:
        if item := row.item:
            groups.setdefault((_sort_of(item), item.closes), DueGroup([], on)).rows.append(row)
    return list(groups.values())


def within_a_year(groups: list[DueGroup], on: date) -> list[DueGroup]:
    """Keep the first group, and those that can be met now or close within a year."""

    def is_near(item: DueItem) -> bool:
        return (item.closes or item.opens or on) <= add_years(on, 1) or (
            item.opens or date.max
        ) <= on

    return [group for group in groups if group is groups[0] or any(map(is_near, group.items))]


def _sort_of(item: DueItem) -> str:
    """Say which items it may share a row with. A duty of no certificate stands alone."""
    if not item.certificate_kind or item.kind in (DueKind.ADDITIONAL, DueKind.FINDING):
        return item.key
    if item.kind not in WINDOW_KINDS:
        return item.kind
    if item.unconfirmed:
        return "unconfirmed"
    return "surveys" if type_of(item.certificate_kind).is_surveyed else "expiries"


def by_urgency(status: ShipStatus, *, every_certificate: bool = False) -> list[DueItem]:
    """Sort due items by last day, a survey before the verifications that join it."""
    # Under an interim certificate there may be no window yet.
    dated = (item.closes for item in status.due if item.kind in (*WINDOW_KINDS, DueKind.IAPP_ISSUE))
    next_window = next(dated, None)

    def place(item: DueItem) -> tuple[date, bool, bool]:
        # Without a day of its own, what puts her certificate in doubt is for now; the rest waits.
        # An unknown bottom inspection, the one record to confirm without a subject, does not.
        unknown_bottom = item.kind == DueKind.CONFIRM_RECORD and not item.subject_id
        pressing = item.kind in PRESSING and not unknown_bottom
        undated = status.on if pressing else max(next_window or status.on, status.on)
        day = item.closes or undated
        return day, not (item.closes or pressing), item.kind not in Survey.Kind.values

    return sorted(status.all_due if every_certificate else status.due, key=place)
