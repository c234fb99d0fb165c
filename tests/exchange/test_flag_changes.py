"""A change of flag travels in an export."""

from datetime import date

import pytest

from certificates.documents.publishing import deferred
from ships.models import Ship
from surveys.models import FlagChange
from surveys.services.flag_changes import void_flag_change
from surveys.services.ship_events import change_flag
from tests import fleet
from tests.exchange.copying import assert_changes_nothing, export_all, moved
from tests.exchange.loading import errors, load
from tests.fleet import at

pytestmark = pytest.mark.django_db
ON = date(2023, 2, 1)


def test_her_last_change_of_flag_can_be_voided_in_the_copy():
    with moved(today=ON), deferred():
        ship = fleet.certified_ship(port_of_registry="Valletta", call_sign="9HA1")
        change_flag(ship, **at(ON), flag=fleet.flag("CY"), on=ON, call_sign="5BA2", reason="=Sold")
    assert FlagChange.objects.get().reason == "=Sold"
    assert_changes_nothing(export_all(), today=ON)
    ship = void_flag_change(Ship.objects.get(), **at(ON), reason="The wrong ship")
    assert (ship.flag_id, ship.port_of_registry, ship.call_sign) == ("MT", "Valletta", "9HA1")
    assert fleet.status(ship, ON).iapp.status == "valid"


@pytest.mark.parametrize(
    ("cells", "column"),
    [
        (",CY,,", "flag_since"),
        ("2023-02-01,,,Valletta", "flag_change_to"),
        ("2023-02-01,CY,2023-02-02,", "flag_change_old_since"),
        ("2023-02-01,CY,," + "x" * 101, "flag_change_old_port"),
    ],
)
def test_a_row_with_half_a_change_or_an_impossible_one_is_refused(cells, column):
    head = "imo,name,flag_since,flag_change_to,flag_change_old_since,flag_change_old_port"
    report = load("ships", f"{head}\n9074729,TERN,{cells}\n")
    assert [found for _row, found, _value in errors(report)] == [column]
    assert not Ship.objects.exists()
