from datetime import date

import pytest
from django.urls import reverse

from regulations.efficiency.design import Design
from ships.services import update_particulars
from surveys.dialogs.design_form.fields import design_from
from surveys.dialogs.design_form.groups import GROUPS
from surveys.next_actions import next_actions
from tests import fleet
from tests.efficiency import DELIVERY, design, due, enter_file, newbuilding, verified_file, with_iee
from tests.fleet import at
from ui.dialogs import dialogs

pytestmark = pytest.mark.django_db
TYPED = {
    "number": "TF-9",
    "trial-0-speed": "14,0",
    "trial-0-declared": "3.44",
    "main_engines-0-mcr": "9 930",
    "main_engines-0-sfc": "150",
    "main_engines-0-fuel": "diesel",
    "auxiliary-0-sfc": "210",
    "auxiliary-0-fuel": "diesel",
}


def url(slug, record, **query):
    return dialogs()[slug].action(record.pk, **query).url


def test_the_form_has_an_input_for_all_that_a_design_can_hold():
    offered = {group.key or each.key for group in GROUPS for each in group.inputs}
    assert set(Design.model_fields) - offered == {"eexi_speed"}


def test_what_the_form_shows_saves_as_the_same_design():
    gas = {"sfc": 136, "fuel": "lng", "pilot": {"sfc": 6.0, "fuel": "diesel"}}
    inputs = design(auxiliary=gas, cranes=[{"reach": 20}, {"reach": 25}], ice_class="ia")
    assert design_from({group.name: group.rows_of(inputs) for group in GROUPS}) == (inputs, {})


def test_a_typed_file_leads_to_its_result_page(office):
    page = office.post(url("eedi-file", newbuilding()), TYPED, follow=True).text
    for shown in ("3.44", "3.50", "1.6%", "+0.005", "P<sub>ME</sub>", "7,447.5", "<polyline"):
        assert shown in page


def test_the_result_is_previewed_before_saving(office):
    ship = newbuilding()
    preview = office.post(url("eedi-file", ship), TYPED, headers={"X-Preview": "1"})
    assert "EEDI of 3.44 is within the required 3.50" in preview.text
    assert not ship.technical_files.exists()


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("main_engines-0-mcr", "9,930", "MCR can be read two ways: write 9930 or 9.930"),
        ("main_engines-0-mcr", "9930 kW", "MCR must be a number, without its unit"),
        ("trial-0-speed", "nan", "Reference speed must be a finite number"),
        ("main_engines-1-mcr", "4000", "Main engines, row 2: SFC is missing"),
        ("auxiliary-0-pilot.sfc", "6", "Auxiliary engines: Pilot fuel is missing"),
        ("plant-0-limited_power", "12000", "Permanent power limit is above the installed power"),
    ],
)
def test_a_fault_is_named_in_the_forms_words_and_what_was_typed_stays(office, name, text, message):
    ship = newbuilding()
    page = office.post(url("eedi-file", ship), TYPED | {name: text}).text
    assert message in page
    assert f'name="{name}" value="{text}"' in page
    assert not ship.technical_files.exists()


def test_a_verified_page_does_not_follow_later_particulars(office):
    ship = newbuilding()
    file = verified_file(ship, DELIVERY)
    update_particulars(ship, **at(DELIVERY), deadweight=60_000)
    assert "81,200 DWT" in office.get(file.get_absolute_url()).text


def test_users_text_stays_text(office):
    entered = [{"name": "f_j", "value": 0.9, "source": "<script>P_x</script>"}]
    file = enter_file(newbuilding(), DELIVERY, design(entered_factors=entered))
    page = office.get(file.get_absolute_url()).text
    assert "&lt;script&gt;" in page
    assert "<script>P" not in page


def test_a_company_sees_only_its_own_files(client):
    mine, theirs = fleet.make_company(), fleet.make_company()
    files = [enter_file(newbuilding(company=company), DELIVERY) for company in (mine, theirs)]
    client.force_login(fleet.make_user(company=mine))
    assert [client.get(file.get_absolute_url()).status_code for file in files] == [200, 404]


def test_the_ships_page_says_what_applies_and_names_a_missing_fact(office):
    page = office.get(
        newbuilding(contract_date=None, delivery_date=date(2023, 12, 1)).get_absolute_url()
    ).text
    assert "A new ship: delivery on 1 Dec 2023" in page
    assert "Not on record: her date of the building contract" in page


def test_every_outstanding_item_offers_an_action_that_opens(office):
    user, certified = fleet.make_user(), newbuilding()
    with_iee(certified)
    update_particulars(certified, **at(DELIVERY), gross_tonnage=45_000)
    ships = (newbuilding(), fleet.make_ship(), certified)
    items = [item for ship in ships for item in due(ship, DELIVERY).values()]
    assert len({item.kind for item in items}) == 7
    for item in items:
        assert office.get(next_actions(item, user)[0].url).status_code == 200, item.kind


def test_anothers_eexi_and_confirmation_are_recorded_from_their_documents(office):
    ship, others = fleet.make_ship(), {"verified_by": "Class", "verified_on": "1 May 2023"}
    office.post(
        url("record-index", ship), others | {"index": "eexi", "value": "4.1", "number": "F"}
    )
    plan = {"plan_revision": "A", "first_year": 2023, "confirmation_number": "C-3"}
    office.post(url("verify-seemp", ship, part="III"), others | plan)
    items = due(ship, DELIVERY)
    assert "eexi" not in items
    assert items["seemp_part_iii"].closes == date(2025, 12, 31)
    assert "Confirmation C-3" in office.get(reverse("ship", args=[ship.pk])).text
