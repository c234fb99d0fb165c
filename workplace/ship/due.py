"""What one ship has outstanding, the next thing first."""

from datetime import date

from ships.models import User
from surveys.due.kinds import PRESSING
from surveys.due.status import ShipStatus
from surveys.models import DueItem, DueKind, Survey
from surveys.models.due import WINDOW_KINDS
from workplace.queue.rows import Row, item_row


def due_rows(status: ShipStatus, user: User | None) -> list[Row]:
    periodic = [i for i in status.due if i.kind in Survey.PERIODIC and not i.unconfirmed]
    # She has one such survey in hand at a time: booking a later one would block the next.
    later = {item.key for item in periodic[1:] if not item.survey_id}
    return [
        item_row(item, None if item.key in later else user, status.on)
        for item in by_urgency(status)
    ]


def by_urgency(status: ShipStatus) -> list[DueItem]:
    """Sort due items by last day, a survey before the verifications that join it."""
    # Under an interim certificate there may be no window yet.
    dated = (item.closes for item in status.due if item.kind in (*WINDOW_KINDS, DueKind.IAPP_ISSUE))
    next_window = next(dated, None)

    def place(item: DueItem) -> tuple[date, bool, bool]:
        # Without a day of its own, what puts her certificate in doubt is for now; the rest waits.
        undated = status.on if item.kind in PRESSING else max(next_window or status.on, status.on)
        day = item.closes or undated
        return day, not (item.closes or item.kind in PRESSING), item.kind not in Survey.Kind.values

    return sorted(status.due, key=place)
