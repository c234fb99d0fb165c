from datetime import date

import pytest

from regulations.reasons import Refusal
from ships.models import Ship
from ships.services import update_particulars
from tests import fleet
from tests.api.client import Program
from tests.efficiency import KAMSARMAX, due, verify_plan
from tests.exchange.copying import moved
from tests.exchange.loading import load, table
from tests.fleet import at
from ui.dialogs import dialogs

pytestmark = pytest.mark.django_db
SOLD, LAST_DAY = date(2025, 3, 1), date(2025, 12, 31)


def confirmed(**particulars):
    ship = fleet.make_ship(**KAMSARMAX | {"company": fleet.make_company()} | particulars)
    verify_plan(ship, "2023-01-01", "III")
    return ship


def closes(ship, on=SOLD):
    return due(ship, on)["seemp_part_iii"].closes


def sell(ship, on=SOLD, **more):
    return update_particulars(ship, **at(on), company=fleet.make_company(), **more)


def test_a_new_company_needs_a_part_iii_from_the_year_of_the_change():
    ship = sell(confirmed())
    assert (closes(ship, "2025-02-28"), closes(ship)) == (LAST_DAY, SOLD)
    assert "Her company changed on 1 Mar 2025" in due(ship, SOLD)["seemp_part_iii"].reason
    assert verify_plan(ship, SOLD, "III").first_year == 2025
    assert closes(ship) == date(2027, 12, 31)


def test_a_plan_that_ran_out_before_the_change_stays_owed_from_then():
    assert closes(sell(confirmed(), "2026-03-01"), "2026-03-01") == LAST_DAY


def test_naming_her_company_for_the_first_time_or_again_is_no_change():
    ship = sell(confirmed(company=None))
    update_particulars(ship, **at(SOLD), company=ship.company)
    assert closes(ship) == LAST_DAY


def test_the_day_can_be_given_corrected_or_emptied_but_not_lie_ahead():
    ship = sell(confirmed(), company_since=date(2025, 2, 1))
    assert closes(ship) == date(2025, 2, 1)
    update_particulars(ship, **at(SOLD), company_since=None)
    assert closes(sell(ship, company_since=None)) == LAST_DAY
    with pytest.raises(Refusal, match="in the future"):
        sell(ship, company_since=date(2025, 3, 2))


def test_a_change_on_her_page_counts(client, set_today):
    ship = confirmed()
    set_today(SOLD)
    client.force_login(fleet.make_user())
    address = dialogs()["edit-ship"].action(ship.pk).url
    typed = {"name": ship.name, "initial-name": ship.name, "company": "Buyer"}
    client.post(address, typed | {"initial-company": ship.company.name})
    assert ship.due.get(kind="seemp_part_iii").closes == SOLD
    assert "To be revised" in client.get(ship.get_absolute_url()).text


def test_a_change_by_the_api_counts(set_today):
    ship = confirmed()
    set_today(SOLD)
    changed = Program().patch(f"/ships/{ship.pk}", company_id=fleet.make_company().pk)
    assert changed["company_since"] == "2025-03-01"
    assert ship.due.get(kind="seemp_part_iii").closes == SOLD


@pytest.mark.parametrize(
    ("cell", "day"), [("", SOLD), ("2019-01-01", SOLD), ("2025-02-01", date(2025, 2, 1))]
)
def test_a_change_by_import_counts_even_with_the_last_changes_day_left_in_the_row(cell, day):
    ship = confirmed(company_since=date(2019, 1, 1))
    load("ships", table(ship, {"company": "Buyer", "company_since": cell}), today=SOLD)
    assert ship.due.get(kind="seemp_part_iii").closes == day


def test_the_day_travels_in_an_export():
    with moved():
        sell(confirmed())
    assert closes(Ship.objects.get()) == SOLD
