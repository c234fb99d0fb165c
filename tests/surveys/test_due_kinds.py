"""The table of due kinds, and the two forms of "booked in time"."""

from datetime import date, timedelta
from itertools import product

import pytest

from reminders.ladders import default_rungs
from surveys.due.booked import booked_in_time, is_booked_in_time
from surveys.due.kinds import KINDS, Kind, Told, Work
from surveys.models import DueItem, DueKind
from tests.fleet import make_ship

TODAY = date(2026, 6, 1)


def on(days):
    return None if days is None else TODAY + timedelta(days)


def test_every_due_kind_has_a_row():
    assert set(KINDS) == set(DueKind)


def test_the_row_and_not_the_name_says_who_is_reminded(monkeypatch):
    monkeypatch.setitem(KINDS, "some_report", Kind(Told.COMPANY, Work.OTHER))
    monkeypatch.setitem(KINDS, "other", Kind(Told.CERTIFIERS, Work.OTHER))
    assert default_rungs("some_report")[0].audiences == ["company", "surveyor"]
    assert default_rungs("other")[0].audiences == ["certifiers", "coordinators"]


@pytest.mark.parametrize(("kind", "in_time"), [("annual", [10, 20]), ("renewal", [0, 9, 10, 20])])
def test_a_booking_is_in_time_inside_the_window_or_for_a_renewal_before_it(kind, in_time):
    def item(day):
        return DueItem(kind=kind, opens=on(10), closes=on(20), booked_for=on(day))

    days = (None, -1, 0, 9, 10, 20, 21)
    assert [day for day in days if is_booked_in_time(item(day), TODAY)] == in_time


@pytest.mark.django_db
def test_the_query_and_its_negation_agree_with_the_function():
    ship, days = make_ship(), (None, -1, 0, 1, 2)
    DueItem.objects.bulk_create(
        DueItem(ship=ship, key=n, kind=kind, opens=on(a), closes=on(b), booked_for=on(c))
        for n, (kind, a, b, c) in enumerate(product(("annual", "renewal"), days, days, days))
    )
    items = DueItem.objects.all()
    in_time = {item for item in items if is_booked_in_time(item, TODAY)}
    assert set(items.filter(booked_in_time(TODAY))) == in_time
    assert set(items.exclude(booked_in_time(TODAY))) == set(items) - in_time
