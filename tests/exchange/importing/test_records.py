import pytest

from certificates.models import Certificate, Document, Endorsement
from ships.roles import Role
from surveys.due.records import load as load_records
from surveys.due.rewrite import compare
from surveys.models import Survey
from tests.exchange import cycles
from tests.exchange.loading import TODAY, errors, iapp, load, load_cycles
from tests.fleet import certified_ship, day, make_ship, make_user, status

pytestmark = pytest.mark.django_db
HEAD = "imo,kind,number,issued_on,expires_on"
IMO = "9074729"
FIRST = f"{IMO},IAPP,A-1,2022-03-16,2027-03-15"


@pytest.fixture
def ship():
    return make_ship(imo=IMO)


def surveys(*rows, **options):
    lines = "".join(f"\n{IMO},{row}" for row in rows)
    return load("surveys", f"imo,kind,completed_on,new_anniversary{lines}", **options)


def test_a_silent_window_is_unconfirmed_until_the_history_is_called_complete():
    load_cycles()
    assert iapp("3000037") == "unconfirmed"
    assert load("certificates", cycles.CERTIFICATES, complete_history=True).counts == {"changed": 8}
    assert iapp("3000037") == "lapsed"


def test_what_is_due_is_stored_as_the_records_imply():
    load_cycles(complete_history=True)
    ship_records = load_records(Certificate.objects.values_list("ship", flat=True))
    assert not any(d.missing or d.changed or d.surplus for d in compare(ship_records, day(TODAY)))


def test_the_order_of_rows_and_of_files_does_not_matter(ship):
    report = surveys("intermediate,2025-03-01,", "annual,2023-03-01,", "Annual survey,2024-03-01,")
    assert (report.counts, len(report.warnings)) == ({"new": 3}, 3)
    load("certificates", f"{HEAD}\n{FIRST}", complete_history=True)
    assert iapp(IMO, "2026-01-01") == "valid"
    assert not Survey.objects.filter(certificate=None).exists()


def test_a_reissue_supersedes_and_keeps_the_endorsements(ship):
    load("certificates", f"{HEAD}\n{FIRST}", complete_history=True)
    surveys("annual,2022-08-01,2022-10-01")
    load("certificates", f"{HEAD}\n{IMO},IAPP,A-2,2022-09-01,2027-03-15", complete_history=True)
    old, new = ship.certificates.order_by("issued_on")
    assert (old.state, old.ended_on, new.state) == ("superseded", day("2022-09-01"), "issued")
    assert status(ship, "2023-01-01").due[0].due == day("2023-10-01")


def test_an_older_certificate_is_recorded_as_superseded(ship):
    rows = f"{FIRST}\n{IMO},IAPP,A-0,2017-03-16,2022-03-15\n{IMO},IEE Certificate,E-1,2015-01-01,"
    load("certificates", f"{HEAD}\n{rows}")
    assert dict(ship.certificates.values_list("number", "state")) == {
        "A-1": "issued",
        "A-0": "superseded",
        "E-1": "issued",
    }
    assert status(ship, TODAY).iee.status == "valid"


def test_a_certificate_takes_the_renewal_survey_that_awaited_it(ship):
    surveys("renewal,2022-03-10,")
    load("certificates", f"{HEAD}\n{FIRST}")
    assert Survey.objects.get().certificate.full_survey_on == day("2022-03-10")


@pytest.mark.parametrize(
    ("row", "column", "cause"),
    [
        ("3000013,IAPP,A,2022-03-16,2027-03-15,,", "imo", "Import the ships first"),
        (f"{IMO},,A,2022-03-16,2027-03-15,,", "kind", "IAPP or IEE"),
        (f"{IMO},EEXI,,2022-03-16,,,", "number", "is needed"),
        (f"{IMO},IAPP,A,2022-03-16,2028-03-15,,", "expires_on", "9.2.1"),
        (f"{IMO},IAPP,A,2022-03-16,2027,,", "expires_on", "a year, not a date"),
        (f"{IMO},IAPP,A,2022-03-16,,,", "expires_on", "has an expiry"),
        (f"{IMO},IAPP,A,2027-03-16,2032-03-15,,", "issued_on", "in the future"),
        (f"{IMO},IEE,A,2022-03-16,2027-03-15,,", "expires_on", "9.10"),
        (f"{FIRST},2027-06-16,9.500000E+00", "extended_until", "At most three months"),
        (f"{FIRST},2027-06-15,", "extended_under", "its paragraph"),
    ],
)
def test_an_unlawful_certificate_is_refused_by_the_workflows_checks(ship, row, column, cause):
    (error,) = load("certificates", f"{HEAD},extended_until,extended_under\n{row}").errors
    assert (error.column, cause in error.cause) == (column, True)
    assert not Certificate.objects.exists()


def test_a_certificate_on_record_can_be_extended_but_never_edited(ship):
    load("certificates", f"{HEAD}\n{FIRST}")
    edited = load("certificates", f"{HEAD}\n{FIRST.replace('2027-03-15', '2027-03-14')}")
    assert "never edited" in edited.errors[0].cause
    report = load(
        "certificates", f'{HEAD},extended to,extended_under\n{FIRST},2027-06-15,"Reg. 9,5"'
    )
    assert report.counts == {"changed": 1}
    assert status(ship, TODAY).iapp.valid_until == day("2027-06-15")


def test_two_rows_that_disagree_on_a_certificate_are_both_refused(ship):
    rows = f"{FIRST},2027-06-15,9.5\n{FIRST},2027-05-15,9.5"
    report = load("certificates", f"{HEAD},extended_until,extended_under\n{rows}")
    assert errors(report) == [
        (2, "extended_until", "2027-06-15"),
        (3, "extended_until", "2027-05-15"),
    ]


def test_an_interim_certificate_owes_no_earlier_anniversary(ship):
    load("certificates", f"{HEAD}\n{IMO},Interim IAPP,T-1,2026-11-01,2027-03-31")
    assert Certificate.objects.get().short_term
    assert status(ship, TODAY).due[0].kind == "renewal"


def test_a_name_that_is_not_the_ships_is_pointed_out(ship):
    report = load("certificates", f"vessel,{HEAD}\nANOTHER,{FIRST}")
    assert report.warnings[0].cause == f"The register has IMO {IMO} as TEST SHIP."


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("annual,2022-08-01,", "Regulation 9.8"),
        ("intermediate,2023-03-01,", "Regulation 5.1.3"),
        ("annual,2027-01-01,", "in the future"),
        ("renewal,2026-12-01,2027-01-01", "moves an anniversary"),
        ("quarterly,2023-03-01,", "not one of"),
    ],
)
def test_an_unlawful_survey_is_refused_by_the_workflows_checks(ship, row, cause):
    load("certificates", f"{HEAD}\n{FIRST}")
    assert cause in surveys(row).errors[0].cause
    assert not (Survey.objects.exists() or Endorsement.objects.exists())


def test_a_survey_on_record_keeps_its_kind_and_may_gain_its_place(ship):
    load("certificates", f"{HEAD}\n{FIRST}")
    surveys("annual,2024-03-01,")
    assert errors(surveys("intermediate,2024-03-01,")) == [(2, "kind", "intermediate")]
    report = load("surveys", f"imo,type,date,port\n{IMO},annual,2024-03-01,Valletta")
    assert (report.counts, Survey.objects.get().place) == ({"changed": 1}, "Valletta")


def test_the_offices_own_certificate_is_revalidated_only_by_a_certifier_with_a_reason():
    certified_ship(imo=IMO)
    late = "annual,2023-07-03,"
    assert "certifier" in surveys(late, actor=make_user(Role.ADMINISTRATOR)).errors[0].cause
    assert "revalidation reason" in surveys(late).errors[0].cause
    load("surveys", f"imo,kind,completed_on,revalidation_reason\n{IMO},{late}Held in port")
    assert iapp(IMO, "2023-07-03") == "valid"
    assert Document.objects.filter(certificate__ship__imo=IMO).last().version == 2


def test_seemp_confirmations_meet_what_is_due_and_a_dry_run_leaves_none(ship):
    text = (
        "imo,kind,number,issued_on,issuer,first_year\n"
        f"{IMO},SEEMP Part II,S-2,2026-02-01,Class,\n{IMO},SEEMP III,S-3,2025-11-01,Class,"
    )
    assert errors(load("certificates", text)) == [(3, "first_year", "")]
    assert load("certificates", f"{text}2025", dry_run=True).counts == {"new": 2}
    assert not Certificate.objects.exists()
    load("certificates", f"{text}2025")
    due = {item.kind: item.closes for item in status(ship, TODAY).due}
    assert ("seemp_part_ii" in due, due["seemp_part_iii"]) == (False, day("2027-12-31"))
    assert load("certificates", f"{text}2025").counts == {"unchanged": 2}
    assert errors(load("certificates", f"{text}2024")) == [(3, "first_year", "2024")]
