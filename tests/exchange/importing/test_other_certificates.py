"""Importing the certificates beyond Annex VI, from a first list and from next month's."""

from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from certificates.models import Certificate
from common.reading import ReadingError
from exchange.importing.certificates import CertificateImporter
from exchange.models import Upload
from exchange.tasks import run_imports
from regulations.certificates.table import TYPES
from ships.models import Company, Office
from ships.roles import Role
from surveys.models import CertificateStanding, Finding, Survey
from surveys.services import visits
from tests import fleet
from tests.exchange.loading import TODAY, load, table
from tests.fleet import at, day
from tests.other_certificates import entry, summary

pytestmark = pytest.mark.django_db
HEAD = "IMO,Certificate,Number,Issued,Expires"
TERM = "2022-07-12,2027-07-11"


@pytest.fixture
def ship():
    return fleet.make_ship(TODAY)


def text(ship, *rows, more=""):
    return "\n".join([HEAD + more, *(f"{ship.imo},{row}" for row in rows)])


def listed(ship, *rows, more="", **options):
    return load("certificates", text(ship, *rows, more=more), **options)


def in_force(ship):
    found = ship.certificates.filter(state="issued")
    return sorted(f"{each.title or each.kind} {each.expires_on}" for each in found)


def test_a_made_up_type_imports_under_its_own_names(ship, monkeypatch):
    made_up = replace(TYPES["LOAD_LINE"], kind="ICE", title="Ice Certificate", short_title="Ice")
    assert listed(ship, f"Frost pass,,{TERM}", dry_run=True).names == {"Frost pass": "OTHER"}
    monkeypatch.setitem(TYPES, "ICE", replace(made_up, names=("Frost pass",)))
    listed(ship, f"Frost pass,,{TERM}")
    load("surveys", f"imo,certificate,kind,completed_on\n{ship.imo},ICE,annual,2023-07-01")
    assert summary(ship, "ICE", "2024-01-01") == "valid annual 2024-04-11 2024-10-11"


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("International Oil Pollution Prevention Certificate for the Carriage of NLS", "NLS"),
        ("Supplement to IOPP (Form B)", "OTHER"),
        ("Load Line Exemption Certificate", "OTHER"),
        ("Record of Equipment (Form E)", "OTHER"),
        ("Life raft annual service", "OTHER"),
        ("Dry docking", "OTHER"),
    ],
)
def test_a_name_is_read_as_its_own_kind_and_never_as_its_parent(ship, name, kind):
    listed(ship, f"{name},,{TERM}")
    assert in_force(ship) == [f"{name if kind == 'OTHER' else kind} 2027-07-11"]


def test_the_last_surveys_beside_each_certificate_are_those_that_it_has(ship):
    days = "2026-07-01,2025-01-01,2025-03-01"
    rows = [f"{name},,{TERM},{days}" for name in ("Class", "SMC", "Safety Radio", "Sewage")]
    more = ",Last annual,Last intermediate,Last docking"
    assert listed(ship, *rows, more=more).warnings == []
    assert sorted(Survey.objects.values_list("certificate_kind", "kind")) == [
        *(("CLASS", "annual"), ("CLASS", "bottom"), ("CLASS", "intermediate")),
        *(("SAFRADIO", "periodical"), ("SMC", "intermediate")),
    ]
    assert {entry(ship, kind, TODAY)["status"] for kind in ("CLASS", "SMC", "SAFRADIO")} == {
        "valid"
    }
    assert listed(ship, *rows, more=more).counts == {"unchanged": 4}


@pytest.mark.parametrize("batch_size", [1, 500])
def test_a_doc_under_each_sister_ship_is_one_record_and_shows_on_all(monkeypatch, batch_size):
    monkeypatch.setattr(CertificateImporter, "batch_size", batch_size)
    company = Company.objects.create(name="Sisters")
    one, two, unlisted = (fleet.make_ship(TODAY, company=company) for _ in range(3))
    rows = f"{HEAD},Last annual\n{one.imo},DOC,,{TERM},\n{two.imo},DOC,D-1,{TERM},2026-07-01"
    assert load("certificates", rows).counts == {"new": 1, "repeated": 1}
    assert (Certificate.objects.get().number, Survey.objects.get().company) == ("D-1", company)
    assert CertificateStanding.objects.filter(kind="DOC").count() == 3
    assert listed(unlisted, f"DOC,D-1,{TERM}").counts == {"unchanged": 1}


RAFTS = ["Life raft,,2026-01-10,2027-01-09", "Life raft,,2026-06-01,2027-05-31"]
SERVICED = "Life raft,,2026-12-15,2027-12-14"


@pytest.mark.parametrize(
    ("first", "then", "expiries", "warned"),
    [
        (RAFTS, [RAFTS[1], SERVICED], ["2027-05-31", "2027-12-14"], False),
        (RAFTS, [RAFTS[0], SERVICED], ["2027-01-09", "2027-12-14"], False),
        (RAFTS, [SERVICED], ["2027-01-09", "2027-05-31", "2027-12-14"], True),
        (RAFTS, [*RAFTS, SERVICED], ["2027-01-09", "2027-05-31", "2027-12-14"], False),
        (RAFTS[:1], [SERVICED], ["2027-12-14"], False),
        (RAFTS[1:], [SERVICED], ["2027-05-31", "2027-12-14"], True),
        (RAFTS[:1] * 2, [RAFTS[0], SERVICED], ["2027-01-09", "2027-12-14"], False),
        (["Life raft,,,2027-01-09"], ["Life raft,,,2027-12-14"], ["2027-12-14"], False),
        (
            [raft.replace(",,", f",R{n},") for n, raft in enumerate(RAFTS)],
            [SERVICED.replace(",,", ",R1,")],
            ["2027-01-09", "2027-12-14"],
            False,
        ),
    ],
)
def test_next_months_list_replaces_only_the_right_one_of_several(
    ship, first, then, expiries, warned
):
    listed(ship, *first)
    assert bool(listed(ship, *then).warnings) == warned
    assert in_force(ship) == [f"Life raft {expiry}" for expiry in expiries]
    assert set(listed(ship, *then).counts) == {"unchanged"}


def test_a_period_gives_the_expiry(ship):
    row = {"kind": "OTHER", "title": "Foam test", "issued_on": "2026-08-31", "period_months": 6}
    for outcome in ("new", "unchanged"):
        assert load("certificates", table(ship, row)).counts == {outcome: 1}
    assert in_force(ship) == ["Foam test 2027-02-28"]


def test_untidy_rows_of_other_certificates_hold_up_nothing_and_are_each_reported(ship):
    rows = [f"IAPP,,{TERM}", f"Tonnage,,{TERM}", f"Sanitation,,{TERM}", "IOPP,,2022-07-12,soon"]
    report = listed(ship, *rows, "Load line,,see file,2027-07-11", f"DOC,,{TERM}")
    assert (report.saved, [each.place.row for each in report.warnings]) == (True, [3, 4, 5, 6, 7])
    titles = ("IAPP", "International Tonnage Certificate", "LOAD_LINE")
    assert in_force(ship) == [f"{title} 2027-07-11" for title in titles]
    assert len(report.refused.splitlines()) == 1 + 3


def test_a_file_with_sextants_own_headings_is_refused_for_such_a_row(ship):
    row = {"kind": "SANITATION", "issued_on": "2022-07-12", "expires_on": "2027-07-11"}
    assert not load("certificates", table(ship, row)).saved


def test_a_chosen_kind_is_remembered_only_once_a_file_is_saved(ship):
    rows, names = (
        [f"2. Freeboard,,{TERM}", f"Crew list,,{TERM}"],
        {"freeboard": "LL", "Crew list": ""},
    )
    listed(ship, *rows, names=names, dry_run=True)
    assert set(listed(ship, *rows, dry_run=True).names.values()) == {"OTHER"}
    listed(ship, *rows, names=names)
    listed(other := fleet.make_ship(TODAY), *rows)
    assert in_force(ship) == in_force(other) == ["LOAD_LINE 2027-07-11"]
    with pytest.raises(ReadingError, match="cannot be read as “junk”"):
        listed(ship, *rows, names={"Freeboard": "junk"})


def test_the_preview_maps_a_name_and_offers_to_follow_its_type(ship, client, set_today):
    set_today(day(TODAY))
    client.force_login(fleet.make_user(Role.ADMINISTRATOR))
    file = SimpleUploadedFile("list.csv", text(ship, f"Freeboard,,{TERM}").encode())
    client.post(reverse("import"), {"kind": "certificates", "file": file})
    for answer in ({"name_0": "LOAD_LINE"}, {"follow": "on"}):
        run_imports()
        url = Upload.objects.get().get_absolute_url()
        page = client.get(url).context
        assert not Certificate.objects.exists()
        form = {field.name: field.value() or "" for field in page["form"]}
        client.post(url, form | answer | {"run": page["upload"].run, "action": "import"})
    run_imports()
    assert "Now followed: Load Line." in client.get(url).text
    assert (in_force(ship), Office.current().followed_kinds) == (
        ["LOAD_LINE 2027-07-11"],
        ["LOAD_LINE"],
    )


def test_a_refused_file_follows_nothing(ship):
    report = listed(ship, f"Load line,,{TERM}", "IAPP,,soon,", follow=True)
    assert (report.followed, Office.current().followed_kinds) == (False, [])


def test_an_imported_survey_ends_the_booking_that_it_answers(ship):
    listed(ship, "Load line,,2026-01-10,2031-01-09")
    visit = visits.book_visit(ship, **at(TODAY), first_day=day("2027-01-05"), society="Class")
    listed(ship, "Load line,,2026-01-10,2031-01-09,2026-12-01", more=",Last annual")
    assert (
        list(visit.surveys.values_list("certificate_kind", "state")).count(
            ("LOAD_LINE", "cancelled")
        )
        == 1
    )


def test_a_condition_of_class_needs_no_survey(ship):
    row = {"kind": "finding", "finding_severity": "Condition of class", "finding_text": "Dent"}
    row |= {"finding_raised_on": "2026-11-01", "finding_due_on": "2027-02-01"}
    for outcome in ("new", "unchanged"):
        assert load("surveys", table(ship, row)).counts == {outcome: 1}
    assert (Finding.objects.get().certificate_kind, Survey.objects.count()) == ("CLASS", 0)
