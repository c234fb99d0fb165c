import csv
import hashlib
import io
import zipfile
from datetime import date
from pathlib import Path

import pytest
from django.core.files.base import ContentFile
from django.urls import reverse

from certificates.models import DocumentSettings
from certificates.pdf import languages
from regulations import checklist
from ships.roles import Role
from surveys.services import attendance, certification, completion, findings, ship_events
from tests import fleet
from tests.fleet import at
from tests.pdfs import pdfsig, text_of

pytestmark = [pytest.mark.django_db, pytest.mark.needs("poppler")]
DAY = date(2023, 3, 1)


@pytest.fixture
def staff(client):
    client.force_login(fleet.make_user())
    return client


def report(client, survey):
    return b"".join(client.get(reverse("survey-report", args=[survey.pk])).streaming_content)


def test_the_report_holds_the_checklist_and_findings_as_they_stood(staff, tmp_path):
    survey = fleet.survey_in_progress(fleet.certified_ship(), "annual", DAY)
    item = survey.checklist.get(regulation="16")
    attendance.record_checklist(survey, **at(DAY), results={item.pk: ("deficient", "See #1")})
    finding = findings.raise_finding(
        survey, **at(DAY), regulation="16", severity="minor", description="No *manual*", due_on=DAY
    )
    assert staff.get(reverse("survey-report", args=[survey.pk])).status_code == 404
    completion.complete_survey(survey, **at(DAY), completed_on=DAY, remarks="Good order")
    findings.close_finding(finding, **at("2023-03-05"), reason="Supplied")

    pdf = report(staff, survey)
    for words in ("Kind Annual", "IAPP-000001", "Incinerator", "Deficient See #1", "Good order"):
        assert words in text_of(pdf)
    assert "No *manual* Minor 01/03/2023 Open" in text_of(pdf)
    assert "Signature is Valid" in pdfsig(pdf, tmp_path)


def test_a_failed_survey_has_a_report_in_the_offices_language(staff):
    DocumentSettings(language="fr").save()
    survey = fleet.survey_in_progress(fleet.make_ship(), "initial", DAY)
    attendance.fail_survey(survey, **at(DAY), reason="Moteur non conforme")
    for words in ("Non satisfaisante", "Moteur non conforme", "Oxydes d’azote"):
        assert words in text_of(report(staff, survey))


def test_a_clean_surveys_report_fits_one_page(staff):
    survey = fleet.hold_survey(fleet.make_ship(ship_type="tanker"), "initial", DAY)
    assert "Page 1 of 1" in text_of(report(staff, survey))


def test_the_wording_files_know_every_topic_of_the_checklist():
    english = languages.wording("en")
    for topic in (*checklist.TOPICS, checklist.REPAIRS):
        key = "topic.r" + topic.regulation.replace(".", "_")
        assert (english[key], english[f"{key}_detail"]) == (topic.title, topic.look_at)


def test_one_action_archives_her_documents_for_the_new_flag(staff):
    ship = fleet.certified_ship()
    survey = fleet.hold_survey(ship, "annual", DAY)
    attendance.attach_to_survey(survey, **at(DAY), file=ContentFile(b"log", "../Журнал.txt"))
    certification.record_certificate(ship, **at(DAY), kind="IEE", number="=1+1", issued_on=DAY)
    ship_events.change_flag(ship, **at(DAY), flag=fleet.flag("CY"), on=DAY)
    fleet.certified_ship(name="ANOTHER")

    response = staff.post(reverse("ship-archive", args=[ship.pk]))
    content = b"".join(response.streaming_content)
    archive = zipfile.ZipFile(io.BytesIO(content))
    rows = list(csv.DictReader(io.StringIO(archive.read("index.csv").decode("utf-8-sig"))))
    assert [row["what"] for row in rows] == [
        "IAPP",
        "IEE",
        "Initial survey",
        "Annual survey",
        "Attachment",
    ]
    assert rows[0]["file"] == "certificates/IAPP-000001-v2.pdf"
    assert rows[0]["state"].startswith("Ceased")
    assert (rows[1]["number"], rows[1]["file"]) == ("'=1+1", "")
    files = {row["file"]: row["sha256"] for row in rows if row["file"]}
    assert set(archive.namelist()) == {*files, "index.csv", "README.txt"}
    assert len(files) == 4
    assert all(hashlib.sha256(archive.read(f)).hexdigest() == files[f] for f in files)
    assert hashlib.sha256(content).hexdigest() in ship.history.get(event="ship.hand_over").reason


def test_no_archive_goes_out_incomplete_or_to_the_wrong_hands(staff):
    fleet.certify(ship := fleet.make_ship())
    url = reverse("ship-archive", args=[ship.pk])
    Path(ship.documents.get(form="iapp").file.path).unlink()
    assert "Restore it from a backup" in staff.post(url).text
    assert not ship.history.filter(event="ship.hand_over").exists()
    assert staff.get(url).status_code == 405
    staff.force_login(fleet.make_user(Role.VIEWER))
    assert staff.post(url).status_code == 403
