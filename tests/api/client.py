"""A client of the REST API, and records for it to work on."""

from datetime import date

from django.test import Client
from django.utils import timezone

from api.tokens import make_token
from certificates.documents.publishing import deferred
from fuel.services.switch import follow_fuel
from surveys.services.findings import raise_finding
from surveys.services.seemp import submit_seemp
from surveys.services.visits import VisitSurvey, book_visit
from tests import fleet, fuel_reports


class Program:
    def __init__(self, user=None, **options):
        self.user = user or fleet.make_user()
        today = timezone.localdate()
        self.token, self.secret = make_token(self.user, today=today, name="Test", **options)
        bearer = {"Authorization": f"Bearer {self.secret}"}
        self.client = Client(enforce_csrf_checks=True, headers=bearer)

    def send(self, method, path, body=None, *, etag=None):
        as_json = method != "get" and not (isinstance(body, dict) and "file" in body)
        return getattr(self.client, method)(
            f"/api/v1{path}",
            body,
            **({"content_type": "application/json"} if as_json else {}),
            headers={"If-Match": etag} if etag else None,
        )

    def get(self, path, status=200, **query):
        return _json(self.send("get", path, query), status)

    def post(self, path, status=None, *, etag=None, **body):
        return _json(self.send("post", path, body, etag=etag), status)

    def patch(self, path, status=200, *, etag="*", **body):
        return _json(self.send("patch", path, body, etag=etag), status)

    def everything(self, path, **query):
        page = self.get(path, **query)
        items = page["items"]
        while page["next"]:
            page = _json(self.client.get(page["next"]), 200)
            items += page["items"]
        return items


def _json(response, status):
    assert response.status_code in ((status,) if status else (200, 201)), response.text
    return response.json()


def one_of_each(**particulars):
    """The ids of a ship's records, by their path, with an annual survey under way on 1 Mar 2023."""
    with deferred():
        ship = fleet.certified_ship(**particulars)
    survey = fleet.survey_in_progress(ship, "annual", "2023-03-01")
    finding = raise_finding(
        survey,
        **fleet.at("2023-03-01"),
        regulation="13",
        severity="major",
        description="Injectors differ from the technical file",
        due_on=date(2023, 4, 1),
    )
    plan = submit_seemp(ship, **fleet.at("2023-03-01"), part="II", revision="A")
    additional = [VisitSurvey(certificate_kind="IAPP", kind="additional")]
    visit = book_visit(
        ship, **fleet.at("2023-03-01"), first_day=date(2023, 4, 1), surveys=additional
    )
    follow_fuel(True, **fleet.at("2023-03-01"))
    report = fuel_reports.submit(ship, "2023-03-01", year=2022)
    follow_fuel(False, **fleet.at("2023-03-01"))
    return {
        "fuel-reports": report.pk,
        "visits": visit.pk,
        "seemp-verifications": plan.pk,
        "ships": ship.pk,
        "surveys": survey.pk,
        "findings": finding.pk,
        "certificates": ship.certificates.get(kind="IAPP").pk,
        "tasks": ship.tasks.get().pk,
    }
