from datetime import date, timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError

from api.v1 import api as description
from ships.models import Ship
from tests import fleet
from tests.api.client import Program, one_of_each

OPERATIONS = {
    (method, path.removeprefix("/api/v1")): operation
    for path, operations in description.get_openapi_schema(path_prefix="/api/v1/")["paths"].items()
    for method, operation in operations.items()
}
CALCULATIONS = ("/eedi", "/cii", "/stability")
# A sound value for each field that some operation requires.
VALUES = dict.fromkeys(["reason", "note", "description", "name", "number"], "Text") | {
    **dict.fromkeys(["on", "delivered_on", "scheduled_for", "completed_on"], "2023-03-01"),
    **dict.fromkeys(["occurred_on", "due_on", "issued_on"], "2023-03-01"),
    **{"flag": "PA", "items": [], "regulation": "13", "severity": "minor", "paragraph": "9.6"},
    **{"part": "II", "kinds": [], "needed": True, "ground": "not_needed"},
    **{"item": "initial", "closes": None, "scan_id": 1},
    **{"first_day": "2023-03-01", "outcomes": [], "society": "Class"},
    **dict.fromkeys(["revision", "cause", "measures", "responsible"], "Text"),
    **{"data": {}, "year": 2022},
}


def attempts(ids, *, changes=False):
    """A well-formed request for each operation on these records."""
    schemas = description.get_openapi_schema()["components"]["schemas"]
    for (method, path), operation in OPERATIONS.items():
        if changes and (method == "get" or path in CALCULATIONS):
            continue
        body = None
        if method != "get" and path not in CALCULATIONS:
            content = operation["requestBody"]["content"]
            takes = content.get("application/json", {}).get("schema")
            if takes is None:
                scan = {"file": SimpleUploadedFile("scan.pdf", b"%PDF-1.7")}
                yield method, path.format(id=ids["certificates"]), scan, True
                continue
            name = takes.get("allOf", [takes])[0]["$ref"].split("/")[-1]
            kinds = {"report-incident": "defect", "mark-needed": "NLS"}
            values = VALUES | {"kind": kinds.get(path.split("/")[-1], "additional")}
            body = {field: values[field] for field in schemas[name].get("required", [])}
        yield method, path.format(id=ids.get(path.split("/")[1])), body, "{id}" in path


def test_no_operation_answers_without_a_token_even_to_a_signed_in_browser(client):
    client.force_login(fleet.make_user())
    for method, path, _, _ in attempts(one_of_each()):
        response = getattr(client, method)(f"/api/v1{path}")
        assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer"), path


def test_another_companys_records_do_not_exist_for_a_company_user():
    mine = fleet.make_company()
    own, foreign = one_of_each(company=mine), one_of_each(company=fleet.make_company())
    api = Program(fleet.make_user(company=mine))
    for method, path, body, about_one in attempts(foreign):
        if about_one:
            assert api.send(method, path, body, etag="*").status_code == 404, path
    for path in (
        "/ships",
        "/status",
        "/due",
        "/surveys",
        "/certificates",
        "/findings",
        "/visits",
        "/seemp-verifications",
    ):
        assert {row.get("ship", row)["id"] for row in api.everything(path)} == {own["ships"]}
        assert api.everything(path, ship_id=foreign["ships"]) == []
    assert [company["id"] for company in api.everything("/companies")] == [mine.pk]
    api.get("/surveyors", 403)


def not_forbidden(api, ids):
    return {
        path.rsplit("/", 1)[-1]
        for method, path, body, _ in attempts(ids, changes=True)
        if api.send(method, path, body, etag="*").status_code != 403
    }


def test_a_viewer_or_a_read_only_token_changes_nothing_and_a_company_only_asks_and_reports():
    company = fleet.make_company()
    ids = one_of_each(company=company)
    before = list(Ship.objects.values())
    assert not_forbidden(Program(fleet.make_user("viewer")), ids) == set()
    assert not_forbidden(Program(read_only=True), ids) == set()
    assert list(Ship.objects.values()) == before
    allowed = not_forbidden(Program(fleet.make_user(company=company)), ids)
    assert allowed == {
        *("request-survey", "report-incident", "report-rectified"),
        *("submit-fuel-report", "submit-plan"),
    }


def test_a_token_has_its_users_roles_of_the_moment():
    api = Program(fleet.make_user("coordinator"))
    api.user.is_coordinator, api.user.company = False, fleet.make_company()
    api.user.save()
    assert api.get("/me")["roles"] == ["company"]
    api.user.is_active = False
    api.user.save()
    assert "deactivated" in api.get("/me", 401)["detail"]


def test_a_token_serves_through_its_last_day(set_today):
    api = Program(expires_on=date(2023, 3, 1))
    assert api.get("/me")["today"] == "2023-03-01"
    set_today(date(2023, 3, 2))
    assert "expired" in api.get("/me", 401)["detail"]


def test_the_rate_is_limited_for_each_user_until_the_next_minute(settings, time_machine, api):
    settings.SEXTANT_API_RATE = 2
    second_token = Program(api.user)
    assert [each.send("get", "/me").status_code for each in (api, second_token)] == [200, 200]
    refused = api.send("get", "/me")
    assert refused.status_code == 429
    Program().get("/me")
    time_machine.shift(timedelta(seconds=int(refused["Retry-After"])))
    api.get("/me")


@pytest.mark.parametrize(
    ("body", "status", "cause"),
    [
        (b"name=AURORA", 400, "line 1, column 1"),
        (b'{"name": "A", "name": "B"}', 400, "given twice"),
        (b"[" * 5000, 400, "nested"),
        (b" " * (1024 * 1024 + 1), 413, "limit of 1 MB"),
        (b"", 422, "body: is missing"),
        (b"[]", 422, "must be an object"),
        (b'{"name": "A", "dead_weight": 1}', 422, "did you mean deadweight?"),
        (b'{"name": "A", "deadweight": NaN}', 422, "deadweight: must be a finite number"),
        (b'{"name": "A\\u0000"}', 422, "name: must be one line"),
        (b'{"name": "A", "keel_date": 20270315}', 422, "keel_date: must be a date"),
        (b'{"name": "A", "flag": "QQ"}', 422, "there is no flag QQ"),
        (b'{"name": "A", "imo": "9074728"}', 409, "9074728"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_body_is_refused_with_its_cause(api, body, status, cause):
    response = api.client.generic("POST", "/api/v1/ships", body, "application/json")
    assert (response.status_code, Ship.objects.count()) == (status, 0)
    assert cause in response.json()["detail"]


def test_a_wrong_path_or_method_is_answered_in_the_same_shape(api):
    assert (
        api.get("/ships/", 404)["code"] == api.get(f"/ships/{10**30}", 404)["code"] == "not_found"
    )
    response = api.send("delete", "/ships/1")
    assert (response.json()["code"], response["Allow"]) == ("method_not_allowed", "GET, PATCH")


@pytest.mark.parametrize(("error", "status"), [(OperationalError, 503), (KeyError, 500)])
def test_a_fault_is_logged_and_undoes_the_change(api, monkeypatch, caplog, error, status):
    def fail(*arguments):
        raise error("secret detail")

    ship = fleet.make_ship()
    monkeypatch.setattr("ships.changes.update_derived", fail)
    assert "secret" not in api.patch(f"/ships/{ship.pk}", status, name="LOST")["detail"]
    assert "secret detail" in caplog.text
    assert Ship.objects.get().name == ship.name
