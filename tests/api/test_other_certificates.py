from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests import fleet
from tests import other_certificates as others
from tests.api.client import Program

TERM = {"number": "N-1", "issued_on": "2022-07-12", "expires_on": "2027-07-11"}
TODAY = "2023-05-01"


@pytest.fixture(autouse=True)
def _a_day_in_their_first_window(_a_day_in_the_first_window, set_today):
    set_today(date(2023, 5, 1))


def record(api, ship, kind, status=None, **fields):
    body = TERM | {"kind": kind, "complete_history": True} | fields
    return api.post(f"/ships/{ship.pk}/record-certificate", status, **body)


def test_the_released_lists_keep_to_annex_vi_until_another_certificate_is_asked_for(api):
    ship = fleet.certified_ship()
    api.patch(f"/ships/{ship.pk}", call_sign="9HA1")  # Stores what has fallen due since 2022.
    paths = ("/due", "/surveys", "/certificates", "/findings")
    before = [api.everything(path) for path in paths], api.get(f"/ships/{ship.pk}/status")["due"]
    record(api, ship, "LOAD_LINE")
    booking = {"certificate_kind": "LOAD_LINE", "kind": "annual", "scheduled_for": TODAY}
    survey = api.post(f"/ships/{ship.pk}/book-survey", **booking)
    api.post(f"/surveys/{survey['id']}/start")
    finding = {
        "regulation": "12",
        "severity": "minor",
        "description": "Rust",
        "due_on": "2023-06-01",
    }
    api.post(f"/surveys/{survey['id']}/raise-finding", **finding)
    after = [api.everything(path) for path in paths], api.get(f"/ships/{ship.pk}/status")["due"]
    assert after == before
    for path, ours in zip(paths, before[0], strict=True):
        theirs = api.everything(path, certificate="LOAD_LINE")
        both = api.everything(path, certificate=["IAPP", "LOAD_LINE"])
        assert theirs, path
        assert len(api.everything(path, certificate="all")) == len(both) == len(ours + theirs)
    assert [each["number"] for each in api.everything("/certificates", kind="LOAD_LINE")] == ["N-1"]


def test_a_program_records_surveys_extends_and_ends_another_certificate(api, set_today):
    ship = fleet.certified_ship()
    certificate = record(api, ship, "SAFRADIO")
    path, radio = f"/certificates/{certificate['id']}", {"certificate_kind": "SAFRADIO"}
    survey = api.post(
        f"/ships/{ship.pk}/book-survey", **radio, kind="periodical", scheduled_for=TODAY
    )
    api.post(f"/surveys/{survey['id']}/complete", completed_on=TODAY)
    set_today(date(2024, 6, 1))
    held = {"kind": "periodical", "completed_on": "2024-05-02"}
    api.post(f"/ships/{ship.pk}/record-survey", **radio, **held)
    assert [each["completed_on"] for each in api.get(path)["endorsements"]] == [TODAY, "2024-05-02"]
    set_today(date(2027, 7, 1))
    for year in (2025, 2026):
        others.record_survey(ship, "SAFRADIO", "periodical", f"{year}-07-01", today="2027-07-01")
    extended = api.post(f"{path}/extend", paragraph="9.5", port="Busan", reason="At sea")
    assert extended["last_day"] == "2027-10-11"
    assert extended["extensions"][0]["regulation"] == "SOLAS I/14(e)"
    ended = api.post(f"{path}/end", on="2027-07-01", ground="no_corrective_action", reason="Told")
    assert ended["status"] == "withdrawn"


def test_an_extension_that_the_instrument_lacks_is_refused(api):
    certificate = record(api, fleet.make_ship(), "MLC")
    refused = api.post(
        f"/certificates/{certificate['id']}/extend", 409, paragraph="9.6", reason="R"
    )
    assert list(refused["fields"]) == ["paragraph"]


def test_the_offices_own_certificate_runs_for_a_period_and_is_replaced_or_voided(api):
    ship, raft = fleet.make_ship(), {"title": "Life raft", "expires_on": None, "period_months": 12}
    first = record(api, ship, "OTHER", **raft)
    assert (first["title"], first["expires_on"]) == ("Life raft", "2023-07-12")
    record(api, fleet.make_ship(), "OTHER", 409, **raft, replaces_id=first["id"])
    second = record(api, ship, "OTHER", **raft, number="", issued_on=TODAY, replaces_id=first["id"])
    assert api.get(f"/certificates/{first['id']}")["status"] == "superseded"
    api.post(f"/certificates/{second['id']}/void", reason="Another ship's")
    assert api.get(f"/certificates/{first['id']}")["status"] == "valid"


def test_an_unknown_kind_is_refused_in_a_filter_and_in_a_body(api):
    assert "must be one of all, IAPP" in api.get("/due", 422, certificate="LL")["detail"]
    assert "not 'LL'" in record(api, fleet.make_ship(), "LL", 422)["fields"]["kind"]


def test_the_verdict_follows_the_followed_types_and_the_ships_marks(api):
    ship = fleet.certified_ship(ship_type="platform", propulsion="none")
    path = f"/ships/{ship.pk}"
    assert api.get(path)["may_trade"] == "yes"
    Program(fleet.make_user("coordinator")).post("/followed-types", 403, kinds=["IOPP"])
    assert api.post("/followed-types", kinds=["IOPP"]) == {"kinds": ["IAPP", "IEE", "IOPP"]}
    status = api.get(f"{path}/status")
    assert (status["may_trade"], status["certificates"][2]["status"]) == ("cannot_tell", "none")
    marked = api.post(f"{path}/mark-needed", kind="IOPP", needed=False, reason="Exempted")
    assert (marked["may_trade"], marked["certificates_needed"]) == ("yes", {"IOPP": False})


def test_the_table_of_types_says_what_each_takes(api):
    types = {each["kind"]: each for each in api.everything("/certificate-types")}
    assert types["CARGO_SAFETY"]["track_names"] == ["construction", "equipment", "radio"]
    assert [each["regulation"] for each in types["MLC"]["extensions"]] == ["MLC A5.1.3.4"]
    assert (types["CLC"]["survey_kinds"], types["CLC"]["statutory"]) == ([], False)


def test_a_doc_is_listed_for_each_ship_of_its_company_and_for_no_other_company(api):
    ours, theirs = fleet.make_company(), fleet.make_company()
    sold, kept = (fleet.make_ship(company=ours) for _ in range(2))
    doc = record(api, sold, "DOC")
    others.record_survey(sold, "DOC", "annual", TODAY, today=TODAY)
    api.patch(f"/ships/{sold.pk}", company_id=theirs.pk)
    owner, buyer = (Program(fleet.make_user(company=each)) for each in (ours, theirs))
    for path in ("/certificates", "/surveys"):
        assert len(owner.everything(path, certificate="DOC", ship_id=kept.pk)) == 1
        assert api.everything(path, certificate="DOC", ship_id=sold.pk) == []
        assert buyer.everything(path, certificate="all") == []
    assert owner.get(f"/certificates/{doc['id']}")["company_id"] == ours.pk
    buyer.get(f"/certificates/{doc['id']}", 404)


def test_a_condition_of_class_is_a_finding_that_is_listed_only_when_asked_for(api):
    ship = fleet.make_ship()
    body = {"description": "Renew the plating", "due_on": "2023-08-01"}
    condition = api.post(f"/ships/{ship.pk}/record-condition", **body)
    assert (condition["survey_id"], api.everything("/findings")) == (None, [])
    assert api.everything("/findings", certificate="CLASS", severity="condition") == [condition]
    assert api.everything("/due", certificate="CLASS")[0]["finding_id"] == condition["id"]
    assert api.post(f"/findings/{condition['id']}/close", reason="Lifted")["state"] == "closed"


def test_a_printed_range_is_shown_beside_the_laws(api):
    ship = fleet.make_ship()
    record(api, ship, "LOAD_LINE")
    key = api.everything("/due", certificate="LOAD_LINE")[0]["key"]
    api.post(f"/ships/{ship.pk}/enter-printed-range", item=key, closes="2023-10-01")
    first = api.everything("/due", certificate="LOAD_LINE")[0]
    assert (first["closes"], first["printed_closes"]) == ("2023-10-11", "2023-10-01")


def test_a_scan_is_attached_fetched_and_removed(api):
    path = f"/certificates/{record(api, fleet.make_ship(), 'IOPP')['id']}"
    content = b"%PDF-1.7" + bytes(2 * 1024 * 1024)
    api.post(f"{path}/attach-scan", 409, file=SimpleUploadedFile("iopp.exe", content))
    api.post(f"{path}/attach-scan", 422)
    (scan,) = api.post(f"{path}/attach-scan", file=SimpleUploadedFile("iopp.pdf", content))["scans"]
    assert api.send("get", f"{path}/scan", {"scan_id": scan["id"]}).getvalue() == content
    assert api.post(f"{path}/remove-scan", scan_id=scan["id"], reason="Wrong")["scans"] == []
    api.get(f"{path}/scan", 404)


def test_a_visit_is_proposed_booked_moved_and_completed_with_one_survey_failed(api):
    ship = fleet.make_ship(ship_type="platform", propulsion="none")
    for kind in ("IOPP", "LOAD_LINE", "SMC"):
        record(api, ship, kind)
    proposals = api.everything(f"/ships/{ship.pk}/proposals", first_day="2023-06-01")
    credits = {each["certificate_kind"]: each["credit"] for each in proposals}
    assert (credits["IOPP"], credits["LOAD_LINE"], credits["SMC"]) == ("yes", "yes", "no")
    annuals = [{"certificate_kind": kind, "kind": "annual"} for kind in ("IOPP", "LOAD_LINE")]
    call = {"first_day": "2023-06-01", "place": "Busan", "surveys": annuals}
    path = f"/visits/{api.post(f'/ships/{ship.pk}/book-visit', **call)['id']}"
    assert api.post(f"{path}/move", first_day=TODAY)["place"] == "Busan"
    api.post(f"{path}/complete", 409, outcomes=annuals[:1])
    failed = annuals[0] | {"result": "failed", "reason": "Separator"}
    visit = api.post(f"{path}/complete", outcomes=[failed, annuals[1]])
    assert [each["state"] for each in visit["surveys"]] == ["failed", "completed"]
    api.post(f"/ships/{ship.pk}/record-visit", first_day=TODAY, society="ABS", outcomes=annuals[:1])
    assert len(api.everything("/visits", state="completed")) == 2
    assert api.everything("/due", certificate=["IOPP", "LOAD_LINE"], state="open") == []
