"""Builds ships and takes them through surveys, by the real services."""

from contextlib import nullcontext
from datetime import date
from itertools import count

from django.db import connection

from certificates.documents.publishing import deferred
from regulations.imo import check_digit
from ships.models import Company, Contact, Flag, User
from ships.roles import STAFF, Operator
from ships.services import register_ship
from surveys.due.records import load
from surveys.due.status import status_on
from surveys.services import attendance, booking, certification, completion

PASSWORD = "a long test password"
OFFICE = Operator("Test office")
_serial = count(1)


def day(text):
    return date.fromisoformat(text) if isinstance(text, str) else text


def at(today, actor=OFFICE):
    """The `actor` and `today` arguments of a service."""
    return {"actor": actor, "today": day(today)}


def next_imo():
    digits = str(400000 + next(_serial))
    return digits + check_digit(digits)


def make_user(*roles, company=None, username=None, **fields):
    """With no role and no company, the user holds every office role."""
    roles = roles or (() if company else STAFF)
    username = username or f"user{next(_serial)}"
    fields = {"email": f"{username}@office.example", **{f"is_{r}": True for r in roles}, **fields}
    return User.objects.create_user(username, password=PASSWORD, company=company, **fields)


def make_company(name=None, email=None):
    number = next(_serial)
    company = Company.objects.create(name=name or f"Company {number}")
    Contact.objects.create(company=company, email=email or f"fleet{number}@company.example")
    return company


def flag(code="MT", is_party=True):
    return Flag.objects.update_or_create(code=code, defaults={"is_party": is_party})[0]


def make_ship(today="2020-01-01", **particulars):
    defaults = {
        "name": "TEST SHIP",
        "imo": next_imo(),
        "ship_type": "bulk_carrier",
        "gross_tonnage": 32000,
        "deadweight": 56000,
        "propulsion": "diesel",
        "contract_date": date(2008, 6, 1),
        "delivery_date": date(2010, 6, 1),
    }
    if "flag" not in particulars:
        defaults["flag"] = flag()
    return register_ship(**at(today), **defaults | particulars)


def examine(survey, on, actor=OFFICE):
    results = {item.pk: ("satisfactory", "") for item in survey.checklist.all()}
    return attendance.record_checklist(survey, **at(on, actor), results=results)


def survey_in_progress(ship, kind, on):
    return examine(booking.book_survey(ship, **at(on), kind=kind, scheduled_for=day(on)), on)


def hold_survey(ship, kind, on, **options):
    survey = survey_in_progress(ship, kind, on)
    return completion.complete_survey(survey, **at(on), completed_on=day(on), **options)


def certify(ship, on="2022-03-16", kind="initial", **options):
    """By default it expires on 15 Mar 2027, with windows from 15 Dec to 15 Jun."""
    return certification.issue_iapp(hold_survey(ship, kind, on), **at(on), **options)


def certified_ship(on="2022-03-16", **particulars):
    """Where the test's transaction never commits, her PDF is made only when it is asked for.

    Typesetting and signing are half the cost of a ship. `certify` always does both.
    """
    ship = make_ship(on, **particulars)
    with deferred() if connection.in_atomic_block else nullcontext():
        certify(ship, on)
    ship.refresh_from_db()
    return ship


def status(ship, on):
    return status_on(load([ship.pk])[0], day(on))
