"""Booking several ships' surveys in one step."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from django.db import transaction

from regulations.reasons import Refusal
from ships.models import Ship, User
from ships.roles import Actor
from surveys.models import Survey
from surveys.services.booking import BookingsRefused, book_survey
from surveys.services.visits import VisitSurvey, book_visit


@dataclass(frozen=True, kw_only=True)
class Booking:
    ship: Ship
    kind: str
    scheduled_for: date
    surveyor: User | None = None
    place: str = ""
    certificate_kind: str = "IAPP"
    track: str = ""


@dataclass(frozen=True, kw_only=True)
class VisitBooking:
    """A visit of one day."""

    ship: Ship
    surveys: Sequence[VisitSurvey]
    scheduled_for: date
    surveyor: User | None = None
    place: str = ""


def book_several(
    bookings: Sequence[Booking | VisitBooking], *, actor: Actor, today: date
) -> list[Survey]:
    """Book all of the surveys, or none if any is refused."""
    booked, refusals = {}, {}
    with transaction.atomic():
        # In the order of their ids, so that two such batches cannot deadlock.
        for index, booking in sorted(enumerate(bookings), key=lambda pair: pair[1].ship.pk):
            try:
                booked[index] = _book(booking, actor, today)
            except Refusal as refusal:
                refusals[index] = refusal
        if refusals:
            raise BookingsRefused(refusals)
    return [survey for index in sorted(booked) for survey in booked[index]]


def _book(booking: Booking | VisitBooking, actor: Actor, today: date) -> list[Survey]:
    if isinstance(booking, Booking):
        return [book_survey(actor=actor, today=today, **vars(booking))]
    details = dict(vars(booking))
    docks = any(each.kind == Survey.Kind.BOTTOM for each in booking.surveys)
    first_day = details.pop("scheduled_for")
    visit = book_visit(actor=actor, today=today, first_day=first_day, docks=docks, **details)
    return list(visit.surveys.order_by("pk"))
