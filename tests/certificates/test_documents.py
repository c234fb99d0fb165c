import hashlib
from datetime import date
from pathlib import Path

import pytest
from django.core.files.storage import default_storage
from django.urls import reverse

from certificates.documents import publishing, rendering
from certificates.models import Certificate, Document, DocumentSettings
from certificates.tasks import make_documents
from regulations.reasons import Refusal
from ships import equipment
from ships.models import Engine
from ships.models.base import Frozen
from ships.roles import Role
from ships.services import update_particulars
from surveys.models import DueItem, DueKind
from surveys.services import booking, certification, completion
from tests import fleet
from tests.fleet import at
from tests.pdfs import latest_pdf, lines_of, pdfsig, qr_codes_of, stored, text_of

pytestmark = [pytest.mark.needs("poppler"), pytest.mark.usefixtures("office")]
ENGINE = {"model": "Make 6S", "serial_number": "S-1", "use": "Main", "power_kw": 9000}
ENGINE |= {"speed_rpm": 90, "tier": "2+3"}


def hold_at(ship, place, day):
    survey = booking.book_survey(
        ship, **at(day), kind="annual", scheduled_for=fleet.day(day), place=place
    )
    fleet.examine(survey, day)
    return completion.complete_survey(survey, **at(day), completed_on=fleet.day(day))


def body(response):
    return b"".join(response.streaming_content)


def test_issuing_stores_a_signed_pdf_with_its_hash(tmp_path):
    DocumentSettings(signatory="T. Signer", signatory_title="Registrar").save()
    ship = fleet.make_ship(name="<b>#STAR*</b>", official_number="123", call_sign="9HAB")
    equipment.add(ship, Engine, **at("2022-01-01"), **ENGINE)
    document = fleet.certify(ship).documents.get()
    pdf, lines = stored(document), lines_of(stored(document))
    assert document.sha256 == hashlib.sha256(pdf).hexdigest()
    assert document.self_signed
    assert "Signature is Valid" in pdfsig(pdf, tmp_path)
    for line in (
        "No. IAPP-000001",
        "Name of ship <b>#STAR*</b>",
        "Distinctive number or letters 123 / 9HAB",
        "Gross tonnage 32 000",
        "This certificate is valid until 15/03/2027",
        "4 Rated power (kW) 9 000",
        "9 Tier I (13.3) –",
        "11 Tier III (13.5) x",
    ):
        assert line in lines
    assert "T. Signer Registrar" in text_of(pdf)


def test_each_endorsement_and_extension_adds_a_version_and_keeps_the_earlier():
    ship = fleet.make_ship()
    certificate = fleet.certify(ship)
    first = latest_pdf(certificate)
    hold_at(ship, "Busan", "2023-03-01")
    certification.extend_certificate(
        certificate, **at("2023-04-01"), paragraph="9.6", reason="Short voyages"
    )
    versions = list(certificate.documents.all())
    assert [document.version for document in versions] == [1, 2, 3]
    assert stored(versions[0]) == first
    texts = [text_of(stored(document)) for document in versions]
    assert ["Busan" in text for text in texts] == [False, True, True]
    extended = "Under regulation 9.6, this certificate remains valid until 15/04/2027"
    assert [extended in text for text in texts] == [False, False, True]


def blocks(certificate):
    return [
        (entry["block"], entry["date"])
        for entry in certificate.documents.last().content["endorsements"]
    ]


def test_surveys_go_into_the_slot_of_their_anniversary():
    ship = fleet.make_ship()
    with publishing.deferred():
        certificate = fleet.certify(ship)
        fleet.hold_survey(ship, "annual", "2023-08-01", revalidation_reason="Was in the yard")
        fleet.hold_survey(ship, "intermediate", "2023-11-01", new_anniversary=date(2023, 11, 1))
        for year in (2024, 2025, 2026):
            fleet.hold_survey(ship, "annual", f"{year}-11-01")
    assert blocks(certificate) == [
        ("survey_1", "2023-08-01"),
        ("survey_2", "2023-11-01"),
        ("anniversary", "2023-11-01"),
        ("survey_3", "2024-11-01"),
        ("survey_4", "2025-11-01"),
        ("survey_9_8_3", "2026-11-01"),
    ]
    text = text_of(rendering.pdf_of(certificate.documents.last(), today=date(2026, 11, 1)))
    assert "The certificate is valid again" in text
    assert "the anniversary date is now 01/11/2023" in text
    assert "Was in the yard" not in text


def test_voiding_a_survey_makes_a_version_without_its_endorsement():
    ship = fleet.make_ship()
    certificate = fleet.certify(ship)
    survey = hold_at(ship, "Busan", "2023-03-01")
    completion.void_survey(survey, **at("2023-03-02"), reason="Wrong ship")
    assert certificate.documents.count() == 3
    assert "Busan" not in text_of(latest_pdf(certificate))


def test_later_changes_reach_no_version_until_a_reissue_carries_the_endorsements_over():
    ship = fleet.make_ship(name="OLD NAME")
    old = fleet.certify(ship)
    update_particulars(ship, **at("2023-01-01"), name="NEW NAME")
    equipment.add(ship, Engine, **at("2023-01-01"), **ENGINE)
    DocumentSettings(language="fr", second_language="ru", signatory="Successor").save()
    hold_at(ship, "Busan", "2023-03-01")
    text = text_of(latest_pdf(old))
    assert "Name of ship OLD NAME" in text
    assert not any(word in text for word in ("NEW NAME", "Make 6S", "Successor"))
    assert DueItem.objects.filter(ship=ship, kind=DueKind.REISSUE, subject_id=old.pk).exists()

    new = certification.reissue_certificate(old, **at("2023-04-01"), reason="Renamed")
    text = text_of(latest_pdf(new))
    for words in ("NEW NAME", "Busan", "01/03/2023", "15/03/2027", "Make 6S", "Malte / Мальта"):
        assert words in text
    assert f"remplace le nº {old.number}" in text


def test_a_certificate_of_others_gets_no_document_of_ours():
    ship = fleet.make_ship()
    dates = {"issued_on": date(2022, 3, 16), "expires_on": date(2027, 3, 15)}
    theirs = certification.record_certificate(ship, **at("2022-04-01"), number="X-1", **dates)
    completion.record_survey(ship, **at("2023-03-01"), kind="annual", completed_on=date(2023, 3, 1))
    assert not Document.objects.exists()
    ours = certification.reissue_certificate(theirs, **at("2023-04-01"), reason="Transfer")
    assert "a survey that others held" in text_of(latest_pdf(ours))


@pytest.mark.parametrize("fault", ["glyph", "key", "disk", "wording"])
def test_a_failed_issue_leaves_nothing_and_the_retry_takes_the_first_number(
    fault, broken_key, settings
):
    ship = fleet.make_ship(name="海" if fault == "glyph" else "SEA")
    with publishing.deferred():
        survey = fleet.hold_survey(ship, "initial", "2022-03-16")
    obstacle = {"disk": Path(settings.MEDIA_ROOT), "wording": settings.SEXTANT_WORDING / "en.toml"}
    if path := obstacle.get(fault):
        path.parent.mkdir(exist_ok=True)
        path.write_text("not a folder, nor TOML")
    broken_key(fault == "key")
    cause = {"glyph": "U\\+6D77", "key": "lost.p12", "disk": "stored", "wording": "en.toml"}[fault]
    with pytest.raises(Refusal, match=f"{cause}.*no number was used"):
        certification.issue_iapp(survey, **at("2022-03-16"))
    assert not Certificate.objects.exists()
    assert not Document.objects.filter(form="iapp").exists()

    broken_key(False)
    if path:
        path.unlink()
    update_particulars(ship, **at("2022-03-16"), name="SEA")
    assert certification.issue_iapp(survey, **at("2022-03-16")).number == "IAPP-000001"


def test_an_endorsement_stands_when_its_version_fails_and_the_failure_shows_until_retried(
    broken_key, staff, set_today
):
    set_today(date(2023, 3, 1))
    ship = fleet.make_ship()
    certificate = fleet.certify(ship)
    broken_key()
    hold_at(ship, "Busan", "2023-03-01")
    failed = certificate.documents.last()
    assert certificate.endorsements.count() == 1
    assert DueItem.objects.filter(kind=DueKind.DOCUMENT).count() == 1
    assert "lost.p12 cannot be read" in staff.get(ship.get_absolute_url()).text
    assert staff.get(reverse("certificate-pdf", args=[certificate.pk])).status_code == 409

    retry = reverse("dialog", args=["retry-document", failed.pk])
    assert "lost.p12 cannot be read" in staff.post(retry).text
    broken_key(False)
    assert staff.post(retry).status_code == 302
    assert "Busan" in text_of(latest_pdf(certificate))
    make_documents()
    assert not DueItem.objects.filter(kind=DueKind.DOCUMENT).exists()


def test_an_unprintable_place_can_be_spelled_out(staff):
    ship = fleet.make_ship()
    certificate = fleet.certify(ship)
    hold_at(ship, "Port 海", "2023-03-01")
    retry = reverse("dialog", args=["retry-document", certificate.documents.last().pk])
    assert staff.post(retry, {"spell_out": "on"}).status_code == 302
    assert "Port [U+6D77]" in text_of(latest_pdf(certificate))


def test_the_background_task_makes_what_a_crash_left_waiting():
    with publishing.deferred():
        certificate = fleet.certify(fleet.make_ship())
    assert certificate.documents.get().sha256 == ""
    make_documents()
    assert "TEST SHIP" in text_of(latest_pdf(certificate))


def test_of_two_makers_at_once_the_first_file_stays(monkeypatch):
    with publishing.deferred():
        document = fleet.certify(fleet.make_ship()).documents.get()
    write_file, rival = rendering.write_file, []

    def overtaken(*args, **kwargs):
        monkeypatch.setattr(rendering, "write_file", write_file)
        rival.append(rendering.make(document.pk, today=date(2022, 3, 16)))
        return write_file(*args, **kwargs)

    monkeypatch.setattr(rendering, "write_file", overtaken)
    assert rendering.make(document.pk, today=date(2022, 3, 16)).sha256 == rival[0].sha256
    assert default_storage.listdir(f"issued/{document.ship_id}")[1] == [f"{rival[0].sha256}.pdf"]


def test_a_stored_file_is_never_made_again_and_damage_is_reported(staff):
    document = fleet.certify(fleet.make_ship()).documents.get()
    assert body(staff.get(document.get_absolute_url())) == stored(document)
    with pytest.raises(Frozen):
        document.save()
    path = Path(document.file.path)
    path.write_bytes(stored(document) + b" ")
    assert "has changed since it was stored" in staff.get(document.get_absolute_url()).text
    path.unlink()
    assert "cannot be read" in staff.get(document.get_absolute_url()).text
    assert not path.exists()


def test_a_company_downloads_only_its_own_documents(client):
    own, other = fleet.make_company(), fleet.make_company()
    certificate = fleet.certify(fleet.make_ship(company=own))
    urls = [certificate.documents.get().get_absolute_url()]
    urls.append(reverse("certificate-pdf", args=[certificate.pk]))
    assert [client.get(url).status_code for url in urls] == [302, 302]
    for company, status in ((own, 200), (other, 404)):
        client.force_login(fleet.make_user(company=company))
        assert [client.get(url).status_code for url in urls] == [status, status]


def test_a_draft_shows_what_was_typed_and_changes_nothing(staff, set_today):
    set_today(date(2022, 3, 16))
    ship = fleet.make_ship()
    survey = fleet.hold_survey(ship, "initial", "2022-03-16")
    assert "See a draft" in staff.get(reverse("dialog", args=["issue-iapp", survey.pk])).text
    url, entries = reverse("draft", args=["issue-iapp", survey.pk]), ship.history.count()

    pdf = body(staff.get(url, {"issued_on": "2022-03-16", "expires_on": "15 Aug 2022"}))
    for words in ("Draft: not valid", "15/08/2022", "Interim certificate", "TEST SHIP"):
        assert words in text_of(pdf)
    assert "IAPP-000001" not in text_of(pdf)
    assert qr_codes_of(pdf) == []
    assert b"/ByteRange" not in pdf
    too_long = staff.get(url, {"issued_on": "2022-03-16", "expires_on": "15 Aug 2030"})
    assert "Regulation 9.1" in too_long.text
    assert ship.history.count() == entries
    assert certification.issue_iapp(survey, **at("2022-03-16")).number == "IAPP-000001"

    assert staff.get(reverse("draft", args=["void-survey", survey.pk])).status_code == 404
    staff.force_login(fleet.make_user(Role.SURVEYOR))
    assert staff.get(url).status_code == 403
