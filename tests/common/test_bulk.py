import pytest
from django.db import IntegrityError, transaction
from django.utils import timezone

from common import bulk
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


def test_keys_are_right_after_the_newest_row_was_deleted():
    Company.objects.create(name="Gone").delete()
    companies = [Company(name=f"Line {n}") for n in range(1000)]
    bulk.insert(companies)
    assert dict(Company.objects.values_list("pk", "name")) == {c.pk: c.name for c in companies}


def test_a_clash_leaves_none_of_the_rows():
    with pytest.raises(IntegrityError), transaction.atomic():
        bulk.store([Company(name="First"), Company(name="Twin"), Company(name="Twin")])
    assert not Company.objects.exists()


def test_a_row_with_a_known_key_changes_only_the_fields_named():
    known = Company.objects.create(name="Old", address="Quay 1")
    columns = {"id": [known.pk, known.pk + 1], "name": ["New", "Other"], "address": ["", ""]}
    bulk.store_columns(Company, columns, update=["name"])
    assert list(Company.objects.values_list("name", "address")) == [
        ("New", "Quay 1"),
        ("Other", ""),
    ]
