"""LNG carriers, ro-ro and cruise ships, and minimum power, through the form and the services."""

from datetime import date

import pytest

from regulations.reasons import Refusal
from surveys.efficiency_review import judged_otherwise
from surveys.models import TechnicalFile
from surveys.services.efficiency_surveys import efficiency_of
from surveys.services.technical_files import verify_technical_file
from tests import fleet
from tests.efficiency import (
    DELIVERY,
    complete,
    design,
    due,
    enter_file,
    newbuilding,
    verified_file,
    verify_plan,
)
from tests.exchange.loading import load
from tests.fleet import at
from tests.regulations.efficiency.examples import LNG_CARRIER, LNG_MACHINERY, RORO, RORO_MACHINERY
from tests.surveys.efficiency.test_pages import url
from tests.surveys.efficiency.test_review import frozen_as

pytestmark = pytest.mark.django_db
CRUISE = {"ship_type": "cruise_passenger", "gross_tonnage": 60_000, "deadweight": 7_000}
RECORDED = {"entered_attained": {"value": 11.2, "source": "Class"}}


def row(name, number=0, **inputs):
    return {f"{name}-{number}-{key}": value for key, value in inputs.items()}


def headline(page):
    return page.partition("</header>\n  \n")[2].partition("sx-figures")[0]


LNG_TYPED = {
    "number": "TF-1",
    **row("trial", speed="19.7"),
    **row("main_engines", 0, mcr="18660", sfc="165", fuel="diesel"),
    **row("main_engines", 1, mcr="18660", sfc="165", fuel="diesel"),
    **row("auxiliary", sfc="198", fuel="diesel"),
}
PLANT_TYPED = {
    "cargo_plant-0-reliquefaction.cargo_tank_volume": "211900",
    "cargo_plant-0-reliquefaction.boil_off_percent": "0.15",
    "cargo_plant-0-reliquefaction.share": "1",
}


def test_an_lng_carriers_file_is_verified_only_with_her_cargo_plant(office):
    ship = newbuilding(**LNG_CARRIER)
    page = office.post(url("eedi-file", ship), LNG_TYPED, follow=True).text
    assert "Cannot tell without the cargo plant" in headline(page)
    with pytest.raises(Refusal, match="depends on her cargo plant"):
        verify_technical_file(ship.technical_files.get(), **at(DELIVERY))
    page = office.post(url("eedi-file", ship), LNG_TYPED | PLANT_TYPED, follow=True).text
    assert "Does not comply" in headline(page)
    file = verify_technical_file(ship.technical_files.get(), **at(DELIVERY))
    assert round(file.attained, 3) == 8.668


def test_a_fault_in_the_cargo_plant_is_named_in_the_forms_words(office):
    typed = LNG_TYPED | PLANT_TYPED | {"cargo_plant-0-reliquefaction.share": ""}
    page = office.post(url("eedi-file", newbuilding(**LNG_CARRIER)), typed).text
    assert "Cargo plant of an LNG carrier: Share reliquefied is missing" in page


def test_a_file_verified_without_a_cargo_plant_opens_frozen_and_is_flagged(office):
    bare = LNG_MACHINERY | {"cargo_plant": {"none_fitted": True}}
    file = verified_file(newbuilding(**LNG_CARRIER), DELIVERY, bare)
    frozen_as(file, LNG_MACHINERY)
    page = office.get(file.get_absolute_url()).text
    assert "The attained EEDI of 7.25 is within" in headline(page)
    assert "Cannot tell without the cargo plant" in headline(page)
    survey = fleet.survey_in_progress(file.ship, "iee_initial", DELIVERY)
    verify_plan(file.ship, DELIVERY)
    with pytest.raises(Refusal, match="Revise it"):
        complete(survey, DELIVERY)
    (line,) = judged_otherwise(DELIVERY)
    assert "complies. Today's rules give: attained none" in line
    assert "as attained 7.245" in line


def test_a_ro_ro_ships_eexi_file_takes_both_speeds(office):
    ship = fleet.make_ship(**RORO)
    typed = {
        "number": "TF-1",
        **row("trial", speed="19.5", unlimited_speed="22"),
        **row("main_engines", mcr="20000", limited_mcr="12600", sfc="185", fuel="diesel"),
        **row("auxiliary", sfc="210", fuel="diesel"),
        **row("hull", length="190", breadth="26.5", draught="7.4", displacement_volume="22500"),
    }
    office.post(url("eexi-file", ship), typed)
    file = verify_technical_file(ship.technical_files.get(), **at(DELIVERY))
    assert round(file.attained, 2) == 10.38


def test_a_ro_ro_file_from_before_it_could_hold_both_speeds_is_flagged():
    file = verified_file(fleet.make_ship(**RORO), DELIVERY, RORO_MACHINERY, "eexi")
    assert list(judged_otherwise(DELIVERY)) == []
    frozen_as(file, warnings=[])
    (line,) = judged_otherwise(DELIVERY)
    assert "as attained 12.6250" in line
    assert "a lower EEXI, once her speed at 75% of the unlimited MCR is given" in line


def test_the_headline_does_not_say_complies_while_minimum_power_does_not(office):
    ship, weak = newbuilding(), design(mcr=8200)
    verified, earlier = (
        verified_file(ship, DELIVERY, weak),
        verified_file(newbuilding(), DELIVERY, weak),
    )
    frozen_as(earlier, verdict="complies", reason="The attained EEDI is within the required")
    for file in (verified, earlier, enter_file(ship, DELIVERY, weak)):
        page = office.get(file.get_absolute_url()).text
        assert "Does not comply" in headline(page)
        assert "short of minimum propulsion power" in headline(page)
        assert "below the required value" in page
    assert list(judged_otherwise(DELIVERY)) == []


def test_a_conventional_cruise_ships_eexi_is_not_owed_but_is_shown_once_recorded():
    ship = fleet.make_ship(**CRUISE)
    assert "eexi" not in due(ship, DELIVERY)
    file = verified_file(ship, DELIVERY, RECORDED, "eexi")
    assert (file.attained, file.required, file.result["verdict"]) == (11.2, None, "not_required")
    shown = efficiency_of(ship, DELIVERY).supplement()
    assert shown["entries"]["5.1"] == "11.2"
    assert [i for i, ticked in shown["boxes"].items() if ticked and i[0] in "56"] == [
        "5.1",
        "6.2.2",
    ]


def test_her_eexi_can_be_imported():
    ship = fleet.make_ship(**CRUISE)
    text = f"imo;kind;number;issued_on;issuer;attained\n{ship.imo};EEXI;F;2023-03-14;Class;11.2"
    assert load("certificates", text).counts == {"new": 1}
    file = TechnicalFile.objects.get()
    assert (file.attained, file.verified_on) == (11.2, date(2023, 3, 14))


def test_her_eexi_is_offered_and_recorded_on_her_page(office):
    ship = fleet.make_ship(**CRUISE)
    recording = url("record-index", ship, index="eexi")
    assert recording in office.get(ship.get_absolute_url()).text
    typed = {"index": "eexi", "value": "11.2", "number": "F", "verified_by": "Class"}
    office.post(recording, typed | {"verified_on": "1 May 2023"})
    assert "Attained 11.2, no required value" in office.get(ship.get_absolute_url()).text
