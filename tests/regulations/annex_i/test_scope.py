from datetime import date

import pytest

from regulations.annex_i.scope import MajorConversion, stability_applies
from regulations.particulars import Particulars, ShipType, TankerKind

D = date.fromisoformat
OLD = {"contract_date": D("1995-01-01"), "delivery_date": D("1997-01-01")}


def tanker(**facts):
    usual = {"ship_type": ShipType.TANKER, "tanker_kind": TankerKind.OIL, "deadweight": 5000}
    return Particulars(**usual | {"contract_date": D("2010-01-01")} | facts)


@pytest.mark.parametrize(
    ("facts", "applies"),
    [
        ({}, True),
        ({"deadweight": 4999.9}, False),
        ({"tanker_kind": TankerKind.CRUDE_OIL}, True),
        ({"tanker_kind": TankerKind.OIL_CHEMICAL}, True),
        ({"tanker_kind": TankerKind.CHEMICAL}, False),
        ({"ship_type": ShipType.COMBINATION_CARRIER, "tanker_kind": None}, True),
        ({"ship_type": ShipType.GAS_CARRIER}, False),
        ({"ship_type": ShipType.GAS_CARRIER, "other_types": (ShipType.TANKER,)}, True),
        ({"tanker_kind": None, "deadweight": 900}, False),
    ],
)
def test_it_applies_to_oil_tankers_of_5000_tonnes_and_over(facts, applies):
    assert stability_applies(tanker(**facts)).applies is applies


@pytest.mark.parametrize(
    ("contract", "keel", "delivery", "applies"),
    [
        ("1999-01-31", "1999-09-01", "2002-01-31", False),
        ("1999-02-01", "1999-03-01", "2000-01-01", True),
        (None, "1999-07-31", "2002-01-31", False),
        (None, "1999-08-01", "2000-06-01", True),
        ("1998-01-01", "1998-06-01", "2002-02-01", True),
    ],
)
def test_a_new_ship_counts_from_each_date(contract, keel, delivery, applies):
    dates = {"keel_date": D(keel), "delivery_date": D(delivery)}
    ship = tanker(contract_date=contract and D(contract), no_contract=not contract, **dates)
    assert stability_applies(ship).applies is applies


@pytest.mark.parametrize(
    ("dates", "applies"),
    [
        ({"contract_date": "1999-02-01", "started_on": "1999-09-01"}, False),
        ({"contract_date": "1999-02-02"}, True),
        ({"started_on": "1999-08-01"}, False),
        ({"started_on": "1999-08-02"}, True),
        ({"contract_date": "1998-01-01", "completed_on": "2002-02-01"}, False),
        ({"contract_date": "1998-01-01", "completed_on": "2002-02-02"}, True),
        ({"contract_date": "1998-01-01", "started_on": "2002-02-02"}, True),
    ],
)
def test_a_major_conversion_counts_only_after_each_date(dates, applies):
    conversion = MajorConversion(**{name: D(day) for name, day in dates.items()})
    assert stability_applies(tanker(**OLD), [conversion]).applies is applies


@pytest.mark.parametrize(
    ("facts", "missing"),
    [
        ({"tanker_kind": None}, ("tanker_kind",)),
        ({"ship_type": None, "tanker_kind": None}, ("ship_type",)),
        ({"deadweight": None}, ("deadweight",)),
        ({"contract_date": None, "delivery_date": D("2000-06-01")}, ("contract_date",)),
    ],
)
def test_a_missing_fact_is_named_and_decides_nothing(facts, missing):
    verdict = stability_applies(tanker(**facts))
    assert (verdict.applies, verdict.missing) == (None, missing)


def test_a_ship_still_building_needs_no_dates():
    assert stability_applies(tanker(contract_date=None), undelivered_on=D("2027-01-01")).applies
