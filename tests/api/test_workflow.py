import hashlib
import json
from datetime import date
from threading import Barrier, Thread

import pytest
from django.db import connection

from certificates.models import Document
from regulations.annex_i.loading import read_loading
from regulations.annex_i.stability import assess
from regulations.efficiency.calculator import calculate
from ships.models import Ship
from tests import fleet, parts
from tests.api.client import Program, one_of_each
from tests.tankers import BALLAST, TENDER

TODAY = "2023-03-01"


def examine(api, survey):
    items = [{"id": item["id"], "result": "satisfactory"} for item in survey["checklist"]]
    return api.patch(f"/surveys/{survey['id']}/checklist", items=items)


def test_each_role_does_its_part_from_registering_a_ship_to_her_signed_certificate():
    coordinator, surveyor, certifier = (
        Program(fleet.make_user(role)) for role in ("coordinator", "surveyor", "certifier")
    )
    company, _ = fleet.make_company("Halcyon"), fleet.flag("MT")
    owner = Program(fleet.make_user(company=company))
    (listed,) = coordinator.everything("/companies", name="Halcyon")
    particulars = {"name": "AURORA", "imo": "9074729", "flag": "mt", "gross_tonnage": 32000}
    ship = coordinator.post("/ships", 201, **particulars, company_id=listed["id"])
    assert (ship["flag"], ship["iapp_status"], ship["call_sign"]) == ("MT", "none", None)

    survey = owner.post(f"/ships/{ship['id']}/request-survey", 201, kind="initial")
    at = f"/surveys/{survey['id']}"
    (person,) = coordinator.everything("/surveyors")
    booked = coordinator.post(f"{at}/schedule", scheduled_for=TODAY, surveyor_id=person["id"])
    assert booked["surveyor"] == person
    assert "Still open" in surveyor.post(f"{at}/start")["obstacles"][0]
    assert examine(surveyor, survey)["obstacles"] == []
    assert surveyor.post(f"{at}/complete", completed_on=TODAY)["state"] == "completed"
    assert "certifier" in surveyor.post(f"{at}/issue-iapp", 403)["detail"]
    certificate = certifier.post(f"{at}/issue-iapp", 201)

    assert (certificate["status"], certificate["expires_on"]) == ("valid", "2028-02-29")
    for path, form in (
        (f"/certificates/{certificate['id']}/pdf", "iapp"),
        (f"{at}/report", "survey_report"),
    ):
        pdf = owner.send("get", path).getvalue()
        assert hashlib.sha256(pdf).hexdigest() == Document.objects.get(form=form).sha256
    history = owner.everything(f"/ships/{ship['id']}/history")
    actors = {entry["event"]: entry["actor_name"] for entry in history}
    assert actors["survey.complete"] == surveyor.user.username


def test_an_unlawful_term_is_refused_with_its_paragraph_and_changes_nothing(api):
    survey = fleet.hold_survey(fleet.make_ship(), "initial", TODAY)
    revision = Ship.objects.get().revision
    refusal = api.post(f"/surveys/{survey.pk}/issue-iapp", 409, expires_on="2028-03-01")
    assert (refusal["code"], refusal["regulation"]) == ("refused", "9.1")
    assert "29 Feb 2028" in refusal["fields"]["expires_on"]
    assert (api.everything("/certificates"), Ship.objects.get().revision) == ([], revision)


def test_a_booking_after_the_window_is_accepted_with_a_warning(api):
    path = f"/ships/{fleet.certified_ship().pk}/book-survey"
    response = api.send("post", path, {"kind": "annual", "scheduled_for": "2023-06-16"})
    assert "15 Jun 2023" in response.json()["warnings"][0]
    survey = response["Location"].removeprefix("/api/v1")
    assert api.post(f"{survey}/schedule", scheduled_for="2023-06-15")["warnings"] == []
    assert api.post(f"{survey}/cancel", reason="Charter changed")["state"] == "cancelled"


def test_a_major_finding_holds_up_the_endorsement_until_it_is_closed(api):
    ids = one_of_each()
    survey, finding = f"/surveys/{ids['surveys']}", f"/findings/{ids['findings']}"
    assert api.post(f"{survey}/complete", 409, completed_on=TODAY)["regulation"] == "5.3.3"
    steps = ("report-rectified", "reopen", "close")
    states = [api.post(f"{finding}/{step}", reason="Seen")["state"] for step in steps]
    assert states == ["rectified", "open", "closed"]
    api.post(f"{survey}/complete", completed_on=TODAY)
    (endorsement,) = api.get(f"/certificates/{ids['certificates']}")["endorsements"]
    assert (endorsement["kind"], endorsement["completed_on"]) == ("annual", TODAY)
    api.post(f"{survey}/void", reason="Wrong ship")
    assert api.get(f"/certificates/{ids['certificates']}")["endorsements"][0]["voided_on"] == TODAY


def test_a_task_that_is_due_can_be_ticked_off(api):
    one_of_each()
    (item,) = api.everything("/due", kind="tell_administration")
    assert api.post(f"/tasks/{item['task_id']}/finish", note="By letter")["done_on"] == TODAY
    assert api.everything("/due", kind="tell_administration") == []


def test_a_manager_records_the_certificate_and_surveys_of_others(api):
    ship = f"/ships/{fleet.make_ship().pk}"
    dates = {"issued_on": "2018-03-16", "expires_on": "2023-03-15"}
    certificate = api.post(f"{ship}/record-certificate", 201, number="X-1", **dates)
    assert (certificate["status"], certificate["tracking_number"]) == ("unconfirmed", None)
    for year, kind in (
        (2019, "annual"),
        (2020, "intermediate"),
        (2021, "annual"),
        (2022, "annual"),
    ):
        api.post(f"{ship}/record-survey", 201, kind=kind, completed_on=f"{year}-03-01")
    at = f"/certificates/{certificate['id']}"
    extended = api.post(f"{at}/extend", paragraph="9.6", reason="Short voyages")
    assert (extended["status"], extended["last_day"]) == ("valid", "2023-04-15")
    assert "issued by others" in api.get(f"{at}/pdf", 404)["detail"]


def test_a_change_of_flag_is_an_event_and_not_an_edit(api):
    ship = f"/ships/{fleet.certified_ship().pk}"
    assert api.patch(ship, 409, flag="PA")["regulation"] == "9.9.3"
    assert api.post(f"{ship}/change-flag", flag="PA", on=TODAY)["iapp_status"] == "ceased"


def test_an_edit_touches_only_what_it_names_and_null_clears(api):
    path = f"/ships/{fleet.make_ship(call_sign='9HA123', company=fleet.make_company()).pk}"
    before = api.get(path)
    after = api.patch(path, call_sign=None, company_id=None, deadweight=57000)
    changed = {name: value for name, value in after.items() if before[name] != value}
    assert changed == {"call_sign": None, "company": None, "deadweight": 57000, "revision": 2}


def test_a_defect_report_says_whether_it_lay_in_the_special_area(api):
    report = {"kind": "defect", "occurred_on": TODAY, "description": "Leak"}
    path = f"/ships/{fleet.make_ship().pk}/report-incident"
    places = ({}, {"latitude": 56, "longitude": 3}, {"latitude": 46, "longitude": -4})
    incidents = [api.post(path, 201, **report, **place)["incident"] for place in places]
    assert [each["north_west_european_waters"] for each in incidents] == [None, True, False]


def test_the_standing_on_a_day_is_that_of_the_status_command(api):
    ship = fleet.certified_ship()
    for day, status in (("2022-03-15", "none"), ("2023-06-15", "valid"), ("2023-06-16", "lapsed")):
        found = api.get(f"/ships/{ship.pk}/status", on=day)
        assert found == fleet.status(ship, day).as_json() | {"id": ship.pk, "on": day}
        assert found["iapp"]["status"] == status
        assert api.everything("/status", on=day, imo=ship.imo) == [found]


def test_an_edit_over_somebody_elses_change_is_refused_and_says_what_changed(api):
    ship = f"/ships/{fleet.make_ship().pk}"
    etag = api.send("get", ship)["ETag"]
    fresh = Program().send("post", f"{ship}/request-survey", {"kind": "initial"})["ETag"]
    assert "Initial survey requested" in api.patch(ship, 412, etag=etag, name="LOST")["detail"]
    api.post(f"{ship}/lay-up", 412, etag=etag)
    api.patch(ship, 412, etag="yesterday", name="LOST")
    api.patch(ship, 428, etag=None, name="LOST")
    assert api.get(ship)["name"] == "TEST SHIP"
    assert api.patch(ship, etag=f"W/{fresh}", name="KEPT")["name"] == "KEPT"


@pytest.mark.parametrize(("etag", "expected"), [('"1"', [200, 412, 412, 412]), ("*", [200] * 4)])
def test_of_simultaneous_edits_from_one_etag_only_one_goes_through(
    transactional_db, etag, expected
):
    path, start, statuses = f"/ships/{fleet.make_ship().pk}", Barrier(4), []

    def edit(program):
        start.wait()
        statuses.append(
            program.send("patch", path, {"name": str(program.user)}, etag=etag).status_code
        )
        connection.close()

    threads = [Thread(target=edit, args=[Program()]) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sorted(statuses) == expected


def test_the_eedi_is_that_of_the_calculator_for_every_worked_case(api):
    cases = json.loads((parts.ROOT / "tests/regulations/efficiency/eedi_cases.json").read_text())
    assert cases
    for ship in (case["ship"] for case in cases):
        expected = json.loads(json.dumps(calculate(ship, date(2023, 3, 1))))
        assert api.post("/eedi", **ship) == expected
    refusal = api.post("/eedi", 422, **ship | {"main_engines": [{"mcr": "9000"}]})
    assert refusal["fields"]["main_engines[0].mcr"] == "must be a number, not '9000'"


def test_a_read_only_token_may_use_the_annex_i_calculations():
    api = Program(read_only=True)
    assert api.post("/stability", **TENDER) == assess(read_loading(TENDER))
    short = BALLAST | {"gz": [[0, 0], [20, 0.4]]}
    assert "too short" in api.post("/stability", 422, conditions=[short])["detail"]
    assert api.get("/special-area", lat=56, lon=3) == {"north_west_european_waters": True}
