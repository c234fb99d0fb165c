import pytest
from django.utils import timezone

from ships import bulk
from ships.models import Company, HistoryEntry, Ship
from tests.fleet import day

pytestmark = pytest.mark.django_db


def test_rows_are_stored_as_bulk_create_stores_them(monkeypatch):
    monkeypatch.setattr(bulk, "MOST_VALUES", 100)
    company, now = Company.objects.create(name="Line"), timezone.now()

    def stored(insert):
        particulars = {"company": company, "delivery_date": day("2010-06-01"), "opted_in": True}
        ships = [Ship(name=f"%s '{n}", gross_tonnage=n + 0.5, **particulars) for n in range(12)]
        entries = [
            HistoryEntry(ship=ship, at=now, on=now.date(), changes={"Имя": ["", ship.name]})
            for ship in ships
        ]
        insert(ships)
        insert(entries)
        pairs = [
            (Ship.objects.values().get(pk=e.ship_id), HistoryEntry.objects.values().get(pk=e.pk))
            for e in entries
        ]
        return [(s | {"id": 0}, e | {"id": 0, "ship_id": 0}) for s, e in pairs]

    assert stored(bulk.insert) == stored(lambda rows: type(rows[0]).objects.bulk_create(rows))


def test_a_link_to_an_unsaved_record_is_not_lost_silently():
    with pytest.raises(ValueError, match="not saved"):
        bulk.insert([Ship(name="A", company=Company(name="Unsaved"))])
