"""Most of the fleet: in good standing, spread over the five years of a term."""

from datetime import timedelta

from config.demo.office import Demo
from regulations.dates import add_years
from surveys.models import DueItem
from surveys.models.due import WINDOW_KINDS

SHIPS = 150
# Issuing renders and signs documents, so most certificates are recorded as others' to start sooner.
ISSUED_HERE = 14


def build(demo: Demo) -> None:
    for number in range(SHIPS):
        issued_here = number < ISSUED_HERE
        started = demo.day(-demo.random.randint(10, 700 if issued_here else 1780))
        ship = demo.ship(started)
        if issued_here:
            certificate = demo.certify(ship, started)
        else:
            certificate = demo.take_over(ship, add_years(started, 5))
        demo.keep_up(certificate)
    open_now = DueItem.objects.in_state("open", demo.today).filter(kind__in=WINDOW_KINDS)
    for item in list(open_now.by_urgency().select_related("ship"))[1::3]:
        days_left = ((item.closes or demo.today) - demo.today).days
        day = demo.today + timedelta(days=demo.random.randint(0, min(days_left, 40)))
        kind = "intermediate" if item.kind == "annual_or_intermediate" else item.kind
        demo.book(item.ship, kind, day)
