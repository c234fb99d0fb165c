"""An import takes short cuts to what it derives. The result must be that of the long way."""

import gc
import random
from datetime import date, timedelta

import pytest

from common.reading import ReadingError
from operations.audit import Audit
from regulations.particulars import Propulsion, ShipType
from reports.models import SearchTerm
from reports.search.index import reindex
from ships.models import Ship
from surveys.due.rewrite import rewrite
from surveys.models import DueItem, Standing
from tests.exchange.loading import TODAY, load
from tests.fleet import day, next_imo

pytestmark = pytest.mark.django_db
HEADER = "imo,name,ship_type,propulsion,gross_tonnage,deadweight,contract_date,delivery_date"


def particulars(chance):
    delivered = date(2008, 1, 1) + timedelta(days=chance.randrange(7500))
    values = [
        chance.choice(list(ShipType)),
        chance.choice(list(Propulsion)),
        chance.choice([399, 400, 4999, 5000, 60000]),
        chance.randrange(3000, 90000),
        delivered - timedelta(days=700),
        delivered,
    ]
    return ",".join(str(value) if chance.random() < 0.8 else "" for value in values)


def derived():
    return [
        list(model.objects.order_by("pk").values()) for model in (DueItem, Standing, SearchTerm)
    ]


def test_it_stores_what_a_change_to_each_ship_alone_would():
    chance, numbers = random.Random(3), [next_imo() for _ in range(120)]
    services = ["in service", "under construction", "laid up", "withdrawn"]
    rows = [f"{imo},Ø {imo},{particulars(chance)},{chance.choice(services)}" for imo in numbers]
    assert load("ships", "\n".join([f"{HEADER},service", *rows])).counts["new"] == 120
    rows = [f"{imo},B {imo},{particulars(chance)}" for imo in numbers[::3]]
    assert load("ships", "\n".join([HEADER, *rows]), skip_invalid=True).counts["changed"] > 30

    imported = derived()
    assert DueItem.objects.filter(kind="stability").exists()
    assert Standing.objects.exclude(required_eedi=None).exists()
    for pk in Ship.objects.values_list("pk", flat=True):
        rewrite([pk], day(TODAY))
        reindex([pk], day(TODAY))
    assert derived() == imported
    assert list(Audit(day(TODAY)).problems()) == []


def sister(chance):
    """Few sorts of ship, with each measure on or beside a value at which the law changes."""

    def near(*days):
        return day(chance.choice(days)) + timedelta(days=chance.randrange(-2, 2))

    delivered = near("2009-01-01", "2013-01-01", "2015-07-01", "2019-01-01", TODAY)
    values = [
        chance.choice(["bulk_carrier", "other"]),
        "diesel",
        chance.choice([390, 399, 400, 4999, 5000, 60000]),
        chance.choice([9999, 10000, 80000]),
        chance.choice(["", min(delivered, near("2013-01-01"))]),
        delivered,
    ]
    return ",".join(map(str, values))


def test_ships_on_either_side_of_a_threshold_each_owe_their_own_duties():
    chance = random.Random(5)
    rows = [f"{next_imo()},A,{sister(chance)}" for _ in range(150)]
    assert load("ships", "\n".join([HEADER, *rows])).counts["new"] == 150
    assert list(Audit(day(TODAY)).problems()) == []


def test_the_garbage_collector_is_left_as_it_was_found():
    before = gc.get_threshold()
    with pytest.raises(ReadingError):
        load("ships", "")
    assert gc.get_threshold() == before
