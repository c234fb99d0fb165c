from datetime import timedelta

import pytest
from django.utils import timezone

from certificates.models import Certificate
from ships.models import HistoryEntry
from ships.prepared import A_MOMENT, OfShip, Prepared
from tests import fleet

pytestmark = pytest.mark.django_db


def columns(records):
    return [{f.attname: getattr(r, f.attname) for f in r._meta.concrete_fields} for r in records]


def test_a_prepared_query_gives_each_ship_what_the_plain_one_gives():
    rows = Certificate.objects.exclude(state="void").order_by("pk")
    query, ships = OfShip(rows), [fleet.certified_ship(), fleet.certified_ship("2023-01-31")]
    for ship in ships:
        assert columns(query(ship)) == columns(rows.filter(ship=ship)) != []
    assert columns(query.of_several(ships)) == columns(rows)


def test_its_variable_may_be_a_moment():
    fleet.make_ship()
    before = Prepared(lambda moment: HistoryEntry.objects.filter(at__lt=moment), A_MOMENT)
    assert [len(before(timezone.now() + timedelta(minutes=n))) for n in (-1, 1)] == [0, 1]
