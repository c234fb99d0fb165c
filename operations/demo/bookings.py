"""The demo's bookings, for a third of the open windows."""

from datetime import timedelta

from operations.demo.office import Demo
from surveys.models import DueItem
from surveys.models.due import WINDOW_KINDS


def build(demo: Demo) -> None:
    open_now = DueItem.objects.in_state("open", demo.today).filter(kind__in=WINDOW_KINDS)
    for item in list(open_now.by_urgency().select_related("ship"))[1::3]:
        days_left = ((item.closes or demo.today) - demo.today).days
        day = demo.today + timedelta(days=demo.random.randint(0, min(days_left, 40)))
        kind = "intermediate" if item.kind == "annual_or_intermediate" else item.kind
        demo.book(item.ship, kind, day)
