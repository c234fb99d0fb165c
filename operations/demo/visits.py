"""Visits for the ships whose IAPP survey is booked, and a few conditions of class."""

from datetime import timedelta

from operations.demo.office import Demo
from ships.models import Ship
from ships.roles import Role
from surveys.models import Survey
from surveys.services import findings, visits

CONDITIONS = (
    "Renew the wasted plating in way of the aft peak tank.",
    "Overhaul the emergency fire pump, and test it before a surveyor.",
    "Repair the indented shell plating at frame 112, port side.",
)


def build(demo: Demo) -> None:
    booked = Survey.objects.filter(
        state=Survey.State.SCHEDULED, kind__in=Survey.PERIODIC, scheduled_for__gte=demo.today
    )
    # The others keep their single booking, so that the planner has visits left to book.
    for survey in booked.select_related("ship", "surveyor").order_by("pk")[::2]:
        assert survey.scheduled_for
        visits.book_visit(
            survey.ship,
            **demo.by(Role.COORDINATOR),
            first_day=survey.scheduled_for,
            last_day=survey.scheduled_for + timedelta(days=1),
            place=survey.place,
            surveyor=survey.surveyor,
        )
    classed = Ship.objects.filter(certificates__kind="CLASS").order_by("pk")[20:]
    for number, (ship, text) in enumerate(zip(classed, CONDITIONS, strict=False), start=1):
        due_on = demo.day(35 * number)
        findings.record_condition(ship, **demo.by(Role.SURVEYOR), description=text, due_on=due_on)
