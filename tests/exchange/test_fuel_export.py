import io

import pytest
from python_calamine import CalamineWorkbook

from certificates.documents.publishing import deferred
from fuel.models import FuelReport
from fuel.services.plans import submit_plan
from fuel.services.reports import return_report, submit_report, verify_report
from fuel.services.statements import issue_statement, mark_sent, record_statement
from ships.models import Office, Ship
from ships.services import update_particulars
from surveys.models import DueKind
from surveys.services.seemp import verify_seemp
from tests.exchange.copying import assert_changes_nothing, export_all, exported, import_all, undone
from tests.exchange.loading import load
from tests.fleet import at, certified_ship, day, make_company, make_ship, make_user, status
from tests.fuel_files import SEASON, follow, reported

pytestmark = pytest.mark.django_db
LAST_DAY = "2027-03-05"
DAYS = ("2027-01-05", SEASON, LAST_DAY, "2027-06-01", "2028-06-01")
PLAN = {"revision": "B", "cause": "Fouling", "measures": "Clean\nher", "responsible": "Desk"}


def verified(rating="C"):
    return verify_report(reported(make_ship(), rating), **at("2027-02-12"))


def certified(report):
    issue_statement(report, **at("2027-02-20"))
    report.refresh_from_db()
    return report


def build_season():
    follow()
    certified_ship("2026-03-01", name="NOT YET REPORTED")
    sold = make_ship(company=make_company("Seller"))
    update_particulars(
        sold, **at("2026-12-10"), company=make_company(), company_since=day("2026-12-10")
    )
    return_report(reported(make_ship()), **at(SEASON), reason="Two  spaces")
    blends = [
        {"fuel": "other", "name": name, "tonnes": 900.125, "carbon_factor": 2.2}
        | {"carbon_factor_source": "BDN", "not_under_way": {}}
        for name in ("B30", "B24")
    ]
    methanol = {"fuel": "methanol", "tonnes": 5000, "consumers": {"main_engines": 5000}}
    data = {"year": 2026, "distance": 60000, "fuels": [*blends, methanol]}
    submit_report(make_ship(), **at(SEASON), data=data)
    certified(verified())
    verified("E")
    submit_plan(verified("E"), **at("2027-02-13"), **PLAN)
    submit_plan(planned := verified("E"), **at("2027-02-13"), **PLAN)
    verify_seemp(planned.ship, **at("2027-02-15"), part="III", revision="B")
    mark_sent(certified(planned), **at("2027-03-01"))
    for rating, again in (("A", False), ("D", True)):
        ship = certified(verified()).ship
        correction = reported(ship, rating, today="2027-03-01", correction_reason="Missed")
        if again:
            verify_report(correction, **at("2027-03-02"), note="Checked")
    others = make_ship()
    for year in (2024, 2025):
        issued = {"issued_on": day(f"{year + 1}-04-01"), "issuer": "Others"}
        record_statement(others, **at(SEASON), year=year, rating="D", attained=5.125, **issued)


def statuses():
    return [status(ship, on) for ship in Ship.objects.order_by("pk") for on in DAYS]


@pytest.mark.slow
def test_a_season_has_the_same_status_in_the_copy():
    with undone(), deferred():
        build_season()
        found = statuses()
        kinds = {item.kind for each in found for item in each.all_due}
        before = [each.as_json() for each in found]
        exports = [export_all(file_format) for file_format in ("csv", "xlsx")]
        assert_changes_nothing(exports[0], today=LAST_DAY)
    assert kinds >= {
        *(DueKind.FUEL_REPORT, DueKind.FUEL_HANDOVER, DueKind.FUEL_VERIFICATION),
        *(DueKind.CORRECTIVE_PLAN, DueKind.STATEMENT, DueKind.FUEL_TO_IMO),
    }
    for files in exports:
        with undone():
            import_all(files, today=LAST_DAY)
            assert Office.current().fuel_since == day("2026-12-01")
            for copied, original in zip(statuses(), before, strict=True):
                assert copied.as_json() == original
            assert_changes_nothing(files, today=LAST_DAY)
            assert exported("fuel") == exports[0]["fuel"]


def test_a_workbook_of_everything_has_a_sheet_of_fuel_only_once_fuel_reports_are_on():
    def sheets():
        return CalamineWorkbook.from_filelike(io.BytesIO(exported("all", "xlsx"))).sheet_names

    make_ship()
    assert sheets() == ["Ships", "Certificates", "Surveys"]
    follow()
    assert sheets() == ["Ships", "Certificates", "Surveys", "Fuel"]


def test_a_company_cannot_pass_off_a_report_as_carried_over_and_verified():
    follow()
    ship = make_ship(company=(company := make_company()))
    with undone():
        verify_report(reported(ship), **at(SEASON))
        file = exported("fuel")
    found = load("fuel", file, today=SEASON, actor=make_user(company=company))
    assert "role" in found.errors[0].cause
    assert not FuelReport.objects.exists()
