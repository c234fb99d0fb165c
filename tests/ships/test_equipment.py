from datetime import date

import pytest
from django.urls import reverse

from certificates.documents.publishing import deferred
from regulations.reasons import Refusal
from ships import equipment
from ships.models import Engine, Installation
from ships.roles import NotAllowed, Role
from tests import fleet

pytestmark = pytest.mark.django_db
NOW = fleet.at("2023-01-01")
ENGINE = {"model": "6S", "serial_number": "1", "use": "Main", "power_kw": 9000, "speed_rpm": 90}
ENGINE |= {"tier": "2"}
COOLER = {"system": "Cooler", "location": "Deck", "substance": "R-22"}


def test_no_box_says_no_until_the_record_is_confirmed():
    ship = fleet.make_ship()
    before = equipment.supplement(ship)
    assert (before["incinerators_from_2000"], before.get("voc_plan")) == (None, None)
    equipment.record_emissions(ship, **NOW)
    after = equipment.supplement(ship)
    assert (after["incinerators_from_2000"], after["voc_plan"]) == ([], False)


@pytest.mark.parametrize(
    ("kind", "last_day", "too_late"),
    [("hcfc", "2019-12-31", "2020-01-01"), ("ozone", "2005-05-18", "2005-05-19")],
)
def test_an_ozone_depleting_system_is_listed_only_if_installed_in_time(kind, last_day, too_late):
    ship = fleet.make_ship()
    equipment.add(ship, Installation, **NOW, kind=kind, installed_on=fleet.day(last_day), **COOLER)
    with pytest.raises(Refusal, match="only if installed before"):
        equipment.add(
            ship, Installation, **NOW, kind=kind, installed_on=fleet.day(too_late), **COOLER
        )
    assert equipment.supplement(ship)[f"{kind}_systems"] == [COOLER]


def test_an_incinerator_goes_into_the_box_of_its_date_and_standard():
    ship = fleet.make_ship()
    old = {"kind": "incinerator", "system": "Burner", "standard": "MEPC.59(33)"}
    item = equipment.add(ship, Installation, **NOW, installed_on=date(1999, 12, 31), **old)
    assert equipment.supplement(ship)["incinerators_before_2000"] == ["MEPC.59(33)"]
    with pytest.raises(Refusal, match="no box"):
        equipment.update(item, **NOW, installed_on=date(2000, 1, 1))


@pytest.mark.parametrize(
    "wrong",
    [{"power_kw": 0}, {"speed_rpm": float("nan")}, {"tier": "4"}, {"model": ""}, {"ship": None}],
)
def test_a_bad_engine_is_refused(wrong):
    engine = equipment.add(fleet.make_ship(), Engine, **NOW, **ENGINE)
    with pytest.raises(Refusal):
        equipment.update(engine, **NOW, **wrong)


def test_a_viewer_changes_nothing():
    viewer = fleet.at("2023-01-01", fleet.make_user(Role.VIEWER))
    with pytest.raises(NotAllowed):
        equipment.add(fleet.make_ship(), Engine, **viewer, **ENGINE)


def test_the_page_asks_for_a_reissue_while_the_supplement_differs(client):
    with deferred():
        ship = fleet.certified_ship()
    client.force_login(fleet.make_user())

    def do(slug, record, **typed):
        response = client.post(reverse("dialog", args=[slug, record.pk]), typed)
        assert response.status_code == 302
        return "no longer matches the register" in client.get(ship.get_absolute_url()).text

    assert do("add-engine", ship, **ENGINE)
    assert do("edit-engine", ship.engines.get(), **ENGINE | {"power_kw": 8000})
    assert ship.history.first().changes == {"Rated power, kW": ["9000", "8000"]}
    assert not do("remove-engine", ship.engines.get(), reason="Wrong ship")
    assert do("add-hcfc-system", ship, installed_on="1 May 2010", **COOLER)
    assert do("record-emissions", ship, sampling_points="on")
