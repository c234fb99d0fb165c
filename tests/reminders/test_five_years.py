"""A small fleet goes through five years, a day at a time, with a sweep and a send on each."""

from collections import defaultdict
from datetime import timedelta

import pytest

from regulations.dates import add_months, add_years
from surveys.services import certification
from tests import fleet
from tests.fleet import at, day
from tests.reminders.mail_server import text_of
from tests.reminders.office import COORDINATOR, book, coordinator, days, remind_on, ship_of

FIRST, LAST = day("2022-03-16"), day("2027-05-20")
# By ship: when she was certified, and how many days after each closing her survey is held.
HABITS = {
    "PROMPT": ("2022-03-16", -170),
    "MIDWAY": ("2022-03-01", -20),
    "LASTDAY": ("2022-02-10", 0),
    "LATE": ("2021-12-01", 17),
    "BOOKED": ("2022-01-20", -3),
    "NEVER": ("2022-03-05", None),
}


def windows(certified_on):
    """Worked out from the rules, not from what the product stored."""
    expiry = add_years(day(certified_on), 5) - timedelta(1)
    for number, kind in enumerate(["annual", "intermediate", "annual", "annual"], start=1):
        anniversary = add_years(expiry, number - 5)
        yield kind, add_months(anniversary, -3), add_months(anniversary, 3), expiry
    yield "renewal", add_months(expiry, -3), expiry, LAST


def rungs(kind, opens, closes):
    early = [add_months(closes, -6)] if kind == "renewal" else []
    early += [opens - timedelta(30), opens, closes - timedelta(30)]
    late = [closes - timedelta(14), closes - timedelta(7)]
    return early, late + [closes + timedelta(1 + 7 * week) for week in range(270)]


@pytest.mark.django_db
@pytest.mark.slow
@pytest.mark.once
def test_no_window_closes_without_its_reminders_and_none_comes_twice(smtp):
    coordinator()
    work, expected = defaultdict(list), set()
    for name, (certified_on, after) in HABITS.items():
        address = f"{name.lower()}@owner.example"
        ship = ship_of(address, on=certified_on, name=name)
        for kind, opens, closes, ends in windows(certified_on):
            held = None if after is None else max(opens, closes + timedelta(after))
            booked = opens + timedelta(5) if name == "BOOKED" else held
            work[booked].append((ship, kind, held, name == "BOOKED", False))
            work[held].append((ship, kind, held, False, True))
            early, late = rungs(kind, opens, closes)
            for to, dates in ((address, early + late), (COORDINATOR, late)):
                until = min(booked or LAST, ends)
                expected |= {(to, name, closes, each) for each in dates if each <= until}

    received = []
    for today in days(FIRST, LAST):
        before = len(smtp.messages)
        remind_on(today)
        todays = smtp.messages[before:]
        assert len({message["To"] for message in todays}) == len(todays)
        received += [(message["To"], today, text_of(message)) for message in todays]
        for ship, kind, held, books, holds in work[today]:
            if books:
                book(ship, today, held, kind)
            if holds:
                hold(ship, kind, today)

    heard = set()
    for name, (certified_on, _) in HABITS.items():
        for _kind, _opens, closes, _ends in windows(certified_on):
            ending = f"to {closes.day} {closes:%b %Y}"
            for to, today, text in received:
                entries = text.split(f"{name} · ")[1:]
                if any(ending in entry.split("http")[0] for entry in entries):
                    heard.add((to, name, closes, today))
    assert heard == expected
    assert len(expected) > 1000


def hold(ship, kind, today):
    survey = ship.surveys.filter(state="scheduled").first() or book(ship, today, today, kind)
    late = ship.name == "LATE" and kind != "renewal"
    options = {"revalidation_reason": "Held up at sea."} if late else {}
    survey = fleet.completion.complete_survey(
        fleet.examine(survey, today), **at(today), completed_on=today, **options
    )
    if kind == "renewal":
        certification.issue_iapp(survey, **at(today))
