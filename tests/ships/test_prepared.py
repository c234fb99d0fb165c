from datetime import timedelta

import pytest
from django.utils import timezone

from certificates.models import Certificate
from ships.models import HistoryEntry
from ships.prepared import A_MOMENT, ForShips, OfShip, Prepared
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


@pytest.mark.parametrize("chosen", [[], [1], [1, 2, 3], [3, 1, 2], [1, 3], [1, 1, 3]])
def test_a_query_for_several_ships_finds_those_and_no_others(chosen):
    ships = [fleet.make_ship().pk for _ in range(5)]
    ids = [ships[at] for at in chosen]
    assert {entry.ship_id for entry in ForShips(HistoryEntry.objects.all())(ids)} == set(ids)
