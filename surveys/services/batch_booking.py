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


@dataclass(frozen=True, kw_only=True)
class Booking:
    ship: Ship
    kind: str
    scheduled_for: date
    surveyor: User | None = None
    place: str = ""


def book_several(bookings: Sequence[Booking], *, actor: Actor, today: date) -> list[Survey]:
    """Book all of the surveys, or none if any is refused."""
    booked, refusals = {}, {}
    with transaction.atomic():
        # In the order of their ids, so that two such batches cannot deadlock.
        for index, booking in sorted(enumerate(bookings), key=lambda pair: pair[1].ship.pk):
            try:
                booked[index] = book_survey(actor=actor, today=today, **vars(booking))
            except Refusal as refusal:
                refusals[index] = refusal
        if refusals:
            raise BookingsRefused(refusals)
    return [booked[index] for index in sorted(booked)]
