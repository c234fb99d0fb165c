import json
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from surveys.due.records import load_one
from surveys.services.stability import record_stability
from tests import fleet
from tests.browsing import sign_in
from tests.tankers import GZ, SOUND, TENDER, make_tanker
from workplace.sections import annex_i
from workplace.stability.plot import plot

pytestmark = pytest.mark.django_db

PASTED = "\n".join(f"{heel}\t{gz}".replace(".", ",") for heel, gz in GZ)


@pytest.fixture
def surveyor(client):
    client.force_login(fleet.make_user("surveyor"))
    return client


def check(client, ship, files=(), **fields):
    typed = {"name": "Ballast", "at_sea": "sea", "gm": "1,2", "gz": PASTED} | fields
    data = {f"form-0-{name}": text for name, text in typed.items()}
    data |= {"form-TOTAL_FORMS": 1, "form-INITIAL_FORMS": 0, "files": files}
    return client.post(reverse("check-stability", args=[ship.pk]), data)


@pytest.mark.needs("chromium")
def test_a_surveyor_pastes_a_curve_sees_it_judged_and_records_it(live_server, page):
    ship = make_tanker(ship_type="combination_carrier")
    sign_in(page, live_server.url, fleet.make_user("surveyor").username)
    page.goto(live_server.url + reverse("check-stability", args=[ship.pk]))
    file = {"name": "port.csv", "mimeType": "text/csv", "buffer": b"Where,GM,Heel,GZ\nport,0.3,,"}
    page.get_by_label("Load curves from files").set_input_files(file)
    assert page.get_by_label("Name", exact=True).input_value() == ""
    page.get_by_label("Name", exact=True).fill("<b>Ballast</b>")
    page.get_by_label("GZ curve").fill(PASTED)
    page.get_by_label("GM, corrected").fill("1,2")
    page.keyboard.press("Enter")
    page.get_by_role("img", name="GZ curve of <b>Ballast</b>").wait_for()
    assert page.locator(".sx-gz polygon").count() == 2
    assert not ship.stability_checks.exists()
    page.get_by_label("Source of the curves").fill("Booklet 7")
    page.get_by_label("(a) The Administration").check()
    page.get_by_role("button", name="Record").click()
    page.get_by_text("Booklet 7").wait_for()
    assert page.get_by_text("Not confirmed").count() == 7
    recorded = ship.stability_checks.get()
    assert [each["name"] for each in recorded.loading["conditions"]] == ["<b>Ballast</b>", "port"]
    assert (recorded.result["passed"], recorded.passed, recorded.procedures) == (True, False, ["a"])


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"gz": "0 0\n20 0.4\n10 0.2"}, "10° follows 20°"),
        ({"gz": "0 0\n30 0.4"}, "too short to decide"),
        ({"gz": "0 0\n40 68"}, "Point 2: GZ must be at most 20"),
        ({"gz": ""}, "a condition at sea needs GZ"),
        ({"gm": "high"}, "not a number"),
        ({"flooding_angle": "0"}, "Must be at least 1"),
    ],
)
def test_a_fault_is_shown_at_its_field_and_nothing_is_judged(surveyor, fields, cause):
    response = check(surveyor, make_tanker(), **fields)
    assert cause in response.context["conditions"].errors[0][next(iter(fields))][0]
    assert "result" not in response.context


def test_uploaded_conditions_join_those_typed(surveyor):
    file = SimpleUploadedFile("loading.json", json.dumps(TENDER).encode())
    result = check(surveyor, make_tanker(), [file], name="Laden").context["result"]
    assert [(c["name"], c["passed"]) for c in result["conditions"]] == [
        ("Laden", True),
        ("Ballast", True),
        ("Discharging", False),
    ]


def test_no_verdict_is_given_while_a_file_is_unread(surveyor):
    response = check(surveyor, make_tanker(), [SimpleUploadedFile("laden.csv", b"Heel,KN\n0,0")])
    assert response.context["faults"][0].startswith("laden.csv: No column")
    assert "result" not in response.context


def test_a_company_sees_only_its_own_checks_and_records_none(client):
    mine, other = make_tanker(company=fleet.make_company()), make_tanker()
    client.force_login(fleet.make_user(company=mine.company))
    for ship, status in ((mine, 200), (other, 404)):
        done = record_stability(ship, **fleet.at("2026-01-01"), loading=SOUND, reference="B")
        assert client.get(done.get_absolute_url()).status_code == status
    assert check(client, mine).status_code == 403


@pytest.mark.parametrize(
    ("particulars", "words"),
    [
        ({}, "contract on 1 Jun 2008, on or after 1 Feb 1999"),
        ({"tanker_kind": "chemical"}, "chemical tanker"),
        ({"tanker_kind": ""}, "Cannot tell without the tanker kind"),
    ],
)
def test_the_ships_card_says_whether_the_regulation_applies_and_why(rf, particulars, words):
    request = rf.get("/")
    request.user = fleet.make_user()
    assert words in annex_i.section(request, load_one(make_tanker(**particulars)), date(2027, 1, 1))


def test_the_status_report_has_the_check_from_its_day_on():
    ship = make_tanker()
    record_stability(ship, **fleet.at("2026-05-04"), loading=TENDER, reference="Booklet 7")
    (before,) = annex_i.report_tables(load_one(ship), date(2026, 5, 3))
    assert "No check is on record" in before.empty
    summary, criteria = annex_i.report_tables(load_one(ship), date(2026, 5, 4))
    assert summary.rows == [[date(2026, 5, 4), "Test office", "Booklet 7", "FAILED"]]
    assert criteria.rows[-1] == ["Discharging", "GM at 0°, m", "0.110", "0.150", "-0.040", "FAILED"]


def test_the_shading_stops_at_the_flooding_angle():
    drawn = plot(GZ, 38)
    assert drawn["beyond_30"].split()[-1].split(",")[0] == drawn["flooding"]
    assert plot([[0, -20], [180, 20]], 25)["beyond_30"] == ""


def test_a_defect_report_says_where_it_happened_before_and_after_it_is_sent(surveyor, rf):
    ship = make_tanker()
    url = reverse("dialog", args=["report-incident", ship.pk])
    report = {"kind": "defect", "occurred_on": "3 Jan 2026", "description": "Leak"}
    report |= {"latitude": "50°12′N", "longitude": "0"}
    preview = surveyor.post(url, report, headers={"X-Preview": "1"}).text
    assert surveyor.post(url, report).status_code == 302
    shown = annex_i.survey_section(rf.get("/"), ship.surveys.get(), date(2026, 1, 4))
    for text in (preview, shown):
        assert "50°12.00′N 000°00.00′E" in text
        assert "Inside the North West European waters" in text
        assert "only special area" in text
