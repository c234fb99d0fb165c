from certificates.documents.publishing import deferred
from tests.api.client import Program
from tests.fleet import day, make_company, make_ship, make_user
from tests.fuel_files import SEASON, follow

DATA = {"year": 2026, "distance": 60000, "fuels": [{"fuel": "hfo", "tonnes": 5000}]}


def test_a_report_is_submitted_returned_verified_and_certified(set_today):
    set_today(day(SEASON))
    follow()
    ship = make_ship(company=make_company())
    office, company = Program(), Program(make_user(company=ship.company))
    submit = f"/ships/{ship.pk}/submit-fuel-report"
    assert "distance" in company.post(submit, 422, data=DATA | {"distance": -1})["detail"]
    report = company.post(submit, 201, data=DATA)
    assert (report["rating"], report["warnings"][0]["field"]) == ("C", "method")
    path = f"/fuel-reports/{report['id']}"
    company.post(f"{path}/verify", 403, note="Mine")
    assert office.post(f"{path}/return", reason="Give the method.")["state"] == "returned"
    assert company.post(submit, data=DATA | {"method": "flow_meters"})["id"] == report["id"]
    assert office.post(f"{path}/issue-statement", 409)["regulation"] == "6.6"
    office.post(f"{path}/verify", 409)
    office.post(f"{path}/verify", note="The rest came by mail.")
    with deferred():
        assert office.post(f"{path}/issue-statement")["statement"]["expires_on"] == "2028-05-31"
    assert len(company.everything("/fuel-reports", year=2026, stage="certified", rating="C")) == 1
    assert office.everything("/fuel-reports", warned=False) == []
    outsider = Program(make_user(company=make_company()))
    assert outsider.everything("/fuel-reports") == []
    outsider.get(path, 404)
