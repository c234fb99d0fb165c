"""A ship with somebody to tell, and the days passing.

Her certificate expires on 15 Mar 2027, and her first window runs from 15 Dec 2022 to 15 Jun 2023.
"""

from datetime import timedelta

from reminders.delivery import deliver
from reminders.models import Mail, Reminder
from reminders.sweep import sweep
from ships.roles import Role
from surveys.services import booking
from tests import fleet
from tests.fleet import at, day

CONTACT, COORDINATOR = "fleet@owner.example", "desk@office.example"
# Outside chapter 4, so that her IAPP surveys are all that she owes.
IAPP_ONLY = {"ship_type": "platform", "propulsion": "none"}


def ship_of(email=CONTACT, on="2022-03-16", **particulars):
    particulars.setdefault("company", email and fleet.make_company(email=email))
    return fleet.certified_ship(on, **IAPP_ONLY | particulars)


def coordinator(email=COORDINATOR):
    return fleet.make_user(Role.COORDINATOR, email=email)


def book(ship, on, scheduled_for, kind="annual", **more):
    return booking.book_survey(ship, **at(on), kind=kind, scheduled_for=day(scheduled_for), **more)


def days(first, last):
    return [day(first) + timedelta(n) for n in range((day(last) - day(first)).days + 1)]


def sweep_on(*dates):
    return [sweep(today=day(each)) for each in dates][-1]


def remind_on(*dates):
    for each in dates:
        sweep(today=day(each))
        delivered = deliver(today=day(each), at_once=True)
    return delivered


def told(address=CONTACT, **filters):
    """The days on which a mail to the address was sent, as ISO dates."""
    sent = Reminder.objects.live().filter(address=address, mail__state=Mail.State.SENT, **filters)
    return sorted({str(each) for each in sent.values_list("mail__written_for", flat=True)})
