from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from certificates.models import Certificate
from regulations.certificates.table import TYPES
from regulations.certificates.types import Expiry
from regulations.reasons import Refusal
from ships import services
from ships.models import Attachment, Company, Office
from ships.roles import Role
from surveys.documents.handover import hand_over
from surveys.next_actions import next_actions
from surveys.services import certification, findings, following, printed_ranges, ship_events
from tests import fleet
from tests.fleet import OFFICE, at
from tests.other_certificates import TODAY, entry, hold, record, record_survey
from tests.surveys.test_dialogs import opened, url_of
from ui.dialogs import actions_for

pytestmark = pytest.mark.django_db
DAY = date.fromisoformat(TODAY)
PDF = b"%PDF-1.7 a scan"


@pytest.fixture
def user(client, set_today):
    set_today(DAY)
    client.force_login(user := fleet.make_user())
    return user


@pytest.fixture
def ship(user):
    return fleet.make_ship(company=Company.objects.create(name="Tern"))


def post(client, slug, subject, query="", **typed):
    url = url_of(slug, subject) + query
    return client.post(url, opened(client, url) | typed)


def confirm(client, slug, subject, query="", **typed):
    response = post(client, slug, subject, query, **typed)
    assert response.status_code == 302, response.context["form"].errors


def preview(client, slug, subject, query="", **typed):
    url = url_of(slug, subject) + query
    response = client.post(url, opened(client, url) | typed, headers={"X-Preview": "1"})
    return " ".join(str(note.text) for note in response.context["notes"])


def form_of(client, slug, subject, query=""):
    return client.get(url_of(slug, subject) + query).context["form"]


def offered(subject, user):
    return {action.slug for action in actions_for(subject, user, DAY)}


def scan(name="scan.pdf", content=PDF):
    return SimpleUploadedFile(name, content)


def test_every_type_is_recorded_in_the_dialog_and_then_followed_by_the_next(client, ship):
    for kind, type in TYPES.items():
        expires = {} if type.expiry is Expiry.NEVER else {"expires_on": "1 Mar 2027"}
        typed = {"number": "1", "own_title": "Raft", "issued_on": "1 Oct 2026", **expires}
        confirm(client, "record-certificate", ship, f"?certificate={kind}", **typed)
    assert set(ship.certificates.values_list("kind", flat=True)) == set(TYPES)
    for old in ship.certificates.filter(kind__in=["TONNAGE", "EIAPP", "DOC"]):
        expires = {"expires_on": "1 Mar 2028"} if old.expires_on else {}
        confirm(client, "record-next-certificate", old, issued_on="1 Dec 2026", **expires)
        assert Certificate.objects.get(pk=old.pk).state == "superseded"


@pytest.mark.parametrize(
    ("kind", "fields"),
    [
        ("IOPP", "expires_on surveyed_on term"),
        ("TONNAGE", ""),
        ("EIAPP", "own_title"),
        ("BUNKERS", "expires_on"),
        ("OTHER", "own_title expires_on period_months"),
    ],
)
def test_the_form_has_only_the_fields_of_the_type(client, ship, kind, fields):
    form = form_of(client, "record-certificate", ship, f"?certificate={kind}")
    shown = {field.name for field in form.visible_fields()}
    assert shown - {"kind", "number", "issuer", "issued_on", "file"} == set(fields.split())


def test_an_expiry_given_for_a_type_without_one_is_refused_and_not_dropped(client, ship):
    typed = {"kind": "TONNAGE", "issued_on": "1 Oct 2026", "expires_on": "1 Mar 2027"}
    response = post(client, "record-certificate", ship, **typed)
    assert "has no expiry" in response.context["form"].errors["expires_on"][0]


def test_the_series_in_the_query_names_the_one_that_is_replaced(client, ship):
    port, starboard = (
        record(ship, "OTHER", "2026-07-01", None, title=title, number="", period_months=6)
        for title in ("Port raft", "Starboard raft")
    )
    query = f"?certificate=OTHER&series={starboard.series}"
    said = preview(client, "record-certificate", ship, query, issued_on="15 Dec 2026")
    assert "supersedes Starboard raft" in said
    assert "falls due by 15 Jun 2027" in said
    confirm(client, "record-certificate", ship, query, issued_on="15 Dec 2026")
    standing = ship.certificates.filter(state="issued").values_list("title", "expires_on")
    assert dict(standing) == {"Port raft": port.expires_on, "Starboard raft": date(2027, 6, 15)}


@pytest.mark.parametrize(("expiry", "warned"), [("31 Jan 2032", False), ("1 Feb 2032", True)])
def test_an_expiry_beyond_what_the_survey_allows_is_warned_of(client, ship, expiry, warned):
    old = record(ship, "SEWAGE", "2022-02-01", "2027-01-31")
    record_survey(ship, "SEWAGE", "renewal", "2026-12-01")
    typed = {"issued_on": "2 Dec 2026", "expires_on": expiry}
    said = preview(client, "record-next-certificate", old, **typed)
    assert ("run only to 31 Jan 2032" in said) is warned
    assert ("MARPOL IV/8.2.1" in said) is warned


def test_a_certificate_is_offered_only_the_actions_that_it_can_have(user, ship):
    always = {"record-next-certificate", "end-certificate", "attach-scan", "void-certificate"}
    surveyed = {"printed-range", "add-condition"}
    assert offered(record(ship, "TONNAGE", expires_on=None), user) == always
    assert offered(record(ship, "DOC"), user) == always | surveyed
    assert offered(record(ship, "IOPP"), user) == always | surveyed | {"extend-certificate"}


def test_an_extension_has_the_grounds_and_citations_of_its_own_instrument(client, ship):
    sewage = record(ship, "SEWAGE", "2022-02-01", "2027-01-31")
    choices = dict(form_of(client, "extend-certificate", sewage).fields["paragraph"].choices)
    assert [text.split(" · ")[0] for text in choices.values()] == ["MARPOL IV/8.5", "MARPOL IV/8.6"]
    confirm(client, "extend-certificate", sewage, port="Piraeus", reason="On passage")
    assert entry(ship, "SEWAGE", TODAY)["valid_until"] == "2027-04-30"

    sanitation = record(ship, "SANITATION", "2026-07-01", "2026-12-31")
    assert "port" not in form_of(client, "extend-certificate", sanitation).fields
    confirm(client, "extend-certificate", sanitation, reason="No inspector here")
    assert entry(ship, "SANITATION", TODAY)["valid_until"] == "2027-01-31"


def test_a_miss_is_confirmed_on_the_certificate_that_was_named(client, ship):
    record(ship, "IOPP", complete_history=False)
    smc = record(ship, "SMC", complete_history=False)
    said = preview(client, "confirm-miss", smc)
    assert "11 Jul 2024 to 11 Jul 2025" in said
    assert "ISM Code 13.9" in said
    confirm(client, "confirm-miss", smc, reason="The company says so")
    statuses = [entry(ship, kind, TODAY)["status"] for kind in ("IOPP", "SMC")]
    assert statuses == ["unconfirmed", "lapsed"]


def test_a_missed_ism_verification_asks_for_the_withdrawal(client, user, ship):
    def withdrawal(kind):
        item = ship.due.filter(certificate_kind=kind).by_urgency().first()
        return [action.url for action in next_actions(item, user) if action.label == "Withdraw"]

    record(ship, "IOPP"), record(ship, "SMC"), record(ship, "DOC", "2026-07-12", "2031-07-11")
    assert withdrawal("IOPP") == withdrawal("DOC") == []
    (url,) = withdrawal("SMC")
    assert client.post(url, opened(client, url) | {"reason": "Not verified"}).status_code == 302
    assert ship.certificates.get(kind="SMC").state == "withdrawn"


def test_only_a_type_that_ceases_on_an_alteration_ends_on_that_ground(ship):
    ending = {**at(TODAY), "on": DAY, "ground": "unapproved_changes", "reason": "Lengthened"}
    with pytest.raises(Refusal, match="does not end on that ground"):
        certification.end_certificate(record(ship, "ISSC"), **ending)
    certification.end_certificate(record(ship, "LOAD_LINE"), **ending)
    assert entry(ship, "LOAD_LINE", TODAY)["regulation"] == "Load Line article 19(9)"


def test_a_mark_overrides_the_rule_until_it_is_taken_off(client, ship):
    following.follow_kinds(["IOPP"], **at(TODAY))
    for status in ("not_required", "none"):
        confirm(client, "mark-needed", ship, "?certificate=IOPP", reason="Flag's decision")
        assert entry(ship, "IOPP", TODAY)["status"] == status


def test_a_ceased_certificate_that_she_no_longer_needs_stops_barring_her(client, ship):
    following.follow_kinds(["NLS"], **at(TODAY))
    record(ship, "NLS", "2026-07-12", "2031-07-11")
    ship_events.change_flag(ship, **at(TODAY), flag=fleet.flag("PA"), on=DAY)
    assert entry(ship, "NLS", TODAY)["status"] == "ceased"
    confirm(client, "mark-needed", ship, "?certificate=NLS", needed="no", reason="Oil only now")
    assert entry(ship, "NLS", TODAY)["status"] == "not_required"
    assert not ship.due.filter(certificate_kind="NLS")


def test_editing_her_company_names_what_that_ends(client, ship):
    for kind in ("DOC", "SMC", "ISSC", "MLC", "IOPP"):
        record(ship, kind)
    assert preview(client, "edit-ship", ship) == ""
    said = preview(client, "edit-ship", ship, company="Gull")
    assert "20 Dec 2026 ends: SMC SMC-1; ISSC ISSC-1; Maritime Labour MLC-1." in said
    assert "DOC DOC-1 stays with Tern" in said


def test_the_next_doc_stays_with_the_company_after_its_first_ship_is_sold(client, ship):
    sister = fleet.make_ship(company=ship.company)
    doc = record(ship, "DOC")
    services.update_particulars(ship, **at(TODAY), company=Company.objects.create(name="Gull"))
    typed = {"number": "NEXT", "issued_on": "1 Dec 2026", "expires_on": "30 Nov 2031"}
    confirm(client, "record-next-certificate", doc, **typed)
    assert entry(sister, "DOC", TODAY)["number"] == "NEXT"


def test_a_scan_is_recorded_with_its_certificate_or_neither_is(client, ship):
    typed = {"query": "?certificate=TONNAGE", "issued_on": "1 Oct 2026"}
    response = post(client, "record-certificate", ship, **typed, file=scan(content=b"<html>"))
    assert "does not hold what its name says" in response.context["form"].errors["file"][0]
    assert not ship.certificates.exists()
    confirm(client, "record-certificate", ship, **typed, file=scan())
    certificate = ship.certificates.get()
    assert client.get(certificate.scans.get().get_absolute_url()).getvalue() == PDF
    confirm(client, "remove-scan", certificate, scan=certificate.scans.get().pk, reason="Wrong")
    assert not certificate.scans.exists()


def test_the_scan_of_a_doc_stays_with_its_company_when_the_ship_is_sold(client, ship):
    seller, buyer = ship.company, Company.objects.create(name="Gull")
    for kind in ("DOC", "IOPP"):
        confirm(client, "attach-scan", record(ship, kind), file=scan(f"{kind}.pdf"))
    services.update_particulars(ship, **at(TODAY), company=buyer)
    for company, name in ((seller, "DOC.pdf"), (buyer, "IOPP.pdf")):
        client.force_login(fleet.make_user(company=company))
        answers = {a.name: client.get(a.get_absolute_url()) for a in Attachment.objects.all()}
        assert [each for each in answers if answers[each].status_code == 200] == [name]


def test_a_coordinator_enters_postpones_and_closes_a_condition_of_class(client, ship):
    client.force_login(coordinator := fleet.make_user(Role.COORDINATOR))
    typed = {"description": "Renew the plating", "regulation": "12", "due_on": "1 Mar 2027"}
    certificate = record(ship, "CLASS", "2026-07-12", "2031-07-11")
    confirm(client, "add-condition", certificate, severity="condition", **typed)
    condition, item = ship.findings.get(), ship.due.get(kind="finding")
    assert (str(item), item.regulation) == ("Class: condition", "Class 12")
    assert item.closes == date(2027, 3, 1)
    assert not item.is_annex_vi
    assert [a.slug for a in next_actions(item, coordinator)] == [
        "close-condition",
        "postpone-condition",
    ]
    assert client.get(ship.get_absolute_url()).status_code == 200
    confirm(client, "postpone-condition", condition, due_on="1 Jun 2027", reason="Class agreed")
    assert ship.due.get(kind="finding").closes == date(2027, 6, 1)
    confirm(client, "close-condition", condition, reason="Lifted by class")
    assert not ship.due.filter(kind="finding")


def test_an_overdue_condition_blocks_no_survey_and_withdraws_nothing(user, ship):
    record(ship, "CLASS", "2025-12-21", "2030-12-20")
    days = {"raised_on": date(2026, 1, 5), "due_on": date(2026, 6, 1)}
    condition = findings.record_condition(ship, **at(TODAY), description="Anchor lost", **days)
    assert hold(ship, "CLASS", "annual", TODAY).state == "completed"
    assert entry(ship, "CLASS", TODAY)["status"] == "valid"
    assert "not-corrected" not in offered(condition, user)
    with pytest.raises(Refusal, match="Its issuer decides"):
        findings.declare_not_corrected(condition, **at(TODAY), reason="Overdue")


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ({"certificate_kind": "IAPP"}, "raised on a survey"),
        ({"certificate_kind": "NONSENSE"}, "not a kind of certificate"),
        ({"severity": "major"}, "condition or memorandum"),
        ({"raised_on": date(2027, 1, 1)}, "in the future"),
        ({"due_on": date(2026, 1, 1)}, "Choose a day from"),
    ],
)
def test_a_condition_that_cannot_be_is_refused(ship, wrong, cause):
    with pytest.raises(Refusal, match=cause):
        findings.record_condition(ship, **at(TODAY), **{"description": "x", "due_on": DAY} | wrong)


def test_a_finding_on_another_survey_needs_no_regulation_and_is_not_annex_vis(client, ship):
    record(ship, "IOPP", "2025-12-21", "2030-12-20")
    survey = hold(ship, "IOPP", "annual", TODAY, complete=False)
    confirm(client, "raise-finding", survey, description="Oily bilge", due_on="5 Jan 2027")
    item = ship.due.get(kind="finding")
    assert (item.certificate_kind, item.regulation) == ("IOPP", "MARPOL Annex I")
    assert "finding" not in [item.kind for item in fleet.status(ship, TODAY).due]


@pytest.mark.parametrize(
    ("printed", "remind_by", "differs"),
    [
        ("2027-09-30", "2027-09-30", True),
        ("2027-10-31", "2027-10-11", True),
        ("2027-10-11", "2027-10-11", False),
    ],
)
def test_a_printed_range_moves_only_the_reminders(client, ship, printed, remind_by, differs):
    certificate = record(ship, "IOPP", "2026-07-12", "2031-07-11")
    confirm(client, "printed-range", certificate, opens="11 Apr 2027", closes=printed)
    item = ship.due.get(certificate_kind="IOPP", printed_closes=printed)
    assert (item.closes, str(item.remind_by)) == (date(2027, 10, 11), remind_by)
    assert item.printed_differs is differs is ("which differs" in item.reason)
    statuses = [entry(ship, "IOPP", on)["status"] for on in ("2027-10-11", "2027-10-12")]
    assert statuses == ["valid", "lapsed"]


def test_a_printed_range_outlives_a_reissue_and_can_be_removed(client, ship):
    first = record(ship, "IOPP", "2026-07-12", "2031-07-11")
    confirm(client, "printed-range", first, closes="30 Sep 2027")
    reissue = record(ship, "IOPP", "2026-12-01", "2031-07-11", number="2")
    item = ship.due.exclude(printed_closes=None).get()
    with pytest.raises(Refusal, match="over three years"):
        printed_ranges.enter_printed_range(
            ship, **at(TODAY), item=item.key, closes=date(2037, 9, 30)
        )
    confirm(client, "printed-range", reissue, closes="")
    assert not ship.due.exclude(printed_closes=None)


def test_the_archive_for_another_administration_holds_annex_vi_alone(ship):
    record(ship, "IOPP")
    record_survey(ship, "IOPP", "annual", "2023-07-01")
    with pytest.raises(Refusal, match="on record under Annex VI"):
        hand_over(ship, actor=OFFICE, today=DAY)


def test_the_office_chooses_what_it_follows_and_sees_who_holds_each(client, ship):
    fleet.make_ship(company=ship.company)
    record(ship, "DOC"), record(ship, "IOPP")
    url = reverse("following")
    assert "not a kind" in client.post(url, {"kinds": ["IOPP", "NONSENSE"]}).context["error"]
    client.post(url, {"kinds": ["IOPP", "BWM"]})
    assert Office.current().followed_kinds == ["IOPP", "BWM"]
    rows = {
        row["type"].kind: (row["followed"], row["ships"]) for row in client.get(url).context["rows"]
    }
    assert [rows[kind] for kind in ("IOPP", "BWM", "DOC")] == [(True, 1), (True, 0), (False, 2)]
